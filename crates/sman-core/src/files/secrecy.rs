//! What one round really hides, whatever the scheme's file claims.
//!
//! An absent source is a known one, so it can be taken out of every link. That can leave fewer
//! taps resisted than the scheme was designed for, and even a relay that sends a source as it is.

use std::time::Duration;

use itertools::Itertools;
use ndarray::{Array2, Axis, s};

use super::{
    options::Round,
    sink::report::{Delivery, Findings},
};
use crate::{
    base::budget::Budget,
    codes::{
        audit::Generator,
        guarantee::FalseClaim,
        scheme::Scheme,
        taps::{
            exposure::Exposure,
            resistance::{ResistedTaps, Target},
        },
    },
    model::{
        code::Code,
        layout::{Layout, LayoutError},
    },
};

/// How long a round waits for a proof that nobody has demanded.
const UNASKED_PROOF_TIME: Duration = Duration::from_secs(1);

/// Why a round should not be sent.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SecrecyError {
    /// The network or the certificate rules out what the scheme claims.
    #[error(transparent)]
    FalseClaim(#[from] FalseClaim),
    /// The code does not have the secrecy that the scheme claims.
    #[error("the scheme claims secrecy that its code does not have; design the scheme again")]
    Refuted(Exposure),
    /// The taps demanded give a source away in this round.
    #[error("this round resists only {} of the taps demanded", .0.relays.len() - 1)]
    Exposed(Exposure),
    /// The budget ran out before the taps demanded were proved.
    #[error("only {proved} of the taps demanded are proved")]
    #[non_exhaustive]
    Undecided {
        /// The taps that were.
        proved: usize,
    },
}

impl Round {
    /// Checks the scheme's claim, and proves as many taps as it can for this round, assuming that
    /// no other source is absent. Run it before sending with a scheme that came from a file.
    ///
    /// With every source there, the proof stops at the taps claimed or `demanded`. If none are
    /// demanded, each search gets a second at most, and may prove fewer than are resisted.
    ///
    /// A code for three sources resists two taps, but not once a source is absent:
    ///
    /// ```
    /// # use sman_core::{Budget, DesignOptions, design};
    /// use sman_core::files::{Round, SecrecyError};
    ///
    /// let budget = Budget::unlimited();
    /// let network = "1111 / 1111 / 1111".parse()?;
    /// let (scheme, _) = design(&network, &DesignOptions::default(), &budget)?;
    /// let mut round = Round::default();
    /// assert_eq!(round.check_secrecy(&scheme, Some(2), &budget)?.taps, 2);
    ///
    /// round.absent = vec![0];
    /// let refusal = round.check_secrecy(&scheme, Some(2), &budget);
    /// assert!(matches!(refusal, Err(SecrecyError::Exposed(leak)) if leak.relays.len() <= 2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the claim is shown to be false, or the taps demanded are not proved.
    pub fn check_secrecy(
        &self,
        scheme: &Scheme,
        demanded: Option<usize>,
        budget: &Budget,
    ) -> Result<ResistedTaps, SecrecyError> {
        let brief = || budget.capped(UNASKED_PROOF_TIME);
        scheme.check_claim(&brief())?;
        let claimed = scheme.claimed_taps();
        let mut resisted = scheme.resisted_taps(&[], claimed, &brief());
        if let Some(leak) = resisted.leak {
            return Err(SecrecyError::Refuted(leak));
        }
        // The claim is about a round with all its sources, and says nothing of this one.
        if !self.absent.is_empty() {
            resisted = scheme.resisted_taps(&self.absent, usize::MAX, &brief());
        }
        let demanded = demanded.unwrap_or(0);
        // Only a proof that was demanded gets the whole budget.
        if resisted.taps < demanded && resisted.leak.is_none() {
            resisted = scheme.resisted_taps(&self.absent, demanded, budget);
        }
        if resisted.taps >= demanded {
            return Ok(resisted);
        }
        Err(match resisted.leak {
            Some(leak) => SecrecyError::Exposed(leak),
            None => SecrecyError::Undecided {
                proved: resisted.taps,
            },
        })
    }

    /// The source that this relay would send as it is, only because its others are absent.
    pub(super) fn source_left_in_clear(&self, scheme: &Scheme, relay: usize) -> Option<usize> {
        let (layout, matrix) = (scheme.layout(), scheme.code().matrix());
        let rows_in_sum = (0..layout.rows()).filter(|&row| matrix[[row, relay]] != 0);
        let (absent, present): (Vec<usize>, Vec<usize>) = rows_in_sum
            .map(|row| layout.source_of(row))
            .partition(|source| self.absent.contains(source));
        let &[source] = &present[..] else {
            return None;
        };
        // One stripe of several is only a part of a sealed stream.
        (!absent.is_empty() && layout.stripes()[source] == 1).then_some(source)
    }
}

impl Delivery {
    /// The taps that this round is proved to have resisted, given the sources that were absent and
    /// those that single relays missed. The search gets a second at most. If a relay sent twice,
    /// a leak has no recipes.
    ///
    /// ```
    /// # use std::io::Cursor;
    /// # use sman_core::{Budget, DesignOptions, design};
    /// use sman_core::files::{self, Mode, Policy, Round};
    ///
    /// let budget = Budget::unlimited();
    /// let (scheme, _) = design(&"111 / 111".parse()?, &DesignOptions::default(), &budget)?;
    /// let mut round = Round::default();
    /// (round.absent, round.may_send_in_clear) = (vec![0], true);
    /// let mut packets = vec![Vec::new(); 3];
    /// round.encode(&scheme, Mode::Sealed, vec![("b", &b"alone"[..])], &mut packets)?;
    ///
    /// let mut arrived: Vec<_> = packets.iter().map(Cursor::new).collect();
    /// let mut outputs = vec![Vec::new(); 2];
    /// let delivery = files::decode(&scheme, &mut arrived, &mut outputs, Policy::Correct)?;
    /// // The scheme resists one tap, and this round resisted none.
    /// assert_eq!(delivery.resisted_taps(&scheme, &budget).taps, 0);
    /// assert_eq!(delivery.source_in_clear(&scheme, 2), Some(1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If `scheme` is smaller than the one that was decoded with.
    pub fn resisted_taps(&self, scheme: &Scheme, budget: &Budget) -> ResistedTaps {
        let budget = budget.capped(UNASKED_PROOF_TIME);
        let (absent, missed) = (&self.findings.absent, &self.findings.missed);
        if missed.is_empty() {
            return scheme.resisted_taps(absent, usize::MAX, &budget);
        }
        let sent = SentColumns::of(scheme, &self.findings);
        let code = Code::new(scheme.code().field().clone(), sent.matrix);
        let (Ok(code), Ok(layout)) = (code, sent.layout) else {
            // With the second packets it is past the size of a code, and nothing is proved.
            return scheme.resisted_taps(absent, 0, &budget);
        };
        let target = Target::of_matrix(Generator::of(&code), &layout).without(absent);
        let by_column = target.resisted(usize::MAX, &budget);
        by_link(by_column, &sent.relays, scheme, &self.findings)
    }

    /// The source that the packet of `relay` carries as it is, because its others were absent.
    ///
    /// # Panics
    /// If the scheme has no such relay.
    pub fn source_in_clear(&self, scheme: &Scheme, relay: usize) -> Option<usize> {
        let round = Round {
            absent: self.findings.absent.clone(),
            ..Round::default()
        };
        round.source_left_in_clear(scheme, relay)
    }

    /// The sources, ascending, that the packet of `relay` went without and a
    /// [rebuilt](crate::files::rebuild) one holds. The difference of the two packets gives their
    /// part away, so unless there are none the rebuilt one must not be sent over a link.
    ///
    /// This is known only of a packet that the sink was given.
    ///
    /// ```
    /// # use std::io::Cursor;
    /// # use sman_core::{Budget, DesignOptions, design};
    /// use sman_core::files::{self, DecodeOptions, Mode, Round};
    ///
    /// let network = "1111 / 1111".parse()?;
    /// let (scheme, _) = design(&network, &DesignOptions::default(), &Budget::unlimited())?;
    /// let keys = vec![(0, &[7; 32][..]), (1, &[9; 32])];
    /// let mut packets = vec![Vec::new(); 4];
    /// for relay in 0..3 {
    ///     files::relay(&scheme, relay, Mode::Raw, keys.clone(), &mut packets[relay])?;
    /// }
    /// // The last relay does not hear from source 1.
    /// let mut round = Round::default();
    /// (round.absent, round.may_send_in_clear) = (vec![1], true);
    /// round.relay(&scheme, 3, Mode::Raw, vec![keys[0]], &mut packets[3])?;
    ///
    /// let mut arrived: Vec<_> = packets.iter().map(Cursor::new).collect();
    /// let options = DecodeOptions::default();
    /// let delivery = files::rebuild(&scheme, &mut arrived, 3, Vec::new(), &options)?;
    /// assert_eq!(delivery.exposed_by_rebuilding(3), [1]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn exposed_by_rebuilding(&self, relay: usize) -> Vec<usize> {
        let misses = self.findings.missed.iter();
        let own = misses.filter(|miss| miss.relay == relay);
        let sources = own.flat_map(|miss| miss.sources.iter().copied());
        sources.sorted().dedup().collect()
    }
}

/// A column for each packet of a round. A relay that sent twice has further ones at the end.
struct SentColumns {
    matrix: Array2<u64>,
    layout: Result<Layout, LayoutError>,
    /// The relay of each column.
    relays: Vec<usize>,
}

impl SentColumns {
    fn of(scheme: &Scheme, findings: &Findings) -> Self {
        let layout = scheme.layout();
        let mut relays = (0..scheme.network().relays()).collect_vec();
        // For each miss, the column that is to have its zeros.
        let mut columns = Vec::new();
        for miss in &findings.missed {
            if findings.resent.contains(&miss.relay) {
                columns.push(relays.len());
                relays.push(miss.relay);
            } else {
                columns.push(miss.relay);
            }
        }
        let mut matrix = scheme.code().matrix().select(Axis(1), &relays);
        for (miss, column) in findings.missed.iter().zip(columns) {
            for &source in &miss.sources {
                matrix.slice_mut(s![layout.rows_of(source), column]).fill(0);
            }
        }
        let layout = Layout::new(layout.stripes().to_vec(), relays.len(), &layout.unused());
        Self {
            matrix,
            layout,
            relays,
        }
    }
}

/// From the columns that are resisted to the taps. One tap may give several columns, so each
/// further column lowers the proved number. A leak is kept only if it shows that number exact.
fn by_link(
    mut resisted: ResistedTaps,
    relays: &[usize],
    scheme: &Scheme,
    findings: &Findings,
) -> ResistedTaps {
    let further = relays.len() - scheme.network().relays();
    if further == 0 {
        return resisted;
    }
    resisted.taps = resisted.taps.saturating_sub(further);
    // A relay with several partial packets may never have sent its whole column.
    let were_all_sent = further == findings.resent.len();
    let leak = resisted.leak.take().filter(|_| were_all_sent);
    if let Some(mut leak) = leak {
        let tapped = leak.relays.iter().map(|&column| relays[column]);
        leak.relays = tapped.sorted().dedup().collect();
        // They speak of columns that the scheme does not have.
        leak.recipes.clear();
        resisted.leak = (leak.relays.len() == resisted.taps + 1).then_some(leak);
    }
    resisted
}

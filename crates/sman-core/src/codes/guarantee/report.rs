//! The verdicts on losses and taps, with their proofs and witnesses.

use serde::Serialize;

use crate::{
    codes::{
        scheme::Scheme,
        taps::{
            exposure::Exposure,
            resistance::{ResistedTaps, TapProof},
        },
    },
    model::{
        demand::Guarantee,
        verdict::{Verdict, all_hold},
    },
};

/// What a code offers against losses and taps.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GuaranteeReport<E = u64> {
    /// The numbers that the verdicts are about. Where the best was asked for, they are the most
    /// that was proved, and at least one tap.
    pub guarantee: Guarantee,
    /// The sources can be recovered without any that many relays.
    pub survive: Verdict<SurvivalProof, FatalLoss<E>>,
    /// No that many links give away a source.
    pub taps: Verdict<TapProof, Exposure<E>>,
    /// The most taps that were proved resisted, which matters if the verdict is undecided.
    pub proved_taps: usize,
}

impl<E> GuaranteeReport<E> {
    /// Whether both hold; `None` if that is undecided.
    pub fn holds(&self) -> Option<bool> {
        all_hold([self.survive.holds(), self.taps.holds()])
    }

    /// The same report, with the elements of its witnesses in another form.
    pub fn map<T>(self, convert: impl Fn(E) -> T) -> GuaranteeReport<T> {
        let convert_loss = |loss: FatalLoss<E>| FatalLoss {
            relays: loss.relays,
            message: loss.message.into_iter().map(&convert).collect(),
        };
        GuaranteeReport {
            guarantee: self.guarantee,
            survive: self.survive.map_witness(convert_loss),
            taps: self.taps.map_witness(|leak| leak.map(&convert)),
            proved_taps: self.proved_taps,
        }
    }
}

impl GuaranteeReport {
    /// The report on a scheme that is held to just what has been proved of it.
    pub(in crate::codes) fn proved(scheme: &Scheme, resisted: &ResistedTaps) -> Self {
        Self {
            guarantee: Guarantee {
                survive: scheme.survives(),
                taps: resisted.taps,
            },
            survive: Verdict::Holds(SurvivalProof::Certificate),
            taps: Verdict::Holds(resisted.proof),
            proved_taps: resisted.taps,
        }
    }
}

/// How a code was shown to survive some losses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "proof", rename_all = "snake_case")]
#[non_exhaustive]
pub enum SurvivalProof {
    /// The matrix was rebuilt from the scheme's certificate, as a subcode of a Reed-Solomon code.
    Certificate,
    /// A complete search found no codeword that so few losses could erase.
    Exhaustive,
}

/// Relays without which the sources cannot be recovered.
///
/// Adding `message` to what the sources sent changes nothing that the sink receives.
///
/// ```
/// use sman_core::{Amount, Budget, DesignOptions, Method, design};
///
/// let budget = Budget::unlimited();
/// let (scheme, _) = design(&"111 / 111".parse()?, &DesignOptions::default(), &budget)?;
/// let (two, none) = (Amount::Exactly(2), Amount::Exactly(0));
/// let report = scheme.audit_guarantee(two, none, Method::Shortest, &budget);
///
/// let loss = report.survive.witness().unwrap();
/// for (relay, symbol) in scheme.encode_symbols(&loss.message)?.into_iter().enumerate() {
///     assert!(symbol == 0 || loss.relays.contains(&relay));
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FatalLoss<E = u64> {
    /// The relays, ascending.
    pub relays: Vec<usize>,
    /// A nonzero message, one symbol for each row, for which all other relays send zero.
    pub message: Vec<E>,
}

//! Whether a given code survives some losses and resists some taps.

use std::time::Duration;

use gf::matrix;
use ndarray::Axis;
use serde::Serialize;

use super::{
    audit::Method,
    distance::{Distance, MdsFact, minimum_distance},
    scheme::Scheme,
    taps::{
        exposure::Exposure,
        resistance::{ResistedTaps, TapProof, Target},
    },
};
use crate::{
    analysis::{check::check, crowds::Crowds},
    base::budget::Budget,
    model::{
        any_code::AnyCode,
        code::Code,
        demand::{Amount, Guarantee},
        layout::Layout,
        verdict::{Verdict, all_hold},
        witness::Bottleneck,
    },
};

/// The time for the first search for the distance. Its bounds often settle a few losses long
/// before they meet, so the search is given more only as needed.
const FIRST_SEARCH: Duration = Duration::from_millis(200);

/// What a code offers against losses and taps.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GuaranteeReport {
    /// The numbers that the verdicts are about. Where the best was asked for, they are the most
    /// that was proved, and at least one tap.
    pub guarantee: Guarantee,
    /// The sources can be recovered without any that many relays.
    pub survive: Verdict<SurvivalProof, FatalLoss>,
    /// No that many links give away a source.
    pub taps: Verdict<TapProof, Exposure>,
    /// The most taps that were proved resisted, which matters if the verdict is undecided.
    pub proved_taps: usize,
}

impl GuaranteeReport {
    /// Whether both hold; `None` if that is undecided.
    pub fn holds(&self) -> Option<bool> {
        all_hold([self.survive.holds(), self.taps.holds()])
    }

    /// The report on a scheme that is held to just what has been proved of it.
    pub(super) fn proved(scheme: &Scheme, resisted: &ResistedTaps) -> Self {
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
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FatalLoss {
    /// The relays, ascending.
    pub relays: Vec<usize>,
    /// A nonzero message, one symbol for each row, for which all other relays send zero.
    pub message: Vec<u64>,
}

/// What a scheme claims and cannot have.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FalseClaim {
    /// Its network does not allow the security that it claims.
    #[error("the scheme claims secrecy that its network rules out; design the scheme again")]
    Secrecy(Bottleneck),
    /// Its certificate proves fewer losses.
    #[error(
        "the scheme claims to survive {claimed} lost relays, and its certificate proves {proved}; \
         design the scheme again"
    )]
    #[non_exhaustive]
    Survival {
        /// The losses claimed.
        claimed: usize,
        /// The losses proved.
        proved: usize,
    },
}

impl Scheme {
    /// Decides whether the code survives `survive` losses and resists `taps` taps.
    ///
    /// The certificate proves its own number of losses, and that is what the best means here. The
    /// taps can take exponential time.
    pub fn audit_guarantee(
        &self,
        survive: Amount,
        taps: Amount,
        method: Method,
        budget: &Budget,
    ) -> GuaranteeReport {
        let lost = survive.exactly().unwrap_or(self.survives());
        if method == Method::Exhaustive {
            return audit_guarantee(
                self.code(),
                self.layout(),
                Amount::Exactly(lost),
                taps,
                budget,
            );
        }
        let survival = if lost <= self.survives() {
            (lost, Verdict::Holds(SurvivalProof::Certificate))
        } else {
            decide_survival(self.code(), survive, &budget.share(0.5))
        };
        conclude(survival, &Target::of_scheme(self), taps, budget)
    }

    /// Refuses a claim that the network or the certificate rules out. Passing proves nothing about
    /// the code: [`resisted_taps`](Self::resisted_taps) does.
    ///
    /// # Errors
    /// If that is shown within the budget. For weak security it takes polynomial time.
    pub fn check_claim(&self, budget: &Budget) -> Result<(), FalseClaim> {
        let claimed = self.guarantee().map_or(0, |guarantee| guarantee.survive);
        if claimed > self.survives() {
            return Err(FalseClaim::Survival {
                claimed,
                proved: self.survives(),
            });
        }
        let levels = self
            .requirement()
            .essential_levels(self.network().sources());
        let is_certified = levels
            .iter()
            .all(|&level| self.certificate().proves().implies(level));
        if self.is_mds() && !is_certified {
            let allowed = check(self.network(), self.requirement(), &budget.share(0.5));
            if let Some(bottleneck) = allowed.bottleneck() {
                return Err(FalseClaim::Secrecy(bottleneck.clone()));
            }
        }
        let taps = self.claimed_taps();
        if Target::of_scheme(self).without_search(taps).taps == taps {
            return Ok(());
        }
        let Ok(Some(crowd)) = Crowds::of(self.network(), self.layout()).any(taps, budget) else {
            return Ok(());
        };
        let own = self.network().relays_hearing_only(&crowd);
        let relays = own.ones().filter(|&relay| self.layout().is_used(relay));
        let stripes = crowd
            .iter()
            .map(|&source| self.layout().stripes()[source])
            .sum();
        Err(FalseClaim::Secrecy(Bottleneck::of(
            self.network(),
            relays.take(stripes).collect(),
        )))
    }
}

/// As [`Scheme::audit_guarantee`], for any matrix. The layout must have its rows and relays.
pub(super) fn audit_guarantee(
    code: &Code,
    layout: &Layout,
    survive: Amount,
    taps: Amount,
    budget: &Budget,
) -> GuaranteeReport {
    let survival = decide_survival(code, survive, &budget.share(0.5));
    conclude(survival, &Target::of_matrix(code, layout), taps, budget)
}

/// A number of losses, and the verdict on it.
type Survival = (usize, Verdict<SurvivalProof, FatalLoss>);

/// A code of full rank survives exactly the losses that are fewer than its distance.
fn decide_survival(code: &Code, survive: Amount, budget: &Budget) -> Survival {
    if let Some(loss) = fatal_loss(code, Vec::new()) {
        return (survive.exactly().unwrap_or(0), Verdict::Fails(loss));
    }
    let distance = bound_distance(code, survive, budget);
    let lost = survive.exactly().unwrap_or(distance.lower - 1);
    if lost < distance.lower {
        return (lost, Verdict::Holds(SurvivalProof::Exhaustive));
    }
    let carriers = (0..code.relays()).filter(|&relay| !distance.codeword[relay].is_zero());
    let verdict = match fatal_loss(code, carriers.collect()) {
        Some(loss) if loss.relays.len() <= lost => Verdict::Fails(loss),
        _ => Verdict::Undecided((distance.lower - 1) as f64 / lost as f64),
    };
    (lost, verdict)
}

/// Bounds on the distance that settle `survive`, unless the budget runs out.
fn bound_distance(code: &Code, survive: Amount, budget: &Budget) -> Distance {
    let code = AnyCode::from(code);
    let Some(lost) = survive.exactly() else {
        return minimum_distance(&code, MdsFact::Unknown, budget);
    };
    let mut limit = FIRST_SEARCH;
    loop {
        let distance = minimum_distance(&code, MdsFact::Unknown, &budget.capped(limit));
        if lost < distance.lower || lost >= distance.upper || budget.is_spent() {
            return distance;
        }
        limit = limit.saturating_mul(8);
    }
}

/// The loss of `relays`, if the others do not determine the sources.
fn fatal_loss(code: &Code, relays: Vec<usize>) -> Option<FatalLoss> {
    let others: Vec<usize> = (0..code.relays())
        .filter(|relay| !relays.contains(relay))
        .collect();
    let received = code.matrix().select(Axis(1), &others);
    let unseen = matrix::null_space(code.field(), received.t());
    let message = unseen.outer_iter().next()?.to_vec();
    Some(FatalLoss { relays, message })
}

fn conclude(
    (survive, survival): Survival,
    target: &Target,
    taps: Amount,
    budget: &Budget,
) -> GuaranteeReport {
    let resisted = resist(target, taps, budget);
    let asked = taps.exactly().unwrap_or(resisted.taps.max(1));
    let verdict = if resisted.taps >= asked.min(target.relays()) {
        Verdict::Holds(resisted.proof)
    } else {
        let done = resisted.taps as f64 / asked as f64;
        resisted
            .leak
            .map_or(Verdict::Undecided(done), Verdict::Fails)
    };
    GuaranteeReport {
        guarantee: Guarantee {
            survive,
            taps: asked,
        },
        survive: survival,
        taps: verdict,
        proved_taps: resisted.taps,
    }
}

/// Tries the quick ways to a yes and to a no before the complete search.
fn resist(target: &Target, taps: Amount, budget: &Budget) -> ResistedTaps {
    let Some(asked) = taps.exactly() else {
        return target.resisted(usize::MAX, budget);
    };
    let known = target.without_search(asked);
    if known.taps == asked {
        return known;
    }
    match target.evident_leak(asked, &budget.share(0.2)) {
        None => target.resisted(asked, budget),
        leak => ResistedTaps { leak, ..known },
    }
}

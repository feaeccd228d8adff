//! Whether a given code survives some losses and resists some taps.
//!
//! Losses are a question about the minimum distance, and taps one for `taps`. Both searches can
//! take exponential time, so a certificate or a quick witness is tried first, and the losses get
//! only a part of the time.

use std::time::Duration;

use gf::{Arithmetic, Natural, elimination};
use serde::Serialize;

use super::{
    audit::{CodeJob, Generator, Method},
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
        demand::{Amount, Guarantee},
        layout::Layout,
        verdict::{Verdict, all_hold},
        witness::Bottleneck,
    },
};

/// The time for the first search for the distance. Its bounds often settle a few losses long
/// before they meet, so the search is given more only as needed.
const FIRST_SEARCH: Duration = Duration::from_millis(200);

/// How many times longer each further search for the distance may take.
const SEARCH_GROWTH: u32 = 8;

/// The part of the time that the first of two searches may use.
const HALF: f64 = 0.5;

/// The part of the time for a leak that shows in the zeros, before the complete search.
const TIME_FOR_EVIDENT_LEAK: f64 = 0.2;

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
pub struct FatalLoss<E = u64> {
    /// The relays, ascending.
    pub relays: Vec<usize>,
    /// A nonzero message, one symbol for each row, for which all other relays send zero.
    pub message: Vec<E>,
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
        let code = Generator::of(self.code());
        let by_certificate = method != Method::Exhaustive;
        let survival = if by_certificate && lost <= self.survives() {
            let verdict = Verdict::Holds(SurvivalProof::Certificate);
            Survival { lost, verdict }
        } else {
            let (written, lost) = (self.code().into(), Amount::Exactly(lost));
            decide_survival(&written, &code, lost, &budget.share(HALF))
        };
        let target = if by_certificate {
            Target::of_scheme(self)
        } else {
            Target::of_matrix(code, self.layout())
        };
        conclude(survival, &target, taps, budget)
    }

    /// Refuses a claim that the network or the certificate rules out. Passing proves nothing about
    /// the code: [`resisted_taps`](Self::resisted_taps) does.
    ///
    /// # Errors
    ///
    /// If that is shown within the budget. For weak security it takes polynomial time.
    pub fn check_claim(&self, budget: &Budget) -> Result<(), FalseClaim> {
        let claimed = self.guarantee().map_or(0, |guarantee| guarantee.survive);
        if claimed > self.survives() {
            return Err(FalseClaim::Survival {
                claimed,
                proved: self.survives(),
            });
        }
        let against_levels = self.bottleneck_against_levels(&budget.share(HALF));
        match against_levels.or_else(|| self.bottleneck_against_taps(budget)) {
            Some(bottleneck) => Err(FalseClaim::Secrecy(bottleneck)),
            None => Ok(()),
        }
    }

    /// Relays that rule out a claimed level which the certificate does not prove.
    fn bottleneck_against_levels(&self, budget: &Budget) -> Option<Bottleneck> {
        let (network, requirement) = (self.network(), self.requirement());
        let certified = self.certificate().proves();
        let levels = requirement.essential_levels(network.sources());
        if !self.is_mds() || levels.iter().all(|&level| certified.implies(level)) {
            return None;
        }
        check(network, requirement, budget).bottleneck().cloned()
    }

    /// No more relays than the claimed taps, and as many as their sources have stripes.
    fn bottleneck_against_taps(&self, budget: &Budget) -> Option<Bottleneck> {
        let (network, layout) = (self.network(), self.layout());
        let taps = self.claimed_taps();
        if Target::of_scheme(self).without_search(taps).taps == taps {
            return None;
        }
        let Ok(Some(crowd)) = Crowds::of(network, layout).any(taps, budget) else {
            return None;
        };
        let stripes = crowd.iter().map(|&source| layout.stripes()[source]).sum();
        let own = network.relays_hearing_only(&crowd);
        let used = own.ones().filter(|&relay| layout.is_used(relay));
        Some(Bottleneck::of(network, used.take(stripes).collect()))
    }
}

/// As [`Scheme::audit_guarantee`], for any matrix. The layout must have its rows and relays.
pub(super) struct MatrixGuarantee<'a> {
    pub code: &'a AnyCode,
    pub layout: &'a Layout,
    pub survive: Amount,
    pub taps: Amount,
    pub budget: &'a Budget,
}

impl MatrixGuarantee<'_> {
    pub(super) fn audit(self) -> GuaranteeReport<Natural> {
        self.code.run(self)
    }
}

impl CodeJob for MatrixGuarantee<'_> {
    type Output = GuaranteeReport<Natural>;

    fn run<F: Arithmetic>(self, code: Generator<F>) -> Self::Output {
        let field = code.field;
        let survival = decide_survival(self.code, &code, self.survive, &self.budget.share(HALF));
        let target = Target::of_matrix(Generator::new(field, code.matrix.view()), self.layout);
        conclude(survival, &target, self.taps, self.budget).map(|element| field.number(element))
    }
}

/// A number of losses, and the verdict on it.
struct Survival<E> {
    lost: usize,
    verdict: Verdict<SurvivalProof, FatalLoss<E>>,
}

/// A code of full rank survives exactly the losses that are fewer than its distance. `written` and
/// `code` are one matrix, as integers and as elements.
fn decide_survival<F: Arithmetic>(
    written: &AnyCode,
    code: &Generator<F>,
    survive: Amount,
    budget: &Budget,
) -> Survival<F::Element> {
    if let Some(loss) = fatal_loss(code, Vec::new()) {
        return Survival {
            lost: survive.exactly().unwrap_or(0),
            verdict: Verdict::Fails(loss),
        };
    }
    let distance = bound_distance(written, survive, budget);
    let lost = survive.exactly().unwrap_or(distance.lower - 1);
    if lost < distance.lower {
        let verdict = Verdict::Holds(SurvivalProof::Exhaustive);
        return Survival { lost, verdict };
    }
    let carriers = (0..code.relays()).filter(|&relay| !distance.codeword[relay].is_zero());
    let verdict = match fatal_loss(code, carriers.collect()) {
        Some(loss) if loss.relays.len() <= lost => Verdict::Fails(loss),
        _ => Verdict::Undecided((distance.lower - 1) as f64 / lost as f64),
    };
    Survival { lost, verdict }
}

/// Bounds on the distance that settle `survive`, unless the budget runs out.
fn bound_distance(code: &AnyCode, survive: Amount, budget: &Budget) -> Distance {
    let Some(lost) = survive.exactly() else {
        return minimum_distance(code, MdsFact::Unknown, budget);
    };
    let mut limit = FIRST_SEARCH;
    loop {
        let distance = minimum_distance(code, MdsFact::Unknown, &budget.capped(limit));
        if lost < distance.lower || lost >= distance.upper || budget.is_spent() {
            return distance;
        }
        limit = limit.saturating_mul(SEARCH_GROWTH);
    }
}

/// The loss of `relays`, if the others do not determine the sources.
fn fatal_loss<F: Arithmetic>(
    code: &Generator<F>,
    relays: Vec<usize>,
) -> Option<FatalLoss<F::Element>> {
    let others: Vec<usize> = (0..code.relays())
        .filter(|relay| !relays.contains(relay))
        .collect();
    let received = code.columns(&others);
    let unseen = elimination::null_space(code.field, received.t());
    let message = unseen.outer_iter().next()?.to_vec();
    Some(FatalLoss { relays, message })
}

/// Decides the taps, and joins the two verdicts.
fn conclude<F: Arithmetic>(
    survival: Survival<F::Element>,
    target: &Target<F>,
    taps: Amount,
    budget: &Budget,
) -> GuaranteeReport<F::Element> {
    let resisted = resist(target, taps, budget);
    let asked = taps.exactly().unwrap_or(resisted.taps.max(1));
    let verdict = if resisted.taps >= asked.min(target.relays()) {
        Verdict::Holds(resisted.proof)
    } else if let Some(leak) = resisted.leak {
        Verdict::Fails(leak)
    } else {
        Verdict::Undecided(resisted.taps as f64 / asked as f64)
    };
    GuaranteeReport {
        guarantee: Guarantee {
            survive: survival.lost,
            taps: asked,
        },
        survive: survival.verdict,
        taps: verdict,
        proved_taps: resisted.taps,
    }
}

/// Tries the quick ways to a yes and to a no before the complete search.
fn resist<F: Arithmetic>(
    target: &Target<F>,
    taps: Amount,
    budget: &Budget,
) -> ResistedTaps<F::Element> {
    let Some(asked) = taps.exactly() else {
        return target.resisted(usize::MAX, budget);
    };
    let known = target.without_search(asked);
    if known.taps == asked {
        return known;
    }
    match target.evident_leak(asked, &budget.share(TIME_FOR_EVIDENT_LEAK)) {
        None => target.resisted(asked, budget),
        leak => ResistedTaps { leak, ..known },
    }
}

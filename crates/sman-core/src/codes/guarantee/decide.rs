//! Deciding the losses and then the taps, of a scheme or of any matrix.
//!
//! Both searches can take exponential time. So a certificate or a quick witness is tried first, and
//! the losses get only a part of the time.

use gf::{Arithmetic, Natural};

use super::{
    losses::{LossVerdict, decide_survival},
    report::{GuaranteeReport, SurvivalProof},
};
use crate::{
    base::budget::Budget,
    codes::{
        audit::{CodeJob, Generator, Method},
        scheme::Scheme,
        taps::resistance::{ResistedTaps, Target},
    },
    model::{
        any_code::AnyCode,
        demand::{Amount, Guarantee},
        layout::Layout,
        verdict::Verdict,
    },
};

/// The part of the time that the search for the distance may use.
const TIME_FOR_LOSSES: f64 = 0.5;

/// The part of the time for a leak that shows in the zeros, before the complete search.
const TIME_FOR_EVIDENT_LEAK: f64 = 0.2;

impl Scheme {
    /// Decides whether the code survives `survive` losses and resists `taps` taps.
    ///
    /// The certificate proves its own number of losses, and that is what the best means here. The
    /// taps can take exponential time.
    ///
    /// ```
    /// use sman_core::{Amount, Budget, DesignOptions, Method, design};
    ///
    /// let (network, budget) = ("11111 / 11111 / 11111".parse()?, Budget::unlimited());
    /// let (scheme, _) = design(&network, &DesignOptions::default(), &budget)?;
    /// let holds = |survive, taps| {
    ///     let (survive, taps) = (Amount::Exactly(survive), Amount::Exactly(taps));
    ///     scheme.audit_guarantee(survive, taps, Method::Shortest, &budget).holds()
    /// };
    /// // An MDS code that is weakly secure has n - k and k - 1, and no more of either.
    /// assert_eq!([holds(2, 2), holds(3, 2), holds(2, 3)], [Some(true), Some(false), Some(false)]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
            LossVerdict { lost, verdict }
        } else {
            let (written, lost) = (self.code().into(), Amount::Exactly(lost));
            decide_survival(&written, &code, lost, &budget.share(TIME_FOR_LOSSES))
        };
        let target = if by_certificate {
            Target::of_scheme(self)
        } else {
            Target::of_matrix(code, self.layout())
        };
        conclude(survival, &target, taps, budget)
    }
}

/// As [`Scheme::audit_guarantee`], for any matrix. The layout must have its rows and relays.
pub(in crate::codes) struct MatrixGuarantee<'a> {
    pub code: &'a AnyCode,
    pub layout: &'a Layout,
    pub survive: Amount,
    pub taps: Amount,
    pub budget: &'a Budget,
}

impl MatrixGuarantee<'_> {
    pub(in crate::codes) fn audit(self) -> GuaranteeReport<Natural> {
        self.code.run(self)
    }
}

impl CodeJob for MatrixGuarantee<'_> {
    type Output = GuaranteeReport<Natural>;

    fn run<F: Arithmetic>(self, code: Generator<F>) -> Self::Output {
        let field = code.field;
        let survival = decide_survival(
            self.code,
            &code,
            self.survive,
            &self.budget.share(TIME_FOR_LOSSES),
        );
        let target = Target::of_matrix(Generator::new(field, code.matrix.view()), self.layout);
        conclude(survival, &target, self.taps, self.budget).map(|element| field.number(element))
    }
}

/// Decides the taps, and joins the two verdicts.
fn conclude<F: Arithmetic>(
    survival: LossVerdict<F::Element>,
    target: &Target<F>,
    taps: Amount,
    budget: &Budget,
) -> GuaranteeReport<F::Element> {
    let resisted = resist(target, taps, budget);
    let asked = taps.exactly().unwrap_or(resisted.taps.max(1));
    // No more links can be tapped than there are.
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

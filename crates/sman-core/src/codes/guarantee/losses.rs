//! Whether any matrix survives some losses, by its minimum distance.
//!
//! Two messages that agree on the relays that are left differ by a codeword that lies within the
//! lost ones. So a code survives exactly the losses that are fewer than its lightest codeword
//! weighs, and that codeword is the witness against more.

use std::time::Duration;

use gf::{Arithmetic, elimination};

use super::report::{FatalLoss, SurvivalProof};
use crate::{
    base::budget::Budget,
    codes::{
        audit::Generator,
        distance::{Distance, MdsFact, minimum_distance},
    },
    model::{any_code::AnyCode, demand::Amount, verdict::Verdict},
};

/// The time for the first search for the distance. Its bounds often settle a few losses long
/// before they meet, so the search is given more only as needed.
const FIRST_SEARCH: Duration = Duration::from_millis(200);

/// How many times longer each further search for the distance may take.
const SEARCH_GROWTH: u32 = 8;

/// A number of losses, and the verdict on it.
pub(super) struct LossVerdict<E> {
    pub lost: usize,
    pub verdict: Verdict<SurvivalProof, FatalLoss<E>>,
}

/// A code of full rank survives exactly the losses that are fewer than its distance. `written` and
/// `code` are one matrix, as integers and as elements.
pub(super) fn decide_survival<F: Arithmetic>(
    written: &AnyCode,
    code: &Generator<F>,
    survive: Amount,
    budget: &Budget,
) -> LossVerdict<F::Element> {
    // Dependent rows cannot be told apart even with no loss.
    if let Some(loss) = fatal_loss(code, Vec::new()) {
        return LossVerdict {
            lost: survive.exactly().unwrap_or(0),
            verdict: Verdict::Fails(loss),
        };
    }
    let distance = bound_distance(written, survive, budget);
    let lost = survive.exactly().unwrap_or(distance.lower - 1);
    if lost < distance.lower {
        let verdict = Verdict::Holds(SurvivalProof::Exhaustive);
        return LossVerdict { lost, verdict };
    }
    let carriers = (0..code.relays()).filter(|&relay| !distance.codeword[relay].is_zero());
    let verdict = match fatal_loss(code, carriers.collect()) {
        Some(loss) if loss.relays.len() <= lost => Verdict::Fails(loss),
        _ => Verdict::Undecided((distance.lower - 1) as f64 / lost as f64),
    };
    LossVerdict { lost, verdict }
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

//! The order of the methods: a greedy answer, a bound by counting, a local search, and only then
//! the exact search. Each is skipped once the answer meets the bound.

use super::{
    exact,
    problem::{Answer, Bound, Goal, Problem},
    result::{BoundBasis, Price, Shaped},
};
use crate::{
    base::budget::Budget,
    model::{demand::Guarantee, layout::Layout},
};

/// The exact search then stops only when it ends, or the budget is spent.
pub(super) const UNLIMITED_EFFORT: u64 = u64::MAX;

/// The best answer that was found, and the best bound that was proved.
pub(super) struct Solution {
    pub answer: Answer,
    pub bound: Bound,
}

/// The `effort` is that of [`exact::close_gap`].
pub(super) fn solve(problem: &Problem, goal: &dyn Goal, effort: u64, budget: &Budget) -> Solution {
    let mut answer = goal.greedy(problem, budget);
    let price = |answer: &Answer| problem.price(&answer.network);
    let mut bound = goal.count(problem, price(&answer), &budget.share(0.1));
    bound.price = problem.round_up(bound.price);

    // An answer that is not minimal means that time has run out already.
    if answer.is_minimal && !problem.meets(price(&answer), bound.price) {
        answer = goal.improve(problem, answer, bound.price, &budget.share(0.3));
    }
    if answer.is_minimal && !problem.meets(price(&answer), bound.price) {
        answer = exact::close_gap(problem, goal, answer, &mut bound, effort, budget);
    }
    if problem.meets(price(&answer), bound.price) {
        bound.price = price(&answer);
        // The fewest links have none to spare. The cheapest may have, since a link can be free.
        answer.is_minimal |= !problem.has_costs();
    }
    Solution { answer, bound }
}

/// A solution as the caller sees it, with the floor's links put back at unused relays.
pub(super) fn conclude(
    problem: &Problem,
    goal: &dyn Goal,
    solution: Solution,
    layout: Layout,
) -> Shaped {
    let Solution { answer, bound } = solution;
    let (floor, ceiling) = (problem.floor, problem.ceiling);
    let network = problem.with_floor(&answer.network);
    let price = problem.has_costs().then(|| {
        let cost = problem.price(&network);
        Price {
            cost,
            bound: bound.price.min(cost),
        }
    });
    // A bound on the cost says nothing of the number of links, so that is bounded by counting.
    let least_added = match price {
        None => bound.price,
        Some(_) => {
            let without_costs = Problem::new(floor, ceiling, None);
            goal.count(&without_costs, 0.0, &Budget::unlimited()).price
        }
    };
    Shaped {
        lower_bound: floor.links() + least_added as usize,
        network,
        minimal: answer.is_minimal,
        basis: bound.basis,
        price,
        guarantee: None,
        layout,
    }
}

/// The result of a repair whose network needs nothing.
pub(super) fn unchanged(problem: &Problem, layout: Layout, guarantee: Option<Guarantee>) -> Shaped {
    let free = Price {
        cost: 0.0,
        bound: 0.0,
    };
    Shaped {
        network: problem.floor.clone(),
        lower_bound: problem.floor.links(),
        minimal: true,
        basis: BoundBasis::Unchanged,
        price: problem.has_costs().then_some(free),
        guarantee,
        layout,
    }
}

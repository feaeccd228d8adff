//! The order of the methods: a greedy answer, a bound by counting, a local search, and only then
//! the exact search. Each is skipped once the answer meets the bound.

use super::{
    exact,
    problem::{Answer, Bound, Goal, Problem},
};
use crate::base::budget::Budget;

pub(crate) struct Solution {
    pub answer: Answer,
    pub bound: Bound,
}

/// The `effort` is that of [`exact::close_gap`].
pub(super) fn solve(problem: &Problem, goal: &dyn Goal, effort: u64, budget: &Budget) -> Solution {
    let mut answer = goal.greedy(problem, budget);
    let price = |answer: &Answer| problem.price(&answer.network);
    let mut bound = goal.count(problem, price(&answer), &budget.share(0.1));
    bound.price = problem.round_up(bound.price);

    if answer.is_minimal && !problem.meets(price(&answer), bound.price) {
        answer = goal.improve(problem, answer, bound.price, &budget.share(0.3));
    }
    if answer.is_minimal && !problem.meets(price(&answer), bound.price) {
        answer = exact::close_gap(problem, goal, answer, &mut bound, effort, budget);
    }
    if problem.meets(price(&answer), bound.price) {
        bound.price = price(&answer);
        answer.is_minimal |= !problem.has_costs();
    }
    Solution { answer, bound }
}

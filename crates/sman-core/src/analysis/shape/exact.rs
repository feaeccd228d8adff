//! The cheapest answer by branch and cut, after Padberg and Rinaldi, *A Branch-and-Cut Algorithm
//! for the Resolution of Large-Scale Symmetric Traveling Salesman Problems*.
//!
//! A branch solves its relaxation, and adds cuts until none is broken. If the result is whole, it
//! is the branch's best answer. If not, one fraction is fixed to 1 and to 0 in two new branches.
//! The search dives, since that finds answers, and then turns to the branch with the lowest bound,
//! since that is the bound of the whole. It can take exponential time. For losses alone, or the
//! paper's MDS, the first relaxation is already whole.

use std::collections::VecDeque;

use super::{
    cut::NEARLY,
    problem::{Answer, Bound, Goal, Link, Problem},
    relaxation::{Fixing, Relaxation},
    result::BoundBasis,
};
use crate::{
    analysis::solver::Fractional,
    base::budget::{Budget, OutOfTime},
};

/// With more links than this to choose from, a relaxation is past the solver's reach.
const MOST_LINKS: usize = 250_000;

/// The terms in all the solutions that waiting branches keep, which bounds the memory. Further
/// branches are solved afresh.
const MOST_KEPT_TERMS: usize = 4 << 20;

/// How often, in branches, a fractional point is rounded to an answer.
const ROUNDING_INTERVAL: u64 = 10;

/// Lowers the price of `best` and raises `bound` until they meet, or until the budget or the
/// `effort` is spent. The effort is counted in terms, of which a second handles some millions.
pub(super) fn close_gap(
    problem: &Problem,
    goal: &dyn Goal,
    best: Answer,
    bound: &mut Bound,
    effort: u64,
    budget: &Budget,
) -> Answer {
    let links = problem.ceiling.links() - problem.floor.links();
    let first_program_effort = (links * problem.ceiling.relays() / 4) as u64;
    if links > MOST_LINKS || first_program_effort > effort {
        return best;
    }
    let mut search = BranchAndCut {
        relaxation: Relaxation::new(problem, goal),
        price: problem.price(&best.network),
        problem,
        goal,
        best,
        waiting: Vec::new(),
        branches: 0,
        effort,
        budget,
    };
    let lowest = search.run(bound.price);
    let basis = if search.branches > 1 {
        BoundBasis::Search
    } else {
        BoundBasis::Relaxation
    };
    bound.raise(lowest, basis);
    search.best
}

/// The answers in which some variables have fixed values.
struct Branch {
    fixings: Vec<Fixing>,
    /// No answer in it has a lower price.
    bound: f64,
    /// The solution before the last fixing, if it was kept.
    before: Option<Fractional>,
}

struct BranchAndCut<'a> {
    problem: &'a Problem<'a>,
    goal: &'a dyn Goal,
    relaxation: Relaxation<'a>,
    best: Answer,
    /// That of `best`.
    price: f64,
    waiting: Vec<Branch>,
    /// How many have been explored.
    branches: u64,
    effort: u64,
    budget: &'a Budget,
}

impl BranchAndCut<'_> {
    /// Returns the bound that has been proved, given that `bound` was known.
    fn run(&mut self, bound: f64) -> f64 {
        let mut next = Some(Branch {
            fixings: Vec::new(),
            bound,
            before: None,
        });
        while let Some(mut branch) = next.or_else(|| self.take_lowest()) {
            match self.explore(&mut branch) {
                Ok(deeper) => next = deeper,
                Err(OutOfTime) => {
                    // A cheaper answer could be in any branch that is still open.
                    let bounds = self.waiting.iter().map(|waiting| waiting.bound);
                    return bounds.fold(branch.bound.min(self.price), f64::min);
                }
            }
        }
        self.price
    }

    /// Drops the branches that can hold nothing better, and takes the one with the lowest bound.
    fn take_lowest(&mut self) -> Option<Branch> {
        let (problem, price) = (self.problem, self.price);
        self.waiting
            .retain(|branch| !problem.meets(price, branch.bound));
        // Of equals the latest is taken, which is the deepest.
        let places = (0..self.waiting.len()).rev();
        let lowest =
            places.min_by(|&a, &b| self.waiting[a].bound.total_cmp(&self.waiting[b].bound))?;
        self.budget
            .report("lower bound", self.waiting[lowest].bound / price);
        Some(self.waiting.remove(lowest))
    }

    /// Settles the branch, or splits it and returns the half to dive into.
    fn explore(&mut self, branch: &mut Branch) -> Result<Option<Branch>, OutOfTime> {
        self.branches += 1;
        let solution = match (branch.before.take(), branch.fixings.last()) {
            (Some(before), Some(fixing)) => {
                self.relaxation.work += before.size() as u64;
                before.fix(fixing.variable, fixing.value)?
            }
            _ => self.relaxation.start(&branch.fixings, self.budget)?,
        };
        let Some(solution) = self.tighten(solution, branch)? else {
            return Ok(None);
        };
        let undecided = self.relaxation.undecided(solution.values());
        if undecided.is_none() || self.branches % ROUNDING_INTERVAL == 1 {
            self.round(&solution);
        }
        let Some(variable) = undecided else {
            // Rounding an answer cannot raise its price, unless time ran out.
            let whole = self.relaxation.point(solution.values()).above(NEARLY);
            let is_settled = self.problem.meets(self.price, self.problem.price(&whole));
            return if is_settled { Ok(None) } else { Err(OutOfTime) };
        };
        Ok(Some(self.split(branch, variable, solution)))
    }

    /// Leaves the half in which `variable` is 0 waiting, and returns the other. Taking a link
    /// leads to an answer sooner than giving one up.
    fn split(&mut self, branch: &Branch, variable: usize, solution: Fractional) -> Branch {
        let half = |value: usize, before: Option<Fractional>| Branch {
            fixings: [&branch.fixings[..], &[Fixing { variable, value }]].concat(),
            bound: branch.bound,
            before,
        };
        let kept = self
            .waiting
            .iter()
            .filter_map(|other| other.before.as_ref());
        let has_room = kept.map(Fractional::size).sum::<usize>() < MOST_KEPT_TERMS;
        let without = half(0, has_room.then(|| solution.clone()));
        self.waiting.push(without);
        half(1, Some(solution))
    }

    /// Adds cuts until none is broken, and raises the branch's bound on the way. `None` if the
    /// branch holds nothing better than the best answer.
    fn tighten(
        &mut self,
        mut solution: Option<Fractional>,
        branch: &mut Branch,
    ) -> Result<Option<Fractional>, OutOfTime> {
        // Cuts are found in batches but imposed one by one, since one often mends the next.
        let mut broken = VecDeque::new();
        while let Some(current) = solution {
            branch.bound = branch.bound.max(self.problem.round_up(current.cost()));
            if self.problem.meets(self.price, branch.bound) {
                break;
            }
            if self.budget.is_spent() || self.relaxation.work > self.effort {
                return Err(OutOfTime);
            }
            if broken.is_empty() {
                broken = self
                    .relaxation
                    .broken(current.values(), self.budget)?
                    .into();
            }
            let Some(cut) = broken.pop_front() else {
                return Ok(Some(current));
            };
            solution = self.relaxation.impose(current, cut)?;
        }
        Ok(None)
    }

    /// Looks for an answer near the solution, in which its links are the last to be given up.
    fn round(&mut self, solution: &Fractional) {
        let point = self.relaxation.point(solution.values());
        // The small terms keep an order among free links, and among wholly chosen ones.
        let weights = |(source, relay): Link| {
            let unchosen = 1.0 - point.part(source, relay);
            (self.problem.cost((source, relay)) + NEARLY) * (unchosen + 0.01)
        };
        let (hint, best) = (point.above(NEARLY), &self.best.network);
        let answer = self
            .goal
            .round(self.problem, &hint, best, &weights, self.budget);
        let price = self.problem.price(&answer.network);
        if price < self.price {
            (self.best, self.price) = (answer, price);
        }
    }
}

//! The steps of a trim, a repair and a new network, for one of the paper's requirements.
//!
//! The solver needs a ceiling that meets the requirement, so each task makes sure of that first.

use super::goal::PaperGoal;
use crate::{
    analysis::{
        check::check,
        shape::{
            impasse,
            problem::Problem,
            result::{BoundBasis, ShapeError, Shaped},
            solve::{UNLIMITED_EFFORT, conclude, solve, unchanged},
            windows::windows,
        },
    },
    base::budget::Budget,
    model::{layout::Layout, requirement::Requirement},
};

pub(crate) fn trim(
    problem: &Problem,
    requirement: &Requirement,
    budget: &Budget,
) -> Result<Shaped, ShapeError> {
    let checked = check(problem.ceiling, requirement, budget);
    if let Some(bottleneck) = checked.bottleneck() {
        return Err(ShapeError::Fails(bottleneck.clone()));
    }
    checked.holds().ok_or(ShapeError::Undecided)?;
    let goal = PaperGoal::new(requirement, problem.ceiling.sources())?;
    Ok(cheapest(problem, &goal, UNLIMITED_EFFORT, budget))
}

pub(crate) fn repair(
    problem: &Problem,
    requirement: &Requirement,
    effort: u64,
    budget: &Budget,
) -> Result<Shaped, ShapeError> {
    let (network, possible) = (problem.floor, problem.ceiling);
    let goal = PaperGoal::new(requirement, network.sources())?;
    if check(network, requirement, &budget.share(0.3)).holds() == Some(true) {
        return Ok(unchanged(problem, plain_layout(problem), None));
    }
    // Without costs the ceiling is complete, and so has every level that any network has.
    if problem.has_costs() || network.sources() > network.relays() {
        let checked = check(possible, requirement, budget);
        if let Some(bottleneck) = checked.bottleneck() {
            return Err(impasse::on_paper(possible, bottleneck, budget));
        }
        checked.holds().ok_or(ShapeError::Undecided)?;
    }
    Ok(cheapest(problem, &goal, effort, budget))
}

/// Cyclic windows have the fewest links that any source can have, and are proved weakly secure.
/// Only a block level can make a search necessary.
pub(crate) fn generate(
    problem: &Problem,
    requirement: &Requirement,
    budget: &Budget,
) -> Result<Shaped, ShapeError> {
    let complete = problem.ceiling;
    let goal = PaperGoal::new(requirement, complete.sources())?;
    let network = windows(complete, goal.least_row(complete.relays()));
    if goal.has_levels() && check(&network, requirement, &budget.share(0.3)).holds() != Some(true) {
        return Ok(cheapest(problem, &goal, UNLIMITED_EFFORT, budget));
    }
    Ok(Shaped {
        lower_bound: network.links(),
        network,
        minimal: true,
        basis: BoundBasis::Sources,
        price: None,
        guarantee: None,
        layout: plain_layout(problem),
    })
}

fn cheapest(problem: &Problem, goal: &PaperGoal, effort: u64, budget: &Budget) -> Shaped {
    let solution = solve(problem, goal, effort, budget);
    conclude(problem, goal, solution, plain_layout(problem))
}

fn plain_layout(problem: &Problem) -> Layout {
    Layout::plain(problem.ceiling.sources(), problem.ceiling.relays())
}

//! The steps of a trim, a repair and a new network, for some losses and taps.
//!
//! A demand may say "best" or "kept". So each task first settles it into numbers, and then finds
//! the relays with which the ceiling has them.

use super::{balanced::balanced, goal::LossGoal, needless::drop_needless};
use crate::{
    analysis::{
        plan::demand::{check_demand, sturdy_layout},
        shape::{
            impasse,
            problem::{Goal, Problem},
            result::{ShapeError, Shaped},
            solve::{Solution, UNLIMITED_EFFORT, conclude, solve, unchanged},
        },
        survival::Survival,
    },
    base::budget::Budget,
    model::{
        demand::{Amount, Demand, Guarantee},
        layout::Layout,
        network::Network,
    },
};

/// A balanced network of up to this many possible links has its bound raised by a search.
const SEARCHED_LINKS: usize = 500;

/// The effort of that search: a fraction of a second.
const BOUND_EFFORT: u64 = 2_000_000;

pub(crate) fn trim(
    problem: &Problem,
    demand: &Demand,
    budget: &Budget,
) -> Result<Shaped, ShapeError> {
    let guarantee = settle(problem.ceiling, demand, budget)?;
    let goal = loss_goal(problem.ceiling, demand, guarantee, budget)?;
    let goal = goal.ok_or(ShapeError::Lacks(guarantee))?;
    let solution = solve(problem, &goal, UNLIMITED_EFFORT, budget);
    Ok(conclude_with_guarantee(problem, &goal, guarantee, solution))
}

pub(crate) fn repair(
    problem: &Problem,
    demand: &Demand,
    effort: u64,
    budget: &Budget,
) -> Result<Shaped, ShapeError> {
    let (network, possible) = (problem.floor, problem.ceiling);
    let guarantee = settle(possible, &with_kept(network, demand, budget), budget)?;
    let as_it_stands = sturdy_layout(network, &demand.stripes, guarantee, &budget.share(0.3));
    if let Ok(Some(layout)) = as_it_stands {
        return Ok(unchanged(problem, layout, Some(guarantee)));
    }
    let Some(goal) = loss_goal(possible, demand, guarantee, budget)? else {
        return Err(impasse::on_demand(
            possible,
            &demand.stripes,
            guarantee,
            budget,
        ));
    };
    let mut solution = solve(problem, &goal, effort, &budget.share(0.9));
    drop_needless(problem, &mut solution, &demand.stripes, guarantee, budget);
    Ok(conclude_with_guarantee(problem, &goal, guarantee, solution))
}

/// The exact search knows nothing of balance, so here it gives only the bound.
pub(crate) fn generate(
    problem: &Problem,
    demand: &Demand,
    budget: &Budget,
) -> Result<Shaped, ShapeError> {
    let complete = problem.ceiling;
    let guarantee = settle(complete, &with_kept(problem.floor, demand, budget), budget)?;
    let Some(goal) = loss_goal(complete, demand, guarantee, budget)? else {
        return Err(impasse::on_demand(
            complete,
            &demand.stripes,
            guarantee,
            budget,
        ));
    };
    let mut bound = goal.count(problem, f64::INFINITY, budget);
    let network = balanced(&goal, complete, bound.price as usize, budget);
    if network.links() > bound.price as usize && complete.links() <= SEARCHED_LINKS {
        let searched = solve(problem, &goal, BOUND_EFFORT, budget).bound;
        bound.raise(searched.price, searched.basis);
    }
    Ok(Shaped {
        lower_bound: bound.price as usize,
        minimal: network.links() == bound.price as usize,
        basis: bound.basis,
        price: None,
        guarantee: Some(guarantee),
        layout: goal.layout(&network),
        network,
    })
}

/// The demand, with numbers for what is to be kept of `network`.
fn with_kept(network: &Network, demand: &Demand, budget: &Budget) -> Demand {
    let mut demand = demand.clone();
    if demand.survive == Amount::Kept {
        let stripes = demand.stripes.fewest(network.sources());
        let layout = Layout::from_parts(stripes, vec![true; network.relays()]);
        let losses = Survival::of(network, &layout).most_losses();
        demand.survive = Amount::Exactly(losses.unwrap_or(0));
    }
    if demand.taps == Amount::Kept {
        let plan = check_demand(network, &demand, &budget.share(0.2)).plan;
        demand.taps = Amount::Exactly(plan.map_or(0, |plan| plan.guarantee.taps));
    }
    demand
}

/// The numbers of a demand, where the best is that of `network`. They may be out of its reach.
fn settle(network: &Network, demand: &Demand, budget: &Budget) -> Result<Guarantee, ShapeError> {
    if let (Amount::Exactly(survive), Amount::Exactly(taps)) = (demand.survive, demand.taps) {
        return Ok(Guarantee { survive, taps });
    }
    let checked = check_demand(network, demand, &budget.share(0.3));
    checked.holds().ok_or(ShapeError::Undecided)?;
    Ok(checked.guarantee)
}

/// `None` if the ceiling lacks the guarantee.
fn loss_goal(
    ceiling: &Network,
    demand: &Demand,
    guarantee: Guarantee,
    budget: &Budget,
) -> Result<Option<LossGoal>, ShapeError> {
    let layout = sturdy_layout(ceiling, &demand.stripes, guarantee, budget);
    let layout = layout.or(Err(ShapeError::Undecided))?;
    Ok(layout.map(|layout| LossGoal::new(ceiling, &layout, guarantee)))
}

fn conclude_with_guarantee(
    problem: &Problem,
    goal: &LossGoal,
    guarantee: Guarantee,
    solution: Solution,
) -> Shaped {
    let layout = goal.layout(&solution.answer.network);
    Shaped {
        guarantee: Some(guarantee),
        ..conclude(problem, goal, solution, layout)
    }
}

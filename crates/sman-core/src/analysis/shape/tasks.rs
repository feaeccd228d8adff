//! The steps of each task, for the paper's requirements and for a demand.

use super::{
    impasse,
    losses::{balanced::balanced, goal::LossGoal, needless::drop_needless},
    paper::goal::PaperGoal,
    problem::{Goal, Problem},
    result::{BoundBasis, Price, ShapeError, Shaped},
    solve::{Solution, solve},
    windows::windows,
};
use crate::{
    analysis::{
        check::check,
        plan::demand::{check_demand, sturdy_layout},
        survival::Survival,
    },
    base::budget::Budget,
    model::{
        demand::{Amount, Demand, Guarantee},
        layout::Layout,
        network::Network,
        requirement::Requirement,
    },
};

/// A balanced network of up to this many possible links has its bound raised by a search.
const SEARCHED_LINKS: usize = 500;

/// The effort of that search: a fraction of a second.
const BOUND_EFFORT: u64 = 2_000_000;

pub(super) fn repair_on_paper(
    problem: &Problem,
    requirement: &Requirement,
    effort: u64,
    budget: &Budget,
) -> Result<Shaped, ShapeError> {
    let (network, possible) = (problem.floor, problem.ceiling);
    PaperGoal::new(requirement, network.sources())?;
    if check(network, requirement, &budget.share(0.3)).holds() == Some(true) {
        return Ok(unchanged(
            problem,
            Layout::plain(network.sources(), network.relays()),
            None,
        ));
    }
    // A complete network has every level that any network has.
    if problem.has_costs() || network.sources() > network.relays() {
        let checked = check(possible, requirement, budget);
        if let Some(bottleneck) = checked.bottleneck() {
            return Err(impasse::on_paper(possible, bottleneck, budget));
        }
        checked.holds().ok_or(ShapeError::Undecided)?;
    }
    solve_on_paper(problem, requirement, effort, budget)
}

pub(super) fn repair_on_demand(
    problem: &Problem,
    demand: &Demand,
    effort: u64,
    budget: &Budget,
) -> Result<Shaped, ShapeError> {
    let (network, possible) = (problem.floor, problem.ceiling);
    let guarantee = settle(possible, &with_kept(network, demand, budget), budget)?;
    if let Ok(Some(layout)) = sturdy_layout(network, &demand.stripes, guarantee, &budget.share(0.3))
    {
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
    Ok(conclude_on_demand(problem, &goal, guarantee, solution))
}

pub(super) fn generate_on_paper(
    problem: &Problem,
    requirement: &Requirement,
    budget: &Budget,
) -> Result<Shaped, ShapeError> {
    let (k, n) = (problem.ceiling.sources(), problem.ceiling.relays());
    let goal = PaperGoal::new(requirement, k)?;
    let network = windows(problem.ceiling, goal.least_row(n));
    if goal.has_levels() && check(&network, requirement, &budget.share(0.3)).holds() != Some(true) {
        return solve_on_paper(problem, requirement, u64::MAX, budget);
    }
    Ok(Shaped {
        lower_bound: network.links(),
        network,
        minimal: true,
        basis: BoundBasis::Sources,
        price: None,
        guarantee: None,
        layout: Layout::plain(k, n),
    })
}

pub(super) fn generate_on_demand(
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

pub(super) fn solve_on_paper(
    problem: &Problem,
    requirement: &Requirement,
    effort: u64,
    budget: &Budget,
) -> Result<Shaped, ShapeError> {
    let (k, n) = (problem.ceiling.sources(), problem.ceiling.relays());
    let goal = PaperGoal::new(requirement, k)?;
    let solution = solve(problem, &goal, effort, budget);
    Ok(conclude(problem, &goal, solution, Layout::plain(k, n)))
}

pub(super) fn trim_on_demand(
    problem: &Problem,
    demand: &Demand,
    budget: &Budget,
) -> Result<Shaped, ShapeError> {
    let guarantee = settle(problem.ceiling, demand, budget)?;
    let goal = loss_goal(problem.ceiling, demand, guarantee, budget)?;
    let goal = goal.ok_or(ShapeError::Lacks(guarantee))?;
    let solution = solve(problem, &goal, u64::MAX, budget);
    Ok(conclude_on_demand(problem, &goal, guarantee, solution))
}

fn conclude_on_demand(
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

/// Puts back the floor's links at unused relays. With costs, the links are bounded by counting.
fn conclude(problem: &Problem, goal: &dyn Goal, solution: Solution, layout: Layout) -> Shaped {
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

fn unchanged(problem: &Problem, layout: Layout, guarantee: Option<Guarantee>) -> Shaped {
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

//! Whether a network meets one demand, and with which plan.
//!
//! The losses come first, since matchings decide them. Then any layout with the least that would do
//! is looked for, and from there each number that was left open is raised in turn.

use super::{
    planner::{Plan, Planner, Reached},
    search::LayoutSearch,
};
use crate::{
    analysis::survival::Survival,
    base::budget::{Budget, OutOfTime},
    model::{
        demand::{Amount, Demand, FixedStripes, Guarantee},
        layout::Layout,
        network::Network,
        verdict::Verdict,
        witness::{NetworkProof, Obstacle, Shortage},
    },
};

/// Whether a network can survive some losses and resist some taps.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DemandReport {
    /// The numbers that the verdicts are about. Where the best was asked for and the demand fails,
    /// they are the least that would have done: no loss, and one tap.
    pub guarantee: Guarantee,
    /// The losses alone.
    pub survive: Verdict<NetworkProof, Shortage>,
    /// The taps, while surviving the losses.
    pub taps: Verdict<NetworkProof, Obstacle>,
    /// How, if both hold.
    pub plan: Option<Plan>,
}

impl DemandReport {
    /// Whether the whole demand is met; `None` if that is undecided.
    pub fn holds(&self) -> Option<bool> {
        self.taps.holds()
    }
}

/// Decides whether some stripes and relays meet `demand`, and finds them.
///
/// The losses take polynomial time, and the taps are searched for as in [`plan`](crate::plan).
///
/// ```
/// use sman_core::{Amount, Budget, Demand, check_demand};
///
/// // Each source has two relays to itself, which would send it in the clear without stripes.
/// let network = "111100 / 001111".parse()?;
/// let demand = Demand::new(Amount::Exactly(2), Amount::Best);
/// let plan = check_demand(&network, &demand, &Budget::unlimited()).plan.expect("a plan");
/// assert_eq!((plan.guarantee.taps, plan.layout.stripes()), (1, &[2, 2][..]));
/// # Ok::<(), sman_core::NetworkError>(())
/// ```
pub fn check_demand(network: &Network, demand: &Demand, budget: &Budget) -> DemandReport {
    let mut planner = Planner::new(network, &demand.stripes);
    let survival = Survival::of(network, &planner.search.sturdiest());
    let guarantee = Guarantee {
        survive: demand.survive.exactly().unwrap_or(0),
        taps: demand.taps.exactly().unwrap_or(1),
    };
    if let Some(shortage) = survival.shortage(guarantee.survive, budget) {
        let taps = Verdict::Fails(Obstacle::Shortage(shortage.clone()));
        return DemandReport {
            guarantee,
            survive: Verdict::Fails(shortage),
            taps,
            plan: None,
        };
    }
    let survive = Verdict::Holds(NetworkProof::Matchings);
    let unmet = |taps| DemandReport {
        guarantee,
        survive: survive.clone(),
        taps,
        plan: None,
    };
    let layout = match planner.search.find(guarantee, budget) {
        Ok(Some(layout)) => layout,
        Ok(None) => return unmet(Verdict::Fails(planner.search.obstacle(guarantee))),
        Err(OutOfTime) => return unmet(Verdict::Undecided(0.0)),
    };
    let plan = raise_open_numbers(&mut planner, demand, &survival, guarantee, layout, budget);
    DemandReport {
        guarantee: plan.guarantee,
        survive,
        taps: Verdict::Holds(NetworkProof::Search),
        plan: Some(plan),
    }
}

/// The best plan, given a `layout` that has the least `guarantee` which meets the demand.
///
/// The losses go first, so that "best" for both means the most losses at which a tap is resisted.
fn raise_open_numbers(
    planner: &mut Planner,
    demand: &Demand,
    sturdiest: &Survival,
    mut guarantee: Guarantee,
    mut layout: Layout,
    budget: &Budget,
) -> Plan {
    let mut optimal = true;
    if demand.survive.exactly().is_none() {
        let ceiling = sturdiest.most_losses().unwrap_or(0);
        let start = Reached::at_least(guarantee.survive, layout);
        let most = planner.most_losses(guarantee.taps, start, ceiling, &budget.share(0.6));
        guarantee.survive = most.number;
        layout = most.layout;
        optimal &= most.is_highest;
    }
    if demand.taps.exactly().is_none() {
        let start = Reached::at_least(guarantee.taps, layout);
        let most = planner.most_taps(guarantee.survive, start, &budget.share(0.8));
        guarantee.taps = most.number;
        layout = most.layout;
        optimal &= most.is_highest;
    }
    planner.finish(guarantee, layout, optimal, budget)
}

/// A layout near the sturdiest that has the guarantee, with no thought of traffic. `None` if there
/// is none.
pub(crate) fn sturdy_layout(
    network: &Network,
    stripes: &FixedStripes,
    guarantee: Guarantee,
    budget: &Budget,
) -> Result<Option<Layout>, OutOfTime> {
    let mut search = LayoutSearch::new(network, stripes);
    let survival = Survival::of(network, &search.sturdiest());
    if !survival.short_sets(guarantee.survive).is_empty() {
        return Ok(None);
    }
    search.find(guarantee, budget)
}

/// The plan to offer someone who has asked for nothing: the most losses at which a tap is still
/// resisted, or if none ever is, the most losses. `None` if some source cannot be carried.
///
/// ```
/// use sman_core::{Budget, Guarantee, best_plan};
///
/// // Three losses can be survived too, but only by a code that hides nothing.
/// let plan = best_plan(&"111100 / 001111".parse()?, &Budget::unlimited()).expect("a plan");
/// assert_eq!(plan.guarantee, Guarantee { survive: 2, taps: 1 });
/// # Ok::<(), sman_core::NetworkError>(())
/// ```
pub fn best_plan(network: &Network, budget: &Budget) -> Option<Plan> {
    let secret = check_demand(network, &Demand::default(), &budget.share(0.8));
    if secret.plan.is_some() {
        return secret.plan;
    }
    let without_secrecy = Demand::new(Amount::Best, Amount::Exactly(0));
    check_demand(network, &without_secrecy, budget).plan
}

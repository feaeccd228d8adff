//! The whole trade-off: for each number of losses, the most taps.
//!
//! One planner serves all the rows, so the sets of sources that it learns for one are known to the
//! next.

use super::planner::{Plan, Planner, Reached};
use crate::{
    analysis::survival::Survival,
    base::budget::Budget,
    model::{
        demand::{FixedStripes, Guarantee},
        layout::Layout,
        network::Network,
        witness::Shortage,
    },
};

/// What a network can do as it stands.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Front {
    /// For each number of losses from 0 up, a plan with the most taps, even if that is 0. Empty if
    /// some source cannot be carried at all.
    pub plans: Vec<Plan>,
    /// For each source, at one stripe each: the least surplus of relays over sources of any set
    /// that holds it. The network survives the least of these.
    pub tolerance: Vec<isize>,
    /// Sources that do not survive one more loss than the last plan does, or that cannot be
    /// carried.
    pub shortage: Shortage,
}

impl Front {
    /// The plan to start from, chosen as [`best_plan`](crate::best_plan) chooses.
    ///
    /// ```
    /// use sman_core::{Budget, FixedStripes, Guarantee, plan};
    ///
    /// let front = plan(&"11111".parse()?, &FixedStripes::default(), &Budget::unlimited());
    /// assert_eq!(front.best().unwrap().guarantee, Guarantee { survive: 3, taps: 1 });
    /// # Ok::<(), sman_core::NetworkError>(())
    /// ```
    pub fn best(&self) -> Option<&Plan> {
        let secret = self.plans.iter().rfind(|plan| plan.guarantee.taps > 0);
        secret.or(self.plans.last())
    }
}

/// Finds, for each number of lost relays, the stripes and relays that resist the most taps.
///
/// Survival takes O(k n links) time at worst. The taps are an integer program, whose answer is
/// marked [`optimal`](Plan::optimal) unless the budget runs out. `docs/theory.md` proves both
/// conditions.
///
/// ```
/// use sman_core::{Budget, FixedStripes, plan};
///
/// // One source on five relays: any r packets recover it, and r - 1 show nothing.
/// let front = plan(&"11111".parse()?, &FixedStripes::default(), &Budget::unlimited());
/// let taps: Vec<usize> = front.plans.iter().map(|plan| plan.guarantee.taps).collect();
/// assert_eq!(taps, [4, 3, 2, 1, 0]);
/// assert_eq!(front.plans[2].layout.stripes(), [3]);
/// # Ok::<(), sman_core::NetworkError>(())
/// ```
pub fn plan(network: &Network, stripes: &FixedStripes, budget: &Budget) -> Front {
    let mut planner = Planner::new(network, stripes);
    let sturdiest = planner.search.sturdiest();
    let survival = Survival::of(network, &sturdiest);
    let rows = survival.most_losses().map_or(0, |most| most + 1);
    let shortage = survival
        .shortage(rows, budget)
        .expect("one more loss than is survived");

    // What survives more losses survives fewer, so each row starts from the one after it.
    let mut reached = Reached::at_least(0, sturdiest);
    let mut plans = Vec::new();
    for survive in (0..rows).rev() {
        budget.report("plans", plans.len() as f64 / rows as f64);
        // The time left is split evenly among this row and those still to come.
        let share = budget.share(1.0 / (survive + 1) as f64);
        reached = planner.most_taps(survive, reached, &share.share(0.8));
        let guarantee = Guarantee {
            survive,
            taps: reached.number,
        };
        let layout = reached.layout.clone();
        plans.push(planner.finish(guarantee, layout, reached.is_highest, &share));
    }
    plans.reverse();

    let unstriped = Survival::of(network, &Layout::plain(network.sources(), network.relays()));
    let tolerance = (0..network.sources())
        .map(|source| unstriped.tolerance(source))
        .collect();
    Front {
        plans,
        tolerance,
        shortage,
    }
}

//! The links of a repair that can go once other relays are used.
//!
//! The searches test a link with the relays that their answer uses. But a repair keeps the links of
//! its unused relays, and bringing one of those back may make an added link needless.

use crate::{
    analysis::{
        plan::demand::sturdy_layout,
        shape::{problem::Problem, solve::Solution},
    },
    base::budget::{Budget, OutOfTime},
    model::demand::{FixedStripes, Guarantee},
};

/// Drops those links, the dearest first. If the answer is the cheapest, only free links can go.
pub(super) fn drop_needless(
    problem: &Problem,
    solution: &mut Solution,
    stripes: &FixedStripes,
    guarantee: Guarantee,
    budget: &Budget,
) {
    let (floor, answer) = (problem.floor, &mut solution.answer);
    let mut network = problem.with_floor(&answer.network);
    // If no unused relay has a link, none can be brought back.
    if answer.network == network {
        return;
    }
    let is_cheapest = problem.meets(problem.price(&network), solution.bound.price);
    let mut suspects = network.links_not_in(floor);
    suspects.retain(|&link| !is_cheapest || problem.cost(link) == 0.0);
    suspects.sort_by(|&a, &b| problem.cost(b).total_cmp(&problem.cost(a)));
    for (source, relay) in suspects {
        network.set_link(source, relay, false);
        match sturdy_layout(&network, stripes, guarantee, budget) {
            Ok(Some(layout)) => {
                answer.network = network.relinked(|i, j| layout.is_used(j) && network.linked(i, j));
            }
            Ok(None) => network.set_link(source, relay, true),
            Err(OutOfTime) => {
                answer.is_minimal = false;
                return;
            }
        }
    }
}

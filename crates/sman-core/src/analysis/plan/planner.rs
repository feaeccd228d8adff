//! Plans, and the search for the one with the most taps.
//!
//! The integer program says only whether given numbers can be met. The highest number is found by
//! asking it again and again, so that there is a proved plan in hand whenever time runs out.

use super::{search::LayoutSearch, traffic::TrafficSearch};
use crate::{
    analysis::crowds::Crowds,
    base::budget::{Budget, OutOfTime},
    model::{
        demand::{FixedStripes, Guarantee},
        layout::Layout,
        network::Network,
    },
};

/// One thing that a network can do, and how.
///
/// ```
/// use sman_core::{Budget, Demand, Guarantee, check_demand};
///
/// // One source, whose three stripes go to five relays as packets of a third each.
/// let demand = Demand::exactly(Guarantee { survive: 2, taps: 2 });
/// let plan = check_demand(&"11111".parse()?, &demand, &Budget::unlimited()).plan.unwrap();
/// assert_eq!((plan.layout.stripes(), &plan.limiting[..]), (&[3][..], &[0][..]));
/// assert!((plan.traffic - 5.0 / 3.0).abs() < 1e-9);
/// # Ok::<(), sman_core::NetworkError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plan {
    /// The losses survived, and the taps that a code in general position resists.
    pub guarantee: Guarantee,
    /// The stripes and the relays that achieve it.
    pub layout: Layout,
    /// All the relays' bytes over all the sources' bytes, for files of equal size.
    pub traffic: f64,
    /// Whether each number that was left to the planner is proved the highest. The traffic is the
    /// least that was found, and is not covered.
    pub optimal: bool,
    /// Sources of which one more tap can give some away, ascending. Empty if none were found.
    pub limiting: Vec<usize>,
}

/// A number that a layout reaches, and whether the next is proved out of reach.
#[derive(Clone)]
pub(super) struct Reached {
    pub number: usize,
    pub layout: Layout,
    pub is_highest: bool,
}

impl Reached {
    /// A start for a search: `layout` reaches `number`, and nothing is known of higher ones.
    pub(super) fn at_least(number: usize, layout: Layout) -> Self {
        Self {
            number,
            layout,
            is_highest: false,
        }
    }
}

/// The searches for one network, with some of its stripes fixed.
pub(super) struct Planner<'a> {
    network: &'a Network,
    fixed: &'a FixedStripes,
    pub search: LayoutSearch<'a>,
}

impl<'a> Planner<'a> {
    pub(super) fn new(network: &'a Network, fixed: &'a FixedStripes) -> Self {
        Self {
            network,
            fixed,
            search: LayoutSearch::new(network, fixed),
        }
    }

    /// The most taps while surviving `survive` losses, given that `start` does so.
    pub(super) fn most_taps(&mut self, survive: usize, start: Reached, budget: &Budget) -> Reached {
        // Any n - E relays give every source away, since they must serve the sink.
        let ceiling = self.network.relays() - survive - 1;
        highest_reached(start, ceiling, budget, |taps, budget| {
            self.search.find(Guarantee { survive, taps }, budget)
        })
    }

    /// The most losses up to `ceiling` while resisting `taps` taps, given that `start` does so.
    pub(super) fn most_losses(
        &mut self,
        taps: usize,
        start: Reached,
        ceiling: usize,
        budget: &Budget,
    ) -> Reached {
        highest_reached(start, ceiling, budget, |survive, budget| {
            self.search.find(Guarantee { survive, taps }, budget)
        })
    }

    /// Lowers the traffic of a layout that has the guarantee, and finds what limits it.
    pub(super) fn finish(
        &self,
        guarantee: Guarantee,
        layout: Layout,
        optimal: bool,
        budget: &Budget,
    ) -> Plan {
        let search = TrafficSearch {
            network: self.network,
            fixed: self.fixed,
            guarantee,
            budget: &budget.share(0.8),
        };
        let layout = search.improve(layout);
        let limiting = Crowds::of(self.network, &layout).any(guarantee.taps + 1, budget);
        Plan {
            guarantee,
            traffic: layout.traffic(self.network),
            optimal,
            limiting: limiting.ok().flatten().unwrap_or_default(),
            layout,
        }
    }
}

/// The highest number up to `ceiling` that `find` has a layout for, where lower numbers are easier.
///
/// High numbers can take far longer to decide, so the steps double from below, and halve again
/// once one has failed. A long step may use only half of the time, which leaves some for a shorter.
fn highest_reached(
    mut best: Reached,
    ceiling: usize,
    budget: &Budget,
    mut find: impl FnMut(usize, &Budget) -> Result<Option<Layout>, OutOfTime>,
) -> Reached {
    // The lowest numbers that are proved out of reach, and on which time ran out.
    let mut impossible = ceiling + 1;
    let mut undecided = impossible;
    let mut step = 1;
    while best.number + 1 < impossible {
        let halfway = impossible.min(undecided).saturating_sub(best.number) / 2;
        let number = best.number + step.min(halfway).max(1);
        let is_next = number == best.number + 1;
        let share = if is_next { 1.0 } else { 0.5 };
        match find(number, &budget.share(share)) {
            Ok(Some(layout)) => (best.number, best.layout) = (number, layout),
            Ok(None) => impossible = number,
            Err(OutOfTime) if is_next => break,
            Err(OutOfTime) => undecided = number,
        }
        step = step.saturating_mul(2);
    }
    Reached {
        is_highest: best.number + 1 >= impossible,
        ..best
    }
}

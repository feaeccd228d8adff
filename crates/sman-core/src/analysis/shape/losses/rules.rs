//! Tests of a network against some losses and taps.
//!
//! They return the sets at fault and not a verdict, since the searches mend those sets one by one.

use crate::{
    analysis::{crowds::Crowds, survival::Survival},
    base::budget::{Budget, OutOfTime},
    model::{demand::Guarantee, layout::Layout, network::Network},
};

/// The stripes of each source, and what they must survive and resist.
pub(super) struct Rules {
    pub stripes: Vec<usize>,
    pub guarantee: Guarantee,
}

/// Sets of sources that keep a network from meeting the rules.
pub(super) enum Faults {
    None,
    /// Too few relays hear them.
    Short(Vec<Vec<usize>>),
    /// Too many relays hear only them.
    Crowded(Vec<Vec<usize>>),
}

impl Rules {
    /// The stripes, on the relays that have a link.
    pub(super) fn layout(&self, network: &Network) -> Layout {
        let is_used = (0..network.relays()).map(|relay| network.load(relay) > 0);
        Layout::from_parts(self.stripes.clone(), is_used.collect())
    }

    pub(super) fn stripes_of(&self, sources: &[usize]) -> usize {
        sources.iter().map(|&source| self.stripes[source]).sum()
    }

    /// The fewest sources that a used relay can hear, of the `possible` ones. A relay that hears a
    /// single source of one stripe sends it in the clear.
    pub(super) fn least_load(&self, possible: &[usize]) -> usize {
        let is_in_the_clear = |&source: &usize| self.stripes[source] == 1;
        let needs_two = self.guarantee.taps > 0 && possible.iter().all(is_in_the_clear);
        1 + usize::from(needs_two)
    }

    pub(super) fn is_short(&self, network: &Network, sources: &[usize]) -> bool {
        let relays = network.relays_hearing(sources).count_ones(..);
        relays < self.stripes_of(sources) + self.guarantee.survive
    }

    pub(super) fn is_crowded(&self, network: &Network, sources: &[usize]) -> bool {
        network.relays_hearing_only(sources).count_ones(..) >= self.stripes_of(sources)
    }

    /// Crowds are looked for only once nothing is short, since that can take exponential time.
    pub(super) fn faults(&self, network: &Network, budget: &Budget) -> Result<Faults, OutOfTime> {
        let layout = self.layout(network);
        let short = Survival::of(network, &layout).short_sets(self.guarantee.survive);
        if !short.is_empty() {
            return Ok(Faults::Short(short));
        }
        let crowds = self.crowds(network, budget)?;
        Ok(if crowds.is_empty() {
            Faults::None
        } else {
            Faults::Crowded(crowds)
        })
    }

    /// Crowds that the taps would give away. Empty only if there is none.
    pub(super) fn crowds(
        &self,
        network: &Network,
        budget: &Budget,
    ) -> Result<Vec<Vec<usize>>, OutOfTime> {
        if self.guarantee.taps == 0 {
            return Ok(Vec::new());
        }
        Crowds::of(network, &self.layout(network)).several(self.guarantee.taps, usize::MAX, budget)
    }

    /// Whether a network that met the rules still does, now that `relay` has lost `sources`.
    pub(super) fn still_met(
        &self,
        network: &Network,
        relay: usize,
        sources: &[usize],
        budget: &Budget,
    ) -> Result<bool, OutOfTime> {
        let Guarantee { survive, taps } = self.guarantee;
        // The cheapest test goes first. Only sets that hold one of `sources` have lost a relay.
        for &source in sources {
            if self.is_short(network, &[source]) {
                return Ok(false);
            }
        }
        let layout = self.layout(network);
        let survival = Survival::of(network, &layout);
        for &source in sources {
            if !survival.survives(source, survive) {
                return Ok(false);
            }
        }
        // A new crowd must have `relay` as its own, and so hold all that it still hears.
        if network.load(relay) == 0 || self.stripes_of(&network.sources_of(relay)) > taps {
            return Ok(true);
        }
        let crowd = Crowds::of(network, &layout).around(relay, taps, budget)?;
        Ok(crowd.is_none())
    }
}

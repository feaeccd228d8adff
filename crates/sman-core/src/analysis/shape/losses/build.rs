//! A greedy answer in two steps: add the cheapest link that helps each set at fault until there is
//! none, and then take away whatever has become needless, the dearest first.

use super::rules::{Faults, Rules};
use crate::{
    analysis::shape::problem::{Answer, Link, Problem, Weights},
    base::budget::{Budget, OutOfTime},
    model::network::Network,
};

/// One greedy run. Runs differ in their weights, and in the links that they start from.
pub(super) struct Builder<'a> {
    pub problem: &'a Problem<'a>,
    pub rules: &'a Rules,
    /// A network within the ceiling that meets the rules, with all the ceiling's links at the
    /// relays that it uses. So it has a link that helps any set at fault.
    pub supply: &'a Network,
    pub weights: Weights<'a>,
    pub budget: &'a Budget,
}

impl Builder<'_> {
    /// An answer that starts from the links of `start`. If time runs out, that is the supply.
    pub(super) fn build(&self, start: &Network) -> Answer {
        let mut network = self.supply.relinked(|_, _| false);
        for (source, relay) in start.links_not_in(&network) {
            if self.supply.linked(source, relay) {
                self.add(&mut network, (source, relay));
            }
        }
        if self.complete(&mut network).is_err() {
            network.clone_from(self.supply);
        }
        self.pruned(network)
    }

    /// `network`, which must meet the rules, without its needless links.
    pub(super) fn pruned(&self, mut network: Network) -> Answer {
        let is_minimal = self.prune(&mut network).is_ok();
        Answer {
            network,
            is_minimal,
        }
    }

    /// A relay that comes into use brings its links of the floor.
    fn add(&self, network: &mut Network, (source, relay): Link) {
        if network.load(relay) == 0 {
            for source in self.problem.floor.sources_of(relay) {
                network.set_link(source, relay, true);
            }
        }
        network.set_link(source, relay, true);
    }

    /// Adds links until no set is at fault. Each round adds one at least, so the rounds end.
    fn complete(&self, network: &mut Network) -> Result<(), OutOfTime> {
        loop {
            match self.rules.faults(network, self.budget)? {
                Faults::None => return Ok(()),
                Faults::Short(sets) => {
                    for sources in sets {
                        self.mend_shortage(network, &sources);
                    }
                }
                Faults::Crowded(sets) => {
                    for sources in sets {
                        self.mend_crowd(network, &sources);
                    }
                }
            }
        }
    }

    /// Gives the sources one more relay, unless a link for another set has done so.
    fn mend_shortage(&self, network: &mut Network, sources: &[usize]) {
        if !self.rules.is_short(network, sources) {
            return;
        }
        let reached = network.relays_hearing(sources);
        let mut links = Vec::new();
        for &source in sources {
            let relays = self.supply.relay_set(source).difference(&reached);
            links.extend(relays.map(|relay| (source, relay)));
        }
        let link = lightest(links, |link| {
            (self.weights)(link) + self.second_link_weight(network, link)
        });
        self.add(network, link);
    }

    /// The weight of a second link, if this one would be alone at its relay and in the clear.
    fn second_link_weight(&self, network: &Network, (source, relay): Link) -> f64 {
        let floor = self.problem.floor;
        let has_second_link =
            network.load(relay) > 0 || floor.load(relay) > usize::from(floor.linked(source, relay));
        if has_second_link || self.rules.least_load(&[source]) == 1 {
            return 0.0;
        }
        let others = self.supply.source_set(relay).ones();
        let others = others.filter(|&other| other != source);
        let weights = others.map(|other| (self.weights)((other, relay)));
        // The other source gains a relay by it, and so bears half.
        weights.fold(f64::INFINITY, f64::min) / 2.0
    }

    /// Has one of the sources' own relays hear another source, unless that is needless by now.
    fn mend_crowd(&self, network: &mut Network, sources: &[usize]) {
        if !self.rules.is_crowded(network, sources) {
            return;
        }
        let mut links = Vec::new();
        for relay in network.relays_hearing_only(sources).ones() {
            let heard = self.supply.source_set(relay).ones();
            let others = heard.filter(|other| !sources.contains(other));
            links.extend(others.map(|other| (other, relay)));
        }
        self.add(network, lightest(links, self.weights));
    }

    /// A link that cannot go alone may go with its whole relay, since two links can hide each
    /// other. That in turn can free others, so the passes go on until nothing changes.
    fn prune(&self, network: &mut Network) -> Result<(), OutOfTime> {
        let mut links = network.links_not_in(self.problem.floor);
        links.sort_by(|&a, &b| (self.weights)(b).total_cmp(&(self.weights)(a)));
        while !links.is_empty() {
            let before = links.len();
            for &(source, relay) in &links {
                if !network.linked(source, relay) {
                    continue;
                }
                let went_alone = self.try_removing(network, relay, &[source])?;
                if !went_alone {
                    self.try_removing(network, relay, &network.sources_of(relay))?;
                }
            }
            links.retain(|&(source, relay)| network.linked(source, relay));
            if links.len() == before {
                break;
            }
        }
        Ok(())
    }

    /// Takes these links off `relay` if the rules still hold without them, and says whether it did.
    fn try_removing(
        &self,
        network: &mut Network,
        relay: usize,
        sources: &[usize],
    ) -> Result<bool, OutOfTime> {
        let set_links = |network: &mut Network, linked: bool| {
            for &source in sources {
                network.set_link(source, relay, linked);
            }
        };
        set_links(network, false);
        let can_go = self.rules.still_met(network, relay, sources, self.budget);
        if can_go != Ok(true) {
            set_links(network, true);
        }
        can_go
    }
}

/// The first of the links with the least weight. There must be one.
fn lightest(links: Vec<Link>, weight: impl Fn(Link) -> f64) -> Link {
    let weighed = links.into_iter().map(|link| (weight(link), link));
    let lightest = weighed.min_by(|(a, _), (b, _)| a.total_cmp(b));
    let (_, link) = lightest.expect("the supply meets the rules");
    link
}

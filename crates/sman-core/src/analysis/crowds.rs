//! Crowds: small sets of sources that many relays hear alone.
//!
//! If r relays hear only some sources with r stripes in all, then tapping them solves for those
//! sources, in any code in general position. So a layout resists L taps exactly if it has no such
//! crowd of at most L stripes; `docs/theory.md` has the proof.
//!
//! Finding the smallest crowd is NP-hard, as block levels are, so this is a branch and bound over
//! sources. It looks for minimal crowds only. These are connected, and their own relays can fill
//! all their stripes, so one matching at each node rules out most sources.

use flow::FixedBitSet;

use super::allotment::Allotment;
use crate::{
    base::budget::{Budget, OutOfTime},
    model::{layout::Layout, network::Network},
};

/// The search for sets of sources that at least `excess` more relays than their stripes hear alone.
pub(crate) struct Crowds<'a> {
    pub(super) relays_of: &'a [FixedBitSet],
    pub(super) sources_of: &'a [FixedBitSet],
    pub(super) stripes: &'a [usize],
    pub(super) relays: FixedBitSet,
    pub(super) excess: usize,
}

/// The crowds that hold all of `chosen`, and are heard alone by some of `relays`.
#[derive(Clone)]
struct Node {
    chosen: FixedBitSet,
    stripes: usize,
    relays: FixedBitSet,
}

impl<'a> Crowds<'a> {
    /// The crowds that give sources away under a layout.
    pub(crate) fn of(network: &'a Network, layout: &'a Layout) -> Self {
        let mut relays = FixedBitSet::with_capacity(network.relays());
        relays.extend(layout.used());
        Self {
            relays_of: network.graph().jobs_of(),
            sources_of: network.graph().workers_of(),
            stripes: layout.stripes(),
            relays,
            excess: 0,
        }
    }

    /// Some crowd of at most `limit` stripes.
    pub(crate) fn any(
        &self,
        limit: usize,
        budget: &Budget,
    ) -> Result<Option<Vec<usize>>, OutOfTime> {
        Ok(self.several(limit, 1, budget)?.pop())
    }

    /// Up to `most` crowds of at most `limit` stripes, each with another first source. Empty only
    /// if there is none.
    pub(super) fn several(
        &self,
        limit: usize,
        most: usize,
        budget: &Budget,
    ) -> Result<Vec<Vec<usize>>, OutOfTime> {
        let mut crowds = Vec::new();
        let mut rest = Node {
            chosen: FixedBitSet::with_capacity(self.relays_of.len()),
            stripes: 0,
            relays: self.relays.clone(),
        };
        self.narrow(&mut rest, limit);
        for first in 0..self.relays_of.len() {
            if self.relays_of[first].is_disjoint(&rest.relays) {
                continue;
            }
            crowds.extend(self.complete(self.with(&rest, first), limit, budget)?);
            if crowds.len() == most {
                break;
            }
            rest.relays.difference_with(&self.relays_of[first]);
            self.narrow(&mut rest, limit);
        }
        Ok(crowds)
    }

    /// Some crowd of at most `limit` stripes that holds all that `relay` hears. If only that
    /// relay has changed since there was no crowd, no other can have arisen.
    pub(super) fn around(
        &self,
        relay: usize,
        limit: usize,
        budget: &Budget,
    ) -> Result<Option<Vec<usize>>, OutOfTime> {
        let heard = &self.sources_of[relay];
        let start = Node {
            chosen: heard.clone(),
            stripes: heard.ones().map(|source| self.stripes[source]).sum(),
            relays: self.relays.clone(),
        };
        self.complete(start, limit, budget)
    }

    /// The smallest crowd of at most `limit` stripes, or the smallest found in time.
    pub(crate) fn smallest(&self, mut limit: usize, budget: &Budget) -> Option<Vec<usize>> {
        let mut smallest = None;
        while let Ok(Some(crowd)) = self.any(limit, budget) {
            limit = crowd
                .iter()
                .map(|&source| self.stripes[source])
                .sum::<usize>()
                - 1;
            smallest = Some(crowd);
        }
        smallest
    }

    /// Depth first, with the path on the heap since it may be as long as the network.
    fn complete(
        &self,
        start: Node,
        limit: usize,
        budget: &Budget,
    ) -> Result<Option<Vec<usize>>, OutOfTime> {
        let mut waiting = vec![start];
        while let Some(mut node) = waiting.pop() {
            budget.check()?;
            if node.stripes > limit {
                continue;
            }
            if self.is_crowd(&node) {
                return Ok(Some(node.chosen.ones().collect()));
            }
            self.narrow(&mut node, limit);
            let Some(source) = self.next_source(&node) else {
                continue;
            };
            let with_source = self.with(&node, source);
            node.relays.difference_with(&self.relays_of[source]);
            waiting.extend([node, with_source]);
        }
        Ok(None)
    }

    fn with(&self, node: &Node, source: usize) -> Node {
        let mut larger = node.clone();
        larger.chosen.insert(source);
        larger.stripes += self.stripes[source];
        larger
    }

    fn is_crowd(&self, node: &Node) -> bool {
        let inside = node
            .relays
            .ones()
            .filter(|&relay| self.sources_of[relay].is_subset(&node.chosen));
        inside.count() >= node.stripes + self.excess
    }

    /// Drops the relays that would bring in too many stripes, or a source of no minimal crowd.
    fn narrow(&self, node: &mut Node, limit: usize) {
        let room = limit - node.stripes;
        let mut in_reach = FixedBitSet::with_capacity(self.relays_of.len());
        for relay in node.relays.clone().ones() {
            let heard = &self.sources_of[relay];
            let added = || {
                heard
                    .difference(&node.chosen)
                    .map(|source| self.stripes[source])
            };
            if heard.difference_count(&node.chosen) > room || added().sum::<usize>() > room {
                node.relays.remove(relay);
            } else {
                in_reach.union_with(heard);
            }
        }
        let mut allotment = Allotment::new(self.relays_of, node.relays.clone());
        for source in in_reach.ones() {
            let Err(unfilled) = allotment.give_many(source, self.stripes[source]) else {
                continue;
            };
            for relay in unfilled
                .into_iter()
                .flat_map(|source| self.relays_of[source].ones())
            {
                allotment.withdraw(relay);
            }
        }
        node.relays = allotment.available();
    }

    /// A source of the relay that is nearest to hearing only the chosen ones. `None` if the node
    /// cannot grow into a crowd.
    fn next_source(&self, node: &Node) -> Option<usize> {
        let mut touching = FixedBitSet::with_capacity(node.relays.len());
        for source in node.chosen.ones() {
            if self.relays_of[source].is_disjoint(&node.relays) {
                return None;
            }
            touching.union_with(&self.relays_of[source]);
        }
        let strangers = |relay: &usize| self.sources_of[*relay].difference_count(&node.chosen);
        let frontier = touching
            .intersection(&node.relays)
            .filter(|relay| strangers(relay) > 0);
        let nearest = frontier.min_by_key(strangers)?;
        self.sources_of[nearest].difference(&node.chosen).next()
    }
}

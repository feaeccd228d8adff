//! Crowds: small sets of sources that many relays hear alone.
//!
//! If r relays hear only some sources with r stripes in all, then tapping them solves for those
//! sources, in any code in general position. So a layout resists L taps exactly if it has no such
//! crowd of at most L stripes; `docs/theory.md` has the proof.
//!
//! Finding the smallest crowd is NP-hard, as block levels are, so this is a branch and bound over
//! sources. It looks for minimal crowds only. These are connected, and their own relays can fill
//! all their stripes, so one matching at each node rules out most sources.
//!
//! A node either takes a source, or gives up all the relays that hear it. Only the first kind of
//! branch adds stripes, so the time is polynomial for a fixed limit, and exponential in the limit.

use flow::FixedBitSet;

use super::allotment::Allotment;
use crate::{
    base::budget::{Budget, OutOfTime},
    model::{layout::Layout, network::Network},
};

/// The search for sets of sources that at least `excess` more relays than their stripes hear alone.
pub(crate) struct Crowds<'a> {
    /// For each source, the relays that hear it.
    pub(super) relays_of: &'a [FixedBitSet],
    /// For each relay, the sources that it hears.
    pub(super) sources_of: &'a [FixedBitSet],
    pub(super) stripes: &'a [usize],
    /// The relays that are used.
    pub(super) relays: FixedBitSet,
    /// 0 for taps. With 1 and the sides swapped, the same search finds a smallest shortage.
    pub(super) excess: usize,
}

/// The crowds that hold all of `chosen`, and are heard alone by some of `relays`.
#[derive(Clone)]
struct Node {
    chosen: FixedBitSet,
    /// Those of `chosen` together.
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
            let start = self.with_source(&rest, first);
            if let Some(crowd) = self.grow(start, limit, budget)? {
                crowds.push(crowd);
            }
            if crowds.len() == most {
                break;
            }
            // Later crowds are without this source, so the relays that hear it are not theirs.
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
            stripes: self.stripes_of(heard.ones()),
            relays: self.relays.clone(),
        };
        self.grow(start, limit, budget)
    }

    /// The smallest crowd of at most `limit` stripes, or the smallest found in time.
    pub(crate) fn smallest(&self, mut limit: usize, budget: &Budget) -> Option<Vec<usize>> {
        let mut smallest = None;
        while let Ok(Some(crowd)) = self.any(limit, budget) {
            limit = self.stripes_of(crowd.iter().copied()) - 1;
            smallest = Some(crowd);
        }
        smallest
    }

    /// Adds sources to `start` until it is a crowd. This goes depth first, with the path on the
    /// heap since it may be as long as the network.
    fn grow(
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
            let with_source = self.with_source(&node, source);
            node.relays.difference_with(&self.relays_of[source]);
            waiting.extend([node, with_source]);
        }
        Ok(None)
    }

    fn with_source(&self, node: &Node, source: usize) -> Node {
        let mut larger = node.clone();
        larger.chosen.insert(source);
        larger.stripes += self.stripes[source];
        larger
    }

    fn stripes_of(&self, sources: impl Iterator<Item = usize>) -> usize {
        sources.map(|source| self.stripes[source]).sum()
    }

    fn is_crowd(&self, node: &Node) -> bool {
        let hears_only_chosen = |&relay: &usize| self.sources_of[relay].is_subset(&node.chosen);
        let own_relays = node.relays.ones().filter(hears_only_chosen).count();
        own_relays >= node.stripes + self.excess
    }

    /// Drops the relays that no minimal crowd of at most `limit` stripes can have as its own.
    fn narrow(&self, node: &mut Node, limit: usize) {
        let in_reach = self.drop_costly_relays(node, limit);
        self.drop_relays_of_unfilled(node, &in_reach);
    }

    /// Drops the relays that would bring in too many stripes, and returns the others' sources.
    fn drop_costly_relays(&self, node: &mut Node, limit: usize) -> FixedBitSet {
        let room = limit - node.stripes;
        let mut in_reach = FixedBitSet::with_capacity(self.relays_of.len());
        for relay in node.relays.clone().ones() {
            let heard = &self.sources_of[relay];
            // Every source has a stripe, and counting sources is quicker than adding stripes.
            let is_costly = heard.difference_count(&node.chosen) > room
                || self.stripes_of(heard.difference(&node.chosen)) > room;
            if is_costly {
                node.relays.remove(relay);
            } else {
                in_reach.union_with(heard);
            }
        }
        in_reach
    }

    /// A minimal crowd has a relay for each of its stripes. So where a matching leaves some
    /// sources short, they are in none, and neither is any relay that hears them.
    fn drop_relays_of_unfilled(&self, node: &mut Node, in_reach: &FixedBitSet) {
        let mut allotment = Allotment::new(self.relays_of, node.relays.clone());
        for source in in_reach.ones() {
            let Err(unfilled) = allotment.give_many(source, self.stripes[source]) else {
                continue;
            };
            for short_source in unfilled {
                for relay in self.relays_of[short_source].ones() {
                    allotment.withdraw(relay);
                }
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
        let unchosen = |relay: &usize| self.sources_of[*relay].difference_count(&node.chosen);
        let candidates = touching.intersection(&node.relays);
        let nearest = candidates
            .filter(|relay| unchosen(relay) > 0)
            .min_by_key(unchosen)?;
        self.sources_of[nearest].difference(&node.chosen).next()
    }
}

//! Branch and bound over the zero blocks that hold one given relay.
//!
//! A node is a set of candidate relays and a set of candidate sources. By König's theorem its
//! largest zero block is what a minimum vertex cover of its links leaves; take the one with the
//! fewest relays. By submodularity, a block with fewer relays may as well use a subset of those, and
//! so holds a source that the largest lacks. Each branch adds one such source, and lowers the
//! largest size by at least one. So the depth is at most the level in question.

use std::borrow::Cow;

use super::record::Record;
use crate::{
    base::{budget::Budget, set::Set},
    model::network::Network,
};

pub(super) struct Search<'a, S: Set> {
    sources_of: Cow<'a, [S]>,
    relays_of: Cow<'a, [S]>,
    budget: &'a Budget,
}

/// The root relay, which every block holds, is not among the relays, and hears none of the sources.
struct Node<S> {
    relays: S,
    sources: S,
    /// The sources still to branch on, the next one last.
    branches: Vec<usize>,
}

/// Partners in a matching, meaningful only where matched.
struct Partners {
    source_of: Vec<usize>,
    relay_of: Vec<usize>,
    came_from: Vec<usize>,
    queue: Vec<usize>,
}

impl<'a, S: Set> Search<'a, S> {
    pub(super) fn new(network: &'a Network, budget: &'a Budget) -> Self {
        let graph = network.graph();
        Self {
            sources_of: S::table(graph.workers_of()),
            relays_of: S::table(graph.jobs_of()),
            budget,
        }
    }

    pub(super) fn all_relays(&self) -> S {
        S::full(self.sources_of.len())
    }

    pub(super) fn deaf_to(&self, source: usize) -> S {
        self.all_relays().minus(&self.relays_of[source])
    }

    /// Offers blocks grown from `root` by always adding the relay that costs the fewest sources.
    pub(super) fn grow_greedily(&self, root: usize, record: &mut Record) {
        let (mut sources, mut rest) = (S::full(self.relays_of.len()), self.all_relays());
        let (mut relays, mut next) = (Vec::new(), Some(root));
        while let Some(relay) = next {
            relays.push(relay);
            rest.remove(relay);
            sources = sources.minus(&self.sources_of[relay]);
            if sources.len() == 0 {
                relays.extend(rest.members());
            }
            record.offer(relays.len(), sources.len(), || relays.as_slice().into());
            let best = rest
                .members()
                .max_by_key(|&relay| sources.len_minus(&self.sources_of[relay]));
            next = best.filter(|_| sources.len() > 0 && !self.budget.is_spent());
        }
    }

    /// Offers every block of `root` and some of `relays` that may beat the record. False if time
    /// ran out first.
    pub(super) fn explore(&self, root: usize, mut relays: S, record: &mut Record) -> bool {
        let (k, n) = (self.relays_of.len(), self.sources_of.len());
        let mut partners = Partners {
            source_of: vec![0; n],
            relay_of: vec![0; k],
            came_from: vec![0; k],
            queue: Vec::new(),
        };
        relays.remove(root);
        let sources = S::full(k).minus(&self.sources_of[root]);
        let mut path: Vec<Node<S>> = self
            .visit(root, relays, sources, record, &mut partners)
            .into_iter()
            .collect();
        let mut visits = 0usize;
        while let Some(node) = path.last_mut().filter(|_| !record.is_settled()) {
            let Some(source) = node.branches.pop() else {
                path.pop();
                continue;
            };
            if visits.is_multiple_of(32) && self.budget.is_spent() {
                return false;
            }
            visits += 1;
            let (relays, sources) = (
                node.relays.minus(&self.relays_of[source]),
                node.sources.clone(),
            );
            node.sources.remove(source);
            path.extend(self.visit(root, relays, sources, record, &mut partners));
        }
        true
    }

    fn visit(
        &self,
        root: usize,
        mut relays: S,
        mut sources: S,
        record: &mut Record,
        partners: &mut Partners,
    ) -> Option<Node<S>> {
        self.discard_hopeless(&mut relays, &mut sources, record)?;
        let (relays, kept) = self.largest_block(&relays, &sources, record, partners)?;
        let size = 1 + relays.len() + kept.len();
        record.offer(1 + relays.len(), kept.len(), || {
            [root].into_iter().chain(relays.members()).collect()
        });
        if record.most_relays(size - 1) == 0 {
            return None;
        }
        // The source that leaves the fewest relays goes first, while the most sources remain.
        let mut branches: Vec<usize> = sources.minus(&kept).members().collect();
        branches.sort_by_cached_key(|&source| {
            std::cmp::Reverse(relays.len_minus(&self.relays_of[source]))
        });
        Some(Node {
            relays,
            sources,
            branches,
        })
    }

    /// Drops candidates that have too few zeros to be part of an improvement. `None` if there can be none.
    fn discard_hopeless(&self, relays: &mut S, sources: &mut S, record: &Record) -> Option<()> {
        loop {
            let (relay_count, source_count) = (1 + relays.len(), sources.len());
            let most = record
                .most_relays(relay_count + source_count)
                .min(relay_count);
            if most == 0 || record.sources_needed(most) > source_count {
                return None;
            }
            let needed = record.sources_needed(most);
            for relay in relays.clone().members() {
                if sources.len_minus(&self.sources_of[relay]) < needed {
                    relays.remove(relay);
                }
            }
            for source in sources.clone().members() {
                let deaf = 1 + relays.len_minus(&self.relays_of[source]);
                if record.sources_needed(deaf.min(most)) > source_count {
                    sources.remove(source);
                }
            }
            if 1 + relays.len() == relay_count && sources.len() == source_count {
                return Some(());
            }
        }
    }

    /// The largest zero block with the fewest relays; `None` if it is too small to matter.
    fn largest_block(
        &self,
        relays: &S,
        sources: &S,
        record: &Record,
        partners: &mut Partners,
    ) -> Option<(S, S)> {
        let mut size = 1 + relays.len() + sources.len();
        let mut idle = sources.clone();
        // The sources that a failed search has seen lead to no idle source, now or later.
        let mut unreached = sources.clone();
        for relay in relays.members() {
            let mut unseen = unreached.clone();
            let Some(source) = self.augment(relay, &mut unseen, &idle, partners) else {
                unreached = unseen;
                continue;
            };
            idle.remove(source);
            size -= 1;
            if size as isize <= record.size(1) {
                return None;
            }
        }
        // The block's relays are those that alternating paths reach from the unmatched ones.
        let mut reached = relays.clone();
        for source in unreached.minus(&idle).members() {
            reached.remove(partners.relay_of[source]);
        }
        Some((reached, unreached))
    }

    /// Matches the relay `start` along an alternating path, and returns the idle source at its end.
    fn augment(
        &self,
        start: usize,
        unseen: &mut S,
        idle: &S,
        partners: &mut Partners,
    ) -> Option<usize> {
        let Partners {
            source_of,
            relay_of,
            came_from,
            queue,
        } = partners;
        queue.clear();
        queue.push(start);
        let mut next = 0;
        let (mut relay, end) = loop {
            let relay = *queue.get(next)?;
            let heard = &self.sources_of[relay];
            if let Some(source) = heard.first_common(idle) {
                break (relay, source);
            }
            for source in heard.and(unseen).members() {
                came_from[source] = relay;
                queue.push(relay_of[source]);
            }
            *unseen = unseen.minus(heard);
            next += 1;
        };
        let mut source = end;
        loop {
            relay_of[source] = relay;
            source = std::mem::replace(&mut source_of[relay], source);
            if relay == start {
                return Some(end);
            }
            relay = came_from[source];
        }
    }
}

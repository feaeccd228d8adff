//! Branch and bound over the zero blocks that hold one given relay, the root.
//!
//! At each node there are candidate relays and candidate sources. Take their largest zero block,
//! with the fewest relays. By submodularity, a block with fewer relays may as well use a subset of
//! those. Then either it has the same sources, and [`Record::offer`] counts it with the largest, or
//! it holds a source that the largest lacks. Each branch adds one such source, and lowers the
//! largest size by at least one. So the depth is at most the level in question.

use std::{borrow::Cow, cmp::Reverse};

use super::{
    matching::{Block, Matcher},
    record::Record,
};
use crate::{
    base::{
        budget::{Budget, OutOfTime},
        set::Set,
    },
    model::network::Network,
};

/// Reading the clock at every node would show in the time of a search.
const NODES_PER_CLOCK_READING: usize = 32;

/// Whether `u128` can be the [`Set`] for a network with no more sources than relays.
pub(super) fn fits_registers(network: &Network) -> bool {
    network.relays() <= u128::BITS as usize
}

/// The links of a network from both sides, as sets of the kind `S`.
pub(super) struct Search<'a, S: Set> {
    sources_of: Cow<'a, [S]>,
    relays_of: Cow<'a, [S]>,
}

/// A point of the search that has branches left.
struct Node<S> {
    /// The root is not among these relays, and hears none of these sources.
    candidates: Block<S>,
    /// The sources still to branch on, the next one last.
    branches: Vec<usize>,
}

impl<'a, S: Set> Search<'a, S> {
    pub(super) fn new(network: &'a Network) -> Self {
        let graph = network.graph();
        Self {
            sources_of: S::table(graph.workers_of()),
            relays_of: S::table(graph.jobs_of()),
        }
    }

    pub(super) fn all_relays(&self) -> S {
        S::full(self.sources_of.len())
    }

    pub(super) fn deaf_to(&self, source: usize) -> S {
        self.all_relays().minus(&self.relays_of[source])
    }

    /// Offers blocks grown from `root` by always adding the relay that costs the fewest sources.
    pub(super) fn grow_greedily(&self, root: usize, record: &mut Record, budget: &Budget) {
        let mut sources = S::full(self.relays_of.len());
        let mut others = self.all_relays();
        let mut relays = Vec::new();
        let mut next = Some(root);
        while let Some(relay) = next {
            relays.push(relay);
            others.remove(relay);
            sources = sources.minus(&self.sources_of[relay]);
            let is_exhausted = sources.len() == 0;
            if is_exhausted {
                relays.extend(others.members());
            }
            record.offer(relays.len(), sources.len(), || relays.as_slice().into());
            if is_exhausted || budget.is_spent() {
                return;
            }
            let sources_left = |&relay: &usize| sources.len_minus(&self.sources_of[relay]);
            next = others.members().max_by_key(sources_left);
        }
    }

    /// Offers every block of `root` and some of `relays` that may beat the record.
    pub(super) fn explore(
        &self,
        root: usize,
        mut relays: S,
        record: &mut Record,
        budget: &Budget,
    ) -> Result<(), OutOfTime> {
        let k = self.relays_of.len();
        let mut matcher = Matcher::new(&self.sources_of, k);
        relays.remove(root);
        let sources = S::full(k).minus(&self.sources_of[root]);
        // Depth first, with the path on the heap since it may be as long as the network.
        let mut path: Vec<Node<S>> = Vec::new();
        path.extend(self.visit(root, Block { relays, sources }, record, &mut matcher));

        let mut nodes = 0usize;
        while !record.is_settled()
            && let Some(node) = path.last_mut()
        {
            let Some(source) = node.branches.pop() else {
                path.pop();
                continue;
            };
            if nodes.is_multiple_of(NODES_PER_CLOCK_READING) && budget.is_spent() {
                return Err(OutOfTime);
            }
            nodes += 1;
            let with_source = Block {
                relays: node.candidates.relays.minus(&self.relays_of[source]),
                sources: node.candidates.sources.clone(),
            };
            // Later branches need not find the blocks with this source again.
            node.candidates.sources.remove(source);
            path.extend(self.visit(root, with_source, record, &mut matcher));
        }
        Ok(())
    }

    /// Offers the largest block of the candidates, and returns a node if smaller ones may matter.
    fn visit(
        &self,
        root: usize,
        candidates: Block<S>,
        record: &mut Record,
        matcher: &mut Matcher<S>,
    ) -> Option<Node<S>> {
        let candidates = self.without_hopeless(candidates, record)?;
        // With the root, a block of the record's least size would beat it.
        let largest = matcher.largest_block(&candidates, record.size(1))?;
        let members = || [root].into_iter().chain(largest.relays.members()).collect();
        record.offer(1 + largest.relays.len(), largest.sources.len(), members);

        // A branch has the root more than `largest`, and one other member less.
        if record.most_relays(largest.size()) == 0 {
            return None;
        }
        // The source that leaves the fewest relays goes first, while the most sources remain.
        let relays_left = |source: usize| largest.relays.len_minus(&self.relays_of[source]);
        let lacking = candidates.sources.minus(&largest.sources);
        let mut branches: Vec<usize> = lacking.members().collect();
        branches.sort_by_cached_key(|&source| Reverse(relays_left(source)));
        let candidates = Block {
            relays: largest.relays,
            sources: candidates.sources,
        };
        Some(Node {
            candidates,
            branches,
        })
    }

    /// Drops the candidates that have too few zeros to be part of an improvement. `None` if there
    /// can be no improvement.
    ///
    /// Each drop leaves the other side with fewer zeros, so it is repeated until nothing changes.
    /// Counts of relays include the root.
    fn without_hopeless(&self, candidates: Block<S>, record: &Record) -> Option<Block<S>> {
        let Block {
            mut relays,
            mut sources,
        } = candidates;
        loop {
            let relay_count = 1 + relays.len();
            let source_count = sources.len();
            let largest_size = relay_count + source_count;
            let most_relays = record.most_relays(largest_size).min(relay_count);
            if most_relays == 0 {
                return None;
            }
            // The more relays a block has, the fewer sources it needs.
            let least_sources = record.sources_needed(most_relays);
            if least_sources > source_count {
                return None;
            }
            for relay in relays.clone().members() {
                if sources.len_minus(&self.sources_of[relay]) < least_sources {
                    relays.remove(relay);
                }
            }
            for source in sources.clone().members() {
                let deaf = 1 + relays.len_minus(&self.relays_of[source]);
                if record.sources_needed(deaf.min(most_relays)) > source_count {
                    sources.remove(source);
                }
            }
            if 1 + relays.len() == relay_count && sources.len() == source_count {
                return Some(Block { relays, sources });
            }
        }
    }
}

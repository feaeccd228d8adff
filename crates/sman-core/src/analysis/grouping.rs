//! An order of the sources and relays in which related ones stand together.
//!
//! In that order the links of a sparse network gather along the diagonal of its matrix, clusters
//! show as blocks, and a weak spot as a narrow neck.
//!
//! 1. A breadth-first search from a remote source gives a first order, after Cuthill and McKee,
//!    *Reducing the Bandwidth of Sparse Symmetric Matrices*.
//! 2. Moving each side to the mean place of its neighbours sharpens it, after Sugiyama, Tagawa and
//!    Toda, *Methods for Visual Understanding of Hierarchical System Structures*. Each pass takes
//!    O(links) time, and a sort.

use flow::FixedBitSet;

use crate::model::network::Network;

/// The passes need not settle on one order, so their number is fixed.
const PASSES: usize = 12;

/// The sources and the relays, each once.
pub(crate) struct Grouping {
    pub sources: Vec<usize>,
    pub relays: Vec<usize>,
}

impl Grouping {
    /// The order of the file.
    pub(crate) fn unchanged(network: &Network) -> Self {
        Self {
            sources: (0..network.sources()).collect(),
            relays: (0..network.relays()).collect(),
        }
    }

    /// The order that the links suggest.
    pub(crate) fn of(network: &Network) -> Self {
        let graph = network.graph();
        let mut sources = breadth_first_order(network);
        let mut relays = by_mean_place(graph.workers_of(), &sources);
        for _ in 0..PASSES {
            sources = by_mean_place(graph.jobs_of(), &relays);
            relays = by_mean_place(graph.workers_of(), &sources);
        }
        Self { sources, relays }
    }
}

/// Part by part, each from the source that a first search of it reaches last.
fn breadth_first_order(network: &Network) -> Vec<usize> {
    let mut order = Vec::new();
    let mut placed = FixedBitSet::with_capacity(network.sources());
    for source in 0..network.sources() {
        if placed.contains(source) {
            continue;
        }
        let remote = reach(network, source).pop().unwrap_or(source);
        let part = reach(network, remote);
        placed.extend(part.iter().copied());
        order.extend(part);
    }
    order
}

/// The sources that shared relays connect with `start`, the nearest first.
fn reach(network: &Network, start: usize) -> Vec<usize> {
    let mut seen_sources = FixedBitSet::with_capacity(network.sources());
    let mut seen_relays = FixedBitSet::with_capacity(network.relays());
    seen_sources.insert(start);
    let mut reached = vec![start];
    let mut next = 0;
    while let Some(&source) = reached.get(next) {
        for relay in network.relay_set(source).ones() {
            if seen_relays.put(relay) {
                continue;
            }
            for other in network.source_set(relay).ones() {
                if !seen_sources.put(other) {
                    reached.push(other);
                }
            }
        }
        next += 1;
    }
    reached
}

/// One side, by the mean place of its neighbours in `order`. Those without any come last.
fn by_mean_place(neighbours: &[FixedBitSet], order: &[usize]) -> Vec<usize> {
    let mut place = vec![0; order.len()];
    for (index, &member) in order.iter().enumerate() {
        place[member] = index;
    }
    let mean = |set: &FixedBitSet| match set.count_ones(..) {
        0 => f64::INFINITY,
        count => set.ones().map(|member| place[member]).sum::<usize>() as f64 / count as f64,
    };
    let means: Vec<f64> = neighbours.iter().map(mean).collect();
    let mut members: Vec<usize> = (0..neighbours.len()).collect();
    members.sort_by(|&a, &b| means[a].total_cmp(&means[b]));
    members
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shuffled_chain_is_put_in_line() {
        // The source at place p of the chain is heard by the relays at the places p and p + 1.
        let source_place = |source: usize| source * 7 % 20;
        let relay_place = |relay: usize| relay * 8 % 21;
        let hears = |source, relay| relay_place(relay).wrapping_sub(source_place(source)) <= 1;
        let grouping = Grouping::of(&Network::from_fn(20, 21, hears).unwrap());
        for (row, &source) in grouping.sources.iter().enumerate() {
            assert!(hears(source, grouping.relays[row]) && hears(source, grouping.relays[row + 1]));
        }
    }
}

//! The definitions, by brute force.

use itertools::Itertools;
use sman_core::{Bottleneck, Network, Requirement};

pub fn heard(network: &Network, relays: &[usize]) -> Vec<usize> {
    (0..network.sources())
        .filter(|&source| relays.iter().any(|&relay| network.linked(source, relay)))
        .collect()
}

/// The least |N(J)| - |J| over 1 to `strength` relays.
pub fn surplus(network: &Network, strength: usize) -> isize {
    let sets = (1..=strength).flat_map(|size| (0..network.relays()).combinations(size));
    sets.map(|relays| heard(network, &relays).len() as isize - relays.len() as isize)
        .min()
        .unwrap_or(isize::MAX)
}

pub fn meets(network: &Network, requirement: &Requirement) -> bool {
    let k = network.sources();
    surplus(network, k) >= 0
        && (!requirement.weak || surplus(network, k - 1) >= 1)
        && requirement
            .block
            .iter()
            .all(|level| surplus(network, level.strength) >= level.level as isize)
}

/// Whether the witness lists up to `strength` relays, with all their sources, short of `level`.
pub fn refutes(network: &Network, witness: &Bottleneck, strength: usize, level: isize) -> bool {
    witness.sources == heard(network, &witness.relays)
        && witness.relays.iter().all_unique()
        && (1..=strength).contains(&witness.relays.len())
        && (witness.sources.len() as isize) < witness.relays.len() as isize + level
}

/// The fewest links of a network between `floor` and `ceiling` that meets the requirement.
pub fn sparsest(floor: &Network, ceiling: &Network, requirement: &Requirement) -> usize {
    fn descend(network: &mut Network, free: &[(usize, usize)], requirement: &Requirement) -> usize {
        let mut best = network.links();
        for (index, &(source, relay)) in free.iter().enumerate() {
            network.set_link(source, relay, false);
            if meets(network, requirement) {
                best = best.min(descend(network, &free[index + 1..], requirement));
            }
            network.set_link(source, relay, true);
        }
        best
    }
    descend(&mut ceiling.clone(), &ceiling.links_not_in(floor), requirement)
}

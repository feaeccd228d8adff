//! The definitions, by brute force.
//!
//! Nothing here is clever or shares a search with the library, so it can be read against the paper
//! line by line.

use itertools::Itertools;
use sman_core::{BlockLevel, Bottleneck, Code, Field, Flaw, Network, Requirement};

/// N(J).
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
    descend(
        &mut ceiling.clone(),
        &ceiling.links_not_in(floor),
        requirement,
    )
}

/// By elimination that shares no code with the library's.
pub fn rank(field: &Field, mut rows: Vec<Vec<u64>>) -> usize {
    let mut rank = 0;
    while let Some(row) = rows.pop() {
        let Some(pivot) = row.iter().position(|&entry| entry != 0) else {
            continue;
        };
        for other in &mut rows {
            let factor = other[pivot];
            for (entry, &pivot_row_entry) in other.iter_mut().zip(&row) {
                let scaled = field.mul(*entry, row[pivot]);
                *entry = field.sub(scaled, field.mul(pivot_row_entry, factor));
            }
        }
        rank += 1;
    }
    rank
}

/// The rank of some columns without the hidden rows.
pub fn rank_of(code: &Code, relays: &[usize], hidden: &[usize]) -> usize {
    let matrix = code.matrix();
    let row = |source| {
        relays
            .iter()
            .map(|&relay| matrix[[source, relay]])
            .collect()
    };
    let shown = (0..code.sources()).filter(|source| !hidden.contains(source));
    rank(code.field(), shown.map(row).collect())
}

/// Whether tapping `relays` tells anything about the `hidden` sources.
pub fn leaks(code: &Code, relays: &[usize], hidden: &[usize]) -> bool {
    rank_of(code, relays, hidden) < rank_of(code, relays, &[])
}

pub fn is_mds(code: &Code) -> bool {
    (0..code.relays())
        .combinations(code.sources())
        .all(|relays| rank_of(code, &relays, &[]) == code.sources())
}

pub fn has_level(code: &Code, BlockLevel { strength, level }: BlockLevel) -> bool {
    let taps = (0..code.relays()).combinations(strength.min(code.relays()));
    let groups = (0..code.sources()).combinations(level.min(code.sources()));
    taps.cartesian_product(groups)
        .all(|(relays, hidden)| !leaks(code, &relays, &hidden))
}

/// Whether the flaw's equation is true, and not 0 = 0.
pub fn is_equation(code: &Code, flaw: &Flaw) -> bool {
    let field = code.field();
    let holds_for = |source: usize| {
        let mut sum = 0;
        for (&relay, &factor) in flaw.relays.iter().zip(&flaw.combination) {
            sum = field.add(sum, field.mul(factor, code.matrix()[[source, relay]]));
        }
        let place = flaw.sources.iter().position(|&listed| listed == source);
        sum == place.map_or(0, |place| flaw.yields[place])
    };
    (0..code.sources()).all(holds_for)
        && flaw.combination.iter().any(|&factor| factor != 0)
        && !flaw.yields.contains(&0)
}

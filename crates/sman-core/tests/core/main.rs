//! Each fast algorithm beside a naive twin, written from the definition.

mod any_audits;
mod audits;
mod circulants;
mod coding;
mod costs;
mod designs;
mod distances;
mod doubts;
mod explanations;
mod guarantees;
mod naive;
mod naive_plans;
mod networks;
mod pasting;
mod plans;
mod reading;
mod secrecy;
mod shaping;
mod surveys;
mod writing;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use sman_core::{
    BlockLevel, Budget, DesignOptions, Field, Network, Requirement, Scheme, design, generate,
};

fn seeded(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

fn random_network(rng: &mut ChaCha8Rng, most_sources: usize, most_relays: usize) -> Network {
    let sources = rng.random_range(1..=most_sources);
    let (relays, density) = (
        rng.random_range(sources..=most_relays),
        rng.random_range(0.4..1.0),
    );
    Network::from_fn(sources, relays, |_, _| rng.random_bool(density)).unwrap()
}

/// MDS or weak, sometimes with a level that some network can have.
fn random_requirement(rng: &mut ChaCha8Rng, sources: usize) -> Requirement {
    let requirement = if rng.random_bool(0.7) {
        Requirement::weak()
    } else {
        Requirement::mds()
    };
    if sources < 2 || rng.random_bool(0.6) {
        return requirement;
    }
    let strength = rng.random_range(1..sources);
    requirement.with_block(BlockLevel {
        strength,
        level: rng.random_range(1..=sources - strength),
    })
}

/// A weakly secure code on a sparsest network.
fn sparse_scheme(sources: usize, relays: usize, field: Option<Field>) -> Scheme {
    let mut options = DesignOptions::default();
    options.field = field;
    let network = generate(sources, relays, &options.requirement, &Budget::unlimited())
        .unwrap()
        .network;
    design(&network, &options, &Budget::unlimited()).unwrap().0
}

fn random_element(rng: &mut ChaCha8Rng, field: &Field) -> u64 {
    rng.random_range(0..field.order()) as u64
}

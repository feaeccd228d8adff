//! The random choices behind a code. They are public, and no secret is ever drawn here.
//!
//! A scheme whose verdict is a probability is checked by repeating its draw, so this sampling is
//! part of the file format: see `docs/formats.md`.

use std::collections::HashSet;

use gf::Field;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha20Rng;
use serde::{Deserialize, Serialize};

use crate::model::network::Network;

/// Names one draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Draw {
    pub seed: u64,
    pub attempt: u64,
}

/// Distinct points, one for each relay, and a monic cofactor for each source, without its leading 1.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Choices {
    pub points: Vec<u64>,
    pub cofactors: Vec<Vec<u64>>,
}

impl Draw {
    /// Uniform choices for polynomials of this degree. The field must have a point for each relay.
    pub(crate) fn choices(self, field: &Field, network: &Network, degree: usize) -> Choices {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&self.seed.to_le_bytes());
        let mut rng = ChaCha20Rng::from_seed(key);
        rng.set_stream(self.attempt);
        let mut seen = HashSet::new();
        let elements = std::iter::repeat_with(|| random_element(field, &mut rng));
        let points = elements
            .filter(|&point| seen.insert(point))
            .take(network.relays())
            .collect();
        let cofactor = |source| {
            let free = degree.saturating_sub(network.deaf_to(source).count_ones(..));
            (0..free).map(|_| random_element(field, &mut rng)).collect()
        };
        Choices {
            points,
            cofactors: (0..network.sources()).map(cofactor).collect(),
        }
    }
}

/// The low bits of the next words, until they are an element.
pub(crate) fn random_element(field: &Field, rng: &mut impl Rng) -> u64 {
    let mask = (field.order().next_power_of_two() - 1) as u64;
    loop {
        let candidate = rng.next_u64() & mask;
        if field.contains(candidate) {
            return candidate;
        }
    }
}

//! The random choices behind a code. They are public, and no secret is ever drawn here.
//!
//! A scheme whose verdict is a probability is checked by repeating its draw, so this sampling is
//! part of the file format: see `docs/formats.md`. The probability holds only if the field and the
//! network were not chosen to suit the draw, so a draw that is recorded is keyed by a hash of them.

use std::collections::HashSet;

use gf::Field;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha20Rng;
use sha2::{Digest, Sha256};

use super::pattern::Pattern;

/// Names one draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Draw {
    pub seed: u64,
    pub attempt: u64,
    /// Whether the key depends on the field and the network. In files of version 1 it does not.
    pub is_bound: bool,
}

/// Distinct points, one for each used relay, and a monic cofactor for each row, without its
/// leading 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Choices {
    pub points: Vec<u64>,
    pub cofactors: Vec<Vec<u64>>,
}

impl Draw {
    /// Uniform choices for polynomials of this degree. The field must have a point for each relay.
    pub(super) fn choices(self, field: &Field, pattern: &Pattern, degree: usize) -> Choices {
        let mut rng = ChaCha20Rng::from_seed(self.key(field, pattern));
        rng.set_stream(self.attempt);
        let mut seen = HashSet::new();
        let mut points = Vec::new();
        while points.len() < pattern.links.relays() {
            let point = random_element(field, &mut rng);
            if seen.insert(point) {
                points.push(point);
            }
        }
        let mut cofactors = Vec::new();
        for row in 0..pattern.rows() {
            let free = pattern.free_degree(row, degree).unwrap_or(0);
            cofactors.push((0..free).map(|_| random_element(field, &mut rng)).collect());
        }
        Choices { points, cofactors }
    }

    fn key(self, field: &Field, pattern: &Pattern) -> [u8; 32] {
        if !self.is_bound {
            let mut key = [0; 32];
            key[..8].copy_from_slice(&self.seed.to_le_bytes());
            return key;
        }
        let mut hash = Sha256::new_with_prefix(b"sman draw 2");
        hash.update(self.seed.to_le_bytes());
        hash.update(field.characteristic().to_le_bytes());
        hash.update(field.modulus().unwrap_or(0).to_le_bytes());
        for size in [pattern.rows(), pattern.links.relays(), pattern.dimension] {
            hash.update((size as u64).to_le_bytes());
        }
        hash.update(pattern.links.matrix().into_iter().collect::<Vec<u8>>());
        hash.finalize().into()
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

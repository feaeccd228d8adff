//! Berlekamp-Massey and Forney's formula on a block of bytes at once.
//!
//! Each byte is a codeword with errors of its own, in a *lane*. The algorithm's branches become
//! masks, so every step is one operation on whole blocks. Here the locator has the inverses of the
//! wrong points as roots, so that its coefficients keep their places whatever its degree.
//!
//! For m places and a radius of t, a byte takes O(t^2) products of lanes, and O(m t) by constants.

use std::array;

use gf::{BufferMatrix, ByteLanes, Field, Kernel, SymbolLayout};
use ndarray::Array2;

use super::block::{BLOCK, Block, Mender, ZEROS, is_zero, multiply};
use crate::coding::checks::ParityChecks;

#[derive(Debug)]
pub(super) struct LaneSolver {
    lanes: ByteLanes,
    radius: usize,
    weights: Vec<u8>,
    zero_point: Option<ZeroPoint>,
    /// From the coefficients of the locator and the evaluator to, at each point's inverse: the
    /// locator, its odd part, and the evaluator over the point's weight.
    evaluate: BufferMatrix,
}

/// The point 0 has no inverse. Its error is what the others leave of the first syndrome.
#[derive(Clone, Copy, Debug)]
struct ZeroPoint {
    place: usize,
    inverse_weight: u8,
}

impl LaneSolver {
    /// `None` unless the points lie in GF(2^8).
    pub(super) fn new(
        kernel: Kernel,
        layout: &SymbolLayout,
        checks: &ParityChecks,
    ) -> Option<Self> {
        let as_bytes = |elements: &[u64]| -> Option<Vec<u8>> {
            let symbols = elements.iter().map(|&element| layout.symbol(element));
            symbols.map(|symbol| symbol.try_into().ok()).collect()
        };
        let (points, weights) = (as_bytes(&checks.points)?, as_bytes(&checks.weights)?);
        let (field, radius) = (layout.byte_field(), checks.radius());
        let zero_point = |place: usize| ZeroPoint {
            place,
            inverse_weight: inverse(field, weights[place]) as u8,
        };
        let matrix = evaluation_matrix(field, &points, &weights, radius);
        Some(Self {
            lanes: ByteLanes::new(kernel, field).ok()?,
            radius,
            zero_point: points.iter().position(|&point| point == 0).map(zero_point),
            evaluate: BufferMatrix::new(kernel, &SymbolLayout::new(field).ok()?, matrix.view()),
            weights,
        })
    }

    /// Takes room for three blocks a place, and gives the errors to `mender`. `None` if some byte
    /// has more errors than the radius. Other failures show only in a later check.
    pub(super) fn solve(
        &self,
        syndromes: &[Block],
        room: &mut [Block],
        mender: &mut Mender,
    ) -> Option<()> {
        let mut coefficients = self.locator(syndromes)?;
        let evaluator = |degree| self.convolve(&coefficients, &syndromes[..=degree]);
        let evaluator: Vec<Block> = (0..self.radius).map(evaluator).collect();
        coefficients.extend(evaluator);
        multiply(&coefficients, &self.evaluate, room);

        // Forney's formula: at a root, the error is the evaluator over the odd part. Elsewhere that
        // is masked to zero, whose inverse is zero too.
        let (locators, rest) = room.split_at_mut(self.weights.len());
        let (odd_parts, evaluators) = rest.split_at(self.weights.len());
        for (place, block) in locators.iter_mut().enumerate() {
            let is_root = array::from_fn(|lane| mask(block[lane] == 0));
            let mut scale = select(&is_root, &odd_parts[place], &ZEROS);
            self.lanes.invert(&mut scale);
            *block = self.product(&scale, &evaluators[place]);
        }
        let errors = locators;
        if let Some(zero) = self.zero_point {
            let mut unexplained = syndromes[0];
            for (error, &weight) in errors.iter().zip(&self.weights) {
                self.lanes
                    .add_products(&mut unexplained, error, &[weight; BLOCK]);
            }
            errors[zero.place] = self.product(&unexplained, &[zero.inverse_weight; BLOCK]);
        }
        for (place, block) in errors.iter().enumerate() {
            if !is_zero(block) {
                mender.add(place, 0, block);
            }
        }
        Some(())
    }

    /// The coefficients of each lane's shortest recurrence, unless one is longer than the radius.
    /// `checks::shortest_recurrence` is the same for one word, with branches.
    fn locator(&self, syndromes: &[Block]) -> Option<Vec<Block>> {
        let mut locator = vec![ZEROS; self.radius + 1];
        locator[0] = [1; BLOCK];
        // The recurrence before the length last grew, over its miss, and shifted once a step.
        let mut previous = locator.clone();
        let mut lengths = ZEROS;
        for step in 0..syndromes.len() {
            let miss = self.convolve(&locator, &syndromes[..=step]);
            // A lane that misses grows if twice its length is at most the step.
            let half = (step / 2) as u8;
            let grows = array::from_fn(|lane| mask((miss[lane] != 0) & (lengths[lane] <= half)));
            let mut inverse = miss;
            self.lanes.invert(&mut inverse);
            previous.rotate_right(1);
            previous[0] = ZEROS;
            for (current, shifted) in locator.iter_mut().zip(&mut previous).take(step + 2) {
                let scaled = self.product(current, &inverse);
                self.lanes.add_products(current, &miss, shifted);
                *shifted = select(&grows, &scaled, shifted);
            }
            let grown = lengths.map(|length| (step as u8).wrapping_add(1).wrapping_sub(length));
            lengths = select(&grows, &grown, &lengths);
        }
        let longest = lengths.into_iter().fold(0, u8::max);
        (usize::from(longest) <= self.radius).then_some(locator)
    }

    /// The coefficient of their product whose degree is that of the last syndrome.
    fn convolve(&self, locator: &[Block], syndromes: &[Block]) -> Block {
        let mut sum = ZEROS;
        for (coefficient, syndrome) in locator.iter().zip(syndromes.iter().rev()) {
            self.lanes.add_products(&mut sum, coefficient, syndrome);
        }
        sum
    }

    fn product(&self, a: &Block, b: &Block) -> Block {
        let mut product = ZEROS;
        self.lanes.add_products(&mut product, a, b);
        product
    }
}

/// See [`LaneSolver::evaluate`].
fn evaluation_matrix(field: &Field, points: &[u8], weights: &[u8], radius: usize) -> Array2<u64> {
    let places = points.len();
    let mut matrix = Array2::zeros((2 * radius + 1, 3 * places));
    for (place, (&point, &weight)) in points.iter().zip(weights).enumerate() {
        let mut power = 1;
        for exponent in 0..=radius {
            matrix[[exponent, place]] = power;
            if exponent % 2 == 1 {
                matrix[[exponent, places + place]] = power;
            }
            if exponent < radius {
                let over_weight = field.mul(power, inverse(field, weight));
                matrix[[radius + 1 + exponent, 2 * places + place]] = over_weight;
            }
            power = field.mul(power, inverse(field, point));
        }
    }
    matrix
}

/// Zero stays zero.
fn inverse(field: &Field, byte: u8) -> u64 {
    field.inv(byte.into()).unwrap_or(0)
}

/// All ones, or all zeros.
fn mask(is_set: bool) -> u8 {
    u8::from(is_set).wrapping_neg()
}

/// In each lane, `set` or `clear` as the mask says.
fn select(mask: &Block, set: &Block, clear: &Block) -> Block {
    array::from_fn(|lane| mask[lane] & set[lane] | !mask[lane] & clear[lane])
}

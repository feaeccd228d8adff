//! Berlekamp-Massey and Forney's formula on thousands of bytes at once.
//!
//! Each byte is a codeword with errors of its own. The algorithm's branches become masks, so every
//! step is one operation on whole buffers.

use gf::{BufferMatrix, ByteLanes, Field, Kernel, SymbolLayout};
use ndarray::Array2;

use crate::coding::checks::ParityChecks;

/// The bytes solved together: few enough that the working buffers stay in cache.
const BLOCK: usize = 1024;

type Block = [u8; BLOCK];

#[derive(Debug)]
pub(super) struct LaneCorrector {
    lanes: ByteLanes,
    radius: usize,
    weights: Vec<u8>,
    /// The locator has no root for the point 0, whose error is what the others leave of syndrome 0.
    zero: Option<(usize, u8)>,
    /// From the coefficients of the locator and the evaluator to, at each point's inverse: the
    /// locator, its odd part, and the evaluator over the point's weight.
    evaluate: BufferMatrix,
}

impl LaneCorrector {
    pub(super) fn new(
        kernel: Kernel,
        layout: &SymbolLayout,
        checks: &ParityChecks,
    ) -> Option<Self> {
        let as_bytes = |elements: &[u64]| {
            elements
                .iter()
                .map(|&element| u8::try_from(layout.symbol(element)).ok())
                .collect::<Option<Vec<u8>>>()
        };
        let (points, weights) = (as_bytes(&checks.points)?, as_bytes(&checks.weights)?);
        Some(Self::of_bytes(
            kernel,
            layout.byte_field(),
            &points,
            &weights,
            checks.count / 2,
        ))
    }

    fn of_bytes(
        kernel: Kernel,
        field: &Field,
        points: &[u8],
        weights: &[u8],
        radius: usize,
    ) -> Self {
        let inverse = |byte: u8| field.inv(byte.into()).unwrap_or(0);
        let entry = |(row, column): (usize, usize)| {
            let place = column % points.len();
            let power = |exponent: usize| field.pow(inverse(points[place]), exponent as u128);
            match (column / points.len(), row.checked_sub(radius + 1)) {
                (0, None) => power(row),
                (1, None) if row % 2 == 1 => power(row),
                (2, Some(exponent)) => field.mul(power(exponent), inverse(weights[place])),
                _ => 0,
            }
        };
        let matrix = Array2::from_shape_fn((2 * radius + 1, 3 * points.len()), entry);
        Self {
            lanes: ByteLanes::new(kernel, field).expect("a field of bytes"),
            radius,
            weights: weights.to_vec(),
            zero: points
                .iter()
                .position(|&point| point == 0)
                .map(|place| (place, inverse(weights[place]) as u8)),
            evaluate: BufferMatrix::new(
                kernel,
                &SymbolLayout::new(field).expect("a field of bytes"),
                matrix.view(),
            ),
        }
    }

    /// `None` if some byte has more errors than the radius. Other failures show only in a later check.
    pub(super) fn correct(
        &self,
        syndromes: &[Vec<u8>],
        buffers: &mut [&mut [u8]],
        changed: &mut [bool],
    ) -> Option<()> {
        let (len, places) = (buffers[0].len(), buffers.len());
        let mut block = vec![[0; BLOCK]; syndromes.len()];
        let mut values = vec![[0; BLOCK]; 3 * places];
        for start in (0..len).step_by(BLOCK) {
            let bytes = start..len.min(start + BLOCK);
            for (copy, syndrome) in block.iter_mut().zip(syndromes) {
                copy[..bytes.len()].copy_from_slice(&syndrome[bytes.clone()]);
                copy[bytes.len()..].fill(0);
            }
            if block.iter().all(is_zero) {
                continue;
            }
            let polynomials = self.polynomials(&block)?;
            let inputs: Vec<&[u8]> = polynomials
                .iter()
                .map(|coefficient| &coefficient[..])
                .collect();
            self.evaluate.apply(
                &inputs,
                &mut values
                    .iter_mut()
                    .map(|value| &mut value[..])
                    .collect::<Vec<_>>(),
            );
            let mut amend = |place: usize, error: &Block| {
                changed[place] |= !is_zero(error);
                buffers[place][bytes.clone()]
                    .iter_mut()
                    .zip(error)
                    .for_each(|(byte, error)| *byte ^= error);
            };
            let mut unexplained = block[0];
            for place in 0..places {
                let (locator, odd) = (&values[place], &values[places + place]);
                let mut scale: Block =
                    std::array::from_fn(|lane| if locator[lane] == 0 { odd[lane] } else { 0 });
                self.lanes.invert(&mut scale);
                let error = self.product(&scale, &values[2 * places + place]);
                amend(place, &error);
                if self.zero.is_some() {
                    self.lanes.add_products(
                        &mut unexplained,
                        &error,
                        &[self.weights[place]; BLOCK],
                    );
                }
            }
            if let Some((place, factor)) = self.zero {
                amend(place, &self.product(&unexplained, &[factor; BLOCK]));
            }
        }
        Some(())
    }

    /// The coefficients of the error locator, then those of the error evaluator.
    fn polynomials(&self, syndromes: &[Block]) -> Option<Vec<Block>> {
        let mut locator = vec![[0; BLOCK]; self.radius + 1];
        locator[0] = [1; BLOCK];
        let mut previous = locator.clone();
        let mut lengths = [0u8; BLOCK];
        let convolve = |locator: &[Block], step: usize| {
            let mut sum = [0; BLOCK];
            locator
                .iter()
                .zip(syndromes[..=step].iter().rev())
                .for_each(|(a, b)| self.lanes.add_products(&mut sum, a, b));
            sum
        };
        for step in 0..syndromes.len() {
            let miss = convolve(&locator, step);
            let half = (step / 2) as u8;
            let grows: Block = std::array::from_fn(|lane| {
                if (miss[lane] != 0) & (lengths[lane] <= half) {
                    0xff
                } else {
                    0
                }
            });
            let mut inverse = miss;
            self.lanes.invert(&mut inverse);
            previous.rotate_right(1);
            previous[0] = [0; BLOCK];
            for (current, shifted) in locator.iter_mut().zip(&mut previous).take(step + 2) {
                let scaled = self.product(current, &inverse);
                self.lanes.add_products(current, &miss, shifted);
                *shifted = select(&grows, &scaled, shifted);
            }
            lengths = select(
                &grows,
                &lengths.map(|length| (step as u8).wrapping_add(1).wrapping_sub(length)),
                &lengths,
            );
        }
        let evaluator: Vec<Block> = (0..self.radius)
            .map(|degree| convolve(&locator, degree))
            .collect();
        locator.extend(evaluator);
        (usize::from(lengths.into_iter().fold(0, u8::max)) <= self.radius).then_some(locator)
    }

    fn product(&self, a: &Block, b: &Block) -> Block {
        let mut product = [0; BLOCK];
        self.lanes.add_products(&mut product, a, b);
        product
    }
}

fn select(mask: &Block, set: &Block, clear: &Block) -> Block {
    std::array::from_fn(|lane| mask[lane] & set[lane] | !mask[lane] & clear[lane])
}

fn is_zero(block: &Block) -> bool {
    block.iter().fold(0, |any, byte| any | byte) == 0
}

//! A matrix over GF(2^8) times byte buffers.
//!
//! Outputs are computed in groups whose sums stay in registers, so that an input vector is loaded
//! once for the whole group. A group reads only the inputs that have a nonzero coefficient in it,
//! and a sparse matrix is split into smaller groups, down to single outputs, wherever that is less
//! work.

use std::ops::Range;

use ndarray::ArrayView2;
use zeroize::Zeroizing;

use super::{Job, Kernel, Simd};
use crate::Field;

/// Every group's stride divides this many bytes.
const STEP: usize = 256;

/// The input bytes that all groups work through before moving on: they stay in the first cache.
const CACHED_BYTES: usize = 16 << 10;

/// A matrix, inputs by outputs, prepared for one kernel.
#[derive(Clone, Debug)]
pub(crate) struct Product {
    kernel: Kernel,
    shape: (usize, usize),
    groups: Vec<Group>,
}

#[derive(Clone, Debug)]
struct Group {
    outputs: Range<usize>,
    inputs: Vec<usize>,
    /// For each input, an encoded map for each output.
    maps: Vec<u64>,
}

impl Product {
    pub(crate) fn new(kernel: Kernel, field: &Field, matrix: ArrayView2<u8>) -> Self {
        Self { kernel, shape: matrix.dim(), groups: kernel.run(Plan { field, matrix }) }
    }

    /// Overwrites the first `len` bytes of `outputs` with the first columns of the product, and
    /// says whether the other columns are all zero. An input whose row is zero is not read.
    pub(crate) fn apply(&self, inputs: &[&[u8]], outputs: &mut [&mut [u8]], len: usize) -> bool {
        let whole = len - len % STEP;
        let zero = self.kernel.run(Multiply { product: self, inputs, outputs, len: whole });
        if whole == len {
            return zero;
        }
        let mut padded = Zeroizing::new(vec![0; (inputs.len() + outputs.len()) * STEP]);
        let (padded_inputs, padded_outputs) = padded.split_at_mut(inputs.len() * STEP);
        for (padded, input) in padded_inputs.chunks_mut(STEP).zip(inputs) {
            let tail = input.get(whole..len).unwrap_or_default();
            padded[..tail.len()].copy_from_slice(tail);
        }
        let inputs: Vec<&[u8]> = padded_inputs.chunks(STEP).collect();
        let mut tails: Vec<&mut [u8]> = padded_outputs.chunks_mut(STEP).collect();
        let tail_zero = self.apply(&inputs, &mut tails, STEP);
        for (output, tail) in outputs.iter_mut().zip(tails) {
            output[whole..len].copy_from_slice(&tail[..len - whole]);
        }
        zero && tail_zero
    }
}

/// Appends the encoded map that multiplies by `factor` in a field of 256 elements.
pub(crate) fn encode_factor<S: Simd>(field: &Field, factor: u8, words: &mut Vec<u64>) {
    S::encode_map(std::array::from_fn(|bit| field.mul(factor.into(), 1 << bit) as u8), words);
}

struct Plan<'a, 'b> {
    field: &'a Field,
    matrix: ArrayView2<'b, u8>,
}

impl Job for Plan<'_, '_> {
    type Output = Vec<Group>;

    fn run<S: Simd>(self, _: S) -> Vec<Group> {
        let mut maps = Vec::new();
        (0..=u8::MAX).for_each(|factor| encode_factor::<S>(self.field, factor, &mut maps));
        let outputs = self.matrix.ncols();
        let count = outputs.div_ceil(S::SUMS);
        let mut groups: Vec<Group> =
            (0..count).flat_map(|index| self.split(index * outputs / count..(index + 1) * outputs / count)).collect();
        for group in &mut groups {
            for &input in &group.inputs {
                for output in group.outputs.clone() {
                    let start = usize::from(self.matrix[[input, output]]) * S::MAP_WORDS;
                    group.maps.extend(&maps[start..start + S::MAP_WORDS]);
                }
            }
        }
        groups
    }
}

impl Plan<'_, '_> {
    /// The cheaper of one group for `outputs` and the best groups for its two halves.
    fn split(&self, outputs: Range<usize>) -> Vec<Group> {
        let inputs = (0..self.matrix.nrows())
            .filter(|&input| outputs.clone().any(|output| self.matrix[[input, output]] != 0))
            .collect();
        let whole = vec![Group { outputs: outputs.clone(), inputs, maps: Vec::new() }];
        if outputs.len() == 1 {
            return whole;
        }
        let middle = outputs.start + outputs.len() / 2;
        let mut halves = self.split(outputs.start..middle);
        halves.extend(self.split(middle..outputs.end));
        if cost(&halves) < cost(&whole) { halves } else { whole }
    }
}

/// Fetching an input costs about as much as multiplying it once.
fn cost(groups: &[Group]) -> usize {
    groups.iter().map(|group| group.inputs.len() * (group.outputs.len() + 1)).sum()
}

struct Multiply<'a, 'b> {
    product: &'a Product,
    inputs: &'a [&'a [u8]],
    outputs: &'a mut [&'b mut [u8]],
    /// A multiple of [`STEP`].
    len: usize,
}

impl Job for Multiply<'_, '_> {
    type Output = bool;

    #[inline(always)]
    fn run<S: Simd>(mut self, simd: S) -> bool {
        let block = (CACHED_BYTES / self.product.shape.0.max(1)).next_multiple_of(STEP).max(STEP);
        let mut residue = simd.splat(0);
        for start in (0..self.len).step_by(block) {
            let bytes = start..self.len.min(start + block);
            for group in &self.product.groups {
                let bytes = bytes.clone();
                let checked = match (group.outputs.len(), S::SUMS) {
                    (1, _) => self.group::<S, 1, 4>(simd, group, bytes),
                    (2, _) => self.group::<S, 2, 4>(simd, group, bytes),
                    (3, 8) => self.group::<S, 3, 4>(simd, group, bytes),
                    (4, 8) => self.group::<S, 4, 4>(simd, group, bytes),
                    (3, _) => self.group::<S, 3, 2>(simd, group, bytes),
                    (4, _) => self.group::<S, 4, 2>(simd, group, bytes),
                    (5, 5..) => self.group::<S, 5, 2>(simd, group, bytes),
                    (6, 6..) => self.group::<S, 6, 2>(simd, group, bytes),
                    (7, 7..) => self.group::<S, 7, 2>(simd, group, bytes),
                    (8, 8..) => self.group::<S, 8, 2>(simd, group, bytes),
                    _ => unreachable!("a group has at most `SUMS` outputs"),
                };
                residue = simd.or(residue, checked);
            }
        }
        simd.to_bytes(residue).iter().all(|&byte| byte == 0)
    }
}

impl Multiply<'_, '_> {
    /// Computes `G` outputs, `W` vectors at a time. Returns the OR of those that have no buffer.
    #[inline(always)]
    #[allow(clippy::needless_range_loop, reason = "constant indices keep the arrays in registers")]
    fn group<S: Simd, const G: usize, const W: usize>(
        &mut self,
        simd: S,
        group: &Group,
        bytes: Range<usize>,
    ) -> S::Vector {
        let stride = W * S::WIDTH;
        let words = G * S::MAP_WORDS;
        let paired = if S::TERNARY { group.inputs.len() & !1 } else { 0 };
        let (pairs, singles) = group.inputs.split_at(paired);
        let (pair_maps, single_maps) = group.maps.split_at(paired * words);
        let mut residue = simd.splat(0);
        for at in bytes.step_by(stride) {
            let mut sums = [[simd.splat(0); W]; G];
            for (pair, maps) in pairs.chunks_exact(2).zip(pair_maps.chunks_exact(2 * words)) {
                let first = load::<S, W>(simd, self.inputs[pair[0]], at);
                let second = load::<S, W>(simd, self.inputs[pair[1]], at);
                for g in 0..G {
                    for w in 0..W {
                        let first = simd.map(first[w], &maps[g * S::MAP_WORDS..]);
                        let second = simd.map(second[w], &maps[words + g * S::MAP_WORDS..]);
                        sums[g][w] = simd.xor(sums[g][w], simd.xor(first, second));
                    }
                }
            }
            for (&input, maps) in singles.iter().zip(single_maps.chunks_exact(words)) {
                let vectors = load::<S, W>(simd, self.inputs[input], at);
                for g in 0..G {
                    for w in 0..W {
                        let term = simd.map(vectors[w], &maps[g * S::MAP_WORDS..]);
                        sums[g][w] = simd.xor(sums[g][w], term);
                    }
                }
            }
            for g in 0..G {
                if let Some(output) = self.outputs.get_mut(group.outputs.start + g) {
                    let output = &mut output[at..at + stride];
                    for w in 0..W {
                        simd.store(&mut output[w * S::WIDTH..], sums[g][w]);
                    }
                } else {
                    for w in 0..W {
                        residue = simd.or(residue, sums[g][w]);
                    }
                }
            }
        }
        residue
    }
}

#[inline(always)]
fn load<S: Simd, const W: usize>(simd: S, input: &[u8], at: usize) -> [S::Vector; W] {
    let bytes = &input[at..at + W * S::WIDTH];
    let mut vectors = [simd.splat(0); W];
    for (w, vector) in vectors.iter_mut().enumerate() {
        *vector = simd.load(&bytes[w * S::WIDTH..]);
    }
    vectors
}

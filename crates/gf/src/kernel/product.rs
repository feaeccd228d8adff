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

/// A matrix, inputs by outputs, prepared for one kernel.
#[derive(Clone, Debug)]
pub(crate) struct Product {
    kernel: Kernel,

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
        Self {
            kernel,
            groups: kernel.run(Plan { field, matrix }),
        }
    }

    /// Overwrites the first `len` bytes of `outputs` with the first columns of the product, and
    /// says whether the other columns are all zero. An input whose row is zero is not read.
    pub(crate) fn apply(&self, inputs: &[&[u8]], outputs: &mut [&mut [u8]], len: usize) -> bool {
        let whole = len - len % STEP;
        let zero = self.kernel.run(Multiply {
            product: self,
            inputs,
            outputs,
            len: whole,
        });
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
    S::encode_map(
        std::array::from_fn(|bit| field.mul(factor.into(), 1 << bit) as u8),
        words,
    );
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
        let mut groups: Vec<Group> = (0..count)
            .flat_map(|index| self.split(index * outputs / count..(index + 1) * outputs / count))
            .collect();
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
            .filter(|&input| {
                outputs
                    .clone()
                    .any(|output| self.matrix[[input, output]] != 0)
            })
            .collect();
        let whole = vec![Group {
            outputs: outputs.clone(),
            inputs,
            maps: Vec::new(),
        }];
        if outputs.len() == 1 {
            return whole;
        }
        let middle = outputs.start + outputs.len() / 2;
        let mut halves = self.split(outputs.start..middle);
        halves.extend(self.split(middle..outputs.end));
        if cost(&halves) < cost(&whole) {
            halves
        } else {
            whole
        }
    }
}

/// Fetching an input costs about as much as multiplying it once.
fn cost(groups: &[Group]) -> usize {
    groups
        .iter()
        .map(|group| group.inputs.len() * (group.outputs.len() + 1))
        .sum()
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
    fn run<S: Simd>(self, simd: S) -> bool {
        let Self {
            product,
            inputs,
            outputs,
            len,
        } = self;
        // Checking the lengths once here keeps the checks out of the inner loop.
        let read = product.groups.iter().flat_map(|group| &group.inputs);
        let read: Vec<*const u8> = read.map(|&input| inputs[input][..len].as_ptr()).collect();
        // Groups take turns on short blocks, which keeps their inputs in the first cache and all the
        // outputs streaming.
        let block = if product.groups.len() == 1 {
            len.max(STEP)
        } else {
            STEP
        };
        let mut residue = simd.splat(0);
        for start in (0..len).step_by(block) {
            let mut rest = &read[..];
            for group in &product.groups {
                let inputs;
                (inputs, rest) = rest.split_at(group.inputs.len());
                let stored =
                    group.outputs.start.min(outputs.len())..group.outputs.end.min(outputs.len());
                let pass = Pass {
                    inputs,
                    maps: &group.maps,
                    outputs: &mut outputs[stored],
                    bytes: start..len.min(start + block),
                };
                let checked = match (group.outputs.len(), S::SUMS) {
                    // A lone output is bound by memory, which serves short strides best.
                    (1, 8) if product.groups.len() == 1 => pass.run::<S, 1, 1>(simd),
                    (1, _) => pass.run::<S, 1, 4>(simd),
                    (2, _) => pass.run::<S, 2, 4>(simd),
                    (3, 8) => pass.run::<S, 3, 4>(simd),
                    (4, 8) => pass.run::<S, 4, 4>(simd),

                    (3, _) => pass.run::<S, 3, 2>(simd),
                    (4, _) => pass.run::<S, 4, 2>(simd),
                    (5, 5..) => pass.run::<S, 5, 2>(simd),
                    (6, 6..) => pass.run::<S, 6, 2>(simd),
                    (7, 7..) => pass.run::<S, 7, 2>(simd),
                    (8, 8..) => pass.run::<S, 8, 2>(simd),

                    _ => unreachable!("a group has at most `SUMS` outputs"),
                };
                residue = simd.or(residue, checked);
            }
        }
        simd.to_bytes(residue).iter().all(|&byte| byte == 0)
    }
}

/// One group on one block.
struct Pass<'a, 'b> {
    /// The starts of borrowed buffers that reach the end of `bytes`.
    inputs: &'a [*const u8],
    maps: &'a [u64],
    /// For the group's first outputs.
    outputs: &'a mut [&'b mut [u8]],
    /// From one multiple of [`STEP`] to another.
    bytes: Range<usize>,
}

impl Pass<'_, '_> {
    /// Computes `G` outputs, `W` vectors at a time. Returns the OR of those that have no buffer.
    #[inline(always)]
    #[allow(
        clippy::needless_range_loop,
        reason = "constant indices keep the arrays in registers"
    )]
    fn run<S: Simd, const G: usize, const W: usize>(self, simd: S) -> S::Vector {
        let stride = W * S::WIDTH;
        let words = G * S::MAP_WORDS;
        let paired = if S::TERNARY {
            self.inputs.len() & !1
        } else {
            0
        };
        let (pairs, singles) = self.inputs.split_at(paired);
        let (pair_maps, single_maps) = self.maps.split_at(paired * words);
        let mut residue = simd.splat(0);
        for at in self.bytes.step_by(stride) {
            let mut sums = [[simd.splat(0); W]; G];
            for (pair, maps) in pairs.chunks_exact(2).zip(pair_maps.chunks_exact(2 * words)) {
                // SAFETY: the stride divides `STEP`, so these bytes lie in `bytes`, which the inputs reach.
                let (first, second) = unsafe {
                    (
                        load::<S, W>(simd, pair[0], at),
                        load::<S, W>(simd, pair[1], at),
                    )
                };
                for g in 0..G {
                    for w in 0..W {
                        let first = simd.map(first[w], &maps[g * S::MAP_WORDS..]);
                        let second = simd.map(second[w], &maps[words + g * S::MAP_WORDS..]);
                        sums[g][w] = simd.xor(sums[g][w], simd.xor(first, second));
                    }
                }
            }
            for (&input, maps) in singles.iter().zip(single_maps.chunks_exact(words)) {
                // SAFETY: as for the pairs.
                let vectors = unsafe { load::<S, W>(simd, input, at) };
                for g in 0..G {
                    for w in 0..W {
                        let term = simd.map(vectors[w], &maps[g * S::MAP_WORDS..]);
                        sums[g][w] = simd.xor(sums[g][w], term);
                    }
                }
            }
            for g in 0..G {
                if let Some(output) = self.outputs.get_mut(g) {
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

/// # Safety
/// `input` must start a live buffer of at least `at` bytes and `W` vectors.
#[inline(always)]
unsafe fn load<S: Simd, const W: usize>(simd: S, input: *const u8, at: usize) -> [S::Vector; W] {
    const { assert!(STEP.is_multiple_of(W * S::WIDTH)) };
    // SAFETY: the caller promises these bytes.
    let bytes = unsafe { std::slice::from_raw_parts(input.add(at), W * S::WIDTH) };
    let mut vectors = [simd.splat(0); W];
    for (w, vector) in vectors.iter_mut().enumerate() {
        *vector = simd.load(&bytes[w * S::WIDTH..]);
    }
    vectors
}

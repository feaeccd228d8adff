//! Sums of multiples of byte buffers, with factors from GF(2^8).
//!
//! A [`Product`] is a list of operations on numbered slots: the inputs, then the outputs, then some
//! scratch space. An operation may read what an earlier one wrote, so a triangular solve is one
//! product. All operations take turns on one short block, which keeps that block in cache.

use zeroize::Zeroizing;

use super::{
    Job, MAX_WIDTH, Simd,
    factors::Factors,
    nibbles::SplitOperations,
    pass::Operation,
    slots::{STEP, Slots},
};

/// The bytes of all slots together that one block should take up: half of a usual first cache.
const BLOCK_FOOTPRINT: usize = 16 << 10;

/// The same for a kernel that splits nibbles. It is slow enough to be fed from the second cache,
/// and gains from starting each operation less often.
const SLOW_FOOTPRINT: usize = 128 << 10;

/// When a product stops.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Until {
    End,
    /// It may stop soon after a sum that is to be zero is not.
    Failure,
}

/// How many slots there are of each kind.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub inputs: usize,
    pub outputs: usize,
    pub scratch: usize,
}

/// Operations prepared for one kernel.
#[derive(Clone, Debug)]
pub(crate) struct Product {
    factors: Factors,
    shape: Shape,
    program: Program,
    /// For each slot, whether some operation reads it.
    is_read: Vec<bool>,
}

#[derive(Clone, Debug)]
enum Program {
    /// Each operation, with its factors in the kernel's form.
    Plain(Vec<(Operation, Vec<u64>)>),
    Split(SplitOperations),
}

impl Product {
    /// With `splits`, the kernel must be one that does, and the groups may be larger.
    ///
    /// # Panics
    /// If an operation writes to an input, or names a slot that does not exist.
    pub(crate) fn new(
        factors: Factors,
        shape: Shape,
        operations: Vec<Operation>,
        splits: bool,
    ) -> Self {
        let slots = shape.inputs + shape.outputs + shape.scratch;
        let mut is_read = vec![false; slots];
        for operation in &operations {
            for slot in operation.reads() {
                is_read[slot] = true;
            }
            let is_writable = |slot| (shape.inputs..slots).contains(&slot);
            assert!(
                operation.writes().into_iter().all(is_writable),
                "a slot that cannot be written"
            );
        }
        let program = if splits {
            Program::Split(SplitOperations::new(&factors, slots, operations))
        } else {
            let with_maps = |operation: Operation| {
                let maps = factors.encode(operation.factors());
                (operation, maps)
            };
            Program::Plain(operations.into_iter().map(with_maps).collect())
        };
        Self {
            factors,
            shape,
            program,
            is_read,
        }
    }

    pub(crate) fn shape(&self) -> Shape {
        self.shape
    }

    /// The length that the outputs and the inputs that are read all have.
    ///
    /// # Panics
    /// If they differ.
    pub(crate) fn common_length(&self, inputs: &[&[u8]], outputs: &[&mut [u8]]) -> usize {
        let read = inputs.iter().zip(&self.is_read).filter(|(_, read)| **read);
        let mut lengths = read
            .map(|(input, _)| input.len())
            .chain(outputs.iter().map(|output| output.len()));
        let len = lengths.next().unwrap_or(0);
        assert!(
            lengths.all(|other| other == len),
            "buffers of different lengths"
        );
        len
    }

    /// Runs the operations on the first `len` bytes, and says whether all the sums that have no
    /// buffer are zero. The last outputs may be left out if nothing reads them.
    pub(crate) fn apply(
        &self,
        inputs: &[&[u8]],
        outputs: &mut [&mut [u8]],
        len: usize,
        until: Until,
    ) -> bool {
        let whole = len - len % STEP;
        let body_is_zero = whole == 0 || self.apply_to_steps(inputs, outputs, whole, until);
        if whole == len || !body_is_zero && until == Until::Failure {
            return body_is_zero;
        }
        let mut padded = Zeroizing::new(vec![0; (inputs.len() + outputs.len()) * STEP]);
        let (padded_inputs, padded_outputs) = padded.split_at_mut(inputs.len() * STEP);
        for (padded, input) in padded_inputs.chunks_mut(STEP).zip(inputs) {
            let tail = input.get(whole..len).unwrap_or_default();
            padded[..tail.len()].copy_from_slice(tail);
        }
        let inputs: Vec<&[u8]> = padded_inputs.chunks(STEP).collect();
        let mut tails: Vec<&mut [u8]> = padded_outputs.chunks_mut(STEP).collect();
        let tail_is_zero = self.apply_to_steps(&inputs, &mut tails, STEP, until);
        for (output, tail) in outputs.iter_mut().zip(tails) {
            output[whole..len].copy_from_slice(&tail[..len - whole]);
        }
        body_is_zero && tail_is_zero
    }

    /// `len` is a positive multiple of [`STEP`].
    fn apply_to_steps(
        &self,
        inputs: &[&[u8]],
        outputs: &mut [&mut [u8]],
        len: usize,
        until: Until,
    ) -> bool {
        assert_eq!(inputs.len(), self.shape.inputs, "a buffer for each input");
        assert!(outputs.len() <= self.shape.outputs, "too many outputs");
        let block = self.block().min(len);
        let nibble_slots = match &self.program {
            Program::Plain(_) => 0,
            Program::Split(operations) => operations.slots,
        };
        // The gap spreads the slots of nibbles over all the sets of the cache.
        let (plain_bytes, nibble_pitch) = (self.shape.scratch * block, 2 * STEP + MAX_WIDTH);
        // Words, because they are wiped eight times as fast as bytes.
        let scratch_words = (plain_bytes + nibble_slots * nibble_pitch + MAX_WIDTH) / 8;
        let mut scratch = Zeroizing::new(vec![0u64; scratch_words]);

        // Checking the lengths once here keeps the checks out of the inner loops.
        let mut starts: Vec<*mut u8> = Vec::with_capacity(self.is_read.len());
        for (input, &is_read) in inputs.iter().zip(&self.is_read) {
            let reach = if is_read { len } else { 0 };
            starts.push(input[..reach].as_ptr().cast_mut());
        }
        starts.extend(outputs.iter_mut().map(|output| output[..len].as_mut_ptr()));
        let buffers = starts.len();
        for slot in buffers..self.shape.inputs + self.shape.outputs {
            assert!(!self.is_read[slot], "an output that is needed is left out");
            starts.push(std::ptr::null_mut());
        }
        let base: *mut u8 = scratch.as_mut_ptr().cast();
        let base = base.wrapping_add(base.addr().wrapping_neg() % MAX_WIDTH);
        starts.extend((0..self.shape.scratch).map(|index| base.wrapping_add(index * block)));
        let base = base.wrapping_add(plain_bytes);
        starts.extend((0..nibble_slots).map(|index| base.wrapping_add(index * nibble_pitch)));

        self.factors.kernel.run(Run {
            product: self,
            until,
            starts,
            buffers,
            block,
            len,
        })
    }

    /// The bytes of each slot that go through all the operations together.
    fn block(&self) -> usize {
        let footprint = if self.factors.splits {
            SLOW_FOOTPRINT
        } else {
            BLOCK_FOOTPRINT
        };
        match &self.program {
            Program::Split(_) => STEP,
            Program::Plain(alone) if alone.len() == 1 && self.shape.scratch == 0 => usize::MAX,
            Program::Plain(_) => (footprint / self.is_read.len().max(1) / STEP).max(1) * STEP,
        }
    }
}

struct Run<'a> {
    product: &'a Product,
    until: Until,
    /// For each slot: `len` bytes of a buffer, null for an output left out, or `block` bytes of
    /// scratch space, and twice that for nibbles.
    /// An input that no operation reads may be shorter.
    starts: Vec<*mut u8>,
    /// How many of the first slots are buffers, which move on with each block.
    buffers: usize,
    /// A multiple of [`STEP`], as `len` is.
    block: usize,
    len: usize,
}

impl Job for Run<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<S: Simd>(mut self, simd: S) -> bool {
        let product = self.product;
        let mut residue = simd.splat(0);
        for (turn, done) in (0..self.len).step_by(self.block).enumerate() {
            // Looking ever more seldom costs nothing, and at most doubles the work up to a failure.
            if self.until == Until::Failure && turn.is_power_of_two() && !is_zero(simd, residue) {
                return false;
            }
            // SAFETY: `apply_to_steps` borrows each buffer for this call, those that may be written
            // exclusively, and has checked that each slot that is read or written has this block.
            let slots = unsafe { Slots::new(&self.starts, self.block.min(self.len - done)) };
            match &product.program {
                Program::Plain(operations) => {
                    let is_alone = operations.len() == 1;
                    for (operation, maps) in operations {
                        residue = simd.or(residue, operation.run(simd, slots, maps, is_alone));
                    }
                }
                Program::Split(operations) if S::SPLITS => {
                    residue = simd.or(residue, operations.run(simd, slots, &product.factors));
                }
                Program::Split(_) => unreachable!("this kernel does not split"),
            }
            for start in &mut self.starts[..self.buffers] {
                *start = start.wrapping_add(self.block);
            }
        }
        is_zero(simd, residue)
    }
}

#[inline(always)]
fn is_zero<S: Simd>(simd: S, vector: S::Vector) -> bool {
    simd.to_bytes(vector) == [0; MAX_WIDTH]
}

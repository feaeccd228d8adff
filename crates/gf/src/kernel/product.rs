//! Sums of multiples of byte buffers, with factors from GF(2^8).
//!
//! A [`Product`] is a list of operations on numbered slots: the inputs, then the outputs, then some
//! scratch space. An operation may read what an earlier one wrote, so a triangular solve is one
//! product. All operations take turns on one short block, which keeps that block in cache.

use std::ops::Range;

use super::{
    Job, Kernel, Simd,
    factors::Factors,
    operation::Operation,
    plain::PlainOperations,
    scratch::Scratch,
    slots::{Block, GRANULE, Mentions, Slot},
    split::SplitOperations,
};

/// Which inner loops a product runs on.
#[derive(Clone, Copy)]
pub(crate) enum Loops {
    /// Those of [`plain`](super::plain).
    Plain,
    /// Those of [`split`](super::split), for a kernel that [splits](Simd::SPLITS).
    Split,
}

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
    kernel: Kernel,
    shape: Shape,
    program: Program,
    mentions: Mentions,
    /// The bytes of each slot that go through all the operations together.
    block: usize,
    /// For each slot, whether some operation reads it.
    is_read: Vec<bool>,
}

#[derive(Clone, Debug)]
enum Program {
    Plain(PlainOperations),
    Split(SplitOperations),
}

impl Product {
    /// No group may have more sums than the loops can take.
    ///
    /// # Panics
    /// If an operation writes to an input, or names a slot that does not exist.
    pub(crate) fn new(
        factors: &Factors,
        shape: Shape,
        operations: &[Operation],
        loops: Loops,
    ) -> Self {
        let slots = shape.inputs + shape.outputs + shape.scratch;
        let mut is_read = vec![false; slots];
        for operation in operations {
            for slot in operation.reads() {
                is_read[slot] = true;
            }
            let is_writable = |slot| (shape.inputs..slots).contains(&slot);
            assert!(
                operation.writes().into_iter().all(is_writable),
                "a slot that cannot be written"
            );
        }
        let mut mentions = Mentions::default();
        let program = match loops {
            Loops::Plain => {
                Program::Plain(PlainOperations::new(factors, &mut mentions, operations))
            }
            Loops::Split => {
                let split = SplitOperations::new(factors, &mut mentions, operations, slots);
                Program::Split(split)
            }
        };
        Self {
            kernel: factors.kernel,
            block: match &program {
                Program::Split(_) => GRANULE,
                Program::Plain(plain) if plain.is_single() && shape.scratch == 0 => usize::MAX,
                Program::Plain(_) => plain_block(slots, factors.width),
            },
            shape,
            program,
            mentions,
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
        let whole = len - len % GRANULE;
        let body_is_zero = whole == 0 || self.apply_to_granules(inputs, outputs, whole, until);
        if whole == len || !body_is_zero && until == Until::Failure {
            return body_is_zero;
        }
        let tail_is_zero = self.apply_to_tail(inputs, outputs, whole..len);
        body_is_zero && tail_is_zero
    }

    /// Runs the operations on less than a granule, in a copy that is filled up with zeros.
    fn apply_to_tail(
        &self,
        inputs: &[&[u8]],
        outputs: &mut [&mut [u8]],
        tail: Range<usize>,
    ) -> bool {
        let mut padded = Scratch::new((inputs.len() + outputs.len()) * GRANULE);
        let (padded_inputs, padded_outputs) = padded.bytes().split_at_mut(inputs.len() * GRANULE);
        for (padded, input) in padded_inputs.chunks_mut(GRANULE).zip(inputs) {
            // An input that is not read may be shorter.
            let bytes = input.get(tail.clone()).unwrap_or_default();
            padded[..bytes.len()].copy_from_slice(bytes);
        }
        let inputs: Vec<&[u8]> = padded_inputs.chunks(GRANULE).collect();
        let mut results: Vec<&mut [u8]> = padded_outputs.chunks_mut(GRANULE).collect();
        let is_zero = self.apply_to_granules(&inputs, &mut results, GRANULE, Until::End);
        for (output, result) in outputs.iter_mut().zip(results) {
            output[tail.clone()].copy_from_slice(&result[..tail.len()]);
        }
        is_zero
    }

    /// `len` is a positive multiple of [`GRANULE`].
    fn apply_to_granules(
        &self,
        inputs: &[&[u8]],
        outputs: &mut [&mut [u8]],
        len: usize,
        until: Until,
    ) -> bool {
        assert_eq!(inputs.len(), self.shape.inputs, "a buffer for each input");
        assert!(outputs.len() <= self.shape.outputs, "too many outputs");
        let block = self.block.min(len);
        let room = match &self.program {
            Program::Plain(_) => 0,
            Program::Split(operations) => operations.room,
        };
        let mut memory = Scratch::new(self.shape.scratch * block + room);
        let (scratch, room) = memory.bytes().split_at_mut(self.shape.scratch * block);

        let mut slots = self.buffers(inputs, outputs, len);
        let first_scratch = slots.len();
        for bytes in scratch.chunks_exact_mut(block) {
            slots.push(Slot::at(bytes.as_mut_ptr()));
        }
        let mut run = Run {
            program: &self.program,
            mentioned: Vec::with_capacity(self.mentions.0.len()),
            in_scratch: Vec::new(),
            room,
            until,
            block,
            len,
        };
        for (place, &mention) in self.mentions.0.iter().enumerate() {
            let slot = mention.map_or(Slot::ABSENT, |slot| slots[slot]);
            run.mentioned.push(slot);
            if mention.is_some_and(|slot| slot >= first_scratch) {
                run.in_scratch.push(place);
            }
        }
        self.kernel.run(run)
    }

    /// A slot for each input and output. Checking their lengths here keeps the checks out of the
    /// inner loops.
    fn buffers<'a>(
        &self,
        inputs: &'a [&[u8]],
        outputs: &'a mut [&mut [u8]],
        len: usize,
    ) -> Vec<Slot<'a>> {
        let mut slots = Vec::with_capacity(self.is_read.len());
        for (input, &is_read) in inputs.iter().zip(&self.is_read) {
            let reach = if is_read { len } else { 0 };
            slots.push(Slot::at(input[..reach].as_ptr().cast_mut()));
        }
        for output in outputs {
            slots.push(Slot::at(output[..len].as_mut_ptr()));
        }
        for slot in slots.len()..self.shape.inputs + self.shape.outputs {
            assert!(!self.is_read[slot], "an output that is needed is left out");
            slots.push(Slot::ABSENT);
        }
        slots
    }
}

/// The length of a block, for so many slots and vectors of this width.
///
/// A few slots stay in the first cache from one operation to the next, if the blocks are short.
/// With more, the processor sees that each buffer is read in order only if they are long. But all
/// together should still fit the second cache.
fn plain_block(slots: usize, width: usize) -> usize {
    const FEW_SLOTS: usize = 32;
    const SHORT_VECTORS: usize = 16;
    const LONG: usize = 2 << 10;
    const SECOND_CACHE: usize = 1 << 20;

    let bytes = if slots <= FEW_SLOTS {
        SHORT_VECTORS * width
    } else {
        LONG.min(SECOND_CACHE / slots)
    };
    (bytes / GRANULE).max(1) * GRANULE
}

/// One application of a product.
struct Run<'a> {
    program: &'a Program,
    /// For each mention: `len` bytes of a buffer, `block` bytes of scratch space, or nothing.
    mentioned: Vec<Slot<'a>>,
    /// The mentions of scratch space, which stands for later bytes with each block.
    in_scratch: Vec<usize>,
    /// As much as split operations ask for.
    room: &'a mut [u8],
    until: Until,
    /// A multiple of [`GRANULE`], as `len` is.
    block: usize,
    len: usize,
}

impl Job for Run<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<S: Simd>(mut self, simd: S) -> bool {
        let mut is_zero = true;
        for start in (0..self.len).step_by(self.block) {
            let len = self.block.min(self.len - start);
            // SAFETY: `apply_to_granules` borrows each buffer for this call, those that may be
            // written exclusively, and has checked their lengths. Its scratch space has been
            // postponed to this block.
            let block = unsafe { Block::new(&self.mentioned, start, len) };
            is_zero &= match self.program {
                Program::Plain(plain) => plain.run(simd, block),
                Program::Split(split) if S::SPLITS => split.run(simd, block, self.room),
                Program::Split(_) => unreachable!("this kernel does not split"),
            };
            if !is_zero && self.until == Until::Failure {
                return false;
            }
            for &mention in &self.in_scratch {
                self.mentioned[mention] = self.mentioned[mention].postpone(len);
            }
        }
        is_zero
    }
}

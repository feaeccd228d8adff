//! Multiplying symbols of several bytes by x.
//!
//! The kernels multiply by bytes only. With this one more operation they multiply by any symbol,
//! since that is a sum of bytes times powers of x.

use std::ops::Range;

use super::{
    Job, Simd,
    factors::Factors,
    slots::{Block, Mentions},
};

/// [`times_x`] from one slot into another, which is scratch space.
#[derive(Clone, Debug)]
pub(super) struct Shift {
    from_and_to: Range<usize>,
    carry: Vec<u64>,
}

impl Shift {
    pub(super) fn new(
        factors: &Factors,
        mentions: &mut Mentions,
        from_and_to: [usize; 2],
        carry: &[u8],
    ) -> Self {
        Self {
            from_and_to: mentions.add(&from_and_to),
            carry: factors.encode(carry),
        }
    }

    pub(super) fn run<S: Simd>(&self, simd: S, block: Block) {
        simd.enter(ShiftBlock { shift: self, block });
    }
}

struct ShiftBlock<'a> {
    shift: &'a Shift,
    block: Block<'a>,
}

impl Job for ShiftBlock<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        // With a width that is known, the loop over a symbol's bytes is unrolled.
        let carry = &self.shift.carry;
        match carry.len() / S::MAP_WORDS {
            2 => self.run_with(simd, &carry[..2 * S::MAP_WORDS]),
            4 => self.run_with(simd, &carry[..4 * S::MAP_WORDS]),
            _ => self.run_with(simd, carry),
        }
    }
}

impl ShiftBlock<'_> {
    #[inline(always)]
    fn run_with<S: Simd>(&self, simd: S, carry: &[u64]) {
        let slots = self.block.slots(&self.shift.from_and_to);
        let (from, to) = (slots[0], slots[1]);
        assert!(to.is_present(), "scratch space");
        for at in self.block.strides(2 * S::WIDTH) {
            let [first, second] = from.load(simd, at);
            let products = [times_x(simd, first, carry), times_x(simd, second, carry)];
            to.store(simd, at, products);
        }
    }
}

/// Multiplies symbols by x. Each moves up by a byte, and the byte carried out comes back through
/// `carry`, which holds an encoded factor for each byte of a symbol.
#[inline(always)]
pub(crate) fn times_x<S: Simd>(simd: S, symbols: S::Vector, carry: &[u64]) -> S::Vector {
    let width = carry.len() / S::MAP_WORDS;
    let first_bytes: u64 = match width {
        2 => 0x00ff_00ff_00ff_00ff,
        4 => 0x0000_00ff_0000_00ff,
        _ => 0xff,
    };
    let top_bytes = simd.shr(symbols, 8 * (width as u32 - 1));
    let carried = simd.and(top_bytes, simd.splat(first_bytes));
    let mut product = simd.and(simd.shl(symbols, 8), simd.splat(!first_bytes));
    for (byte, map) in carry.chunks_exact(S::MAP_WORDS).enumerate() {
        product = simd.xor(product, simd.shl(simd.map(carried, map), 8 * byte as u32));
    }
    product
}

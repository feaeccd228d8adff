//! Multiplying symbols of several bytes by one such symbol.
//!
//! The kernels multiply by bytes only. But a symbol is a polynomial in x with bytes for
//! coefficients, so Horner's rule needs just one thing more: to multiply by x.

use std::ops::Range;

use super::{
    Simd,
    factors::Factors,
    operation::Multiple,
    slots::{Block, Mentions},
};

/// A [`Multiple`], with its bytes in the kernel's form.
#[derive(Clone, Debug)]
pub(super) struct Multiplier {
    from_and_to: Range<usize>,
    /// A map for each digit, the highest first. There are none if the symbol is x.
    digits: Vec<u64>,
    carry: Vec<u64>,
}

impl Multiplier {
    pub(super) fn new(factors: &Factors, mentions: &mut Mentions, multiple: &Multiple) -> Self {
        let mut digits = multiple.digits.clone();
        if digits == [0, 1] {
            digits.clear();
        }
        digits.reverse();
        Self {
            from_and_to: mentions.add(&[multiple.from, multiple.to]),
            digits: factors.encode(&digits),
            carry: factors.encode(&multiple.carry),
        }
    }

    #[inline(always)]
    pub(super) fn run<S: Simd>(&self, simd: S, block: Block) {
        // With a width that is known, the loop over a symbol's bytes is unrolled.
        match self.carry.len() / S::MAP_WORDS {
            2 => self.run_with(simd, block, &self.carry[..2 * S::MAP_WORDS]),
            4 => self.run_with(simd, block, &self.carry[..4 * S::MAP_WORDS]),
            _ => self.run_with(simd, block, &self.carry),
        }
    }

    /// Each step of Horner's rule waits for the one before, so several vectors go side by side.
    #[inline(always)]
    fn run_with<S: Simd>(&self, simd: S, block: Block, carry: &[u64]) {
        const W: usize = 2;
        let slots = block.slots(&self.from_and_to);
        let (from, to) = (slots[0], slots[1]);
        assert!(from.is_present() && to.is_present(), "slots with memory");
        for at in block.strides(W * S::WIDTH) {
            // SAFETY: the slot and the stride are the block's.
            let symbols = unsafe { from.load::<S, W>(simd, at) };
            let mut products = symbols;
            if let Some((highest, lower)) = self.digits.split_at_checked(S::MAP_WORDS) {
                for product in &mut products {
                    *product = simd.map(*product, highest);
                }
                for digit in lower.chunks_exact(S::MAP_WORDS) {
                    for (product, &symbols) in products.iter_mut().zip(&symbols) {
                        let raised = times_x(simd, *product, carry);
                        *product = simd.xor(raised, simd.map(symbols, digit));
                    }
                }
            } else {
                for product in &mut products {
                    *product = times_x(simd, *product, carry);
                }
            }
            // SAFETY: so are these, and the operation writes this slot.
            unsafe { to.store(simd, at, products) };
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

//! Lanes of a binary field, as polynomials over the field of [`Simd::mul_bytes`].
//!
//! Some processors multiply whole vectors of bytes in GF(2^8), and none does so in a larger field.
//! So a larger element is split into D bytes, and a step takes about 3 D^2 such products. The
//! change of basis is an isomorphism, and so keeps every zero.

#![allow(
    clippy::needless_range_loop,
    reason = "constant indices keep the arrays in registers"
)]

use super::walk::Lanes;
use crate::{
    kernel::{MAX_WIDTH, Simd},
    symbol::SymbolLayout,
};

/// GF(2^(8 D)), with one vector for each of the `D` coordinates.
pub(super) struct Tower<S: Simd, const D: usize> {
    simd: S,
    layout: SymbolLayout,
    /// The coordinates of x^D, by which a product is reduced.
    carry: [S::Vector; D],
    /// If `D` is 1, the symbol of each element.
    bytes: [u8; 256],
}

impl<S: Simd, const D: usize> Tower<S, D> {
    pub(super) fn new(simd: S, layout: SymbolLayout) -> Self {
        let carry = layout.carry();
        let bytes = std::array::from_fn(|element| layout.symbol(layout.lift(element as u64)) as u8);
        Self {
            simd,
            layout,
            bytes,
            carry: std::array::from_fn(|i| simd.splat(u64::from_le_bytes([carry[i]; 8]))),
        }
    }
}

impl<S: Simd, const D: usize> Lanes for Tower<S, D> {
    type Element = u64;
    type Packed = [S::Vector; D];
    /// A byte is zero once its lane has held a zero.
    type Marks = S::Vector;

    const COUNT: usize = S::WIDTH;

    #[inline(always)]
    fn pack(&self, elements: &[u64; MAX_WIDTH]) -> Self::Packed {
        let mut planes = [[0; MAX_WIDTH]; D];
        for lane in 0..S::WIDTH {
            let symbol = if D == 1 {
                self.bytes[elements[lane] as u8 as usize].into()
            } else {
                self.layout.symbol(elements[lane])
            };
            let symbol = symbol.to_le_bytes();
            for i in 0..D {
                planes[i][lane] = symbol[i];
            }
        }
        let mut packed = self.carry;
        for i in 0..D {
            packed[i] = self.simd.load(&planes[i]);
        }
        packed
    }

    /// Horner's rule on the coordinates of `a` and `c`, reducing after each step.
    #[inline(always)]
    fn cross(
        &self,
        a: &Self::Packed,
        b: &Self::Packed,
        c: &Self::Packed,
        d: &Self::Packed,
    ) -> Self::Packed {
        let simd = self.simd;
        let mut sum = [simd.splat(0); D];
        for i in (0..D).rev() {
            // sum = x sum + a[i] b + c[i] d, since minus is plus. The top coordinate overflows into
            // x^D, and j runs down so that sum[j - 1] is still the old one.
            let carried = sum[D - 1];
            for j in (0..D).rev() {
                let mut term = simd.xor(simd.mul_bytes(a[i], b[j]), simd.mul_bytes(c[i], d[j]));
                if i < D - 1 {
                    term = simd.xor(term, simd.mul_bytes(self.carry[j], carried));
                }
                sum[j] = if j == 0 {
                    term
                } else {
                    simd.xor(term, sum[j - 1])
                };
            }
        }
        sum
    }

    #[inline(always)]
    fn no_marks(&self) -> S::Vector {
        self.simd.splat(u64::MAX)
    }

    #[inline(always)]
    fn mark_zeros(&self, marks: S::Vector, packed: &Self::Packed) -> S::Vector {
        let mut any = packed[0];
        for i in 1..D {
            any = self.simd.or(any, packed[i]);
        }
        self.simd.keep_zero_bytes(marks, any)
    }

    #[inline(always)]
    fn is_marked(&self, marks: &S::Vector, lane: usize) -> bool {
        self.simd.to_bytes(*marks)[lane] == 0
    }
}

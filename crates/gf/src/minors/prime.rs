//! Lanes of a prime field, one to a 64-bit word.
//!
//! Each step ends in a Montgomery reduction. Its stray factor is the same for a whole Schur
//! complement and changes no zero, so elements need no conversion.
//!
//! The reduction is that of Montgomery, *Modular Multiplication Without Trial Division*. Adding the
//! right multiple of p to a number makes its low word zero, and dropping that word then divides by
//! 2^32 or 2^64 modulo p. So no lane needs a division.

#![allow(
    clippy::needless_range_loop,
    reason = "constant indices keep the arrays in registers"
)]

use super::walk::Lanes;
use crate::kernel::{MAX_WIDTH, Simd};

/// 2^64 - 2^32 + 1, whose reduction needs no multiplication.
pub(super) const GOLDILOCKS: u64 = 0xffff_ffff_0000_0001;

/// The vectors that move through the walk together, which spreads the cost of its branches.
const VECTORS: usize = 4;

type Words<S> = [<S as Simd>::Vector; VECTORS];

/// An odd prime below 2^31, so that a sum of two products and its reduction fit a word.
pub(super) struct NarrowPrime<S: Simd> {
    simd: S,
    prime: S::Vector,
    /// -1 / prime, modulo 2^32.
    factor: S::Vector,
}

impl<S: Simd> NarrowPrime<S> {
    pub(super) fn new(simd: S, prime: u64) -> Self {
        Self {
            simd,
            prime: simd.splat(prime),
            factor: simd.splat(word_inverse(prime).wrapping_neg()),
        }
    }
}

impl<S: Simd> WordPrime for NarrowPrime<S> {
    type Simd = S;

    #[inline(always)]
    fn simd(&self) -> S {
        self.simd
    }

    #[inline(always)]
    fn step(&self, a: S::Vector, b: S::Vector, c: S::Vector, d: S::Vector) -> S::Vector {
        let simd = self.simd;
        // Below 2 p^2, so the reduction leaves less than 2 p.
        let sum = simd.add(
            simd.mul_halves(a, b),
            simd.mul_halves(simd.sub(self.prime, c), d),
        );
        let multiple = simd.mul_halves(simd.mul_halves(sum, self.factor), self.prime);
        let reduced = simd.shr(simd.add(sum, multiple), 32);
        // Below p the difference wraps round and is the larger, so this subtracts p only if due.
        simd.min_halves(reduced, simd.sub(reduced, self.prime))
    }

    #[inline(always)]
    fn keep_zero(&self, marks: S::Vector, words: S::Vector) -> S::Vector {
        self.simd.min_halves(marks, words)
    }
}

/// Any odd prime; [`GOLDILOCKS`] if `SPECIAL`.
pub(super) struct WidePrime<S: Simd, const SPECIAL: bool> {
    simd: S,
    prime: S::Vector,
    /// 1 / prime, modulo 2^64.
    factor: S::Vector,
}

impl<S: Simd, const SPECIAL: bool> WidePrime<S, SPECIAL> {
    pub(super) fn new(simd: S, prime: u64) -> Self {
        Self {
            simd,
            prime: simd.splat(prime),
            factor: simd.splat(word_inverse(prime)),
        }
    }

    /// a - b modulo the prime, for a < p and b <= p.
    #[inline(always)]
    fn sub(&self, a: S::Vector, b: S::Vector) -> S::Vector {
        let simd = self.simd;
        simd.add(simd.sub(a, b), simd.and(simd.less(a, b), self.prime))
    }
}

impl<S: Simd, const SPECIAL: bool> WordPrime for WidePrime<S, SPECIAL> {
    type Simd = S;

    #[inline(always)]
    fn simd(&self) -> S {
        self.simd
    }

    #[inline(always)]
    fn step(&self, a: S::Vector, b: S::Vector, c: S::Vector, d: S::Vector) -> S::Vector {
        let simd = self.simd;
        let (high, low) = simd.mul_words(a, b);
        let (other_high, other_low) = simd.mul_words(c, d);
        // A true comparison is -1, so subtracting it adds the borrow.
        let high = self.sub(high, simd.sub(other_high, simd.less(low, other_low)));
        let low = simd.sub(low, other_low);
        // The high word of the multiple of the prime that has the same low word.
        let multiple = if SPECIAL {
            // Here 1 / p is 1 + 2^32 modulo 2^64, so both products are shifts.
            let quotient = simd.add(low, simd.shl(low, 32));
            simd.add(
                simd.sub(quotient, simd.shr(quotient, 32)),
                simd.less(quotient, low),
            )
        } else {
            let (_, quotient) = simd.mul_words(low, self.factor);
            simd.mul_words(quotient, self.prime).0
        };
        self.sub(high, multiple)
    }

    #[inline(always)]
    fn keep_zero(&self, marks: S::Vector, words: S::Vector) -> S::Vector {
        self.simd
            .and(marks, self.simd.less(self.simd.splat(0), words))
    }
}

/// The arithmetic of a prime on one vector.
pub(super) trait WordPrime: Send + 'static {
    type Simd: Simd;

    fn simd(&self) -> Self::Simd;
    /// As [`Lanes::cross`].
    fn step(
        &self,
        a: Vector<Self>,
        b: Vector<Self>,
        c: Vector<Self>,
        d: Vector<Self>,
    ) -> Vector<Self>;
    /// A word that is zero exactly where that of `marks` or of `words` is.
    fn keep_zero(&self, marks: Vector<Self>, words: Vector<Self>) -> Vector<Self>;
}

type Vector<P> = <<P as WordPrime>::Simd as Simd>::Vector;

impl<P: WordPrime> Lanes for P {
    type Element = u64;
    type Packed = Words<P::Simd>;
    /// A word is zero once its lane has held a zero.
    type Marks = Words<P::Simd>;

    const COUNT: usize = VECTORS * P::Simd::WIDTH / 8;

    #[inline(always)]
    fn pack(&self, elements: &[u64; MAX_WIDTH]) -> Self::Packed {
        let mut bytes = [[0; 8]; MAX_WIDTH];
        for lane in 0..Self::COUNT {
            bytes[lane] = elements[lane].to_le_bytes();
        }
        let mut packed = self.no_marks();
        for i in 0..VECTORS {
            packed[i] = self
                .simd()
                .load(&bytes.as_flattened()[i * P::Simd::WIDTH..]);
        }
        packed
    }

    #[inline(always)]
    fn cross(
        &self,
        a: &Self::Packed,
        b: &Self::Packed,
        c: &Self::Packed,
        d: &Self::Packed,
    ) -> Self::Packed {
        let mut crossed = *a;
        for i in 0..VECTORS {
            crossed[i] = self.step(a[i], b[i], c[i], d[i]);
        }
        crossed
    }

    #[inline(always)]
    fn no_marks(&self) -> Self::Marks {
        [self.simd().splat(u64::MAX); VECTORS]
    }

    #[inline(always)]
    fn mark_zeros(&self, mut marks: Self::Marks, packed: &Self::Packed) -> Self::Marks {
        for i in 0..VECTORS {
            marks[i] = self.keep_zero(marks[i], packed[i]);
        }
        marks
    }

    #[inline(always)]
    fn is_marked(&self, marks: &Self::Marks, lane: usize) -> bool {
        let (vector, byte) = (8 * lane / P::Simd::WIDTH, 8 * lane % P::Simd::WIDTH);
        self.simd().to_bytes(marks[vector])[byte..byte + 8] == [0; 8]
    }
}

/// 1 / odd modulo 2^64. Each of Newton's steps doubles the correct bits, from 3.
fn word_inverse(odd: u64) -> u64 {
    (0..5).fold(odd, |inverse, _| {
        inverse.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(inverse)))
    })
}

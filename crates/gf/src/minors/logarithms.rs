//! Lanes of GF(2^8) as logarithms, for vectors that cannot multiply bytes.
//!
//! Bit by bit, a*b + c*d takes about 90 instructions. With logarithms the products are sums modulo
//! 255, and comparing them tells whether the result is zero, which is all that nearly half of the
//! minors need. The others take Zech's logarithm Z(d), that of 1 + g^d, from a table:
//! g^p + g^q = g^(p + Z(q - p)). Either of the two may be p, so d need only go up to 127.

use super::walk::Lanes;
use crate::{
    field::Field,
    kernel::{ByteOperations, MAX_WIDTH},
    symbol::SymbolLayout,
};

/// Stands for the element zero. The logarithms of the others are 0 to 254.
const ZERO: u8 = u8::MAX;

/// The entries that one shuffle can look up.
const PAGE: usize = 16;

/// Zero has no logarithm, so a step on it gives nonsense. That does no harm: its lane was marked
/// when the zero arose.
pub(super) struct Logarithms<S: ByteOperations> {
    simd: S,
    /// Of each element of the field.
    logarithms: [u8; 256],
    /// Z(0) to Z(127) in pages, each XORed with the one before it.
    zech: [S::Vector; 128 / PAGE],
}

impl<S: ByteOperations> Logarithms<S> {
    /// `None` unless `field` lies in GF(2^8).
    pub(super) fn new(simd: S, field: &Field) -> Option<Self> {
        if field.degree() > 8 {
            return None;
        }
        let layout = SymbolLayout::new(field).ok()?;
        let powers = powers_of_generator(layout.carrier());
        // The logarithms in GF(2^8), through which those of a smaller field are found.
        let mut in_carrier = [ZERO; 256];
        for (exponent, &power) in powers.iter().enumerate() {
            in_carrier[power as usize] = exponent as u8;
        }
        let mut logarithms = [ZERO; 256];
        for element in 0..field.order() as usize {
            logarithms[element] = in_carrier[layout.lift(element as u64) as usize];
        }
        let zech = |d: usize| in_carrier[powers[d] as usize ^ 1];
        let stored = |d: usize| zech(d) ^ d.checked_sub(PAGE).map_or(0, zech);
        let page = |number: usize| {
            let entry = |place: usize| stored(number * PAGE + place % PAGE);
            simd.load(&std::array::from_fn::<_, MAX_WIDTH, _>(entry))
        };
        Some(Self {
            simd,
            logarithms,
            zech: std::array::from_fn(page),
        })
    }

    /// a + b modulo 255.
    #[inline(always)]
    fn multiply(&self, a: S::Vector, b: S::Vector) -> S::Vector {
        let simd = self.simd;
        let wraps = simd.equal_bytes(simd.add_bytes_saturating(a, b), simd.splat(u64::MAX));
        // Subtracting 255 is adding 1, and `wraps` is -1 where that is due.
        simd.sub_bytes(simd.add_bytes(a, b), wraps)
    }

    /// Z(d) for d up to 127. The pages past that of d see a negative index and give 0, and those up
    /// to it cancel, except for the entry that is wanted.
    #[inline(always)]
    fn zech(&self, mut d: S::Vector) -> S::Vector {
        let simd = self.simd;
        let page_size = simd.splat(u64::from_le_bytes([PAGE as u8; 8]));
        let mut entry = simd.splat(0);
        for &page in &self.zech {
            entry = simd.xor(entry, simd.shuffle_bytes(page, d));
            d = simd.sub_bytes(d, page_size);
        }
        entry
    }
}

/// g^0 to g^254, for the least g that generates this field of 256 elements.
fn powers_of_generator(field: &Field) -> Vec<u64> {
    // 255 = 3 * 5 * 17, so an element of lower order has one of these powers equal to 1.
    let generates = |&g: &u64| [3, 5, 17].iter().all(|p| field.pow(g, 255 / p) != 1);
    let generator = (2..256).find(generates).expect("the units are cyclic");
    let powers = std::iter::successors(Some(1), |&power| Some(field.mul(power, generator)));
    powers.take(255).collect()
}

impl<S: ByteOperations> Lanes for Logarithms<S> {
    type Element = u64;
    type Packed = S::Vector;
    /// The largest byte that each lane has held.
    type Marks = S::Vector;

    const COUNT: usize = S::WIDTH;
    const HAS_ZERO_TEST: bool = true;

    #[inline(always)]
    fn pack(&self, elements: &[u64; MAX_WIDTH]) -> S::Vector {
        let mut bytes = [0; MAX_WIDTH];
        for (byte, &element) in bytes.iter_mut().zip(&elements[..S::WIDTH]) {
            *byte = self.logarithms[element as u8 as usize];
        }
        self.simd.load(&bytes)
    }

    #[inline(always)]
    fn cross(&self, a: &S::Vector, b: &S::Vector, c: &S::Vector, d: &S::Vector) -> S::Vector {
        let simd = self.simd;
        let (p, q) = (self.multiply(*a, *b), self.multiply(*c, *d));
        let (low, high) = (simd.min_bytes(p, q), simd.max_bytes(p, q));
        // From `low` up to `high`, or if that is 128 or more, from `high` round to `low`.
        let up = simd.sub_bytes(high, low);
        let round = simd.xor(up, simd.splat(u64::MAX));
        let start = simd.choose_bytes(low, high, up);
        let sum = self.multiply(start, self.zech(simd.min_bytes(up, round)));
        // Equal products cancel, and a true comparison is all ones, which is `ZERO`.
        simd.or(sum, simd.equal_bytes(p, q))
    }

    #[inline(always)]
    fn mark_zero_cross(&self, marks: S::Vector, [a, b, c, d]: [&S::Vector; 4]) -> S::Vector {
        let (p, q) = (self.multiply(*a, *b), self.multiply(*c, *d));
        self.simd.or(marks, self.simd.equal_bytes(p, q))
    }

    #[inline(always)]
    fn no_marks(&self) -> S::Vector {
        self.simd.splat(0)
    }

    #[inline(always)]
    fn mark_zeros(&self, marks: S::Vector, packed: &S::Vector) -> S::Vector {
        self.simd.max_bytes(marks, *packed)
    }

    #[inline(always)]
    fn is_marked(&self, marks: &S::Vector, lane: usize) -> bool {
        self.simd.to_bytes(*marks)[lane] == ZERO
    }
}

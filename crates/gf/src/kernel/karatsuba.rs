//! Two products of bytes for three look-ups, where the plain way takes four.
//!
//! A look-up takes a nibble and gives a byte. So it can multiply one element of GF(16) by two
//! factors at once, and Karatsuba's trick makes a product in GF(2^8) from three in GF(16).
//!
//! Write a byte as a + b x, with a and b in GF(16), and let L(a + b x) = a. A byte y is determined
//! by u = L(y) and v = L(x y). For y = c (a + b x), and with p, q, r = L(c), L(c x), L(c x^2):
//!
//! ```text
//! u = p a + q b = q (a + b) + (p + q) a
//! v = q a + r b = q (a + b) + (q + r) b
//! ```
//!
//! All of this is linear. So an operand is taken into its three *parts* a + b, a and b only once,
//! and a sum of many products is turned from u and v into bytes only once.

use std::array;

use super::simd::{Simd, Table};
use crate::{field::Field, subfield::Subfield};

/// The parts of an operand, or the three factors in GF(16) that go with them.
pub(super) const PARTS: usize = 3;

/// The tables for one field of 256 elements.
#[derive(Clone, Debug)]
pub(super) struct Karatsuba {
    conversions: Conversions,
    /// For each c, the factors q, p + q and q + r.
    factors: Vec<[u8; PARTS]>,
    /// Table f + 16 g multiplies a nibble by f into the low nibble, and by g into the high one.
    products: Box<[Table; 256]>,
}

/// The ways from bytes to parts, and from sums back to bytes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Conversions {
    /// From the low and the high nibble of a byte to a, with b in the high nibble.
    to_parts: [Table; 2],
    /// From u and from v to y.
    to_bytes: [Table; 2],
}

/// Where one of the 256 tables of products starts, in bytes, so that the inner loop need not
/// multiply an index.
#[derive(Clone, Copy, Debug)]
pub(super) struct TablePlace(u16);

impl Karatsuba {
    pub(super) fn new(bytes: &Field) -> Self {
        let nibbles = Field::binary(4).expect("a degree from 1 to 64");
        let subfield = Subfield::new(&nibbles, bytes).expect("a field of 256 elements");
        let x = 2;
        let first_coordinate = |byte| subfield.coordinates(byte) as u8 & 0xf;

        let mut factors = Vec::new();
        let mut byte_with = [0; 256];
        for c in 0..256 {
            let [p, q, r] = [1, x, x * x].map(|power| first_coordinate(bytes.mul(c, power)));
            factors.push([q, p ^ q, q ^ r]);
            // The u and v of c itself are p and q.
            byte_with[usize::from(p | q << 4)] = c as u8;
        }
        let products = |pair: u64| {
            table(|nibble| nibbles.mul(nibble, pair & 0xf) | nibbles.mul(nibble, pair >> 4) << 4)
        };
        Self {
            conversions: Conversions {
                to_parts: by_nibbles(|byte| subfield.coordinates(byte)),
                to_bytes: by_nibbles(|u_and_v| byte_with[u_and_v as usize].into()),
            },
            factors,
            products: Box::new(array::from_fn(|pair| products(pair as u64))),
        }
    }

    /// The table that multiplies one part of an operand by that part of two factors.
    pub(super) fn place(&self, part: usize, first: u8, second: u8) -> TablePlace {
        let first = self.factors[usize::from(first)][part];
        let second = self.factors[usize::from(second)][part];
        TablePlace(u16::from(first | second << 4) * size_of::<Table>() as u16)
    }

    #[inline(always)]
    pub(super) fn products(&self) -> &[Table; 256] {
        &self.products
    }

    /// A copy stays in registers, where the tables would be read again after each store.
    #[inline(always)]
    pub(super) fn conversions(&self) -> Conversions {
        self.conversions
    }
}

impl TablePlace {
    #[inline(always)]
    pub(super) fn within(self, products: &[Table; 256]) -> &Table {
        // SAFETY: only `Karatsuba::place` makes a `TablePlace`, as the start of one of 256 tables.
        unsafe { &*products.as_ptr().byte_add(self.0.into()) }
    }
}

impl Conversions {
    /// The parts a + b, a and b of each byte.
    #[inline(always)]
    pub(super) fn parts<S: Simd>(&self, simd: S, bytes: S::Vector) -> [S::Vector; PARTS] {
        let coordinates = apply(simd, &self.to_parts, simd.nibbles(bytes));
        let [a, b] = simd.nibbles(coordinates);
        [simd.xor(a, b), a, b]
    }

    /// The two sums whose totals for each part lie in the low and in the high nibbles.
    #[inline(always)]
    pub(super) fn sums<S: Simd>(&self, simd: S, totals: [S::Vector; PARTS]) -> [S::Vector; 2] {
        let [of_sum, of_a, of_b] = totals;
        let [first_u, second_u] = simd.nibbles(simd.xor(of_sum, of_a));
        let [first_v, second_v] = simd.nibbles(simd.xor(of_sum, of_b));
        [
            apply(simd, &self.to_bytes, [first_u, first_v]),
            apply(simd, &self.to_bytes, [second_u, second_v]),
        ]
    }
}

fn table(image: impl Fn(u64) -> u64) -> Table {
    array::from_fn(|nibble| image(nibble as u64) as u8)
}

/// A linear map on bytes, as a table for the low nibble and one for the high.
fn by_nibbles(image: impl Fn(u64) -> u64) -> [Table; 2] {
    [table(&image), table(|nibble| image(nibble << 4))]
}

#[inline(always)]
fn apply<S: Simd>(simd: S, tables: &[Table; 2], [low, high]: [S::Vector; 2]) -> S::Vector {
    simd.xor(
        simd.look_up(low, &tables[0]),
        simd.look_up(high, &tables[1]),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::Portable;

    #[test]
    fn three_look_ups_give_two_products_for_every_factor_and_byte() {
        for modulus in [0x11b, 0x11d, 0x169] {
            let field = Field::with_modulus(modulus).unwrap();
            let karatsuba = Karatsuba::new(&field);
            for (first, byte) in itertools::iproduct!(0..=255u8, 0..256) {
                let second = first.wrapping_mul(7).wrapping_add(byte as u8);
                let parts = karatsuba.conversions().parts(Portable, byte);
                let totals = array::from_fn(|part| {
                    let place = karatsuba.place(part, first, second);
                    Portable.look_up(parts[part], place.within(karatsuba.products()))
                });
                let due = [first, second].map(|factor| field.mul(factor.into(), byte));
                assert_eq!(karatsuba.conversions().sums(Portable, totals), due);
            }
        }
    }
}

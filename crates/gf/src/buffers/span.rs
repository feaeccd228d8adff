//! The span of some symbols over GF(2^8).
//!
//! The kernel multiplies by bytes only. If all the factors of one buffer lie in a span of dimension
//! d, then d multiples of that buffer are made once, and each factor costs d multiplications by
//! bytes. For factors from a subfield, d is less than the symbol's width.

use crate::{field::Field, symbol::SymbolLayout};

/// A multiple by a general symbol costs about as much as those by all the powers of x. So a span
/// of more dimensions than this is widened to the whole field, whose basis is those powers.
const MOST_DIMENSIONS: usize = 2;

/// A symbol's bytes: its coefficients of 1, x, x^2 and so on.
pub(super) type Digits = [u8; 8];

#[derive(Clone, Copy, Debug)]
pub(super) struct BasisVector {
    pub digits: Digits,
    /// A place where it has 1 and the others have 0. So a symbol's byte there is its coordinate.
    pub pivot: usize,
}

impl BasisVector {
    fn power_of_x(exponent: usize) -> Self {
        Self {
            digits: (1u64 << (8 * exponent)).to_le_bytes(),
            pivot: exponent,
        }
    }

    pub(super) fn symbol(&self) -> u64 {
        u64::from_le_bytes(self.digits)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Span {
    pub basis: Vec<BasisVector>,
}

impl Span {
    pub(super) fn insert(&mut self, layout: &SymbolLayout, symbol: u64) {
        if self.basis.len() == layout.width() {
            return;
        }
        let bytes = layout.byte_field();
        let mut digits = symbol.to_le_bytes();
        for known in &self.basis {
            let factor = digits[known.pivot];
            add_multiple(bytes, &mut digits, factor, known);
        }
        let Some(pivot) = digits.iter().position(|&digit| digit != 0) else {
            return;
        };
        if self.basis.len() == MOST_DIMENSIONS || self.basis.len() + 1 == layout.width() {
            self.basis = (0..layout.width()).map(BasisVector::power_of_x).collect();
            return;
        }
        let inverse = bytes.inv(digits[pivot].into()).expect("a nonzero digit");
        let added = BasisVector {
            digits: digits.map(|digit| bytes.mul(digit.into(), inverse) as u8),
            pivot,
        };
        for known in &mut self.basis {
            let factor = known.digits[pivot];
            add_multiple(bytes, &mut known.digits, factor, &added);
        }
        self.basis.push(added);
    }
}

fn add_multiple(bytes: &Field, digits: &mut Digits, factor: u8, other: &BasisVector) {
    if other.symbol() == 1 << (8 * other.pivot) {
        digits[other.pivot] ^= factor;
        return;
    }
    for (digit, &other) in digits.iter_mut().zip(&other.digits) {
        if other != 0 {
            *digit ^= bytes.mul(factor.into(), other.into()) as u8;
        }
    }
}

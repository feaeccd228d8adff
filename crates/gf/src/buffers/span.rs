//! The span of some symbols over GF(2^8).
//!
//! The kernel multiplies by bytes only. If all the factors of one buffer lie in a span of dimension
//! d, then d multiples of that buffer are made once, and each factor costs d multiplications by
//! bytes. For factors from a subfield, d is less than the symbol's width.

use crate::Field;

/// A symbol's bytes: its coefficients of 1, x, x^2 and so on.
pub(super) type Digits = [u8; 8];

#[derive(Clone, Copy, Debug)]
pub(super) struct BasisVector {
    pub digits: Digits,
    /// A place where it has 1 and the others have 0. So a symbol's byte there is its coordinate.
    pub pivot: usize,
}

impl BasisVector {
    /// Whether it is x to the power `pivot`.
    pub(super) fn is_power(&self) -> bool {
        u64::from_le_bytes(self.digits) == 1 << (8 * self.pivot)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Span {
    pub basis: Vec<BasisVector>,
}

impl Span {
    pub(super) fn insert(&mut self, bytes: &Field, symbol: u64) {
        let mut digits = symbol.to_le_bytes();
        for known in &self.basis {
            let factor = digits[known.pivot];
            add_multiple(bytes, &mut digits, factor, known);
        }
        let Some(pivot) = digits.iter().position(|&digit| digit != 0) else {
            return;
        };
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
    if other.is_power() {
        digits[other.pivot] ^= factor;
        return;
    }
    for (digit, &other) in digits.iter_mut().zip(&other.digits) {
        if other != 0 {
            *digit ^= bytes.mul(factor.into(), other.into()) as u8;
        }
    }
}

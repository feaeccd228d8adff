//! GF(p^m) for odd p, by Zech's logarithms.
//!
//! A nonzero element g^i is held as its exponent, so a product is a sum. A sum needs one look-up:
//! g^i + g^j = g^i (1 + g^(j-i)), and a table has the exponent of each 1 + g^d.
//!
//! So every operation takes O(1) steps, after three tables of p^m entries are filled. Digits in
//! base p would need a division for each coefficient.

use std::sync::Arc;

use super::quotient::Quotient;
use crate::{
    arithmetic::Arithmetic,
    kernel::Kernel,
    minors::{scalar, screen::MinorScreen},
    natural::Natural,
};

/// The most elements, so that each fits 16 bits.
pub(super) const MAX_ORDER: u64 = 1 << 16;

/// A field in which the element i stands for g^i, with i from 1 to the number of units, and 0 for
/// zero.
#[derive(Clone)]
pub(super) struct Extension {
    /// p^m - 1. Since g^units = 1, this is also the element 1.
    units: u32,
    /// The integer that each element is written as.
    numbers: Arc<[u16]>,
    /// The inverse of `numbers`.
    elements: Arc<[u16]>,
    /// 1 + a, for each element a.
    successors: Arc<[u16]>,
}

impl Extension {
    /// Fills the tables of `field`, which must be a field, of odd characteristic `p`.
    pub(super) fn new(field: &Quotient, p: u64) -> Self {
        let units = field.units();
        // The numbers below p are the prime field, and p is x.
        let generator = (p..=units)
            .map(|number| field.element(number))
            .find(|element| field.is_generator(element))
            .expect("the units of a field are cyclic");
        let mut numbers = vec![0];
        let mut elements = vec![0; units as usize + 1];
        let mut power = field.element(1);
        for exponent in 1..=units {
            power = field.mul(&generator, &power);
            let number = field.number(&power);
            numbers.push(number as u16);
            elements[number as usize] = exponent as u16;
        }
        // Adding 1 changes only the constant coefficient, which is the lowest digit.
        let successor = |&number: &u16| {
            let number = u64::from(number);
            let constant = number % p;
            elements[(number - constant + (constant + 1) % p) as usize]
        };
        Self {
            units: units as u32,
            successors: numbers.iter().map(successor).collect(),
            numbers: numbers.into(),
            elements: elements.into(),
        }
    }

    /// The element g^exponent, for an exponent from 1 to twice the number of units.
    #[inline]
    fn power(&self, exponent: u32) -> u16 {
        let excess = if exponent > self.units { self.units } else { 0 };
        (exponent - excess) as u16
    }
}

impl Arithmetic for Extension {
    type Element = u16;

    const ZERO: u16 = 0;

    fn one(&self) -> u16 {
        self.units as u16
    }

    fn size(&self) -> Natural {
        u64::from(self.units + 1).into()
    }

    fn element(&self, number: &Natural) -> Option<u16> {
        let place = usize::try_from(number.to_u64()?).ok()?;
        self.elements.get(place).copied()
    }

    fn number(&self, element: u16) -> Natural {
        u64::from(self.numbers[usize::from(element)]).into()
    }

    #[inline]
    fn add(&self, a: u16, b: u16) -> u16 {
        if a == 0 || b == 0 {
            return a | b;
        }
        let ratio = self.power(self.units + u32::from(b) - u32::from(a));
        self.mul(a, self.successors[usize::from(ratio)])
    }

    #[inline]
    fn sub(&self, a: u16, b: u16) -> u16 {
        // It is the only element of order 2, and so lies halfway round the powers of g.
        let minus_one = (self.units / 2) as u16;
        self.add(a, self.mul(minus_one, b))
    }

    #[inline]
    fn mul(&self, a: u16, b: u16) -> u16 {
        if a == 0 || b == 0 {
            return 0;
        }
        self.power(u32::from(a) + u32::from(b))
    }

    fn inv(&self, a: u16) -> Option<u16> {
        (a != 0).then(|| self.power(2 * self.units - u32::from(a)))
    }

    fn screen(&self, _: Kernel) -> MinorScreen<u16> {
        scalar::screen(self)
    }
}

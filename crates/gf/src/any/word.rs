//! [`Field`] as an [`Arithmetic`].
//!
//! The operations on rows go to `Field`'s own, which choose the kind of field once for a row and
//! not once for each entry. So generic code is as fast as code written for `Field`.

use crate::{
    arithmetic::Arithmetic, field::Field, kernel::Kernel, minors::screen::MinorScreen,
    natural::Natural, subfield::Subfield,
};

impl Arithmetic for Field {
    type Element = u64;

    const ZERO: u64 = 0;

    fn one(&self) -> u64 {
        1
    }

    fn size(&self) -> Natural {
        Natural::from_u128(self.order())
    }

    #[inline]
    fn element(&self, number: &Natural) -> Option<u64> {
        number.to_u64().filter(|&word| self.contains(word))
    }

    #[inline]
    fn number(&self, element: u64) -> Natural {
        element.into()
    }

    #[inline]
    fn add(&self, a: u64, b: u64) -> u64 {
        Field::add(self, a, b)
    }

    #[inline]
    fn sub(&self, a: u64, b: u64) -> u64 {
        Field::sub(self, a, b)
    }

    #[inline]
    fn mul(&self, a: u64, b: u64) -> u64 {
        Field::mul(self, a, b)
    }

    #[inline]
    fn inv(&self, a: u64) -> Option<u64> {
        Field::inv(self, a)
    }

    fn screen(&self, kernel: Kernel) -> MinorScreen {
        MinorScreen::new(kernel, self)
    }

    #[inline]
    fn scale(&self, row: &mut [u64], factor: u64) {
        Field::scale(self, row, factor);
    }

    #[inline]
    fn add_scaled(&self, row: &mut [u64], factor: u64, other: &[u64]) {
        Field::add_scaled(self, row, factor, other);
    }

    #[inline]
    fn extend_with_difference(&self, out: &mut Vec<u64>, a: (u64, &[u64]), b: (u64, &[u64])) {
        Field::extend_with_difference(self, out, a, b);
    }

    #[inline]
    fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        Field::dot(self, a, b)
    }

    /// GF(2^32), for the binary fields that lie in it.
    fn enlarge(&self, entries: &mut [u64]) -> Self {
        let larger = Field::binary(32).expect("a supported degree");
        let Ok(subfield) = Subfield::new(self, &larger) else {
            return self.clone();
        };
        for entry in entries {
            *entry = subfield.embed(*entry);
        }
        larger
    }
}

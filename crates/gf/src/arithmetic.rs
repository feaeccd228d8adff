//! What an algorithm may ask of a field, so that it is written once for all of them.
//!
//! Fields are chosen at run time, so an element alone cannot be multiplied: each operation is a
//! method of the field. Elements stay in whatever form multiplies fastest, and are turned into
//! the integers that people write only on the way in and out.

use std::{fmt::Debug, hash::Hash};

use crate::{kernel::Kernel, minors::screen::MinorScreen, natural::Natural};

/// The arithmetic of one finite field. [`Field`](crate::Field) has it, and
/// [`AnyField::run`](crate::AnyField::run) hands out that of any other.
///
/// ```
/// use gf::{Arithmetic, Field};
///
/// fn half<F: Arithmetic>(field: &F) -> Option<F::Element> {
///     field.inv(field.add(field.one(), field.one()))
/// }
/// assert_eq!(half(&Field::prime(7)?), Some(4));
/// assert_eq!(half(&Field::binary(8)?), None);
/// # Ok::<(), gf::FieldError>(())
/// ```
pub trait Arithmetic: Clone + Send + Sync + 'static {
    /// An element in the field's inner form. Equal elements have equal forms.
    type Element: Copy + Eq + Hash + Debug + Send + Sync;

    /// 0.
    const ZERO: Self::Element;

    /// 1.
    fn one(&self) -> Self::Element;

    /// The number of elements.
    fn size(&self) -> Natural;

    /// The element that is written as `number`, if that is below the [size](Self::size).
    fn element(&self, number: &Natural) -> Option<Self::Element>;

    /// The integer as which `element` is written.
    fn number(&self, element: Self::Element) -> Natural;

    /// a + b.
    fn add(&self, a: Self::Element, b: Self::Element) -> Self::Element;

    /// a - b.
    fn sub(&self, a: Self::Element, b: Self::Element) -> Self::Element;

    /// a * b.
    fn mul(&self, a: Self::Element, b: Self::Element) -> Self::Element;

    /// 1 / a, or `None` for zero.
    fn inv(&self, a: Self::Element) -> Option<Self::Element>;

    /// The fastest search for zero minors that this field has on `kernel`.
    fn screen(&self, kernel: Kernel) -> MinorScreen<Self::Element>;

    /// -a.
    #[inline]
    fn neg(&self, a: Self::Element) -> Self::Element {
        self.sub(Self::ZERO, a)
    }

    /// a / b, or `None` if b is zero.
    fn div(&self, a: Self::Element, b: Self::Element) -> Option<Self::Element> {
        Some(self.mul(a, self.inv(b)?))
    }

    /// a * b - c * d: an elimination step without a division.
    ///
    /// It is the determinant of the rows (a, c) and (d, b):
    ///
    /// ```
    /// use gf::{Arithmetic, Field};
    ///
    /// assert_eq!(Field::prime(7)?.cross(1, 1, 2, 4), 0); // (4, 1) is 4 times (1, 2).
    /// # Ok::<(), gf::FieldError>(())
    /// ```
    #[inline]
    fn cross(
        &self,
        a: Self::Element,
        b: Self::Element,
        c: Self::Element,
        d: Self::Element,
    ) -> Self::Element {
        self.sub(self.mul(a, b), self.mul(c, d))
    }

    /// `row[i] *= factor`.
    fn scale(&self, row: &mut [Self::Element], factor: Self::Element) {
        for entry in row {
            *entry = self.mul(*entry, factor);
        }
    }

    /// `row[i] += factor * other[i]`.
    ///
    /// # Panics
    ///
    /// If the lengths differ.
    fn add_scaled(
        &self,
        row: &mut [Self::Element],
        factor: Self::Element,
        other: &[Self::Element],
    ) {
        assert_eq!(row.len(), other.len(), "rows of different lengths");
        if factor == Self::ZERO {
            return;
        }
        for (entry, &term) in row.iter_mut().zip(other) {
            *entry = self.add(*entry, self.mul(factor, term));
        }
    }

    /// Appends `a * first[i] - b * second[i]` to `out`.
    ///
    /// # Panics
    ///
    /// If the lengths differ.
    fn extend_with_difference(
        &self,
        out: &mut Vec<Self::Element>,
        (a, first): (Self::Element, &[Self::Element]),
        (b, second): (Self::Element, &[Self::Element]),
    ) {
        assert_eq!(first.len(), second.len(), "rows of different lengths");
        let pairs = first.iter().zip(second);
        out.extend(pairs.map(|(&x, &y)| self.cross(a, x, b, y)));
    }

    /// The sum of `a[i] * b[i]`.
    ///
    /// # Panics
    ///
    /// If the lengths differ.
    fn dot(&self, a: &[Self::Element], b: &[Self::Element]) -> Self::Element {
        assert_eq!(a.len(), b.len(), "rows of different lengths");
        let pairs = a.iter().zip(b);
        pairs.fold(Self::ZERO, |sum, (&x, &y)| self.add(sum, self.mul(x, y)))
    }

    /// Moves `entries` into a field that contains this one, and returns that field. Randomised
    /// steps fail less often there. Unless a larger one is as cheap to use, it is this field.
    ///
    /// ```
    /// use gf::{Arithmetic, Field};
    ///
    /// let (small, mut entries) = (Field::binary(8)?, [3, 7, 9]);
    /// assert_eq!(small.mul(entries[0], entries[1]), entries[2]);
    /// let large = small.enlarge(&mut entries);
    /// assert_eq!((large.degree(), large.mul(entries[0], entries[1])), (32, entries[2]));
    /// # Ok::<(), gf::FieldError>(())
    /// ```
    fn enlarge(&self, _entries: &mut [Self::Element]) -> Self {
        self.clone()
    }
}

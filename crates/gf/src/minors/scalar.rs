//! A single lane, for the fields that have no vector arithmetic.
//!
//! It lets them use the same walk, so every field has the same answers by the same code.

use super::{
    screen::MinorScreen,
    walk::{Lanes, Walker},
};
use crate::{
    arithmetic::Arithmetic,
    kernel::{MAX_WIDTH, Portable},
};

/// A screen that walks one matrix at a time.
pub(crate) fn screen<F: Arithmetic>(field: &F) -> MinorScreen<F::Element> {
    Walker::screen(Portable, Scalar(field.clone()))
}

struct Scalar<F>(F);

impl<F: Arithmetic> Lanes for Scalar<F> {
    type Element = F::Element;
    type Packed = F::Element;
    type Marks = bool;

    const COUNT: usize = 1;

    fn pack(&self, elements: &[F::Element; MAX_WIDTH]) -> F::Element {
        elements[0]
    }

    #[inline(always)]
    fn cross(&self, a: &F::Element, b: &F::Element, c: &F::Element, d: &F::Element) -> F::Element {
        self.0.cross(*a, *b, *c, *d)
    }

    fn no_marks(&self) -> bool {
        false
    }

    #[inline(always)]
    fn mark_zeros(&self, marks: bool, element: &F::Element) -> bool {
        marks | (*element == F::ZERO)
    }

    fn is_marked(&self, &marks: &bool, _: usize) -> bool {
        marks
    }
}

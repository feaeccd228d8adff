//! The matrix under audit, in whichever arithmetic its field has.

use gf::{Arithmetic, Field};
use ndarray::{Array2, ArrayView2, Axis};

use crate::model::{code::Code, network::Network};

/// A borrowed generator matrix, whose entries and shape were checked when its code was made.
pub(super) struct Generator<'a, F: Arithmetic> {
    pub field: &'a F,
    pub matrix: ArrayView2<'a, F::Element>,
}

impl<'a> Generator<'a, Field> {
    pub(super) fn of(code: &'a Code) -> Self {
        Self::new(code.field(), code.matrix())
    }
}

impl<'a, F: Arithmetic> Generator<'a, F> {
    pub(super) fn new(field: &'a F, matrix: ArrayView2<'a, F::Element>) -> Self {
        Self { field, matrix }
    }

    pub(super) fn sources(&self) -> usize {
        self.matrix.nrows()
    }

    pub(super) fn relays(&self) -> usize {
        self.matrix.ncols()
    }

    pub(super) fn columns(&self, relays: &[usize]) -> Array2<F::Element> {
        self.matrix.select(Axis(1), relays)
    }

    /// The sources that are not `hidden`, ascending.
    pub(super) fn shown(&self, hidden: &[usize]) -> Vec<usize> {
        let sources = 0..self.sources();
        sources.filter(|source| !hidden.contains(source)).collect()
    }

    pub(super) fn support(&self) -> Network {
        let is_link = |source, relay| self.matrix[[source, relay]] != F::ZERO;
        Network::from_fn(self.sources(), self.relays(), is_link).expect("a checked shape")
    }
}

/// The number of nonzero entries.
pub(super) fn weight<'a, F: Arithmetic>(word: impl IntoIterator<Item = &'a F::Element>) -> usize {
    word.into_iter().filter(|&&entry| entry != F::ZERO).count()
}

//! The matrix under audit, in whichever arithmetic its field has.
//!
//! A [`Code`] holds words and an [`AnyCode`] holds integers of any size. Both are lent out as a
//! [`Generator`], so that each algorithm is written once.

use gf::{Arithmetic, Field, FieldJob};
use ndarray::{Array2, ArrayView2, Axis};

use crate::model::{any_code::AnyCode, code::Code, network::Network};

/// A borrowed generator matrix, whose entries and shape were checked when its code was made.
pub(crate) struct Generator<'a, F: Arithmetic> {
    pub field: &'a F,
    pub matrix: ArrayView2<'a, F::Element>,
}

impl<'a> Generator<'a, Field> {
    pub(crate) fn of(code: &'a Code) -> Self {
        Self::new(code.field(), code.matrix())
    }
}

impl<'a, F: Arithmetic> Generator<'a, F> {
    pub(crate) fn new(field: &'a F, matrix: ArrayView2<'a, F::Element>) -> Self {
        Self { field, matrix }
    }

    pub(crate) fn sources(&self) -> usize {
        self.matrix.nrows()
    }

    pub(crate) fn relays(&self) -> usize {
        self.matrix.ncols()
    }

    pub(crate) fn columns(&self, relays: &[usize]) -> Array2<F::Element> {
        self.matrix.select(Axis(1), relays)
    }

    /// The sources that are not `hidden`, ascending.
    pub(super) fn shown(&self, hidden: &[usize]) -> Vec<usize> {
        let sources = 0..self.sources();
        sources.filter(|source| !hidden.contains(source)).collect()
    }

    pub(crate) fn support(&self) -> Network {
        let is_link = |source, relay| self.matrix[[source, relay]] != F::ZERO;
        Network::from_fn(self.sources(), self.relays(), is_link).expect("a checked shape")
    }
}

/// Work on a matrix, in whichever arithmetic its field has: a closure, if those were generic.
pub(crate) trait CodeJob {
    type Output;

    fn run<F: Arithmetic>(self, code: Generator<F>) -> Self::Output;
}

impl AnyCode {
    /// Runs `job` on the matrix in the elements of its own field.
    pub(crate) fn run<J: CodeJob>(&self, job: J) -> J::Output {
        self.field().run(OnCode(self, job))
    }
}

/// A [`CodeJob`] as a [`FieldJob`]: it converts the entries once the arithmetic is known.
struct OnCode<'a, J>(&'a AnyCode, J);

impl<J: CodeJob> FieldJob for OnCode<'_, J> {
    type Output = J::Output;

    fn run<F: Arithmetic>(self, field: &F) -> J::Output {
        let Self(code, job) = self;
        job.run(Generator::new(field, code.entries_in(field).view()))
    }
}

/// The number of nonzero entries.
pub(super) fn weight<'a, F: Arithmetic>(word: impl IntoIterator<Item = &'a F::Element>) -> usize {
    word.into_iter().filter(|&&entry| entry != F::ZERO).count()
}

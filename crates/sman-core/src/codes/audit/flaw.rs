//! Witnesses against a matrix.
//!
//! A search only names the guilty columns. The combination is then found again by elimination on
//! the matrix as given, so a witness does not rest on the fast path that led to it.

use gf::{Arithmetic, elimination};
use ndarray::Axis;
use serde::{Deserialize, Serialize};

use super::generator::{Generator, weight};

/// A combination of some relays' symbols that should not exist.
///
/// The sum of `combination[t]` times the symbol of `relays[t]` equals the sum of `yields[t]` times
/// `sources[t]`. Against MDS there are k relays and no sources: the columns are dependent.
///
/// `E` is the type of the field's elements: [`Natural`](gf::Natural) for an
/// [`AnyCode`](crate::AnyCode).
///
/// Checking one takes only the sum. Here the second relay less the first is the second source:
///
/// ```
/// use sman_core::{Budget, Code, Field, eavesdrop, ndarray::array};
///
/// let code = Code::new(Field::prime(7)?, array![[1, 1, 1], [1, 2, 3], [1, 1, 2]])?;
/// let tap = eavesdrop(&code, &[0, 1], &Budget::unlimited())?;
/// let flaw = &tap.exposed[0];
/// assert_eq!((&flaw.relays[..], &flaw.combination[..]), (&[0, 1][..], &[6, 1][..]));
/// assert_eq!((&flaw.sources[..], &flaw.yields[..]), (&[1][..], &[1][..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Flaw<E = u64> {
    /// The columns, ascending.
    pub relays: Vec<usize>,
    /// A coefficient for each relay, not all zero.
    pub combination: Vec<E>,
    /// The sources that remain in the combination, ascending.
    pub sources: Vec<usize>,
    /// A nonzero coefficient for each of those sources.
    pub yields: Vec<E>,
}

impl<E> Flaw<E> {
    /// The same flaw, with each coefficient in another form.
    pub fn map<T>(self, convert: impl Fn(E) -> T) -> Flaw<T> {
        Flaw {
            relays: self.relays,
            combination: self.combination.into_iter().map(&convert).collect(),
            sources: self.sources,
            yields: self.yields.into_iter().map(&convert).collect(),
        }
    }

    /// For a flaw against MDS in `[I | A]`, where A has `k` rows: the rows of a singular square
    /// submatrix of A, ascending.
    ///
    /// They are the rows whose unit columns the flaw lacks. Its other unit columns are zero on
    /// them, so its [columns of A](Self::singular_columns) are dependent there.
    ///
    /// ```
    /// use sman_core::{Budget, Code, Field, Method, Requirement, audit, ndarray::array};
    ///
    /// let a = array![[1, 1], [1, 3], [2, 2]];
    /// let code = Code::systematic(Field::prime(7)?, a.view())?;
    /// let report = audit(&code, &Requirement::mds(), Method::Shortest, &Budget::unlimited());
    /// let flaw = report.mds.witness().expect("two rows are in proportion");
    /// assert_eq!(flaw.singular_rows(3), [0, 2]);
    /// let [(0, x), (1, y)] = flaw.singular_columns(3)[..] else { panic!() };
    /// assert_eq!((x * a[[2, 0]] + y * a[[2, 1]]) % 7, 0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn singular_rows(&self, k: usize) -> Vec<usize> {
        (0..k).filter(|row| !self.relays.contains(row)).collect()
    }

    /// The columns of A that go with the [singular rows](Self::singular_rows), ascending. Each has
    /// its coefficient in a combination that is zero on those rows.
    pub fn singular_columns(&self, k: usize) -> Vec<(usize, &E)> {
        let mut columns = Vec::new();
        for (relay, factor) in self.relays.iter().zip(&self.combination) {
            if let Some(column) = relay.checked_sub(k) {
                columns.push((column, factor));
            }
        }
        columns
    }
}

impl<F: Arithmetic> Generator<'_, F> {
    /// A dependency among `relays`, which must have one.
    pub(super) fn dependency(&self, mut relays: Vec<usize>) -> Flaw<F::Element> {
        relays.sort_unstable();
        let null = elimination::null_space(self.field, self.columns(&relays).view());
        let lightest = null.outer_iter().min_by_key(|row| weight::<F>(row));
        Flaw {
            relays,
            combination: lightest.expect("dependent columns").to_vec(),
            sources: Vec::new(),
            yields: Vec::new(),
        }
    }

    /// A combination of `relays` in which some of `hidden` remain and no other source, if any.
    pub(super) fn leak(
        &self,
        mut relays: Vec<usize>,
        hidden: &[usize],
    ) -> Option<Flaw<F::Element>> {
        relays.sort_unstable();
        let shown = self.columns(&relays).select(Axis(0), &self.shown(hidden));
        let null = elimination::null_space(self.field, shown.view());
        null.outer_iter()
            .find_map(|combination| self.combine(&relays, &combination.to_vec()))
    }

    /// What a combination yields, unless that is nothing. Relays with the coefficient zero are
    /// left out.
    pub(super) fn combine(
        &self,
        relays: &[usize],
        combination: &[F::Element],
    ) -> Option<Flaw<F::Element>> {
        let terms = relays.iter().zip(combination);
        let (relays, combination): (Vec<usize>, Vec<F::Element>) =
            terms.filter(|&(_, &factor)| factor != F::ZERO).unzip();
        let (mut sources, mut yields) = (Vec::new(), Vec::new());
        for (source, row) in self.columns(&relays).outer_iter().enumerate() {
            let sum = self.field.dot(&row.to_vec(), &combination);
            if sum != F::ZERO {
                sources.push(source);
                yields.push(sum);
            }
        }
        (!sources.is_empty()).then_some(Flaw {
            relays,
            combination,
            sources,
            yields,
        })
    }
}

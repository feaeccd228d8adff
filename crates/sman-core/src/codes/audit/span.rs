//! The combinations of sources that some links carry, and the search for a light one.
//!
//! In reduced echelon form, a combination of t rows has t sources on the pivots. So one of at most
//! w sources takes at most w rows, and has at most w - t sources on the other columns, its *tail*.
//!
//! Over a large field the coefficients of those rows are too many to try. So the search goes by
//! where the tail is zero instead, as `distance::zeros` does for codewords.

use std::ops::Range;

use gf::{Arithmetic, elimination};
use itertools::Itertools;
use ndarray::{Array2, Axis, concatenate, s};

use super::{
    flaw::Flaw,
    generator::{Generator, weight},
};
use crate::base::budget::{Budget, OutOfTime};

/// The known combinations of sources, in reduced echelon form.
pub(super) struct Span<'a, 'b, F: Arithmetic> {
    code: &'a Generator<'b, F>,
    relays: Vec<usize>,
    /// For each row, its entries on the sources that hold no pivot.
    tails: Array2<F::Element>,
    /// For each row, the combination of relays that gives it.
    recipes: Array2<F::Element>,
}

impl<'a, 'b, F: Arithmetic> Span<'a, 'b, F> {
    pub(super) fn new(code: &'a Generator<'b, F>, relays: Vec<usize>) -> Self {
        let k = code.sources();
        // The identity beside the tapped columns records the row operations.
        let identity = elimination::identity(code.field, relays.len());
        let tracked = concatenate![Axis(1), code.columns(&relays).t(), identity];
        let echelon = elimination::echelon(code.field, tracked.view());
        let rank = echelon.pivots.partition_point(|&pivot| pivot < k);
        let mut free_sources = echelon.free_columns();
        free_sources.retain(|&column| column < k);
        let rows = echelon.rows.slice(s![..rank, ..]);
        Self {
            code,
            relays,
            tails: rows.select(Axis(1), &free_sources),
            recipes: rows.slice(s![.., k..]).to_owned(),
        }
    }

    pub(super) fn rank(&self) -> usize {
        self.tails.nrows()
    }

    /// The combinations that equal one source. The reduced rows show them all.
    pub(super) fn exposed(&self) -> Vec<Flaw<F::Element>> {
        let single = (0..self.rank()).filter(|&row| self.tail_weight(row) == 0);
        single.filter_map(|row| self.row_flaw(row)).collect()
    }

    /// The reduced row with the fewest sources. Some combination of rows may have fewer still.
    pub(super) fn lightest_row(&self) -> Option<Flaw<F::Element>> {
        self.row_flaw((0..self.rank()).min_by_key(|&row| self.tail_weight(row))?)
    }

    fn tail_weight(&self, row: usize) -> usize {
        weight::<F>(self.tails.row(row))
    }

    fn row_flaw(&self, row: usize) -> Option<Flaw<F::Element>> {
        let recipe = self.recipes.row(row).to_vec();
        self.code.combine(&self.relays, &recipe)
    }

    /// A combination of at most `most` sources, if there is one. It takes about
    /// C(rank + most - 1, most - 1) row operations, in a field of any size.
    pub(super) fn leak_of(
        &self,
        most: usize,
        budget: &Budget,
    ) -> Result<Option<Flaw<F::Element>>, OutOfTime> {
        let (field, length) = (self.code.field, self.tails.ncols());
        for count in 1..=most.min(self.rank()) {
            for rows in (0..self.rank()).combinations(count) {
                let basis = self.tracked_tails(&rows);
                if let Some(word) = light_word(field, &basis, 0..length, most - count, budget)? {
                    return Ok(self.combine_rows(&rows, &word[length..]));
                }
            }
        }
        Ok(None)
    }

    /// The tails of `rows`, each followed by a row of the identity that records its factor.
    fn tracked_tails(&self, rows: &[usize]) -> Vec<Vec<F::Element>> {
        let length = self.tails.ncols();
        let tracked = |(place, &row): (usize, &usize)| {
            let mut word = Vec::with_capacity(length + rows.len());
            word.extend(self.tails.row(row));
            word.resize(length + rows.len(), F::ZERO);
            word[length + place] = self.code.field.one();
            word
        };
        rows.iter().enumerate().map(tracked).collect()
    }

    /// The sum of `factors` times `rows`, as a combination of the relays.
    fn combine_rows(&self, rows: &[usize], factors: &[F::Element]) -> Option<Flaw<F::Element>> {
        let mut recipe = vec![F::ZERO; self.relays.len()];
        for (&row, &factor) in rows.iter().zip(factors) {
            let term = self.recipes.row(row).to_vec();
            self.code.field.add_scaled(&mut recipe, factor, &term);
        }
        self.code.combine(&self.relays, &recipe)
    }
}

/// A nonzero combination of `basis` with at most `allowed` nonzero entries in `places`. At each
/// place it is either made zero, at the cost of a dimension, or counted.
fn light_word<F: Arithmetic>(
    field: &F,
    basis: &[Vec<F::Element>],
    places: Range<usize>,
    mut allowed: usize,
    budget: &Budget,
) -> Result<Option<Vec<F::Element>>, OutOfTime> {
    if let [word] = basis {
        let mut nonzero = word[places].iter().filter(|&&entry| entry != F::ZERO);
        let is_light = nonzero.nth(allowed).is_none();
        return Ok(is_light.then(|| word.clone()));
    }
    budget.check()?;
    for place in places.clone() {
        let Some(smaller) = vanishing_at(field, basis, place) else {
            continue;
        };
        let found = light_word(field, &smaller, place + 1..places.end, allowed, budget)?;
        if found.is_some() || allowed == 0 {
            return Ok(found);
        }
        allowed -= 1;
    }
    // Every place was counted, so any word will do.
    Ok(basis.first().cloned())
}

/// A basis of the combinations that are zero at `place`. `None` if all are.
fn vanishing_at<F: Arithmetic>(
    field: &F,
    basis: &[Vec<F::Element>],
    place: usize,
) -> Option<Vec<Vec<F::Element>>> {
    let index = basis.iter().position(|word| word[place] != F::ZERO)?;
    let pivot = &basis[index];
    let cleared = |word: &Vec<F::Element>| {
        let mut cleared = Vec::with_capacity(word.len());
        field.extend_with_difference(&mut cleared, (pivot[place], word), (word[place], pivot));
        cleared
    };
    let others = basis[..index].iter().chain(&basis[index + 1..]);
    Some(others.map(cleared).collect())
}

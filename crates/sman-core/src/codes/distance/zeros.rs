//! A round over any field: the light combinations of w rows, found by where they are zero.
//!
//! The combinations form a space of dimension w. At each column of the redundancy in turn, a light
//! one is either zero, which cuts the dimension by one, or spends one of the s nonzero entries
//! that it can afford. After w - 1 cuts one word is left, and is weighed. That makes
//! C(s + w - 1, w - 1) words for each set of rows, however large the field is.

use std::ops::ControlFlow;

use gf::Arithmetic;

use super::{
    information::{Clue, InformationSet},
    round::{Flow, Round, Stop, Subsets, Task},
    structure::weight,
};
use crate::base::count::choose;

/// The rough cost of an elimination step on one entry, in nanoseconds.
const STEP_COST: f64 = 2.0;

/// The work of entering a space, in such steps.
const STEPS_TO_ENTER: f64 = 3.0;

/// The nanoseconds that a round takes: for each number of cuts, the spaces times the entries that
/// each works out.
pub(super) fn cost(rank: usize, spare: usize, rows: usize, heaviest: usize) -> f64 {
    let affordable = heaviest.saturating_sub(rows);
    let mut steps = (rows * spare) as f64;
    for cuts in 1..rows {
        let spaces = choose(affordable + cuts, cuts);
        let still_affordable = affordable as f64 / (cuts + 1) as f64;
        let entries = if cuts + 1 == rows {
            still_affordable
        } else {
            let columns_left = spare.saturating_sub(cuts + affordable) as f64 + still_affordable;
            (rows - cuts) as f64 * columns_left
        };
        steps += spaces * (entries + STEPS_TO_ENTER);
    }
    choose(rank, rows) * steps * STEP_COST
}

/// The round for combinations of `rows` rows of one information set.
pub(super) struct Zeros<'a, F: Arithmetic> {
    pub field: &'a F,
    pub set: &'a InformationSet<F>,
    pub rows: usize,
}

impl<F: Arithmetic> Round for Zeros<'_, F> {
    fn subsets(&self) -> Subsets {
        Subsets {
            items: self.set.rank(),
            size: self.rows,
        }
    }

    fn find(&self, heaviest: usize, task: &mut Task) -> Flow {
        let Some(affordable) = heaviest.checked_sub(self.rows) else {
            return ControlFlow::Continue(());
        };
        let mut walk = Walk {
            round: self,
            task,
            rows: Vec::new(),
            zeros: Vec::new(),
        };
        walk.choose_rows(&mut vec![Vec::new(); self.rows], affordable)
    }
}

/// The choices that lead to the present space.
struct Walk<'a, 'b, F: Arithmetic> {
    round: &'a Zeros<'a, F>,
    task: &'a mut Task<'b>,
    rows: Vec<usize>,
    zeros: Vec<usize>,
}

impl<F: Arithmetic> Walk<'_, '_, F> {
    /// Goes through the task's sets of rows, with their redundancy in `bases[0]`.
    fn choose_rows(&mut self, bases: &mut [Vec<F::Element>], affordable: usize) -> Flow {
        if self.rows.len() == self.round.rows {
            return self.cut(bases, affordable);
        }
        let length = bases[0].len();
        for row in self.task.choices(&self.rows) {
            self.rows.push(row);
            bases[0].extend(self.round.set.row(row));
            self.choose_rows(bases, affordable)?;
            bases[0].truncate(length);
            self.rows.pop();
        }
        ControlFlow::Continue(())
    }

    /// Looks for a word with at most `affordable` nonzero entries in the columns that are left.
    ///
    /// `bases[0]` holds a basis of the space on those columns, vector after vector. The rest of
    /// `bases` is room for the smaller spaces, so its length is the dimension.
    fn cut(&mut self, bases: &mut [Vec<F::Element>], mut affordable: usize) -> Flow {
        let dimension = bases.len();
        let (basis, smaller) = bases.split_first_mut().expect("a dimension");
        self.task.spend(basis.len() + 1)?;
        if dimension == 1 {
            return self.found_if(weight::<F>(basis) <= affordable);
        }
        let width = basis.len() / dimension;
        // The columns that earlier cuts have left behind.
        let passed = self.round.set.spare() - width;
        for column in 0..width {
            let is_pivot = |&vector: &usize| basis[vector * width + column] != F::ZERO;
            let Some(pivot) = (0..dimension).find(is_pivot) else {
                continue;
            };
            self.zeros.push(passed + column);
            if dimension == 2 {
                let (first, second) = basis.split_at(width);
                self.task.spend(affordable)?;
                self.weigh(&first[column..], &second[column..], affordable)?;
            } else {
                self.eliminate(basis, width, pivot, column, &mut smaller[0]);
                self.cut(smaller, affordable)?;
            }
            self.zeros.pop();
            // Any further word is nonzero in this column.
            if affordable == 0 {
                return ControlFlow::Continue(());
            }
            affordable -= 1;
        }
        // Every column was afforded, so any word of this space will do.
        self.found_if(true)
    }

    /// Writes a basis of the words that are zero at `column`, on the columns after it.
    fn eliminate(
        &self,
        basis: &[F::Element],
        width: usize,
        pivot: usize,
        column: usize,
        smaller: &mut Vec<F::Element>,
    ) {
        let pivot_vector = &basis[pivot * width..][..width];
        smaller.clear();
        for (place, vector) in basis.chunks_exact(width).enumerate() {
            if place != pivot {
                self.round.field.extend_with_difference(
                    smaller,
                    (pivot_vector[column], &vector[column + 1..]),
                    (vector[column], &pivot_vector[column + 1..]),
                );
            }
        }
    }

    /// Weighs the combination of two vectors that begins with zero. Most of the time is spent
    /// here, and most words are too heavy after a few entries, so the word is not written down.
    fn weigh(&self, first: &[F::Element], second: &[F::Element], affordable: usize) -> Flow {
        let mut weight = 0;
        for (&a, &b) in first[1..].iter().zip(&second[1..]) {
            weight += usize::from(self.round.field.cross(first[0], b, second[0], a) != F::ZERO);
            if weight > affordable {
                return ControlFlow::Continue(());
            }
        }
        self.found_if(true)
    }

    fn found_if(&self, is_light: bool) -> Flow {
        if !is_light {
            return ControlFlow::Continue(());
        }
        ControlFlow::Break(Stop::Found(Clue {
            rows: self.rows.clone(),
            zeros: self.zeros.clone(),
        }))
    }
}

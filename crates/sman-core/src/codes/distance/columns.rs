//! A round over any field: t dependent columns of the parity-check matrix.
//!
//! A codeword is a dependency among the columns where it is not zero. The walk chooses t - 2
//! columns, and reduces all later ones modulo those. Any two of them that are then parallel
//! complete a dependent set, and a hash table finds such a pair without trying each. So a round
//! looks at C(n, t - 1) reduced columns. It relies on any t - 1 columns being independent.

use std::{collections::HashMap, ops::ControlFlow};

use gf::Arithmetic;

use super::{
    information::{Clue, InformationSet},
    round::{Flow, Round, Stop, Subsets, Task},
};
use crate::base::count::choose;

/// Rough costs in nanoseconds: for each table, each column in it, and each entry of that column.
const TABLE_COST: f64 = 200.0;
const COLUMN_COST: f64 = 25.0;
const ENTRY_COST: f64 = 5.0;

/// The nanoseconds that a round for `size` columns takes.
pub(super) fn cost(length: usize, spare: usize, size: usize) -> f64 {
    let entries = (spare + 2).saturating_sub(size) as f64;
    let each_column = COLUMN_COST + entries * ENTRY_COST;
    choose(length, size - 2) * TABLE_COST + choose(length, size - 1) * each_column
}

/// The parity-check matrix of an information set, up to signs, which change no dependency.
pub(super) struct Columns<'a, F: Arithmetic> {
    field: &'a F,
    /// The columns, one after the other: the rows of the redundancy, and then unit vectors.
    entries: Vec<F::Element>,
    rank: usize,
    spare: usize,
    size: usize,
}

impl<'a, F: Arithmetic> Columns<'a, F> {
    /// The round for `size` columns, from 2 to n - k. No codeword may be lighter than that.
    pub(super) fn new(field: &'a F, set: &InformationSet<F>, size: usize) -> Self {
        let (rank, spare) = (set.rank(), set.spare());
        let mut entries = Vec::new();
        for row in 0..rank {
            entries.extend(set.row(row));
        }
        entries.resize((rank + spare) * spare, F::ZERO);
        for other in 0..spare {
            entries[(rank + other) * spare + other] = field.one();
        }
        Self {
            field,
            entries,
            rank,
            spare,
            size,
        }
    }

    /// `later` holds the columns after those `chosen`, reduced modulo them.
    fn extend(&self, chosen: &mut Vec<usize>, later: &[F::Element], task: &mut Task) -> Flow {
        let height = self.spare - chosen.len();
        let first = chosen.last().map_or(0, |last| last + 1);
        task.spend(later.len())?;
        if chosen.len() + 2 == self.size {
            let Some((a, b)) = self.parallel_pair(later, height) else {
                return ControlFlow::Continue(());
            };
            chosen.extend([first + a, first + b]);
            return ControlFlow::Break(Stop::Found(self.clue(chosen)));
        }
        let mut reduced = Vec::with_capacity(later.len());
        for column in task.choices(chosen) {
            let (pivot_column, rest) = later[(column - first) * height..].split_at(height);
            self.reduce(rest, pivot_column, &mut reduced);
            chosen.push(column);
            self.extend(chosen, &reduced, task)?;
            chosen.pop();
        }
        ControlFlow::Continue(())
    }

    /// Clears one coordinate of each column with a multiple of `by`, and leaves it out.
    fn reduce(&self, columns: &[F::Element], by: &[F::Element], reduced: &mut Vec<F::Element>) {
        let (field, pivot) = (self.field, leading_place::<F>(by));
        reduced.clear();
        for column in columns.chunks_exact(by.len()) {
            for place in (0..by.len()).filter(|&place| place != pivot) {
                reduced.push(field.cross(by[pivot], column[place], column[pivot], by[place]));
            }
        }
    }

    /// The places of two columns that are multiples of each other.
    fn parallel_pair(&self, columns: &[F::Element], height: usize) -> Option<(usize, usize)> {
        let leading = |column: &[F::Element]| column[leading_place::<F>(column)];
        let leaders: Vec<F::Element> = columns.chunks_exact(height).map(leading).collect();
        let mut scaled = columns.to_vec();
        let mut seen = HashMap::with_capacity(leaders.len());
        let with_inverses = scaled.chunks_exact_mut(height).zip(self.inverses(&leaders));
        for (place, (column, inverse)) in with_inverses.enumerate() {
            self.field.scale(column, inverse);
            if let Some(earlier) = seen.insert(&*column, place) {
                return Some((earlier, place));
            }
        }
        None
    }

    /// The inverses of nonzero elements, for the price of one (Montgomery's trick). The inverse of
    /// an element is the product of those before it, over the product of those up to it.
    fn inverses(&self, elements: &[F::Element]) -> Vec<F::Element> {
        let field = self.field;
        let mut results = Vec::with_capacity(elements.len());
        let mut product = field.one();
        for &element in elements {
            results.push(product);
            product = field.mul(product, element);
        }
        let mut inverse = field.inv(product).expect("no element is zero");
        for (result, &element) in results.iter_mut().zip(elements).rev() {
            *result = field.mul(*result, inverse);
            inverse = field.mul(inverse, element);
        }
        results
    }

    /// The codeword that is zero outside these columns.
    fn clue(&self, dependent: &[usize]) -> Clue {
        let rows = (0..self.rank).filter(|row| dependent.contains(row));
        let zeros = (0..self.spare).filter(|other| !dependent.contains(&(self.rank + other)));
        Clue {
            rows: rows.collect(),
            zeros: zeros.collect(),
        }
    }
}

impl<F: Arithmetic> Round for Columns<'_, F> {
    fn subsets(&self) -> Subsets {
        Subsets {
            items: self.rank + self.spare - 2,
            size: self.size - 2,
        }
    }

    fn find(&self, heaviest: usize, task: &mut Task) -> Flow {
        if heaviest < self.size {
            return ControlFlow::Continue(());
        }
        self.extend(&mut Vec::new(), &self.entries, task)
    }
}

fn leading_place<F: Arithmetic>(column: &[F::Element]) -> usize {
    let place = column.iter().position(|&entry| entry != F::ZERO);
    place.expect("fewer columns than the lower bound are independent")
}

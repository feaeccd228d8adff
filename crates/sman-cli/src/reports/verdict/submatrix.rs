//! A flaw of `[I | A]`, in the terms of someone who designed A.
//!
//! k dependent columns of `[I | A]` are a singular submatrix of A, on the rows whose unit columns
//! they lack. On those rows the unit columns are zero, so A's own columns are dependent there.

use serde::Serialize;
use sman_core::{AnyField, Flaw, Natural};

use super::flaw::{Element, sum_of_terms};
use crate::{
    reports::numbers::{Position, indices},
    terminal::text::{self, numbered},
};

#[derive(Serialize)]
pub struct Submatrix {
    rows: Vec<Position>,
    columns: Vec<Position>,
    /// The combination of its columns that is zero, such as `3*c1 - c4`.
    #[serde(skip)]
    combination: String,
}

impl Submatrix {
    /// A has `k` rows.
    pub fn of<E: Element>(field: &AnyField, k: usize, dependency: &Flaw<E>) -> Self {
        let rows = (0..k).filter(|row| !dependency.relays.contains(row));
        let mut columns = Vec::new();
        let mut factors: Vec<Natural> = Vec::new();
        for (relay, factor) in dependency.relays.iter().zip(&dependency.combination) {
            if let Some(column) = relay.checked_sub(k) {
                columns.push(column);
                factors.push(factor.entry().value().clone());
            }
        }
        let symbols = columns.iter().map(|column| format!("c{}", column + 1));
        let factors = text::up_to_scale(field, &factors);
        Self {
            rows: rows.map(Position).collect(),
            combination: sum_of_terms(factors.into_iter().zip(symbols)),
            columns: columns.into_iter().map(Position).collect(),
        }
    }

    pub fn words(&self) -> String {
        let rows = numbered("row", &indices(&self.rows));
        let columns = numbered("column", &indices(&self.columns));
        if self.rows.len() == 1 {
            return format!("the entry in {rows}, {columns} is 0: a singular submatrix of size 1");
        }
        format!(
            "{rows} and {columns} form a singular submatrix: on those rows, {} = 0",
            self.combination
        )
    }
}

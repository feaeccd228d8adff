//! A flaw of `[I | A]`, in the terms of someone who designed A: a singular submatrix.

use serde::Serialize;
use sman_core::{AnyField, Flaw, Natural};

use super::flaw::{Element, sum_of_terms};
use crate::{
    reports::numbers::{Position, indices, positions},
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
        let mut columns = Vec::new();
        let mut factors: Vec<Natural> = Vec::new();
        for (column, factor) in dependency.singular_columns(k) {
            columns.push(column);
            factors.push(factor.entry().value().clone());
        }
        let symbols = columns.iter().map(|column| format!("c{}", column + 1));
        let factors = text::up_to_scale(field, &factors);
        Self {
            rows: positions(&dependency.singular_rows(k)),
            combination: sum_of_terms(factors.into_iter().zip(symbols)),
            columns: positions(&columns),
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

//! Telling a source that gave two versions of its data from relays that lie.
//!
//! If some of a row's relays got another version, then at every symbol the errors are a multiple of
//! that part of the row. So the syndromes all have one direction, and it is the direction of the
//! syndromes of that part.

use gf::Field;
use itertools::Itertools;
use ndarray::{ArrayView1, ArrayView2};

use super::correct::Corrector;

/// The wrong symbols that are examined, at most and at least.
const MOST_SYMBOLS: usize = 64;
const FEWEST_SYMBOLS: usize = 4;

/// The most relays of one source whose splits into two groups are all tried.
const MAX_SPLIT_RELAYS: usize = 14;

/// The rows of which one part explains all the errors.
pub(super) fn rows_that_explain(
    corrector: &Corrector,
    buffers: &[&[u8]],
    rows: ArrayView2<u64>,
) -> Vec<usize> {
    let field = corrector.layout.carrier();
    let seen = corrector.symptoms(buffers, MOST_SYMBOLS);
    if seen.len() < FEWEST_SYMBOLS || !seen.iter().all(|other| is_multiple(field, other, &seen[0]))
    {
        return Vec::new();
    }
    let checks = corrector.checks.matrix();
    let explains = |row| has_part_along(field, row, checks.view(), &seen[0]);
    rows.outer_iter().positions(explains).collect()
}

fn has_part_along(
    field: &Field,
    row: ArrayView1<u64>,
    checks: ArrayView2<u64>,
    direction: &[u64],
) -> bool {
    let heard = row.iter().positions(|&entry| entry != 0).collect_vec();
    let mut sum = vec![0; direction.len()];
    // Gray's code visits each subset by one change, and adding twice takes away.
    for step in 1..1usize << heard.len().min(MAX_SPLIT_RELAYS) {
        let place = heard[step.trailing_zeros() as usize];
        field.add_scaled(&mut sum, row[place], &checks.row(place).to_vec());
        if is_multiple(field, &sum, direction) {
            return true;
        }
    }
    false
}

/// Whether `vector` is a nonzero multiple of `direction`.
fn is_multiple(field: &Field, vector: &[u64], direction: &[u64]) -> bool {
    let Some(lead) = direction.iter().position(|&entry| entry != 0) else {
        return false;
    };
    let agrees = |(&a, &b)| field.mul(a, direction[lead]) == field.mul(b, vector[lead]);
    vector[lead] != 0 && vector.iter().zip(direction).all(agrees)
}

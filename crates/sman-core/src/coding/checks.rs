//! Locating wrong symbols in a word of a Reed-Solomon code.
//!
//! The symbols are the values of a polynomial of degree below D. So the m that arrive have m - D
//! syndromes, which are zero unless some are wrong. The syndromes are power sums of the wrong
//! symbols' points, and the Berlekamp-Massey algorithm finds the polynomial with those roots.

use gf::{Field, Polynomial};
use itertools::Itertools;
use ndarray::Array2;

/// The parity checks of the Reed-Solomon code of some dimension on some points.
#[derive(Debug)]
pub(super) struct ParityChecks {
    field: Field,
    pub points: Vec<u64>,
    /// For each point, 1 over the product of its differences from the others.
    pub weights: Vec<u64>,
    /// m - D, or 0 if that is negative.
    pub count: usize,
}

/// By how much one symbol is wrong.
#[derive(Clone, Copy, Debug)]
pub(super) struct WrongSymbol {
    /// Its place among the points.
    pub place: usize,
    pub error: u64,
}

impl ParityChecks {
    /// The points must be distinct.
    pub(super) fn new(field: &Field, points: Vec<u64>, dimension: usize) -> Self {
        let mut weights = Vec::new();
        for &point in &points {
            let mut product = 1;
            for &other in points.iter().filter(|&&other| other != point) {
                product = field.mul(product, field.sub(point, other));
            }
            weights.push(field.inv(product).expect("distinct points"));
        }
        Self {
            field: field.clone(),
            weights,
            count: points.len().saturating_sub(dimension),
            points,
        }
    }

    /// A row for each point: its weight times its first `count` powers.
    pub(super) fn matrix(&self) -> Array2<u64> {
        let mut matrix = Array2::zeros((self.points.len(), self.count));
        for (place, row) in matrix.outer_iter_mut().enumerate() {
            let mut power = self.weights[place];
            for entry in row {
                *entry = power;
                power = self.field.mul(power, self.points[place]);
            }
        }
        matrix
    }

    pub(super) fn syndromes(&self, symbols: &[u64]) -> Vec<u64> {
        let matrix = self.matrix();
        let columns = matrix.columns().into_iter();
        columns
            .map(|column| self.field.dot(&column.to_vec(), symbols))
            .collect()
    }

    /// The at most `count / 2` errors that give these syndromes, if any do. It takes
    /// O(m count) multiplications.
    pub(super) fn errors(&self, syndromes: &[u64]) -> Option<Vec<WrongSymbol>> {
        let locator = shortest_recurrence(&self.field, syndromes);
        let degree = locator.degree()?;
        let values = locator.evaluate_all(&self.field, &self.points);
        let places: Vec<usize> = values.iter().positions(|&value| value == 0).collect();
        if 2 * degree > self.count || places.len() != degree {
            return None;
        }
        let error_at = |place| self.error_at(place, &locator, &syndromes[..degree]);
        places.into_iter().map(error_at).collect()
    }

    /// The locator without this root picks this error alone out of the power sums.
    fn error_at(
        &self,
        place: usize,
        locator: &Polynomial,
        syndromes: &[u64],
    ) -> Option<WrongSymbol> {
        let (field, point) = (&self.field, self.points[place]);
        let (others, _) = locator.div_rem(field, &Polynomial::from_roots(field, [point]))?;
        let scale = field.mul(others.evaluate(field, point), self.weights[place]);
        let error = field.div(field.dot(others.coefficients(), syndromes), scale)?;
        Some(WrongSymbol { place, error })
    }
}

/// Berlekamp-Massey: the monic characteristic polynomial of the shortest linear recurrence.
fn shortest_recurrence(field: &Field, sequence: &[u64]) -> Polynomial {
    let mut current = vec![0; sequence.len() + 1];
    current[0] = 1;
    let mut length = 0;
    // The recurrence before the length last grew, by how much it missed, and how long ago that was.
    let (mut previous, mut previous_miss, mut shift) = (current.clone(), 1, 1);
    for step in 0..sequence.len() {
        let mut miss = 0;
        for lag in 0..=length {
            miss = field.add(miss, field.mul(current[lag], sequence[step - lag]));
        }
        if miss == 0 {
            shift += 1;
            continue;
        }
        let before = current.clone();
        let factor = field.neg(field.div(miss, previous_miss).expect("a nonzero miss"));
        let kept = previous.len() - shift;
        field.add_scaled(&mut current[shift..], factor, &previous[..kept]);
        if 2 * length <= step {
            length = step + 1 - length;
            (previous, previous_miss, shift) = (before, miss, 0);
        }
        shift += 1;
    }
    Polynomial::new(current[..=length].iter().rev().copied().collect())
}

//! Locating wrong symbols in a word of a Reed-Solomon code.
//!
//! The symbols are the values of a polynomial of degree below D. So the m that arrive have m - D
//! syndromes, which are zero unless some are wrong. The syndromes are power sums of the wrong
//! symbols' points, and the Berlekamp-Massey algorithm finds the polynomial with those roots.
//! Forney's formula then gives each error as a quotient of two more polynomials.

use std::{iter, mem};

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

/// The errors of one word. Its wrong points are the roots of the locator, and the error at each
/// is the evaluator over the derivative and over the point's weight.
pub(super) struct KeyPolynomials {
    pub locator: Polynomial,
    pub derivative: Polynomial,
    pub evaluator: Polynomial,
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

    /// The most errors that can be corrected.
    pub(super) fn radius(&self) -> usize {
        self.count / 2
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

    /// The errors within the radius that give these syndromes, if any do. It takes O(m count)
    /// multiplications.
    pub(super) fn errors(&self, syndromes: &[u64]) -> Option<Vec<WrongSymbol>> {
        let (field, key) = (&self.field, self.key_polynomials(syndromes)?);
        let values = key.locator.evaluate_all(field, &self.points);
        let places: Vec<usize> = values.iter().positions(|&value| value == 0).collect();
        if Some(places.len()) != key.locator.degree() {
            return None;
        }
        let error_at = |place: usize| {
            let point = self.points[place];
            let scale = field.mul(key.derivative.evaluate(field, point), self.weights[place]);
            let error = field.div(key.evaluator.evaluate(field, point), scale)?;
            Some(WrongSymbol { place, error })
        };
        places.into_iter().map(error_at).collect()
    }

    /// Forney's polynomials, after "On decoding BCH codes" (1965).
    ///
    /// `None` if the locator's degree is past the radius. Its roots need not be points.
    pub(super) fn key_polynomials(&self, syndromes: &[u64]) -> Option<KeyPolynomials> {
        let field = &self.field;
        let locator = shortest_recurrence(field, syndromes);
        let degree = locator.len() - 1;
        if degree > self.radius() {
            return None;
        }
        let (mut derivative, mut evaluator) = (Vec::new(), Vec::new());
        // The exponent as an element of the field.
        let mut multiple = 0;
        for exponent in 1..=degree {
            multiple = field.add(multiple, 1);
            derivative.push(field.mul(multiple, locator[exponent]));
            // The locator times the sum of syndrome i over x^(i+1), without the negative powers.
            let higher = &locator[exponent..];
            evaluator.push(field.dot(higher, &syndromes[..higher.len()]));
        }
        Some(KeyPolynomials {
            locator: Polynomial::new(locator),
            derivative: Polynomial::new(derivative),
            evaluator: Polynomial::new(evaluator),
        })
    }
}

/// A recurrence that held up to some step, and missed there.
struct Failed {
    coefficients: Vec<u64>,
    miss: u64,
    /// The step after that.
    since: usize,
}

/// A multiple of the characteristic polynomial of the shortest linear recurrence, the constant
/// first, in O(n^2) multiplications for n terms.
///
/// The source is Massey, "Shift-register synthesis and BCH decoding" (1969). This form scales where
/// that one divides, since an inverse is slow in large fields.
fn shortest_recurrence(field: &Field, sequence: &[u64]) -> Vec<u64> {
    let room = || Vec::with_capacity(sequence.len() + 1);
    let (mut current, mut next, mut laid) = (room(), room(), room());
    current.push(1);
    // The recurrence before the length last grew.
    let mut previous = Failed {
        coefficients: vec![1],
        miss: 1,
        since: 0,
    };
    for step in 0..sequence.len() {
        let length = current.len() - 1;
        let miss = field.dot(&current, &sequence[step - length..=step]);
        if miss == 0 {
            continue;
        }
        let growth = (step + 1).saturating_sub(2 * length);
        current.splice(..0, iter::repeat_n(0, growth));

        // The previous recurrence is laid where it missed, so that the two misses cancel.
        let end = current.len() - (step + 1 - previous.since);
        laid.clear();
        laid.resize(current.len(), 0);
        laid[end - previous.coefficients.len()..end].copy_from_slice(&previous.coefficients);
        next.clear();
        field.extend_with_difference(&mut next, (previous.miss, &current), (miss, &laid));

        if growth > 0 {
            previous.coefficients.clear();
            previous.coefficients.extend(&current[growth..]);
            previous.miss = miss;
            previous.since = step + 1;
        }
        mem::swap(&mut current, &mut next);
    }
    current
}

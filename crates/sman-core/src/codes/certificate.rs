//! The recipe for a matrix, and the checks that make it a proof. `docs/theory.md` has the argument.
//!
//! Row i has a monic polynomial z_i of degree D - b - 1 over a subfield K, zero at the points of
//! the relays that do not hear it. The row is z_i at the points, times x^(i+1) + theta if i < b.
//! With b = 0 and independent rows, any D used relays determine the sources. With k = D rows of
//! which any k - b are independent, the code also has the block level (k - b, b).

use gf::{Field, Polynomial, Subfield, matrix, vanishing_values};
use itertools::Itertools;
use ndarray::{Array2, ArrayView2, ArrayViewMut2, Axis, s};
use rayon::prelude::*;

use super::{
    audit::Prover,
    draw::{Choices, Draw},
    pattern::Pattern,
};
use crate::{
    base::{budget::Budget, count::choose},
    model::{code::Code, network::Network, requirement::BlockLevel},
};

/// The most choices of k - b polynomials that a certificate may ask its reader to check.
pub(super) const MAX_CHOICES: f64 = (1 << 24) as f64;

/// Below this many multiplications, waking the threads costs more than they save.
const PARALLEL_WORK: usize = 1 << 20;

/// The step of the argument that a certificate breaks.
pub(crate) type Broken = &'static str;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Certificate {
    /// D.
    pub dimension: usize,
    /// b.
    pub level: usize,
    /// The degree of K over the prime field.
    pub subfield_degree: u32,
    pub theta: u64,
    /// One for each used relay, as elements of the code's field, like the cofactors.
    pub points: Vec<u64>,
    pub cofactors: Vec<Vec<u64>>,
    /// There only if some verdict is a probability, which holds for a uniform draw alone.
    pub draw: Option<Draw>,
}

/// K, and its place in the code's field.
pub(super) struct Base {
    pub field: Field,
    embedding: Option<Subfield>,
}

impl Base {
    pub(super) fn new(field: &Field, degree: u32) -> Option<Self> {
        if degree == field.degree() {
            return Some(Self {
                field: field.clone(),
                embedding: None,
            });
        }
        let small = Field::binary(degree).ok()?;
        Some(Self {
            embedding: Some(Subfield::new(&small, field).ok()?),
            field: small,
        })
    }

    fn embed(&self, element: u64) -> u64 {
        match &self.embedding {
            Some(embedding) => embedding.embed(element),
            None => element,
        }
    }

    fn embed_all(&self, elements: &[u64]) -> Vec<u64> {
        elements.iter().map(|&small| self.embed(small)).collect()
    }

    /// The element of K that a file's number for an element of `field` is, if it is one.
    fn restrict(&self, field: &Field, number: u64) -> Option<u64> {
        if !field.contains(number) {
            return None;
        }
        match &self.embedding {
            Some(embedding) => embedding.restrict(number),
            None => Some(number),
        }
    }

    fn restrict_all(&self, field: &Field, numbers: &[u64]) -> Option<Vec<u64>> {
        let restrict = |&number| self.restrict(field, number);
        numbers.iter().map(restrict).collect()
    }
}

impl Certificate {
    /// A certificate that may or may not pass.
    pub(super) fn draw(base: &Base, pattern: &Pattern, level: usize, draw: Draw) -> Self {
        let degree = pattern.dimension - level - 1;
        let Choices { points, cofactors } = draw.choices(&base.field, pattern, degree);
        Self {
            dimension: pattern.dimension,
            level,
            subfield_degree: base.field.degree(),
            // x generates the whole field, so it has the highest degree there is over any subfield.
            theta: if level == 0 { 0 } else { 2 },
            points: base.embed_all(&points),
            cofactors: cofactors.iter().map(|row| base.embed_all(row)).collect(),
            draw: draw.is_bound.then_some(draw),
        }
    }

    /// The level among the rows that a valid certificate proves.
    pub(super) fn proves(&self) -> BlockLevel {
        BlockLevel {
            strength: self.dimension - self.level,
            level: self.level,
        }
    }

    /// Checks every step of the argument, and builds the matrix, in O(K D n) multiplications.
    pub(crate) fn build(&self, field: &Field, pattern: &Pattern) -> Result<Code, Broken> {
        let base = Base::new(field, self.subfield_degree)
            .ok_or("its subfield is no subfield of the field")?;
        let code = self.build_over(field, &base, pattern)?;
        if let Some(draw) = self.draw
            && !self.is_drawn_by(draw, field, pattern)
        {
            return Err("its points and cofactors are not those of its draw");
        }
        Ok(code)
    }

    /// As [`Self::build`], with K at hand, and without repeating the draw.
    pub(super) fn build_over(
        &self,
        field: &Field,
        base: &Base,
        pattern: &Pattern,
    ) -> Result<Code, Broken> {
        self.check_shape(pattern)?;
        self.check_theta(field, base)?;
        let choices = self
            .restricted(field, base)
            .ok_or("its points and cofactors are not all in the subfield")?;
        let values = evaluate(&base.field, &pattern.links, &choices);
        if !self.are_independent(&base.field, values.view()) {
            return Err("its polynomials are dependent");
        }
        let mut matrix = values.mapv_into(|value| base.embed(value));
        self.raise_first_rows(field, &mut matrix);
        let code = Code::new(field.clone(), pattern.on_all_relays(matrix));
        Ok(code.expect("the shape of a pattern"))
    }

    /// Multiplies row i by x^(i+1) + theta for i < b, which gives the b highest degrees.
    fn raise_first_rows(&self, field: &Field, matrix: &mut Array2<u64>) {
        for (row, exponent) in matrix.outer_iter_mut().zip(1..=self.level as u128) {
            for (entry, &point) in row.into_iter().zip(&self.points) {
                let factor = field.add(field.pow(point, exponent), self.theta);
                *entry = field.mul(*entry, factor);
            }
        }
    }

    fn check_shape(&self, pattern: &Pattern) -> Result<(), Broken> {
        let (rows, level) = (pattern.rows(), self.level);
        let highest_level = if pattern.is_full() { rows - 1 } else { 0 };
        if level > highest_level || choose(rows, level) > MAX_CHOICES {
            return Err("its level is too high");
        }
        if self.points.len() != pattern.links.relays() || !self.points.iter().all_unique() {
            return Err("it lacks a distinct point for each relay");
        }
        let degree = pattern.dimension - level - 1;
        let due = (0..rows).map(|row| pattern.free_degree(row, degree));
        let given = self.cofactors.iter().map(|cofactor| Some(cofactor.len()));
        if !given.eq(due) {
            return Err("its cofactors do not fit the network");
        }
        Ok(())
    }

    /// Theta has a degree above b over K if none of its first b conjugates is theta again.
    fn check_theta(&self, field: &Field, base: &Base) -> Result<(), Broken> {
        if !field.contains(self.theta) || (self.level == 0 && self.theta != 0) {
            return Err("its theta is out of range");
        }
        let mut conjugate = self.theta;
        for _ in 0..self.level {
            conjugate = field.pow(conjugate, base.field.order());
            if conjugate == self.theta {
                return Err("its theta has too low a degree over the subfield");
            }
        }
        Ok(())
    }

    /// The points and cofactors as elements of K.
    fn restricted(&self, field: &Field, base: &Base) -> Option<Choices> {
        let restrict = |numbers: &Vec<u64>| base.restrict_all(field, numbers);
        Some(Choices {
            points: restrict(&self.points)?,
            cofactors: self.cofactors.iter().map(restrict).collect::<Option<_>>()?,
        })
    }

    /// Whether the polynomials are independent without any b of them.
    fn are_independent(&self, field: &Field, values: ArrayView2<u64>) -> bool {
        // Values at D - b points determine a polynomial of degree below D - b.
        let samples = values.slice(s![.., ..self.dimension - self.level]);
        if self.level == 0 {
            return matrix::rank(field, samples) == values.nrows();
        }
        if self.level == 1 {
            // There must be one dependence, in which all take part.
            let dependences = matrix::null_space(field, samples.t());
            return dependences.nrows() == 1 && dependences.iter().all(|&entry| entry != 0);
        }
        // Any k - b of them are independent if, as columns, they generate an MDS code.
        let columns =
            Code::new(field.clone(), samples.t().to_owned()).expect("k - b rows of k elements");
        Prover::new(&columns, &Budget::unlimited()).is_mds() == Some(true)
    }

    /// Whether the choices are just what `draw` gives from the whole field.
    fn is_drawn_by(&self, draw: Draw, field: &Field, pattern: &Pattern) -> bool {
        let choices = draw.choices(field, pattern, pattern.dimension - 1);
        self.level == 0 && choices.points == self.points && choices.cofactors == self.cofactors
    }
}

/// Each z_i at each point. The rows are shared among the threads if they are many.
fn evaluate(field: &Field, links: &Network, choices: &Choices) -> Array2<u64> {
    let (k, n) = (links.sources(), links.relays());
    let mut values = Array2::zeros((k, n));
    if k * k * n < PARALLEL_WORK {
        evaluate_rows(field, links, choices, 0, values.view_mut());
        return values;
    }
    let share = k.div_ceil(rayon::current_num_threads());
    let parts = values.axis_chunks_iter_mut(Axis(0), share).collect_vec();
    parts.into_par_iter().enumerate().for_each(|(place, part)| {
        evaluate_rows(field, links, choices, place * share, part);
    });
    values
}

/// The rows from `first` on: x - a for the point a of each deaf relay, times the cofactor.
fn evaluate_rows(
    field: &Field,
    links: &Network,
    Choices { points, cofactors }: &Choices,
    first: usize,
    mut values: ArrayViewMut2<u64>,
) {
    let rows = first..first + values.nrows();
    let deaf = rows.clone().map(|row| links.deaf_to(row));
    vanishing_values(field, points, &deaf.collect_vec(), values.view_mut());
    for (mut entries, row) in values.outer_iter_mut().zip(rows) {
        // The cofactors of a trimmed network are 1.
        if cofactors[row].is_empty() {
            continue;
        }
        let heard = links.relays_of(row);
        let at: Vec<u64> = heard.iter().map(|&relay| points[relay]).collect();
        let monic = Polynomial::new([&cofactors[row][..], &[1]].concat());
        for (relay, factor) in heard.into_iter().zip(monic.evaluate_all(field, &at)) {
            entries[relay] = field.mul(entries[relay], factor);
        }
    }
}

//! The recipe for a matrix, and the checks that make it a proof. `docs/theory.md` has the argument.
//!
//! Source i has a monic polynomial z_i of degree k - b - 1 over a subfield K, zero at the points of
//! the relays that do not hear it. Row i is z_i at the points, times x^(i+1) + theta if i < b. If any
//! k - b of the z_i are independent, the code is Reed-Solomon and has the block level (k - b, b).

use gf::{Field, Subfield};
use itertools::Itertools;
use ndarray::{Array2, Axis};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::draw::{Choices, Draw};
use crate::{
    base::{budget::Budget, count::choose},
    codes::audit::Prover,
    model::{code::Code, network::Network, requirement::BlockLevel},
};

/// The most choices of k - b polynomials that a certificate may ask its reader to check.
pub(crate) const MAX_CHOICES: f64 = (1 << 24) as f64;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Certificate {
    /// b.
    pub level: usize,
    /// The degree of K over the prime field.
    pub subfield_degree: u32,
    pub theta: u64,
    /// As elements of the code's field, like the cofactors.
    pub points: Vec<u64>,
    pub cofactors: Vec<Vec<u64>>,
    /// There only if some verdict is a probability, which holds for a uniform draw alone.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub draw: Option<Draw>,
}

/// K, and its place in the code's field.
pub(crate) struct Base {
    pub field: Field,
    embedding: Option<Subfield>,
}

impl Base {
    pub(crate) fn new(field: &Field, degree: u32) -> Option<Self> {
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
        self.embedding
            .as_ref()
            .map_or(element, |embedding| embedding.embed(element))
    }

    fn restrict(&self, field: &Field, elements: &[u64]) -> Option<Vec<u64>> {
        let restrict = |element| {
            self.embedding
                .as_ref()
                .map_or(Some(element), |embedding| embedding.restrict(element))
        };
        elements
            .iter()
            .map(|&element| restrict(element).filter(|_| field.contains(element)))
            .collect()
    }
}

impl Certificate {
    /// A certificate that may or may not pass.
    pub(crate) fn draw(base: &Base, network: &Network, level: usize, draw: Draw) -> Self {
        let Choices { points, cofactors } =
            draw.choices(&base.field, network, network.sources() - level - 1);
        let embed = |elements: Vec<u64>| {
            elements
                .into_iter()
                .map(|element| base.embed(element))
                .collect()
        };
        Self {
            level,
            subfield_degree: base.field.degree(),
            // x generates the whole field, so it has the highest degree there is over any subfield.
            theta: if level == 0 { 0 } else { 2 },
            points: embed(points),
            cofactors: cofactors.into_iter().map(embed).collect(),
            draw: None,
        }
    }

    /// The level that a valid certificate proves, besides MDS.
    pub(crate) fn proves(&self, sources: usize) -> BlockLevel {
        BlockLevel {
            strength: sources - self.level,
            level: self.level,
        }
    }

    /// Whether the choices are just what the named draw gives from the whole field.
    fn is_uniform(&self, field: &Field, network: &Network) -> bool {
        let choices = self
            .draw
            .filter(|_| self.level == 0)
            .map(|draw| draw.choices(field, network, network.sources() - 1));
        choices.is_some_and(|choices| {
            choices.points == self.points && choices.cofactors == self.cofactors
        })
    }

    /// Checks every step of the argument, and builds the matrix. Fails with the step that breaks.
    pub(crate) fn build(&self, field: &Field, network: &Network) -> Result<Code, &'static str> {
        let base = Base::new(field, self.subfield_degree)
            .ok_or("its subfield is no subfield of the field")?;
        let code = self.build_over(field, &base, network)?;
        if self.draw.is_some() && !self.is_uniform(field, network) {
            return Err("its points and cofactors are not those of its draw");
        }
        Ok(code)
    }

    pub(crate) fn build_over(
        &self,
        field: &Field,
        base: &Base,
        network: &Network,
    ) -> Result<Code, &'static str> {
        let (k, n, b) = (network.sources(), network.relays(), self.level);
        let ensure = |holds: bool, reason: &'static str| if holds { Ok(()) } else { Err(reason) };
        ensure(
            b < k && choose(k, b) <= MAX_CHOICES,
            "its level is too high",
        )?;
        ensure(
            self.points.len() == n && self.points.iter().all_unique(),
            "it lacks a distinct point for each relay",
        )?;
        let fits = |(source, cofactor): (usize, &Vec<u64>)| {
            network.deaf_to(source).count_ones(..) + cofactor.len() + b + 1 == k
        };
        ensure(
            self.cofactors.len() == k && self.cofactors.iter().enumerate().all(fits),
            "its cofactors do not fit the network",
        )?;
        ensure(
            field.contains(self.theta) && (b > 0 || self.theta == 0),
            "its theta is out of range",
        )?;
        let mut conjugates = std::iter::successors(Some(self.theta), |&x| {
            Some(field.pow(x, base.field.order()))
        })
        .skip(1)
        .take(b);
        ensure(
            conjugates.all(|conjugate| conjugate != self.theta),
            "its theta has too low a degree over the subfield",
        )?;
        let outside = "its points and cofactors are not all in the subfield";
        let points = base.restrict(field, &self.points).ok_or(outside)?;
        let cofactors: Option<Vec<_>> = self
            .cofactors
            .iter()
            .map(|cofactor| base.restrict(field, cofactor))
            .collect();
        let values = evaluate(&base.field, network, &points, &cofactors.ok_or(outside)?);

        // Values at k - b points determine a polynomial of degree below k - b.
        let samples = values
            .select(Axis(1), &(0..k - b).collect::<Vec<_>>())
            .reversed_axes();
        let samples = Code::new(base.field.clone(), samples).expect("k - b rows of k elements");
        ensure(
            Prover::new(&samples, &Budget::unlimited()).mds().holds() == Some(true),
            "its polynomials are dependent",
        )?;

        let mut matrix = values.mapv_into(|value| base.embed(value));
        for (source, row) in matrix.outer_iter_mut().take(b).enumerate() {
            for (entry, &point) in row.into_iter().zip(&self.points) {
                *entry = field.mul(
                    *entry,
                    field.add(field.pow(point, source as u128 + 1), self.theta),
                );
            }
        }
        Ok(Code::new(field.clone(), matrix).expect("the shape of a network"))
    }
}

/// Each z_i at each point.
fn evaluate(
    field: &Field,
    network: &Network,
    points: &[u64],
    cofactors: &[Vec<u64>],
) -> Array2<u64> {
    let fill = |(source, row): (usize, &mut [u64])| {
        let heard = network.relays_of(source);
        let at: Vec<u64> = heard.iter().map(|&relay| points[relay]).collect();
        let monic = gf::Polynomial::new(cofactors[source].iter().copied().chain([1]).collect());
        let mut values = monic.evaluate_all(field, &at);
        for root in network.deaf_to(source).ones().map(|relay| points[relay]) {
            values
                .iter_mut()
                .zip(&at)
                .for_each(|(value, &point)| *value = field.mul(*value, field.sub(point, root)));
        }
        heard
            .into_iter()
            .zip(values)
            .for_each(|(relay, value)| row[relay] = value);
    };
    let (k, n) = (network.sources(), network.relays());
    let mut values = vec![0; k * n];
    if k * k * n < 1 << 20 {
        values.chunks_mut(n).enumerate().for_each(fill);
    } else {
        values.par_chunks_mut(n).enumerate().for_each(fill);
    }
    Array2::from_shape_vec((k, n), values).expect("k rows of n")
}

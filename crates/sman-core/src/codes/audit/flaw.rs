//! Witnesses against a matrix.

use gf::matrix;
use ndarray::{Array2, Axis};
use serde::{Deserialize, Serialize};

use crate::model::code::Code;

/// A combination of some relays' symbols that should not exist.
///
/// The sum of `combination[t]` times the symbol of `relays[t]` equals the sum of `yields[t]` times
/// `sources[t]`. Against MDS there are k relays and no sources: the columns are dependent.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Flaw {
    /// The columns, ascending.
    pub relays: Vec<usize>,
    /// A coefficient for each relay, not all zero.
    pub combination: Vec<u64>,
    /// The sources that remain in the combination, ascending.
    pub sources: Vec<usize>,
    /// A nonzero coefficient for each of those sources.
    pub yields: Vec<u64>,
}

impl Flaw {
    /// A dependency among `relays`, if there is one.
    pub(super) fn dependency(code: &Code, mut relays: Vec<usize>) -> Option<Self> {
        relays.sort_unstable();
        let null = matrix::null_space(code.field(), code.matrix().select(Axis(1), &relays).view());
        let combination = null
            .outer_iter()
            .min_by_key(|row| row.iter().filter(|&&entry| entry != 0).count())?
            .to_vec();
        Some(Self {
            relays,
            combination,
            sources: Vec::new(),
            yields: Vec::new(),
        })
    }

    /// A combination of `relays` in which some of `hidden` remain and no other source, if there is one.
    pub(super) fn leak(code: &Code, mut relays: Vec<usize>, hidden: &[usize]) -> Option<Self> {
        relays.sort_unstable();
        let others: Vec<usize> = (0..code.sources())
            .filter(|source| !hidden.contains(source))
            .collect();
        let tapped = code.matrix().select(Axis(1), &relays);
        let null = matrix::null_space(code.field(), tapped.select(Axis(0), &others).view());
        null.outer_iter()
            .find_map(|combination| Self::combine(code, &relays, &combination.to_vec()))
    }

    /// What a combination yields, unless that is nothing. Relays with coefficient zero are left out.
    pub(super) fn combine(code: &Code, relays: &[usize], combination: &[u64]) -> Option<Self> {
        let (relays, combination): (Vec<usize>, Vec<u64>) = relays
            .iter()
            .zip(combination)
            .filter(|(_, coefficient)| **coefficient != 0)
            .unzip();
        let tapped: Array2<u64> = code.matrix().select(Axis(1), &relays);
        let sums = tapped
            .outer_iter()
            .map(|row| code.field().dot(&row.to_vec(), &combination));
        let (sources, yields): (Vec<usize>, Vec<u64>) =
            sums.enumerate().filter(|&(_, sum)| sum != 0).unzip();
        (!sources.is_empty()).then_some(Self {
            relays,
            combination,
            sources,
            yields,
        })
    }
}

//! What one given set of links gives away.
//!
//! The tapped columns span the combinations of sources that the eavesdropper knows. The smallest
//! group about which anything is learnt is the support of the lightest nonzero one.

use gf::{Field, matrix};
use itertools::Itertools;
use ndarray::{Array2, Axis, concatenate, s};

use super::Flaw;
use crate::{
    base::budget::Budget,
    model::code::{Code, CodeError},
};

/// What an eavesdropper learns, if the sources are independent and uniformly random.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tap {
    /// The links tapped, ascending and without repeats.
    pub relays: Vec<usize>,
    /// How many symbols' worth of information they carry.
    pub rank: usize,
    /// For each source given away whole, the combination that equals it.
    pub exposed: Vec<Flaw>,
    /// A combination of the fewest sources found; `None` if the links carry nothing.
    pub smallest: Option<Flaw>,
    /// Nothing is learnt about any group of this many sources.
    pub hidden: usize,
}

impl Tap {
    /// One less than the size of the smallest group about which anything is learnt, or k if there is
    /// none. `None` if time ran out before `smallest` was proved the smallest.
    pub fn level(&self) -> Option<usize> {
        self.smallest
            .as_ref()
            .is_none_or(|flaw| flaw.sources.len() == self.hidden + 1)
            .then_some(self.hidden)
    }
}

/// Says what the links of `relays` give away. The exposed sources take polynomial time; the
/// smallest group is NP-hard to find, and is searched for within the budget.
///
/// ```
/// use sman_core::{Budget, Code, Field, eavesdrop, ndarray::array};
///
/// let systematic = Code::new(Field::prime(7)?, array![[1, 0, 1], [0, 1, 1]])?;
/// assert_eq!(eavesdrop(&systematic, &[0], &Budget::unlimited())?.exposed[0].sources, [0]);
/// assert_eq!(eavesdrop(&systematic, &[2], &Budget::unlimited())?.level(), Some(1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn eavesdrop(code: &Code, relays: &[usize], budget: &Budget) -> Result<Tap, CodeError> {
    if let Some(&relay) = relays.iter().find(|&&relay| relay >= code.relays()) {
        return Err(CodeError::NoSuchRelay {
            relay,
            relays: code.relays(),
        });
    }
    let span = Span::new(
        code,
        relays.iter().copied().sorted_unstable().dedup().collect(),
    );
    let exposed = (0..span.rank())
        .filter(|&row| span.weight(row) == 1)
        .filter_map(|row| span.row_flaw(row))
        .collect();
    let mut smallest = span.lightest_row();
    let size = |flaw: &Option<Flaw>| {
        flaw.as_ref()
            .map_or(code.sources() + 1, |flaw| flaw.sources.len())
    };
    // The reduced rows show every combination of one source.
    let mut hidden = if span.rank() == 0 {
        code.sources()
    } else {
        usize::from(size(&smallest) > 1)
    };
    while hidden + 1 < size(&smallest) {
        budget.report("groups of sources", hidden as f64 / size(&smallest) as f64);
        match span.leak_of(hidden + 1, budget) {
            Ok(None) => hidden += 1,
            Ok(found) => smallest = found,
            Err(OutOfTime) => break,
        }
    }
    Ok(Tap {
        rank: span.rank(),
        relays: span.relays,
        exposed,
        smallest,
        hidden,
    })
}

pub(super) struct OutOfTime;

/// The known combinations of sources, in reduced echelon form.
pub(super) struct Span<'a> {
    code: &'a Code,
    relays: Vec<usize>,
    /// For each row, its entries on the sources that hold no pivot.
    tails: Array2<u64>,
    /// For each row, the combination of relays that gives it.
    recipes: Array2<u64>,
}

impl<'a> Span<'a> {
    pub(super) fn new(code: &'a Code, relays: Vec<usize>) -> Self {
        let k = code.sources();
        let tapped = code.matrix().select(Axis(1), &relays);
        let tracked = concatenate![Axis(1), tapped.t(), Array2::eye(relays.len())];
        let echelon = matrix::echelon(code.field(), tracked.view());
        let rank = echelon.pivots.partition_point(|&pivot| pivot < k);
        let free: Vec<usize> = echelon
            .free_columns()
            .into_iter()
            .filter(|&source| source < k)
            .collect();
        let rows = echelon.rows.slice(s![..rank, ..]);
        Self {
            code,
            relays,
            tails: rows.select(Axis(1), &free),
            recipes: rows.slice(s![.., k..]).to_owned(),
        }
    }

    fn rank(&self) -> usize {
        self.tails.nrows()
    }

    fn weight(&self, row: usize) -> usize {
        1 + self
            .tails
            .row(row)
            .iter()
            .filter(|&&entry| entry != 0)
            .count()
    }

    fn row_flaw(&self, row: usize) -> Option<Flaw> {
        Flaw::combine(self.code, &self.relays, &self.recipes.row(row).to_vec())
    }

    pub(super) fn lightest_row(&self) -> Option<Flaw> {
        self.row_flaw((0..self.rank()).min_by_key(|&row| self.weight(row))?)
    }

    /// A combination of at most `most` sources. One of t rows has t sources on the pivots, so its
    /// tail may have `most - t` more.
    pub(super) fn leak_of(&self, most: usize, budget: &Budget) -> Result<Option<Flaw>, OutOfTime> {
        let (field, length) = (self.code.field(), self.tails.ncols());
        for rows in
            (1..=most.min(self.rank())).flat_map(|count| (0..self.rank()).combinations(count))
        {
            let tracked = |(place, &row): (usize, &usize)| {
                self.tails
                    .row(row)
                    .into_iter()
                    .copied()
                    .chain((0..rows.len()).map(|other| u64::from(other == place)))
                    .collect()
            };
            let basis: Vec<Vec<u64>> = rows.iter().enumerate().map(tracked).collect();
            if let Some(word) = light_word(field, &basis, 0..length, most - rows.len(), budget)? {
                let mut recipe = vec![0; self.relays.len()];
                for (&row, &factor) in rows.iter().zip(&word[length..]) {
                    field.add_scaled(&mut recipe, factor, &self.recipes.row(row).to_vec());
                }
                return Ok(Flaw::combine(self.code, &self.relays, &recipe));
            }
        }
        Ok(None)
    }
}

/// A nonzero combination of `basis` with at most `allowed` nonzero entries in `places`. At each
/// place it is either made zero, at the cost of a dimension, or counted.
fn light_word(
    field: &Field,
    basis: &[Vec<u64>],
    places: std::ops::Range<usize>,
    allowed: usize,
    budget: &Budget,
) -> Result<Option<Vec<u64>>, OutOfTime> {
    if let [word] = basis {
        return Ok(places
            .filter(|&place| word[place] != 0)
            .nth(allowed)
            .is_none()
            .then(|| word.clone()));
    }
    if budget.is_spent() {
        return Err(OutOfTime);
    }
    let pivots = places
        .clone()
        .filter_map(|place| Some((place, basis.iter().position(|word| word[place] != 0)?)));
    for (counted, (place, pivot)) in pivots.enumerate() {
        let cleared = |word: &Vec<u64>| {
            let mut cleared = Vec::with_capacity(word.len());
            field.extend_with_difference(
                &mut cleared,
                (basis[pivot][place], word),
                (word[place], &basis[pivot]),
            );
            cleared
        };
        let rest: Vec<Vec<u64>> = basis[..pivot]
            .iter()
            .chain(&basis[pivot + 1..])
            .map(cleared)
            .collect();
        let found = light_word(
            field,
            &rest,
            place + 1..places.end,
            allowed - counted,
            budget,
        )?;
        if found.is_some() || counted == allowed {
            return Ok(found);
        }
    }
    Ok(basis.first().cloned())
}

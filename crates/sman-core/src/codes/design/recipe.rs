//! The ways to build a code in one field, and their odds.
//!
//! The odds only decide what is worth trying, and how often. No verdict rests on them.

use std::ops::RangeInclusive;

use gf::Field;

use crate::{
    base::count::choose,
    codes::{
        audit::effort,
        certificate::MAX_CHOICES,
        odds::{EXHAUSTIVE_EFFORT, failure_bound},
    },
    model::requirement::BlockLevel,
};

/// The multiplications that the draws of one recipe may take together.
const DRAWING_EFFORT: f64 = 1e9;

/// The multiplications that even the smallest draw is counted as.
const LEAST_DRAW_COST: f64 = 1e5;

/// The draws that a recipe can afford, however costly or cheap they are.
const AFFORDABLE_DRAWS: RangeInclusive<f64> = 24.0..=5000.0;

/// A recipe stops after the draws of which this many are expected to pass.
const ENOUGH_PASSES: f64 = 40.0;

/// A size, and the levels to reach at that size.
pub(super) struct Goal {
    pub sources: usize,
    pub relays: usize,
    pub levels: Vec<BlockLevel>,
    /// The values of b for which the network has the level (k - b, b), highest first.
    pub certifiable: Vec<usize>,
}

/// How much of the requirement is proved, and how; the strongest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Assurance {
    /// The certificate implies every level.
    Certified,
    /// The other levels are checked by their minors.
    Enumerated,
    /// Some level has only a probability.
    Probable,
}

/// How much hope a recipe needs to be tried.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Hope {
    /// There are other fields to go on to.
    Likely,
    /// The user has chosen the field, so even a recipe that will probably fail is tried.
    Any,
}

/// Which certificates to draw, and how many.
pub(super) struct Recipe {
    pub field: Field,
    /// Of the subfield from which the points and the cofactors are drawn.
    pub subfield_degree: u32,
    /// The certificate's b: it proves the level (k - b, b).
    pub level: usize,
    pub assurance: Assurance,
    pub attempts: u64,
}

impl Goal {
    /// The recipes worth trying in `field`.
    pub(super) fn recipes(&self, field: &Field, hope: Hope) -> Vec<Recipe> {
        let degrees = subfield_degrees(field);
        let mut recipes = Vec::new();
        for &level in &self.certifiable {
            for &degree in &degrees {
                recipes.extend(self.recipe(field, degree, level, hope));
            }
        }
        recipes
    }

    pub(super) fn has_too_many_minors(&self) -> bool {
        self.levels.iter().any(|&level| self.is_costly(level))
    }

    fn is_costly(&self, level: BlockLevel) -> bool {
        effort(self.sources, self.relays, level) > EXHAUSTIVE_EFFORT
    }

    /// The recipe for certificates of this level over this subfield, if it is worth trying.
    fn recipe(
        &self,
        field: &Field,
        subfield_degree: u32,
        level: usize,
        hope: Hope,
    ) -> Option<Recipe> {
        let (k, n) = (self.sources, self.relays);
        let order = (field.characteristic() as f64).powi(subfield_degree as i32);
        // Theta needs a degree above b over the subfield, and the subfield a point for each relay.
        let has_theta = (field.degree() / subfield_degree) as usize > level;
        if order < n as f64 || !has_theta || choose(k, level) > MAX_CHOICES {
            return None;
        }
        let certified = BlockLevel {
            strength: k - level,
            level,
        };
        let mut uncertified = self.levels.clone();
        uncertified.retain(|&wanted| !certified.implies(wanted));
        let (costly, cheap): (Vec<BlockLevel>, Vec<BlockLevel>) = uncertified
            .iter()
            .partition(|&&wanted| self.is_costly(wanted));
        // The bound on failure is proved only for plain draws from the whole field.
        let is_uniform = level == 0 && subfield_degree == field.degree();
        let has_bound = |&wanted: &BlockLevel| failure_bound(field, k, n, wanted).is_some();
        let assurance = if uncertified.is_empty() {
            Assurance::Certified
        } else if costly.is_empty() {
            Assurance::Enumerated
        } else if is_uniform && costly.iter().all(has_bound) {
            Assurance::Probable
        } else {
            return None;
        };
        let attempts = self.attempts(order, level, &cheap, hope)?;
        Some(Recipe {
            field: field.clone(),
            subfield_degree,
            level,
            assurance,
            attempts,
        })
    }

    /// The draws to make from a subfield of this order; `None` if they are not worth making. A draw
    /// with f flaws expected passes about once in e^f.
    fn attempts(
        &self,
        order: f64,
        level: usize,
        enumerated: &[BlockLevel],
        hope: Hope,
    ) -> Option<u64> {
        let (k, n) = (self.sources, self.relays);
        // The certificate has C(k, b) determinants, each zero about once in q.
        let mut expected_flaws = choose(k, level) / order;
        let mut checking = 0.0;
        for &wanted in enumerated {
            // l random columns of height h are dependent about once in q^(h - l + 1).
            let rarity = order.powi((k - wanted.level - wanted.strength + 1) as i32);
            expected_flaws += choose(k, wanted.level) * choose(n, wanted.strength) / rarity;
            checking += effort(k, n, wanted);
        }
        let building = LEAST_DRAW_COST + (2 * k * k * n) as f64;
        // A check stops at its first flaw.
        let cost = building + checking / expected_flaws.max(1.0);
        let (least, most) = AFFORDABLE_DRAWS.into_inner();
        let affordable = (DRAWING_EFFORT / cost).clamp(least, most);
        let tolerable_flaws = match hope {
            // About e^2 of the draws would pass.
            Hope::Likely => affordable.ln() - 2.0,
            // The estimate is high for small sparse codes, many of whose minors cannot vanish.
            Hope::Any => 4.0 * affordable.ln(),
        };
        let attempts = affordable.min(ENOUGH_PASSES * expected_flaws.exp());
        (expected_flaws <= tolerable_flaws).then_some(attempts as u64)
    }
}

/// The degrees of all subfields, the best first: GF(2^8), whose rows are the cheapest to apply to
/// bytes, and then the others from the largest down.
fn subfield_degrees(field: &Field) -> Vec<u32> {
    let mut degrees: Vec<u32> = (1..=field.degree()).rev().collect();
    degrees.retain(|&degree| field.degree().is_multiple_of(degree));
    degrees.sort_by_key(|&degree| degree != 8);
    degrees
}

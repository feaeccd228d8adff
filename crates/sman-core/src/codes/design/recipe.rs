//! The ways to build a code in one field, and their odds.

use gf::Field;

use crate::{
    base::count::choose,
    codes::{audit::effort, certificate::MAX_CHOICES},
    model::requirement::BlockLevel,
};

/// The most effort, in minors, that goes into an exhaustive proof unasked: some tens of seconds.
pub(crate) const EXHAUSTIVE_EFFORT: f64 = 2e10;

/// The largest failure probability that is reported for a level, in place of a refusal.
const MAX_FAILURE: f64 = 0.01;

/// The multiplications that the draws of one recipe may take together.
const DRAWING_EFFORT: f64 = 1e9;

/// A size, and the levels to reach at that size.
pub(super) struct Goal {
    pub sources: usize,
    pub relays: usize,
    pub levels: Vec<BlockLevel>,
    /// The values of b for which the network has the level (k - b, b), highest first, down to 0.
    pub certifiable: Vec<usize>,
}

/// How much of the requirement is proved, and how.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Assurance {
    Certified,
    Enumerated,
    Probable,
}

pub(super) struct Recipe {
    pub field: Field,
    pub subfield_degree: u32,
    pub level: usize,
    pub assurance: Assurance,
    pub attempts: u64,
}

impl Goal {
    /// The recipes worth trying in `field`. With `long_odds`, also those that will probably fail.
    pub(super) fn recipes(&self, field: &Field, long_odds: bool) -> Vec<Recipe> {
        let m = field.degree();
        // Rows over GF(2^8) are the cheapest to apply to bytes.
        let mut degrees: Vec<u32> = (1..=m)
            .rev()
            .filter(|&degree| m.is_multiple_of(degree))
            .collect();
        degrees.sort_by_key(|&degree| degree != 8);
        let pairs = self
            .certifiable
            .iter()
            .flat_map(|&level| degrees.iter().map(move |&degree| (level, degree)));
        pairs
            .filter_map(|(level, degree)| self.recipe(field, degree, level, long_odds))
            .collect()
    }

    pub(super) fn has_too_many_minors(&self) -> bool {
        self.levels
            .iter()
            .any(|&level| effort(self.sources, self.relays, level) > EXHAUSTIVE_EFFORT)
    }

    fn recipe(
        &self,
        field: &Field,
        subfield_degree: u32,
        level: usize,
        long_odds: bool,
    ) -> Option<Recipe> {
        let (k, n) = (self.sources, self.relays);
        let order = (field.characteristic() as f64).powi(subfield_degree as i32);
        if order < n as f64
            || (field.degree() / subfield_degree) as usize <= level
            || choose(k, level) > MAX_CHOICES
        {
            return None;
        }
        let certified = BlockLevel {
            strength: k - level,
            level,
        };
        let rest = || {
            self.levels
                .iter()
                .copied()
                .filter(|&wanted| !certified.implies(wanted))
        };
        let (costly, cheap): (Vec<_>, Vec<_>) =
            rest().partition(|&wanted| effort(k, n, wanted) > EXHAUSTIVE_EFFORT);
        let uniform = level == 0 && subfield_degree == field.degree();
        let assurance = match () {
            () if rest().next().is_none() => Assurance::Certified,
            () if costly.is_empty() => Assurance::Enumerated,
            () if uniform
                && costly
                    .iter()
                    .all(|&wanted| failure_bound(field, k, n, wanted).is_some()) =>
            {
                Assurance::Probable
            }
            () => return None,
        };
        // l random columns of height h are dependent about once in q^(h - l + 1).
        let flaws = |&BlockLevel { strength, level }: &BlockLevel| {
            choose(k, level) * choose(n, strength) / order.powi((k - level - strength + 1) as i32)
        };
        let expected_flaws = choose(k, level) / order + cheap.iter().map(flaws).sum::<f64>();
        let checking: f64 = cheap.iter().map(|&wanted| effort(k, n, wanted)).sum();
        let cost = 1e5 + (2 * k * k * n) as f64 + checking / expected_flaws.max(1.0);
        let affordable = (DRAWING_EFFORT / cost).clamp(24.0, 5000.0);
        let attempts = affordable.min(40.0 * expected_flaws.exp());
        // The estimate is high for small sparse codes, many of whose minors cannot vanish.
        let worthwhile = expected_flaws
            <= if long_odds {
                4.0 * affordable.ln()
            } else {
                affordable.ln() - 2.0
            };
        worthwhile.then(|| Recipe {
            field: field.clone(),
            subfield_degree,
            level,
            assurance,
            attempts: attempts as u64,
        })
    }
}

/// The Schwartz-Zippel bound on the chance that a uniform draw lacks a level that the network has,
/// unless it is too large to be worth stating.
///
/// Each case needs one polynomial of degree at most l (k - 1) in the choices to be nonzero. The draw
/// is conditioned on distinct points and independent rows.
pub(crate) fn failure_bound(
    field: &Field,
    k: usize,
    n: usize,
    BlockLevel { strength, level }: BlockLevel,
) -> Option<f64> {
    let order = field.order() as f64;
    let accepted = 1.0 - (choose(n, 2) + (k * (k - 1)) as f64) / order;
    let bound =
        choose(k, level) * choose(n, strength) * (strength * (k - 1)) as f64 / order / accepted;
    (accepted > 0.0 && bound <= MAX_FAILURE).then_some(bound)
}

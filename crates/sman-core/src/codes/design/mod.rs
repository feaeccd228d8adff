//! Building a code for a network.

pub(crate) mod recipe;

use gf::Field;

use super::{
    certificate::{self, Base, Certificate},
    draw::Draw,
};
use crate::{
    analysis::{blocks::profile, check::check},
    base::{budget::Budget, count::choose},
    codes::{audit::CodeReport, scheme::Scheme},
    model::{
        network::Network,
        requirement::{BlockLevel, Requirement},
        witness::Bottleneck,
    },
};
use recipe::{Assurance, Goal, Recipe};

/// The fields that carry bytes, the fastest first.
const BYTE_DEGREES: [u32; 4] = [8, 16, 32, 64];

/// What to design for. The default is weak security, in the smallest field that gives a certificate.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DesignOptions {
    /// What the code must offer.
    pub requirement: Requirement,
    /// The field, if it is not to be chosen.
    pub field: Option<Field>,
    /// Picks among the codes that would do. It is public, and the same seed gives the same code.
    pub seed: u64,
}

impl DesignOptions {
    /// The defaults for a requirement.
    pub fn new(requirement: Requirement) -> Self {
        Self {
            requirement,
            ..Self::default()
        }
    }

    /// Fixes the field.
    #[must_use]
    pub fn with_field(self, field: Field) -> Self {
        Self {
            field: Some(field),
            ..self
        }
    }

    /// Sets the seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }
}

/// Builds a Reed-Solomon code on the links of `network`, and says how each property was shown.
///
/// MDS and weak security get a certificate, in polynomial time, wherever the field has a large
/// enough subfield. Other levels are checked exhaustively, or failing that get a probability.
///
/// ```
/// use sman_core::{Budget, CodeProof, DesignOptions, design};
///
/// let network = "111100 / 011110 / 100111 / 110011".parse()?;
/// let (scheme, report) = design(&network, &DesignOptions::default(), &Budget::unlimited())?;
/// assert_eq!(scheme.code().field().order(), 256);
/// assert_eq!(report.weak.proof(), Some(&CodeProof::Certificate));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn design(
    network: &Network,
    options: &DesignOptions,
    budget: &Budget,
) -> Result<(Scheme, CodeReport), DesignError> {
    let report = check(network, &options.requirement, budget);
    if let Some(bottleneck) = report.bottleneck() {
        return Err(DesignError::Network(bottleneck.clone()));
    }
    report.holds().ok_or(DesignError::OutOfTime)?;
    let designer = Designer {
        network,
        options,
        goal: goal(network, &options.requirement, budget),
        budget,
    };
    let byte_fields: Vec<Field> = BYTE_DEGREES
        .iter()
        .filter_map(|&degree| Field::binary(degree).ok())
        .collect();
    let Some(field) = &options.field else {
        return designer
            .in_any(&byte_fields, false)?
            .ok_or(DesignError::OutOfReach);
    };
    if let Some(designed) = designer.in_any(std::slice::from_ref(field), true)? {
        return Ok(designed);
    }
    let primes = if field.degree() == 1 {
        designer.larger_primes(field)
    } else {
        Vec::new()
    };
    for fields in [primes, byte_fields] {
        if let Some((scheme, _)) = designer.in_any(&fields, false)? {
            let (given, enough) = (field.clone(), scheme.code().field().clone());
            let is_unprovable =
                designer.goal.has_too_many_minors() && given.order() >= network.relays() as u128;
            return Err(if is_unprovable {
                DesignError::Unprovable { given, enough }
            } else {
                DesignError::Field { given, enough }
            });
        }
    }
    Err(DesignError::OutOfReach)
}

/// The block levels that together are a network's whole profile; `None` if time ran out.
pub fn best_levels(network: &Network, budget: &Budget) -> Option<Vec<BlockLevel>> {
    let level = |bounds: crate::analysis::blocks::LevelBounds| {
        (bounds.lower == bounds.upper).then(|| BlockLevel {
            strength: bounds.strength,
            level: bounds.lower.max(0) as usize,
        })
    };
    let block = profile(network, budget)
        .into_iter()
        .map(level)
        .collect::<Option<_>>()?;
    Some(Requirement { weak: false, block }.essential_levels(network.sources()))
}

/// Why no code was built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DesignError {
    /// No code on this network meets the requirement.
    #[error("the network does not meet the requirement; repair it first")]
    Network(Bottleneck),
    /// No draw in the given field met the requirement, or could be shown to.
    #[error(
        "no code was found and proved over {given:#}, which is too small for this way of drawing one; {enough:#} would do"
    )]
    Field {
        /// The field asked for.
        given: Field,
        /// A field in which a design has succeeded.
        enough: Field,
    },
    /// The given field has no certificate at this size, and there are too many minors to check.
    #[error(
        "no code can be proved over {given:#}: it has no subfield for a certificate, and is too small for a probability to stand in for this many minors; {enough:#} would do"
    )]
    Unprovable {
        /// The field asked for.
        given: Field,
        /// A field in which a design has succeeded.
        enough: Field,
    },
    /// The levels have too many cases to check, or to bound by a useful probability.
    #[error(
        "these levels have too many cases to check, or to bound by a probability even in GF(2^64); ask for lower strengths or fewer levels, or for MDS in place of weak security"
    )]
    OutOfReach,
    /// The budget was spent.
    #[error("time ran out before a code was proved")]
    OutOfTime,
}

fn goal(network: &Network, requirement: &Requirement, budget: &Budget) -> Goal {
    let (sources, levels) = (
        network.sources(),
        requirement.essential_levels(network.sources()),
    );
    let highest = levels.first().map_or(0, |level| level.level);
    let has_level = |&level: &usize| {
        let wanted = BlockLevel {
            strength: sources - level,
            level,
        };
        levels.contains(&wanted)
            || choose(sources, level) <= certificate::MAX_CHOICES
                && check(network, &Requirement::mds().with_block(wanted), budget).holds()
                    == Some(true)
    };
    let mut certifiable: Vec<usize> = [highest, highest.min(1), 0]
        .into_iter()
        .filter(has_level)
        .collect();
    certifiable.dedup();
    Goal {
        sources,
        relays: network.relays(),
        levels,
        certifiable,
    }
}

struct Designer<'a> {
    network: &'a Network,
    options: &'a DesignOptions,
    goal: Goal,
    budget: &'a Budget,
}

impl Designer<'_> {
    /// A stronger proof goes before a smaller field.
    fn in_any(
        &self,
        fields: &[Field],
        long_odds: bool,
    ) -> Result<Option<(Scheme, CodeReport)>, DesignError> {
        let mut recipes: Vec<Recipe> = fields
            .iter()
            .flat_map(|field| self.goal.recipes(field, long_odds))
            .collect();
        recipes.sort_by_key(|recipe| recipe.assurance);
        recipes
            .iter()
            .find_map(|recipe| self.follow(recipe).transpose())
            .transpose()
    }

    fn follow(&self, recipe: &Recipe) -> Result<Option<(Scheme, CodeReport)>, DesignError> {
        let base = Base::new(&recipe.field, recipe.subfield_degree)
            .expect("a degree that divides the field's");
        let requirement = &self.options.requirement;
        for attempt in 0..recipe.attempts {
            if attempt > 0 && self.budget.is_spent() {
                return Err(DesignError::OutOfTime);
            }
            let draw = Draw {
                seed: self.options.seed,
                attempt,
            };
            let mut certificate = Certificate::draw(&base, self.network, recipe.level, draw);
            certificate.draw = (recipe.assurance == Assurance::Probable).then_some(draw);
            let Ok(code) = certificate.build_over(&recipe.field, &base, self.network) else {
                continue;
            };
            let scheme = Scheme::new(self.network.clone(), code, certificate, requirement.clone());
            if let Some(report) = scheme.audit_unless_flawed(self.budget) {
                report.holds().ok_or(DesignError::OutOfTime)?;
                return Ok(Some((scheme, report)));
            }
        }
        Ok(None)
    }

    /// The first prime after each power of 2 above the field, smallest first.
    fn larger_primes(&self, field: &Field) -> Vec<Field> {
        let powers = (1..64)
            .map(|exponent| 1u64 << exponent)
            .filter(|&power| power > field.characteristic());
        powers
            .filter_map(|power| (power..).find_map(|candidate| Field::prime(candidate).ok()))
            .collect()
    }
}

//! Designing for the paper's requirements: MDS, weak security and block levels.
//!
//! The network is checked first, so that a "no" comes with its witness and no draw is wasted. Then
//! the recipes of all the fields are tried, those with the strongest proof first.

use gf::Field;

use super::{
    drawing::{Attempt, Blueprint, choose_field},
    options::{DesignError, DesignOptions},
    recipe::{Goal, Hope, Recipe},
};
use crate::{
    analysis::{blocks::profile::profile, check::check},
    base::{budget::Budget, count::choose},
    codes::{
        audit::CodeReport,
        certificate::MAX_CHOICES,
        pattern::Pattern,
        scheme::{Claim, Scheme},
    },
    model::{
        layout::Layout,
        network::Network,
        requirement::{BlockLevel, Requirement},
    },
};

/// Builds a Reed-Solomon code on the links of `network`, and says how each property was shown.
///
/// MDS and weak security get a certificate, in polynomial time, wherever the field has a large
/// enough subfield. Other levels are checked exhaustively, or failing that get a probability.
///
/// The conditions on the network are those of Dau, Song and Yuen, *Weakly Secure MDS Codes for
/// Simple Multiple Access Networks*. A draw takes O(k^2 n) multiplications.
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
///
/// # Errors
///
/// If the network does not meet the requirement, the given field is too small, the levels are out
/// of reach of any proof or probability, or the budget is spent.
pub fn design(
    network: &Network,
    options: &DesignOptions,
    budget: &Budget,
) -> Result<(Scheme, CodeReport), DesignError> {
    let report = check(network, &options.requirement, budget);
    if let Some(bottleneck) = report.bottleneck() {
        return Err(DesignError::Network(bottleneck.clone()));
    }
    if report.holds().is_none() {
        return Err(DesignError::OutOfTime);
    }
    let layout = Layout::plain(network.sources(), network.relays());
    let blueprint = Blueprint {
        network,
        layout: &layout,
        pattern: Pattern::new(network, &layout, network.sources()).expect("an MDS network"),
        claim: Claim {
            requirement: options.requirement.clone(),
            guarantee: None,
        },
        seed: options.seed,
    };
    let goal = goal(network, &options.requirement, budget);
    let design_in = |fields: &[Field], hope| design_in(fields, hope, &blueprint, &goal, budget);
    match choose_field(options.field.as_ref(), design_in) {
        // The field has enough points, so what it lacks is a proof and not a code.
        Err(DesignError::Field { given, enough })
            if goal.has_too_many_minors() && given.order() >= network.relays() as u128 =>
        {
            Err(DesignError::Unprovable { given, enough })
        }
        designed => designed,
    }
}

/// The block levels that together are a network's whole profile; `None` if time ran out.
///
/// Only those that no other implies are listed. One code can have them all, so they can be given to
/// [`design`] as they are. The search can take exponential time.
///
/// ```
/// use sman_core::{BlockLevel, Budget, best_levels};
///
/// let levels = best_levels(&"1111 / 1111 / 1111".parse()?, &Budget::unlimited()).unwrap();
/// assert_eq!(levels, ["1:2".parse::<BlockLevel>()?, "2:1".parse()?]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn best_levels(network: &Network, budget: &Budget) -> Option<Vec<BlockLevel>> {
    let mut requirement = Requirement::mds();
    for bounds in profile(network, budget) {
        if bounds.lower != bounds.upper {
            return None;
        }
        requirement.block.push(BlockLevel {
            strength: bounds.strength,
            level: bounds.lower.max(0) as usize,
        });
    }
    Some(requirement.essential_levels(network.sources()))
}

/// The levels to reach, and the certificates that the network allows.
fn goal(network: &Network, requirement: &Requirement, budget: &Budget) -> Goal {
    let sources = network.sources();
    let levels = requirement.essential_levels(sources);
    // The certificates worth trying: for the highest level asked, for weak security, and for MDS.
    let highest = levels.first().map_or(0, |level| level.level);
    let mut certifiable = vec![highest, highest.min(1), 0];
    certifiable.dedup();
    certifiable.retain(|&level| {
        let certified = BlockLevel {
            strength: sources - level,
            level,
        };
        levels.contains(&certified) || can_certify(network, certified, budget)
    });
    Goal {
        sources,
        relays: network.relays(),
        levels,
        certifiable,
    }
}

/// Whether the network has a level (k - b, b), and a reader could check its certificate.
fn can_certify(network: &Network, level: BlockLevel, budget: &Budget) -> bool {
    let requirement = Requirement::mds().with_block(level);
    choose(network.sources(), level.level) <= MAX_CHOICES
        && check(network, &requirement, budget).holds() == Some(true)
}

/// A stronger proof goes before a smaller field.
fn design_in(
    fields: &[Field],
    hope: Hope,
    blueprint: &Blueprint,
    goal: &Goal,
    budget: &Budget,
) -> Attempt<CodeReport> {
    let mut recipes: Vec<Recipe> = Vec::new();
    for field in fields {
        recipes.extend(goal.recipes(field, hope));
    }
    recipes.sort_by_key(|recipe| recipe.assurance);
    for drawn in recipes.iter().flat_map(|recipe| blueprint.draws(recipe)) {
        if let Some(scheme) = drawn
            && let Some(report) = scheme.audit_unless_flawed(budget)
        {
            if report.holds().is_none() {
                return Err(DesignError::OutOfTime);
            }
            return Ok(Some((scheme, report)));
        }
        budget.check().or(Err(DesignError::OutOfTime))?;
    }
    Ok(None)
}

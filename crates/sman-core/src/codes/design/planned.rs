//! Designing for a plan: survival by the certificate, and taps by counting or a complete search.
//!
//! A draw from a small field may leak by accident, so each is searched, and drawn again if it does.
//! A field is left for the next once its draws have taken a fixed effort. Where the stripes form a
//! weakly secure MDS network of their own, the paper's certificate spares the search.

use gf::Field;

use super::{
    drawing::{Attempt, Blueprint, choose_field},
    options::{DesignError, DesignOptions},
    recipe::{Assurance, Goal, Hope, Recipe},
};
use crate::{
    analysis::{matchings::bottlenecks, plan::planner::Plan, survival::Survival},
    base::{budget::Budget, count::choose},
    codes::{
        guarantee::GuaranteeReport,
        pattern::Pattern,
        scheme::{Claim, Scheme},
        taps::resistance::{ResistedTaps, TapProof},
    },
    model::{
        network::Network,
        requirement::{BlockLevel, Requirement},
    },
};

/// The cases of the search that the failed draws in one field may take: a second or two.
const FIELD_EFFORT: u64 = 1_000_000;

/// About how many multiplications take as long as one case.
const CASE_COST: usize = 1000;

/// The cases that even the smallest draw is counted as.
const LEAST_DRAW_EFFORT: usize = 100;

/// The draws that a recipe gets, however costly they are.
const LEAST_ATTEMPTS: usize = 4;

/// The part of the time left that one recipe may use. The effort of failed draws is only estimated,
/// and they must leave time for other fields.
const RECIPE_TIME: f64 = 0.3;

/// Past this many sets of links, a certificate in a larger field is better than a search.
const SEARCHABLE_SETS: f64 = 1e6;

/// Builds a code with the layout of `plan`, and proves its guarantee. No verdict is a probability.
///
/// The code is a subcode of the Reed-Solomon code of dimension n - E on the n used relays, after
/// Halbawi, Ho, Yao and Duursma, *Distributed Reed-Solomon Codes for Simple Multiple Access
/// Networks*. A draw takes O(K n^2) multiplications, and its taps can take exponential time.
///
/// ```
/// use sman_core::{Amount, Budget, Demand, DesignOptions, check_demand, design_plan};
///
/// let (network, budget) = ("111100 / 001111".parse()?, Budget::unlimited());
/// let demand = Demand::new(Amount::Exactly(2), Amount::Exactly(1));
/// let plan = check_demand(&network, &demand, &budget).plan.expect("a plan");
/// let (scheme, report) = design_plan(&network, &plan, &DesignOptions::default(), &budget)?;
/// assert_eq!((scheme.survives(), report.holds()), (2, Some(true)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the plan is for another network, the given field is too small, or the budget is spent before
/// the taps are proved.
pub fn design_plan(
    network: &Network,
    plan: &Plan,
    options: &DesignOptions,
    budget: &Budget,
) -> Result<(Scheme, GuaranteeReport), DesignError> {
    let (layout, survive) = (&plan.layout, plan.guarantee.survive);
    let dimension = layout.used().len().saturating_sub(survive);
    let pattern = Pattern::new(network, layout, dimension).ok_or(DesignError::OtherNetwork)?;
    if !Survival::of(network, layout).short_sets(survive).is_empty() {
        return Err(DesignError::OtherNetwork);
    }
    let claim = Claim {
        requirement: Requirement::mds(),
        guarantee: None,
    };
    let designer = Designer {
        certifiable: certifiable_goal(&pattern, plan.guarantee.taps),
        blueprint: Blueprint {
            network,
            layout,
            pattern,
            claim,
            seed: options.seed,
        },
        taps: plan.guarantee.taps,
        fewer_taps: options.fewer_taps,
        budget,
    };
    let (scheme, resisted) = choose_field(options.field.as_ref(), |fields, hope| {
        designer.design_in(fields, hope)
    })?;
    let report = GuaranteeReport::proved(&scheme, &resisted);
    Ok((scheme.claiming(report.guarantee), report))
}

/// Weak security among the stripes, if the pattern has it and there are taps to resist.
fn certifiable_goal(pattern: &Pattern, taps: usize) -> Option<Goal> {
    if taps == 0 || !pattern.is_full() {
        return None;
    }
    let weak_bottleneck = bottlenecks(&pattern.links).weak;
    weak_bottleneck.is_none().then(|| Goal {
        sources: pattern.rows(),
        relays: pattern.links.relays(),
        levels: vec![BlockLevel::weak(pattern.rows())],
        certifiable: vec![1],
    })
}

/// What stays the same while fields and recipes are tried.
struct Designer<'a> {
    blueprint: Blueprint<'a>,
    /// The goal of the paper's certificate, if the pattern allows one.
    certifiable: Option<Goal>,
    taps: usize,
    fewer_taps: bool,
    budget: &'a Budget,
}

/// The draw that has been proved to resist the most so far.
type Best = Option<(Scheme, ResistedTaps)>;

impl Designer<'_> {
    /// A smaller field goes before a shorter proof.
    fn design_in(&self, fields: &[Field], hope: Hope) -> Attempt<ResistedTaps> {
        let mut best = None;
        for recipe in fields.iter().flat_map(|field| self.recipes(field, hope)) {
            self.follow(&recipe, &mut best);
            if proved(&best) == Some(self.taps) {
                return Ok(best);
            }
            if self.budget.is_spent() {
                break;
            }
        }
        if self.fewer_taps && proved(&best).is_some_and(|taps| taps > 0) {
            return Ok(best);
        }
        // With time left, it is these fields that fall short, and others may do.
        if !self.budget.is_spent() {
            return Ok(None);
        }
        match proved(&best) {
            Some(proved) => Err(DesignError::TapsUnproved {
                asked: self.taps,
                proved,
            }),
            None => Err(DesignError::OutOfTime),
        }
    }

    /// Those with a certificate, and then plain draws from the whole field, which are searched.
    fn recipes(&self, field: &Field, hope: Hope) -> Vec<Recipe> {
        let relays = self.blueprint.pattern.links.relays();
        let mut recipes = match &self.certifiable {
            Some(goal) => goal.recipes(field, hope),
            None => Vec::new(),
        };
        let stripes = self.blueprint.layout.stripes();
        let is_counted = stripes.iter().all(|&count| count > self.taps);
        let is_short = is_counted || choose(relays, self.taps) <= SEARCHABLE_SETS;
        let is_worthwhile = is_short || self.certifiable.is_none() || hope == Hope::Any;
        if is_worthwhile && field.order() >= relays as u128 {
            recipes.push(Recipe {
                field: field.clone(),
                subfield_degree: field.degree(),
                level: 0,
                assurance: Assurance::Enumerated,
                attempts: u64::MAX,
            });
        }
        recipes
    }

    /// Draws until one resists all the taps, or the recipe has had its effort.
    fn follow(&self, recipe: &Recipe, best: &mut Best) {
        let pattern = &self.blueprint.pattern;
        let multiplications = pattern.rows() * pattern.dimension * pattern.links.relays();
        let draw_effort = (LEAST_DRAW_EFFORT + multiplications / CASE_COST) as u64;
        let own_time = self.budget.share(RECIPE_TIME);
        let mut effort = 0;
        for (attempts, drawn) in (1..).zip(self.blueprint.draws(recipe)) {
            effort += draw_effort;
            if let Some(scheme) = drawn {
                let resisted = scheme.resisted_taps(&[], self.taps, self.budget);
                if let TapProof::Exhaustive { cases } = resisted.proof {
                    // The searches for fewer taps, and the one that failed, took about as long.
                    effort += 2 * cases;
                }
                if proved(best).is_none_or(|so_far| resisted.taps > so_far) {
                    *best = Some((scheme, resisted));
                }
            }
            let has_had_enough = effort > FIELD_EFFORT && attempts >= LEAST_ATTEMPTS;
            if has_had_enough || own_time.is_spent() || proved(best) == Some(self.taps) {
                return;
            }
        }
    }
}

fn proved(best: &Best) -> Option<usize> {
    best.as_ref().map(|(_, resisted)| resisted.taps)
}

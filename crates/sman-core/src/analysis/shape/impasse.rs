//! What is left to say when even all the possible links will not do.
//!
//! A bare "no" leaves the user guessing. So the error names the sources that need new relays, and
//! the nearest guarantees that the possible links do reach.

use super::result::{Impasse, ShapeError};
use crate::{
    analysis::{plan::demand::check_demand, survival::Survival},
    base::budget::Budget,
    model::{
        demand::{Amount, Demand, FixedStripes, Guarantee},
        layout::Layout,
        network::Network,
        witness::{Bottleneck, Obstacle},
    },
};

/// The network of the possible links fails the paper's requirement, as `bottleneck` shows.
pub(super) fn on_paper(possible: &Network, bottleneck: &Bottleneck, budget: &Budget) -> ShapeError {
    let one_each = FixedStripes::all(1);
    let spare = possible.relays().saturating_sub(possible.sources());
    let mut sources = short_sources(possible, &one_each, spare);
    if sources.is_empty() {
        // No set is short for MDS. The sources that the bottleneck misses are those to link to it.
        sources.extend((0..possible.sources()).filter(|at| !bottleneck.sources.contains(at)));
    }
    ShapeError::Impasse(Box::new(Impasse {
        reach: reach(possible, &one_each, &[Demand::default()], budget),
        possible: possible.clone(),
        guarantee: None,
        sources,
    }))
}

/// The network of the possible links lacks `guarantee`.
pub(super) fn on_demand(
    possible: &Network,
    stripes: &FixedStripes,
    guarantee: Guarantee,
    budget: &Budget,
) -> ShapeError {
    let mut sources = short_sources(possible, stripes, guarantee.survive);
    if sources.is_empty() {
        let demand = Demand::exactly(guarantee).with_stripes(stripes.clone());
        let checked = check_demand(possible, &demand, &budget.share(0.3));
        if let Some(Obstacle::Isolated { sources: set, .. }) = checked.taps.witness() {
            sources.clone_from(set);
        }
    }
    let nearest = [
        Demand::new(Amount::Best, Amount::Exactly(guarantee.taps)),
        Demand::new(Amount::Exactly(guarantee.survive), Amount::Best),
    ];
    ShapeError::Impasse(Box::new(Impasse {
        reach: reach(possible, stripes, &nearest, budget),
        possible: possible.clone(),
        guarantee: Some(guarantee),
        sources,
    }))
}

/// The sources that are short of relays alone, or in a least set that is.
fn short_sources(network: &Network, stripes: &FixedStripes, lost: usize) -> Vec<usize> {
    let stripes = stripes.fewest(network.sources());
    let is_short = |&source: &usize| network.degree(source) < stripes[source] + lost;
    let mut sources: Vec<usize> = (0..network.sources()).filter(is_short).collect();
    let layout = Layout::from_parts(stripes, vec![true; network.relays()]);
    let mut sets = Survival::of(network, &layout).short_sets(lost);
    sets.sort_by_key(Vec::len);
    // A set that holds a smaller short one says nothing against its other sources.
    for set in sets {
        if !set.iter().any(|source| sources.contains(source)) {
            sources.extend(set);
        }
    }
    sources.sort_unstable();
    sources
}

/// What each of `demands` reaches, or if none does, the most that can be had at all.
fn reach(
    network: &Network,
    stripes: &FixedStripes,
    demands: &[Demand],
    budget: &Budget,
) -> Vec<Guarantee> {
    let reached = |demand: &Demand| {
        let demand = demand.clone().with_stripes(stripes.clone());
        let plan = check_demand(network, &demand, &budget.share(0.3)).plan?;
        Some(plan.guarantee)
    };
    let mut reach: Vec<Guarantee> = demands.iter().filter_map(reached).collect();
    if reach.is_empty() {
        let lesser = [
            Demand::default(),
            Demand::new(Amount::Best, Amount::Exactly(0)),
        ];
        reach.extend(lesser.iter().find_map(reached));
    }
    reach
}

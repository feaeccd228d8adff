//! The blocks of missing links that are too large for a requirement.
//!
//! Every breach is such a block, and every answer has a link in it. That gives both a cut for the
//! exact search, and a bound from blocks that do not overlap.

use super::rules::Rules;
use crate::{
    analysis::{
        blocks,
        matchings::DeafMatching,
        shape::{
            cut::Cut,
            problem::{Link, Problem},
        },
    },
    base::budget::{Budget, OutOfTime},
    model::{network::Network, verdict::Verdict, witness::Bottleneck},
};

/// Relays that must hear `surplus` more sources than their number, and do not.
#[derive(PartialEq)]
pub(super) struct Breach {
    bottleneck: Bottleneck,
    surplus: usize,
}

impl Breach {
    /// The sources of the block.
    fn unheard(&self, network: &Network) -> impl Iterator<Item = usize> {
        let heard = &self.bottleneck.sources;
        (0..network.sources()).filter(|source| heard.binary_search(source).is_err())
    }

    /// The unheard sources need enough links to these relays to make up the difference.
    pub(super) fn cut(&self, network: &Network) -> Cut {
        let relays = &self.bottleneck.relays;
        let sources: Vec<usize> = self.unheard(network).collect();
        let others = (0..network.relays()).filter(|relay| relays.binary_search(relay).is_err());
        Cut::Cover {
            need: sources.len() + network.relays() - network.sources() + self.surplus,
            counted: others.collect(),
            sources,
        }
    }

    /// A part of the block that is just too large, so that every answer has a link in it.
    fn least_block(&self, network: &Network) -> Vec<Link> {
        let relays = &self.bottleneck.relays;
        let enough = network.sources() + 1 - self.surplus - relays.len();
        let sources = self.unheard(network).take(enough);
        itertools::iproduct!(sources, relays.iter().copied()).collect()
    }
}

/// Up to `most` breaches. Empty only if the network meets the requirement.
pub(super) fn breaches(
    rules: &Rules,
    network: &Network,
    most: usize,
    budget: &Budget,
) -> Result<Vec<Breach>, OutOfTime> {
    let mut found = Vec::new();
    let mut matching = DeafMatching::new(network);
    let surplus = usize::from(rules.weak);
    for source in 0..network.sources() {
        let relays = match matching.turn_to(network, source) {
            Ok(()) if rules.weak => matching.tight_relays(network),
            outcome => outcome.err(),
        };
        if let Some(relays) = relays {
            let breach = Breach {
                bottleneck: Bottleneck::shrunk(network, relays, surplus),
                surplus,
            };
            if !found.contains(&breach) {
                found.push(breach);
            }
        }
        if found.len() == most {
            break;
        }
    }
    // Block levels can take exponential time, so they wait until the matchings find nothing.
    if !found.is_empty() {
        return Ok(found);
    }
    for &level in &rules.levels {
        match blocks::level::decide(network, level, budget) {
            Verdict::Holds(_) => {}
            Verdict::Fails(bottleneck) => found.push(Breach {
                bottleneck,
                surplus: level.level,
            }),
            Verdict::Undecided(_) => return Err(OutOfTime),
        }
    }
    Ok(found)
}

/// The cheapest link of each of some blocks that have no link in common.
///
/// Each block is filled whole before the next is looked for, which keeps them apart. The sum is a
/// lower bound wherever it stops, so the rounds are capped.
pub(super) fn disjoint_price(rules: &Rules, problem: &Problem, budget: &Budget) -> f64 {
    let mut filled = problem.floor.clone();
    let mut price = 0.0;
    for _ in 0..4 * filled.sources() {
        if budget.is_spent() {
            break;
        }
        let found = breaches(rules, &filled, 1, budget).unwrap_or_default();
        let Some(breach) = found.first() else {
            break;
        };
        let block = breach.least_block(&filled);
        let is_possible = |&(source, relay): &Link| problem.ceiling.linked(source, relay);
        price += problem.cheapest(block.iter().copied().filter(is_possible), 1);
        for (source, relay) in block {
            filled.set_link(source, relay, true);
        }
    }
    price
}

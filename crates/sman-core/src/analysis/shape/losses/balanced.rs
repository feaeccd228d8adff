//! A sparse network for some losses and taps, whose relays' loads are within one of each other.
//!
//! For a given number of links it starts from cyclic windows, and mends each set at fault by
//! exchanging the ends of two links, which keeps every load. The number is raised from the lower
//! bound until that succeeds. The result is checked, but is not proved the sparsest balanced one.

use itertools::Itertools;
use rand::{SeedableRng, seq::IndexedRandom};
use rand_chacha::ChaCha8Rng;

use super::{
    goal::LossGoal,
    rules::{Faults, Rules},
};
use crate::{
    analysis::shape::{problem::Link, windows::windows},
    base::budget::Budget,
    model::network::Network,
};

/// The rounds of exchanges that one number of links gets.
const ROUNDS: usize = 80;

/// The `complete` network must meet the goal, and no answer has fewer links than `least`.
pub(super) fn balanced(
    goal: &LossGoal,
    complete: &Network,
    least: usize,
    budget: &Budget,
) -> Network {
    let (rules, n) = (&goal.rules, complete.relays());
    let everyone: Vec<usize> = (0..complete.sources()).collect();
    // If no relay may hear a source alone, even loads take two links at each relay.
    let needs_pairs = rules.least_load(&everyone) == 2;
    let least = if needs_pairs { least.max(2 * n) } else { least };
    let mut too_few = least - 1;
    let mut best = complete.clone();
    // The steps double from below, and halve again once one has succeeded.
    let mut step = 1;
    while too_few + 1 < best.links() && !budget.is_spent() {
        let links = too_few + step.min((best.links() - too_few) / 2);
        let start = first_guess(rules, complete, links);
        match start.and_then(|network| mended(rules, network, &budget.share(0.3))) {
            Some(network) => best = network,
            None => too_few = links,
        }
        step = step.saturating_mul(2);
    }
    best
}

/// This many links at even loads: windows, and then one link at a time from the neediest source to
/// the idlest relay.
fn first_guess(rules: &Rules, complete: &Network, links: usize) -> Option<Network> {
    let (k, n) = (complete.sources(), complete.relays());
    let fewest_stripes = *rules.stripes.iter().min()?;
    let further_stripes = rules.stripes.iter().sum::<usize>() - k * fewest_stripes;
    let mut network = windows(complete, (links - further_stripes) / k);
    for _ in network.links()..links {
        let surplus =
            |&source: &usize| network.degree(source) as isize - rules.stripes[source] as isize;
        let with_room = (0..k).filter(|&source| network.degree(source) < n);
        let source = with_room.min_by_key(surplus)?;
        let deaf = network.deaf_to(source);
        let relay = deaf.ones().min_by_key(|&relay| network.load(relay))?;
        network.set_link(source, relay, true);
    }
    even_out(&mut network);
    Some(network)
}

/// Moves links from the busiest relay to the idlest, which keeps the links of each source.
fn even_out(network: &mut Network) {
    loop {
        let by_load = (0..network.relays()).minmax_by_key(|&relay| network.load(relay));
        let Some((idlest, busiest)) = by_load.into_option() else {
            return;
        };
        if network.load(busiest) <= network.load(idlest) + 1 {
            return;
        }
        let mut heard = network.sources_of(busiest).into_iter();
        let source = heard.find(|&source| !network.linked(source, idlest));
        let source = source.expect("the busier relay hears a source that the other does not");
        network.set_link(source, busiest, false);
        network.set_link(source, idlest, true);
    }
}

/// The network after exchanges that leave no fault; `None` if the rounds or the time run out.
fn mended(rules: &Rules, mut network: Network, budget: &Budget) -> Option<Network> {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    for _ in 0..ROUNDS {
        budget.check().ok()?;
        match rules.faults(&network, budget).ok()? {
            Faults::None => return Some(network),
            Faults::Short(sets) => {
                for sources in sets {
                    mend_shortage(rules, &mut network, &sources, &mut rng);
                }
            }
            Faults::Crowded(sets) => {
                for sources in sets {
                    mend_crowd(rules, &mut network, &sources, &mut rng);
                }
            }
        }
    }
    None
}

/// Links the sources to a relay that is deaf to them, unless an earlier exchange has done so.
fn mend_shortage(rules: &Rules, network: &mut Network, sources: &[usize], rng: &mut ChaCha8Rng) {
    if rules.is_short(network, sources) {
        let deaf = network.relays_hearing(sources).zeroes().collect_vec();
        exchange(network, sources, &deaf, rng);
    }
}

/// Links another source to one of the sources' own relays, unless that is needless by now.
fn mend_crowd(rules: &Rules, network: &mut Network, sources: &[usize], rng: &mut ChaCha8Rng) {
    if rules.is_crowded(network, sources) {
        let others = (0..network.sources()).filter(|other| !sources.contains(other));
        let own = network.relays_hearing_only(sources).ones().collect_vec();
        exchange(network, &others.collect_vec(), &own, rng);
    }
}

/// Links one of `sources` to one of `relays`, none of which are linked, and takes a link from each
/// of the two in exchange. It does nothing if the random picks do not fit.
fn exchange(
    network: &mut Network,
    sources: &[usize],
    relays: &[usize],
    rng: &mut ChaCha8Rng,
) -> Option<()> {
    let (source, relay): Link = (*sources.choose(rng)?, *relays.choose(rng)?);
    let other_relay = *network.relays_of(source).choose(rng)?;
    if let Some(&other_source) = network.sources_of(relay).choose(rng) {
        if network.linked(other_source, other_relay) {
            return None;
        }
        network.set_link(other_source, relay, false);
        network.set_link(other_source, other_relay, true);
    }
    network.set_link(source, other_relay, false);
    network.set_link(source, relay, true);
    Some(())
}

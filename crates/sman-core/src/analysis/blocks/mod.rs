//! Block security of a network.
//!
//! Relays J and the sources I that none of them hears form a zero block of the link matrix, and
//! |N(J)| - |J| = k - |I| - |J|. So a level is k less the size of the largest zero block with few
//! enough relays. Finding it is NP-hard; [`search`] does so by branch and bound.

mod record;
mod search;

use flow::FixedBitSet;
use rayon::prelude::*;

use crate::{
    base::{budget::Budget, set::Set},
    model::{
        network::Network,
        requirement::BlockLevel,
        verdict::Verdict,
        witness::{Bottleneck, NetworkProof, NetworkVerdict},
    },
};
use record::Record;
use search::Search;

/// The roots searched in parallel from one record. It is fixed so that witnesses do not depend on
/// the number of threads.
const WAVE: usize = 64;

/// Calls a function that is generic over [`Set`] with the fastest one that fits the network.
macro_rules! with_sets {
    ($function:ident($network:expr $(, $argument:expr)*)) => {
        if $network.relays() <= u128::BITS as usize {
            $function::<u128>($network $(, $argument)*)
        } else {
            $function::<FixedBitSet>($network $(, $argument)*)
        }
    };
}

/// Proved bounds on b_l, the least of |N(J)| - |J| over sets J of 1 to l relays.
///
/// In an MDS network, b_l is the highest block level that a code can have against l tapped links.
/// It is negative where l relays already break the MDS condition.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LevelBounds {
    /// l.
    pub strength: usize,
    /// b_l is at least this, by a complete search.
    pub lower: isize,
    /// b_l is at most this, by the witness.
    pub upper: isize,
    /// At most l relays that hear `upper` more sources than their number.
    pub witness: Bottleneck,
}

/// Bounds on b_l for l = 1 to k - 1, which meet unless the budget runs out. There are none for a
/// network with fewer relays than sources, which carries no code.
///
/// ```
/// use sman_core::{Budget, profile};
///
/// let levels = profile(&"111100 / 011110 / 100111 / 110011".parse()?, &Budget::unlimited());
/// assert_eq!(levels.iter().map(|level| level.lower).collect::<Vec<_>>(), [1, 1, 1]);
/// # Ok::<(), sman_core::NetworkError>(())
/// ```
pub fn profile(network: &Network, budget: &Budget) -> Vec<LevelBounds> {
    if network.sources() == 1 || network.sources() > network.relays() {
        Vec::new()
    } else {
        with_sets!(profile_with(network, budget))
    }
}

fn profile_with<S: Set>(network: &Network, budget: &Budget) -> Vec<LevelBounds> {
    let k = network.sources();
    let mut record = Record::best(k - 1);
    let roots = roots(network);
    let mut lower = vec![isize::MAX; k - 1];
    guess::<S>(network, &roots, &mut record, &budget.share(0.1));
    if sweep::<S>(network, &roots, &mut record, &budget.share(0.6)).is_err() {
        lower = lower_bounds::<S>(network, &roots, &mut record, budget);
    }
    let bounds = |(index, lower): (usize, isize)| {
        let strength = index + 1;
        let witness = Bottleneck::of(
            network,
            record.relays(strength).expect("every guess finds a block"),
        );
        let upper = witness.sources.len() as isize - witness.relays.len() as isize;
        LevelBounds {
            strength,
            lower: lower.min(upper),
            upper,
            witness,
        }
    };
    lower.into_iter().enumerate().map(bounds).collect()
}

/// Proves what it can from easier searches: in turn, for one more strength and for one more level.
fn lower_bounds<S: Set>(
    network: &Network,
    roots: &[usize],
    record: &mut Record,
    budget: &Budget,
) -> Vec<isize> {
    let k = network.sources();
    let (mds, weak) = super::matchings::bottlenecks(network);
    let mut level = if mds.is_some() {
        -(k as isize)
    } else {
        isize::from(weak.is_none())
    };
    let mut lower = vec![level; k - 1];
    lower[0] = network.sources_of(roots[0]).len() as isize - 1;
    let mut attempt = |strength: usize, level: isize, budget: &Budget| {
        let mut narrowed = record.narrowed(strength, k as isize - level);
        let complete = sweep::<S>(network, roots, &mut narrowed, budget).is_ok();
        record.absorb(&narrowed);
        for (index, lower) in lower[..strength]
            .iter_mut()
            .enumerate()
            .filter(|_| complete)
        {
            *lower = level.min(k as isize - record.size(index + 1)).max(*lower);
        }
        complete
    };
    let half = budget.share(0.5);
    let _ = (2..k).all(|strength| attempt(strength, k as isize, &half));
    level = level.max(-1);
    while level < k as isize && attempt(k - 1, level + 1, budget) {
        level += 1;
    }
    // One more relay lowers the level by at most one, and never raises it.
    (1..k - 1).for_each(|index| lower[index] = lower[index].max(lower[index - 1] - 1));
    (1..k - 1)
        .rev()
        .for_each(|index| lower[index - 1] = lower[index - 1].max(lower[index]));
    lower
}

/// Whether every set of up to `level.strength` relays hears `level.level` more sources than its size.
pub(crate) fn decide(network: &Network, level: BlockLevel, budget: &Budget) -> NetworkVerdict {
    with_sets!(decide_with(network, level, budget))
}

fn decide_with<S: Set>(network: &Network, level: BlockLevel, budget: &Budget) -> NetworkVerdict {
    let (strength, mut record) = violations(network, level);
    let roots = roots(network);
    guess::<S>(network, &roots, &mut record, &budget.share(0.1));
    let swept = sweep::<S>(network, &roots, &mut record, budget);
    match (record.relays(strength), swept) {
        (Some(relays), _) => Verdict::Fails(Bottleneck::shrunk(network, relays, level.level)),
        (None, Ok(())) => Verdict::Holds(NetworkProof::Search),
        (None, Err(done)) => Verdict::Undecided(done),
    }
}

/// Whether a network that had the level still has it, now that `relay` no longer hears `source`.
/// False too if time runs out.
pub(crate) fn survives(
    network: &Network,
    level: BlockLevel,
    link: (usize, usize),
    budget: &Budget,
) -> bool {
    with_sets!(survives_with(network, level, link, budget))
}

fn survives_with<S: Set>(
    network: &Network,
    level: BlockLevel,
    (source, relay): (usize, usize),
    budget: &Budget,
) -> bool {
    let (search, (_, mut record)) = (
        Search::<S>::new(network, budget),
        violations(network, level),
    );
    search.explore(relay, search.deaf_to(source), &mut record) && !record.is_settled()
}

fn violations(network: &Network, level: BlockLevel) -> (usize, Record) {
    let k = network.sources();
    let strength = level.strength.min(k);
    (
        strength,
        Record::any_above(strength, k.saturating_sub(level.level) as isize),
    )
}

/// The relays by rising degree: a root's search excludes the roots after it.
fn roots(network: &Network) -> Vec<usize> {
    let mut roots: Vec<usize> = (0..network.relays()).collect();
    roots.sort_by_cached_key(|&relay| network.graph().workers_of()[relay].count_ones(..));
    roots
}

/// Starts the record with greedy blocks, and with the relays deaf to each source.
fn guess<S: Set>(network: &Network, roots: &[usize], record: &mut Record, budget: &Budget) {
    record.offer(roots.len(), 0, || roots.into());
    for source in 0..network.sources() {
        let deaf: Vec<usize> = network.deaf_to(source).ones().collect();
        if !deaf.is_empty() {
            record.offer(deaf.len(), 1, || deaf.as_slice().into());
        }
    }
    let search = Search::<S>::new(network, budget);
    roots
        .iter()
        .take(WAVE)
        .for_each(|&root| search.grow_greedily(root, record));
}

/// Searches from every root. Fails with the share of roots finished if time runs out.
fn sweep<S: Set>(
    network: &Network,
    roots: &[usize],
    record: &mut Record,
    budget: &Budget,
) -> Result<(), f64> {
    let search = Search::<S>::new(network, budget);
    for first in (0..roots.len()).step_by(WAVE) {
        let explore = |index: usize| {
            let (mut record, mut earlier) = (record.clone(), search.all_relays());
            roots[index..]
                .iter()
                .for_each(|&later| earlier.remove(later));
            (
                record.is_settled()
                    || !budget.is_spent() && search.explore(roots[index], earlier, &mut record),
                record,
            )
        };
        let wave: Vec<_> = (first..roots.len().min(first + WAVE))
            .into_par_iter()
            .with_max_len(1)
            .map(explore)
            .collect();
        wave.iter().for_each(|(_, found)| record.absorb(found));
        let finished = wave.iter().filter(|(finished, _)| *finished).count();
        let done = (first + finished) as f64 / roots.len() as f64;
        budget.report("zero blocks", done);
        if finished < wave.len() {
            return Err(done);
        }
    }
    Ok(())
}

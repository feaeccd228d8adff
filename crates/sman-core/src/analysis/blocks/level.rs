//! Whether a network has one block level. The search stops at the first block that is too large.
//!
//! That makes it much quicker than a whole profile where the level fails, and the size to beat is
//! known from the start, which prunes the search where it holds.

use flow::FixedBitSet;

use super::{
    record::Record,
    search::{Search, fits_registers},
    sweep::Sweep,
};
use crate::{
    base::{budget::Budget, set::Set},
    model::{
        network::Network,
        requirement::BlockLevel,
        verdict::Verdict,
        witness::{Bottleneck, NetworkProof, NetworkVerdict},
    },
};

/// Whether every set of up to `level.strength` relays hears `level.level` more sources than its
/// size. The network must have no more sources than relays.
pub(crate) fn decide(network: &Network, level: BlockLevel, budget: &Budget) -> NetworkVerdict {
    if fits_registers(network) {
        decide_with::<u128>(network, level, budget)
    } else {
        decide_with::<FixedBitSet>(network, level, budget)
    }
}

fn decide_with<S: Set>(network: &Network, level: BlockLevel, budget: &Budget) -> NetworkVerdict {
    let mut record = record_of_breaches(network, level);
    let sweep = Sweep::<S>::new(network);
    sweep.guess(&mut record, &budget.share(0.1));
    // A block that breaks the level is a witness even if time runs out, so that is asked first.
    let swept = sweep.run(&mut record, budget);
    if let Some(relays) = record.relays(record.strength()) {
        return Verdict::Fails(Bottleneck::shrunk(network, relays, level.level));
    }
    match swept {
        Ok(()) => Verdict::Holds(NetworkProof::Search),
        Err(unfinished) => Verdict::Undecided(unfinished.share_done),
    }
}

/// Whether a network that had the level still has it, now that `relay` no longer hears `source`.
/// False too if time runs out. Only blocks that hold the new zero need to be searched.
pub(crate) fn survives_removal(
    network: &Network,
    level: BlockLevel,
    source: usize,
    relay: usize,
    budget: &Budget,
) -> bool {
    let mut record = record_of_breaches(network, level);
    let searched = if fits_registers(network) {
        let search = Search::<u128>::new(network);
        search.explore(relay, search.deaf_to(source), &mut record, budget)
    } else {
        let search = Search::<FixedBitSet>::new(network);
        search.explore(relay, search.deaf_to(source), &mut record, budget)
    };
    searched.is_ok() && !record.is_settled()
}

/// An empty record that takes any block which breaks the level.
///
/// Relays J hear too few sources if |N(J)| - |J| < b. With the sources that they miss, they are
/// then a block of more than k - b members.
fn record_of_breaches(network: &Network, level: BlockLevel) -> Record {
    let k = network.sources();
    let largest_allowed = k.saturating_sub(level.level);
    Record::any_above(level.strength.min(k), largest_allowed as isize)
}

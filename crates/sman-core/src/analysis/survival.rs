//! How many lost relays a layout survives.
//!
//! It survives E exactly if every nonempty set of sources is heard by E more used relays than it
//! has stripes. So give each stripe a relay of its own, and count how many more a source can be
//! given: by Hall's theorem that is the least surplus of any set that holds it, its tolerance. A
//! failed search is the witness. `docs/theory.md` has the proof.

use flow::{Bipartite, FixedBitSet};

use super::{allotment::Allotment, crowds::Crowds};
use crate::{
    base::budget::Budget,
    model::{layout::Layout, network::Network, witness::Shortage},
};

/// A layout with a relay for as many of its stripes as can have one.
#[derive(Clone)]
pub(crate) struct Survival<'a> {
    network: &'a Network,
    stripes: Vec<usize>,
    allotment: Allotment<'a>,
    /// The stripes that found no relay.
    unplaced: usize,
    /// Sets of sources with more stripes than relays. Empty unless some stripe is unplaced.
    blocked: Vec<Vec<usize>>,
}

impl<'a> Survival<'a> {
    /// O(K links) time at worst, for K stripes.
    pub(crate) fn of(network: &'a Network, layout: &Layout) -> Self {
        let mut used = FixedBitSet::with_capacity(network.relays());
        used.extend(layout.used());
        let mut survival = Self {
            network,
            stripes: layout.stripes().to_vec(),
            allotment: Allotment::new(network.graph().jobs_of(), used),
            unplaced: 0,
            blocked: Vec::new(),
        };
        for (source, &stripes) in layout.stripes().iter().enumerate() {
            for placed in 0..stripes {
                if let Err(sources) = survival.allotment.give(source) {
                    survival.unplaced += stripes - placed;
                    survival.blocked.push(sources);
                    break;
                }
            }
        }
        survival
    }

    /// The least surplus of relays over stripes of any set that holds `source`.
    ///
    /// If some stripes found no relay, the set may as well take in their sources too, and then
    /// falls short by that many more.
    pub(crate) fn tolerance(&self, source: usize) -> isize {
        let mut allotment = self.allotment.clone();
        let mut spare = 0;
        while allotment.give(source).is_ok() {
            spare += 1;
        }
        spare - self.unplaced as isize
    }

    /// The most losses survived; `None` if the stripes do not get through even with none.
    pub(crate) fn most_losses(&self) -> Option<usize> {
        let tolerances = (0..self.stripes.len()).map(|source| self.tolerance(source));
        usize::try_from(tolerances.min()?).ok()
    }

    /// Sets of sources that do not survive this many losses. Empty only if there is none.
    pub(crate) fn short_sets(&self, lost: usize) -> Vec<Vec<usize>> {
        if !self.blocked.is_empty() {
            return self.blocked.clone();
        }
        let short = |source| self.allotment.clone().give_many(source, lost).err();
        (0..self.stripes.len()).filter_map(short).collect()
    }

    /// A small set of sources that does not survive this many losses. If some source does not get
    /// through at all, it is the smallest such set that is found in time.
    pub(crate) fn shortage(&self, lost: usize, budget: &Budget) -> Option<Shortage> {
        let sources = self.short_sets(lost).into_iter().min_by_key(Vec::len)?;
        let found = Shortage::of(self.network, &self.stripes, sources);
        if self.blocked.is_empty() || found.sources.len() == 1 {
            return Some(found);
        }
        Some(self.smaller_shortage(&found, budget).unwrap_or(found))
    }

    /// The smallest set that does not get through, if it has fewer relays than `known`.
    fn smaller_shortage(&self, known: &Shortage, budget: &Budget) -> Option<Shortage> {
        let overloaded = self.fewest_overloaded_relays(known.relays.len() - 1, budget)?;
        // Sources that depend on those relays alone, until they have a stripe too many.
        let mut sources = Vec::new();
        let mut stripes = 0;
        for source in 0..self.stripes.len() {
            let mut relays = self.network.relay_set(source).ones();
            let depends = relays.all(|relay| overloaded.contains(&relay));
            if depends && stripes <= overloaded.len() {
                sources.push(source);
                stripes += self.stripes[source];
            }
        }
        Some(Shortage::of(self.network, &self.stripes, sources))
    }

    /// At most `limit` relays on which more stripes than their number depend.
    ///
    /// A crowd is a set of sources that many relays hear alone. This is a set of relays that many
    /// stripes feed alone, so the same search finds it, with the two sides swapped.
    fn fewest_overloaded_relays(&self, limit: usize, budget: &Budget) -> Option<Vec<usize>> {
        let relays = self.network.relays();
        let mut source_of_row = Vec::new();
        for (source, &stripes) in self.stripes.iter().enumerate() {
            // One stripe more than there are relays overloads any of them.
            source_of_row.extend(std::iter::repeat_n(source, stripes.min(relays + 1)));
        }
        let mut graph = Bipartite::new(source_of_row.len(), relays);
        let mut all_rows = FixedBitSet::with_capacity(source_of_row.len());
        for (row, &source) in source_of_row.iter().enumerate() {
            all_rows.insert(row);
            for relay in self.network.relays_of(source) {
                graph.set(row, relay, true);
            }
        }
        let swapped = Crowds {
            relays_of: graph.jobs_of(),
            sources_of: graph.workers_of(),
            stripes: &vec![1; relays],
            relays: all_rows,
            excess: 1,
        };
        swapped.smallest(limit, budget)
    }

    /// Whether the stripes get through, and every set that holds `source` survives `lost`.
    pub(super) fn survives(&self, source: usize, lost: usize) -> bool {
        self.blocked.is_empty() && self.allotment.clone().give_many(source, lost).is_ok()
    }

    /// Whether every set that holds `source` would still survive `lost` with one relay fewer.
    pub(super) fn has_room(&self, source: usize, lost: usize) -> bool {
        self.survives(source, lost + 1)
    }

    /// Gives `source` one more stripe. It must have [room](Self::has_room).
    pub(super) fn add_stripe(&mut self, source: usize) {
        self.allotment.give(source).expect("the source has room");
        self.stripes[source] += 1;
    }

    /// Leaves `relay` unused. Each source that it hears must have [room](Self::has_room).
    pub(super) fn drop_relay(&mut self, relay: usize) {
        if let Some(holder) = self.allotment.withdraw(relay) {
            self.allotment.give(holder).expect("the source has room");
        }
    }

    pub(super) fn stripes(&self) -> &[usize] {
        &self.stripes
    }

    /// The layout, with the changes made to it.
    pub(super) fn layout(&self) -> Layout {
        let used = self.allotment.available();
        let is_used = (0..self.network.relays()).map(|relay| used.contains(relay));
        Layout::from_parts(self.stripes.clone(), is_used.collect())
    }
}

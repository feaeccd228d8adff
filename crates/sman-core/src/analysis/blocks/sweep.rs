//! The search for zero blocks from every relay in turn.
//!
//! Each block is found from the member that hears the most sources, its root. That leaves the
//! fewest candidate sources, and lets the roots be searched apart from each other.

use rayon::prelude::*;

use super::{record::Record, search::Search};
use crate::{
    base::{
        budget::{Budget, OutOfTime},
        set::Set,
    },
    model::network::Network,
};

/// The roots searched in parallel from one record. It is fixed so that witnesses do not depend on
/// the number of threads.
const WAVE: usize = 64;

/// A [`Search`], and the order in which its roots are taken.
pub(super) struct Sweep<'a, S: Set> {
    network: &'a Network,
    search: Search<'a, S>,
    /// The relays by rising load.
    roots: Vec<usize>,
}

/// Time ran out.
pub(super) struct Unfinished {
    /// The share of the roots that were searched to the end.
    pub(super) share_done: f64,
}

/// What the search from one root came to.
struct Explored {
    record: Record,
    is_finished: bool,
}

impl<'a, S: Set> Sweep<'a, S> {
    pub(super) fn new(network: &'a Network) -> Self {
        let mut roots: Vec<usize> = (0..network.relays()).collect();
        roots.sort_by_cached_key(|&relay| network.load(relay));
        Self {
            network,
            search: Search::new(network),
            roots,
        }
    }

    /// Starts the record with the relays deaf to each source, and with greedy blocks.
    pub(super) fn guess(&self, record: &mut Record, budget: &Budget) {
        record.offer(self.roots.len(), 0, || self.roots.as_slice().into());
        for source in 0..self.network.sources() {
            let deaf: Vec<usize> = self.network.deaf_to(source).ones().collect();
            if !deaf.is_empty() {
                record.offer(deaf.len(), 1, || deaf.as_slice().into());
            }
        }
        for &root in self.roots.iter().take(WAVE) {
            self.search.grow_greedily(root, record, budget);
        }
    }

    /// Offers the record every block that may beat it.
    pub(super) fn run(&self, record: &mut Record, budget: &Budget) -> Result<(), Unfinished> {
        let roots = self.roots.len();
        for first in (0..roots).step_by(WAVE) {
            let end = roots.min(first + WAVE);
            // Roots differ widely in their cost, so each is a job of its own.
            let places = (first..end).into_par_iter().with_max_len(1);
            let explore = |place| self.explore(place, record.clone(), budget);
            let wave: Vec<Explored> = places.map(explore).collect();
            for explored in &wave {
                record.absorb(&explored.record);
            }
            let finished = wave.iter().filter(|explored| explored.is_finished).count();
            let share_done = (first + finished) as f64 / roots as f64;
            budget.report("zero blocks", share_done);
            if finished < wave.len() {
                return Err(Unfinished { share_done });
            }
        }
        Ok(())
    }

    /// Searches the blocks of the root at `place` and of the relays before it.
    fn explore(&self, place: usize, mut record: Record, budget: &Budget) -> Explored {
        let searched = if record.is_settled() {
            Ok(())
        } else if budget.is_spent() {
            Err(OutOfTime)
        } else {
            let mut earlier = self.search.all_relays();
            for &later in &self.roots[place..] {
                earlier.remove(later);
            }
            self.search
                .explore(self.roots[place], earlier, &mut record, budget)
        };
        Explored {
            record,
            is_finished: searched.is_ok(),
        }
    }
}

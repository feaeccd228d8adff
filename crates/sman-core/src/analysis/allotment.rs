//! A matching in which a source may hold several relays, one for each of its stripes.
//!
//! It grows by augmenting paths, as [`flow::Assignment`] does. That would need a job for each
//! stripe, and the planner asks for thousands more only to see whether they fit.

use flow::FixedBitSet;

use crate::base::set::Set;

/// Which source holds which relay.
#[derive(Clone)]
pub(super) struct Allotment<'a> {
    /// For each source, the relays that hear it.
    relays_of: &'a [FixedBitSet],
    /// The relays that can be given out. One that is neither idle nor held is out of use.
    idle: FixedBitSet,
    held: FixedBitSet,
    /// Meaningful for held relays only.
    holder: Vec<usize>,
}

/// A source that the search reached, since it holds a relay that an earlier one could use.
struct Step {
    source: usize,
    /// The relay that it would pass on. The first step has none, and its entry is never read.
    relay: usize,
    /// The place among the steps of the source that would get that relay.
    earlier: usize,
}

impl<'a> Allotment<'a> {
    /// All the `available` relays are idle.
    pub(super) fn new(relays_of: &'a [FixedBitSet], available: FixedBitSet) -> Self {
        Self {
            relays_of,
            held: FixedBitSet::with_capacity(available.len()),
            holder: vec![0; available.len()],
            idle: available,
        }
    }

    /// Gives `source` one more relay, moving others as needed, in O(links) time at worst.
    ///
    /// Fails with Hall's witness: sources, this one first, that hold every relay that hears them.
    pub(super) fn give(&mut self, source: usize) -> Result<(), Vec<usize>> {
        if self.take_idle(source) {
            return Ok(());
        }
        let mut reached = FixedBitSet::with_capacity(self.relays_of.len());
        reached.insert(source);
        let mut steps = vec![Step {
            source,
            relay: 0,
            earlier: 0,
        }];
        let mut next = 0;
        while let Some(step) = steps.get(next) {
            let relays = &self.relays_of[step.source];
            for relay in relays.intersection(&self.held) {
                let holder = self.holder[relay];
                if reached.put(holder) {
                    continue;
                }
                steps.push(Step {
                    source: holder,
                    relay,
                    earlier: next,
                });
                if !self.relays_of[holder].is_disjoint(&self.idle) {
                    self.shift_along(&steps);
                    return Ok(());
                }
            }
            next += 1;
        }
        Err(steps.into_iter().map(|step| step.source).collect())
    }

    /// Gives `source` this many more relays, or as many as there are before it fails.
    pub(super) fn give_many(&mut self, source: usize, count: usize) -> Result<(), Vec<usize>> {
        for _ in 0..count {
            self.give(source)?;
        }
        Ok(())
    }

    /// Takes a relay out of use, and returns the source that held it.
    pub(super) fn withdraw(&mut self, relay: usize) -> Option<usize> {
        let holder = self.held.contains(relay).then(|| self.holder[relay]);
        self.held.remove(relay);
        self.idle.remove(relay);
        holder
    }

    /// The relays that are in use, held or not.
    pub(super) fn available(&self) -> FixedBitSet {
        &self.idle | &self.held
    }

    /// False if no idle relay hears `source`.
    fn take_idle(&mut self, source: usize) -> bool {
        let Some(relay) = self.relays_of[source].first_common(&self.idle) else {
            return false;
        };
        self.idle.remove(relay);
        self.held.insert(relay);
        self.holder[relay] = source;
        true
    }

    /// The last source takes an idle relay, and each on the way back passes one to the one before.
    fn shift_along(&mut self, steps: &[Step]) {
        let mut place = steps.len() - 1;
        self.take_idle(steps[place].source);
        while place > 0 {
            let Step { relay, earlier, .. } = steps[place];
            self.holder[relay] = steps[earlier].source;
            place = earlier;
        }
    }
}

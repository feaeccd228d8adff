//! The largest zero block among some relays and sources.
//!
//! A zero block is an independent set of the graph of links. By König's theorem the largest is
//! smaller than the graph by the size of a maximum matching, and alternating paths give its
//! members. This runs at every node of the search, so it works on any [`Set`] and allocates
//! nothing of its own, which `flow::Assignment` cannot offer.

use crate::base::set::Set;

/// Some relays and some sources.
#[derive(Clone)]
pub(super) struct Block<S> {
    pub(super) relays: S,
    pub(super) sources: S,
}

impl<S: Set> Block<S> {
    pub(super) fn size(&self) -> usize {
        self.relays.len() + self.sources.len()
    }
}

/// Room for one matching after another. Partners are meaningful only where matched.
pub(super) struct Matcher<'a, S> {
    sources_of: &'a [S],
    partner_of_relay: Vec<usize>,
    partner_of_source: Vec<usize>,
    /// For each source, the relay from which the present search reached it.
    reached_from: Vec<usize>,
    /// The relays that the present search has reached.
    queue: Vec<usize>,
}

/// The last link of an alternating path, whose source is unmatched.
struct PathEnd {
    relay: usize,
    source: usize,
}

impl<'a, S: Set> Matcher<'a, S> {
    pub(super) fn new(sources_of: &'a [S], sources: usize) -> Self {
        Self {
            sources_of,
            partner_of_relay: vec![0; sources_of.len()],
            partner_of_source: vec![0; sources],
            reached_from: vec![0; sources],
            queue: Vec::new(),
        }
    }

    /// Of the largest zero blocks within `candidates`, the one with the fewest relays. It gives up
    /// once that is known to be smaller than `least_size`.
    pub(super) fn largest_block(
        &mut self,
        candidates: &Block<S>,
        least_size: isize,
    ) -> Option<Block<S>> {
        // Each link of the matching costs the block one member, so this falls to its true size.
        let mut size = candidates.size() as isize;
        let mut idle = candidates.sources.clone();
        // The sources that a failed search has seen lead to no idle source, now or later.
        let mut unreached = candidates.sources.clone();
        for relay in candidates.relays.members() {
            let mut unseen = unreached.clone();
            let Some(end) = self.find_path(relay, &mut unseen, &idle) else {
                unreached = unseen;
                continue;
            };
            idle.remove(end.source);
            self.flip_path(relay, end);
            size -= 1;
            if size < least_size {
                return None;
            }
        }
        // The block's relays are those that alternating paths reach from the unmatched ones.
        let mut relays = candidates.relays.clone();
        for source in unreached.minus(&idle).members() {
            relays.remove(self.partner_of_source[source]);
        }
        Some(Block {
            relays,
            sources: unreached,
        })
    }

    /// Searches breadth first for an alternating path from the relay `start` to an idle source. The
    /// sources that it passes through are taken out of `unseen`.
    fn find_path(&mut self, start: usize, unseen: &mut S, idle: &S) -> Option<PathEnd> {
        self.queue.clear();
        self.queue.push(start);
        let mut next = 0;
        while let Some(&relay) = self.queue.get(next) {
            let heard = &self.sources_of[relay];
            if let Some(source) = heard.first_common(idle) {
                return Some(PathEnd { relay, source });
            }
            for source in heard.and(unseen).members() {
                self.reached_from[source] = relay;
                self.queue.push(self.partner_of_source[source]);
            }
            *unseen = unseen.minus(heard);
            next += 1;
        }
        None
    }

    /// Gives each relay of the path the source that follows it.
    fn flip_path(&mut self, start: usize, end: PathEnd) {
        let PathEnd {
            mut relay,
            mut source,
        } = end;
        loop {
            let given_up = self.partner_of_relay[relay];
            self.partner_of_relay[relay] = source;
            self.partner_of_source[source] = relay;
            if relay == start {
                return;
            }
            source = given_up;
            relay = self.reached_from[source];
        }
    }
}

//! Greedy removal, one source at a time.
//!
//! With the other rows fixed, the sets of relays that may be deaf to a source are the independent
//! sets of a matroid. So taking off its dearest links first, and among equals those of the busiest
//! relays, leaves the cheapest row at the least load. Each test is one or two augmenting paths.
//! Block levels are tested besides, by a search.
//!
//! See Edmonds, *Matroids and the Greedy Algorithm*, and for the matroid `docs/theory.md`.

use std::cmp::Reverse;

use super::rules::Rules;
use crate::{
    analysis::{
        blocks,
        matchings::DeafMatching,
        shape::problem::{Answer, Problem, Weights},
    },
    base::budget::Budget,
    model::network::Network,
};

/// The most passes that choose every row anew. Each gains less than the last.
const MOST_PASSES: usize = 8;

/// A network that always meets the requirement.
pub(super) struct Thinner<'a> {
    problem: &'a Problem<'a>,
    rules: &'a Rules,
    pub network: Network,
    /// How many sources each relay hears, kept since every row is sorted by it.
    loads: Vec<usize>,
    /// The relays in the order that breaks ties.
    pub ties: Vec<usize>,
    matching: DeafMatching,
    budget: &'a Budget,
}

impl<'a> Thinner<'a> {
    pub(super) fn new(
        problem: &'a Problem,
        rules: &'a Rules,
        network: Network,
        budget: &'a Budget,
    ) -> Self {
        Self {
            problem,
            rules,
            loads: (0..network.relays())
                .map(|relay| network.load(relay))
                .collect(),
            ties: (0..network.relays()).collect(),
            matching: DeafMatching::new(&network),
            network,
            budget,
        }
    }

    /// Removes all the links that can go, the heaviest first, and then evens out the load.
    pub(super) fn finish(mut self, weights: Weights) -> Answer {
        self.thin_all(weights);
        let is_minimal = self.is_in_time();
        let network = if is_minimal {
            self.balanced()
        } else {
            self.network
        };
        Answer {
            network,
            is_minimal,
        }
    }

    /// Chooses each row anew for as long as that lowers the price, or else evens out the load.
    fn balanced(mut self) -> Network {
        let problem = self.problem;
        let costs = |link| problem.cost(link);
        let mut best = self.network.clone();
        for _ in 0..MOST_PASSES {
            if self.is_even() && !problem.has_costs() {
                break;
            }
            let before = self.score();
            for source in 0..best.sources() {
                self.restore(source);
                self.thin(source, &costs);
            }
            self.thin_all(&costs);
            if self.score() >= before || !self.is_in_time() {
                break;
            }
            best.clone_from(&self.network);
        }
        best
    }

    /// Only tests of block levels heed the budget: the others take polynomial time.
    pub(super) fn is_in_time(&self) -> bool {
        self.rules.levels.is_empty() || !self.budget.is_spent()
    }

    /// Whether the loads are within one of each other.
    fn is_even(&self) -> bool {
        let least = self.loads.iter().copied().min().unwrap_or(0);
        self.loads.iter().all(|&load| load <= least + 1)
    }

    /// The price, and then the unevenness of the load. Lower is better.
    fn score(&self) -> (f64, usize) {
        let squares = self.loads.iter().map(|load| load * load).sum();
        (self.problem.price(&self.network), squares)
    }

    /// Gives `source` all the links that it can have.
    pub(super) fn restore(&mut self, source: usize) {
        for relay in self.problem.ceiling.relays_of(source) {
            self.loads[relay] += usize::from(!self.network.linked(source, relay));
            self.network.set_link(source, relay, true);
        }
    }

    fn thin_all(&mut self, weights: Weights) {
        for source in 0..self.network.sources() {
            self.thin(source, weights);
        }
    }

    /// Takes off each link of `source` that can go, the heaviest first.
    pub(super) fn thin(&mut self, source: usize, weights: Weights) {
        let least = self.rules.least_row(self.network.relays());
        let mut spare = self.network.degree(source) - least;
        let is_removable = |&relay: &usize| {
            self.network.linked(source, relay) && !self.problem.floor.linked(source, relay)
        };
        let mut relays: Vec<usize> = self.ties.iter().copied().filter(is_removable).collect();
        if spare == 0 || relays.is_empty() {
            return;
        }
        // Weights are not negative, so their bits are in their order.
        relays.sort_by_cached_key(|&relay| {
            Reverse((weights((source, relay)).to_bits(), self.loads[relay]))
        });
        self.matching
            .turn_to(&self.network, source)
            .expect("the network is MDS");
        for relay in relays {
            if spare == 0 || !self.is_in_time() {
                break;
            }
            if self.try_removing(source, relay) {
                spare -= 1;
            }
        }
    }

    /// Takes the link off if the requirement holds without it, and says whether it did. The
    /// matching must be turned to `source`.
    fn try_removing(&mut self, source: usize, relay: usize) -> bool {
        self.network.set_link(source, relay, false);
        let keeps = |&level| {
            blocks::level::survives_removal(&self.network, level, source, relay, self.budget)
        };
        let can_go = self.matching.admit(&self.network, relay, self.rules.weak)
            && self.rules.levels.iter().all(keeps);
        if can_go {
            self.loads[relay] -= 1;
        } else {
            self.matching.release(relay);
            self.network.set_link(source, relay, true);
        }
        can_go
    }
}

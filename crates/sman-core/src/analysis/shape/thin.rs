//! Greedy removal, one source at a time.
//!
//! With the other rows fixed, the sets of relays that may be deaf to a source are the independent
//! sets of a matroid. So taking its links off the busiest relays first leaves the fewest links, at
//! the least load, and each test is one or two augmenting paths. Block levels are tested besides.

use std::cmp::Reverse;

use rand::{RngExt, SeedableRng, seq::SliceRandom};
use rand_chacha::ChaCha8Rng;

use super::Problem;
use crate::{
    analysis::{blocks, matchings::DeafMatching},
    base::budget::Budget,
    model::network::Network,
};

/// The most passes that even out the load. Each gains less than the last.
const BALANCING_PASSES: usize = 8;

/// A balanced network from which no link can go, and whether there was time to prove that.
pub(super) fn minimal(problem: &Problem, budget: &Budget) -> (Network, bool) {
    let mut thinner = Thinner::new(problem, problem.ceiling.clone(), budget);
    thinner.thin_all();
    if !thinner.in_time() {
        return (thinner.network, false);
    }
    (balanced(problem, thinner.network, budget), true)
}

/// Evens out the load of a minimal network, which stays minimal and gains no link.
pub(super) fn balanced(problem: &Problem, mut best: Network, budget: &Budget) -> Network {
    let mut thinner = Thinner::new(problem, best.clone(), budget);
    for _ in 0..BALANCING_PASSES {
        let before = thinner.cost();
        let (least, most) = (thinner.loads.iter().min(), thinner.loads.iter().max());
        if least.map(|least| least + 1) >= most.copied() {
            break;
        }
        for source in 0..best.sources() {
            thinner.restore(source);
            thinner.thin(source);
        }
        thinner.thin_all();
        if thinner.cost() >= before || !thinner.in_time() {
            break;
        }
        best.clone_from(&thinner.network);
    }
    best
}

/// Looks for a sparser network by choosing a few rows anew, at random, again and again.
pub(super) fn wander(
    problem: &Problem,
    mut best: Network,
    lower_bound: usize,
    budget: &Budget,
) -> Network {
    let (k, start) = (best.sources(), best.links());
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    // About a second's work, whatever the size.
    let steps = (40 * k).min(1 + (1 << 24) / (k * k * best.relays()));
    for _ in 0..steps {
        if best.links() == lower_bound || budget.is_spent() {
            break;
        }
        let mut thinner = Thinner::new(problem, best.clone(), budget);
        let mut sources: Vec<usize> = (0..k).collect();
        sources.shuffle(&mut rng);
        let restored = rng.random_range(2..=4).min(k);
        sources[k - restored..]
            .iter()
            .for_each(|&source| thinner.restore(source));
        thinner.ties.shuffle(&mut rng);
        sources.into_iter().for_each(|source| thinner.thin(source));
        if thinner.network.links() <= best.links() && thinner.in_time() {
            best = thinner.network;
        }
    }
    if best.links() < start {
        balanced(problem, best, budget)
    } else {
        best
    }
}

/// For each source, the fewest links that it can have when all others keep theirs, block levels aside.
pub(super) fn least_rows(problem: &Problem) -> Vec<usize> {
    let (problem, budget) = (
        Problem {
            levels: Vec::new(),
            ..*problem
        },
        Budget::unlimited(),
    );
    let mut thinner = Thinner::new(&problem, problem.ceiling.clone(), &budget);
    let least = |source: usize| {
        thinner.thin(source);
        let links = thinner.network.relays_of(source).len();
        thinner.restore(source);
        links
    };
    (0..problem.ceiling.sources()).map(least).collect()
}

/// A network that always meets the requirement.
struct Thinner<'a> {
    problem: &'a Problem<'a>,
    network: Network,
    loads: Vec<usize>,
    /// The relays in the order that breaks ties of load.
    ties: Vec<usize>,
    matching: DeafMatching,
    budget: &'a Budget,
}

impl<'a> Thinner<'a> {
    fn new(problem: &'a Problem, network: Network, budget: &'a Budget) -> Self {
        let loads = network
            .graph()
            .workers_of()
            .iter()
            .map(|sources| sources.count_ones(..))
            .collect();
        let (ties, matching) = ((0..network.relays()).collect(), DeafMatching::new(&network));
        Self {
            problem,
            network,
            loads,
            ties,
            matching,
            budget,
        }
    }

    /// Only tests of block levels heed the budget: the others take polynomial time.
    fn in_time(&self) -> bool {
        self.problem.levels.is_empty() || !self.budget.is_spent()
    }

    fn cost(&self) -> (usize, usize) {
        (
            self.loads.iter().sum(),
            self.loads.iter().map(|load| load * load).sum(),
        )
    }

    fn restore(&mut self, source: usize) {
        for relay in self.problem.ceiling.relays_of(source) {
            self.loads[relay] += usize::from(!self.network.linked(source, relay));
            self.network.set_link(source, relay, true);
        }
    }

    fn thin_all(&mut self) {
        (0..self.network.sources()).for_each(|source| self.thin(source));
    }

    fn thin(&mut self, source: usize) {
        let Problem {
            floor,
            weak,
            levels,
            ..
        } = self.problem;
        let mut spare =
            self.network.graph().jobs_of()[source].count_ones(..) - self.problem.least_row();
        let removable =
            |relay: &usize| self.network.linked(source, *relay) && !floor.linked(source, *relay);
        let mut relays: Vec<usize> = self.ties.iter().copied().filter(removable).collect();
        if spare == 0 || relays.is_empty() {
            return;
        }
        relays.sort_by_key(|&relay| Reverse(self.loads[relay]));
        self.matching
            .turn_to(&self.network, source)
            .expect("the network is MDS");
        for relay in relays {
            if spare == 0 || !self.in_time() {
                break;
            }
            self.network.set_link(source, relay, false);
            let survives =
                |&level| blocks::survives(&self.network, level, (source, relay), self.budget);
            if self.matching.admit(&self.network, relay, *weak) && levels.iter().all(survives) {
                self.loads[relay] -= 1;
                spare -= 1;
            } else {
                self.matching.release(relay);
                self.network.set_link(source, relay, true);
            }
        }
    }
}

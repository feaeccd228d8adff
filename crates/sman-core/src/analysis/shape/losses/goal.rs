//! Answers, bounds and cuts for losses and taps.
//!
//! Answers are built up from nothing, since they are sparse and a relay may go unused. The paper's
//! goal, which needs every relay, thins out the ceiling instead.

use std::collections::BTreeSet;

use itertools::Itertools;
use rand::{RngExt, SeedableRng, seq::IndexedRandom};
use rand_chacha::ChaCha8Rng;

use super::{
    build::Builder,
    rules::{Faults, Rules},
};
use crate::{
    analysis::shape::{
        cover::Cover,
        cut::{Cut, NEARLY, Point},
        problem::{Answer, Bound, Goal, Link, Problem, Weights},
        result::BoundBasis,
    },
    base::budget::{Budget, OutOfTime},
    model::{demand::Guarantee, layout::Layout, network::Network},
};

/// The steps of a local search times k n, so that it takes under a second at any size.
const SEARCH_EFFORT: usize = 1 << 19;

/// Some losses and taps, at fixed stripes.
pub(super) struct LossGoal {
    pub(super) rules: Rules,
    /// The ceiling, without the relays that cannot be used with the others.
    supply: Network,
}

impl LossGoal {
    /// Under `layout`, the ceiling must have the guarantee.
    pub(super) fn new(ceiling: &Network, layout: &Layout, guarantee: Guarantee) -> Self {
        Self {
            rules: Rules {
                stripes: layout.stripes().to_vec(),
                guarantee,
            },
            supply: ceiling
                .relinked(|source, relay| layout.is_used(relay) && ceiling.linked(source, relay)),
        }
    }

    /// The stripes, and the relays at which an answer has links.
    pub(super) fn layout(&self, answer: &Network) -> Layout {
        self.rules.layout(answer)
    }

    fn builder<'a>(
        &'a self,
        problem: &'a Problem,
        weights: Weights<'a>,
        budget: &'a Budget,
    ) -> Builder<'a> {
        Builder {
            problem,
            rules: &self.rules,
            supply: &self.supply,
            weights,
            budget,
        }
    }

    fn cover(&self) -> Cover<'_> {
        Cover {
            stripes: &self.rules.stripes,
            spare: self.rules.guarantee.survive,
            exempts_all: false,
        }
    }

    /// The sets that may be crowds: what each relay hears the most, and the crowds of the network
    /// that rounding gives.
    fn suspects(&self, point: &Point, budget: &Budget) -> Result<BTreeSet<Vec<usize>>, OutOfTime> {
        let mut suspects = BTreeSet::from_iter(self.rules.crowds(&point.above(0.5), budget)?);
        for links in &point.links {
            let mut heard = Vec::new();
            for link in links.iter().sorted_by(|a, b| b.part.total_cmp(&a.part)) {
                heard.push(link.source);
                if self.rules.stripes_of(&heard) > self.rules.guarantee.taps {
                    break;
                }
                suspects.insert(heard.iter().copied().sorted().collect());
            }
        }
        Ok(suspects)
    }
}

impl Goal for LossGoal {
    fn greedy(&self, problem: &Problem, budget: &Budget) -> Answer {
        let costs = |link| problem.cost(link);
        let empty = problem.floor.relinked(|_, _| false);
        self.builder(problem, &costs, budget).build(&empty)
    }

    /// Takes the links of a few neighbouring sources away, and builds anew with blurred costs.
    fn improve(&self, problem: &Problem, mut best: Answer, bound: f64, budget: &Budget) -> Answer {
        let (k, n) = (self.supply.sources(), self.supply.relays());
        let mut rng = ChaCha8Rng::seed_from_u64(0);
        for _ in 0..(10 * k).min(SEARCH_EFFORT / (k * n)) {
            let price = problem.price(&best.network);
            if problem.meets(price, bound) || budget.is_spent() {
                break;
            }
            let neighbours = self.supply.sources_of(rng.random_range(0..n));
            let cleared: Vec<usize> = neighbours.sample(&mut rng, 3).copied().collect();
            let start = best.network.relinked(|source, relay| {
                best.network.linked(source, relay) && !cleared.contains(&source)
            });
            let of_source = blur(k.max(n), &mut rng);
            let of_relay = blur(k.max(n), &mut rng);
            let weights = |(source, relay): Link| {
                problem.cost((source, relay)) * (1.0 + of_source[source] + of_relay[relay])
            };
            let answer = self.builder(problem, &weights, budget).build(&start);
            if answer.is_minimal && problem.price(&answer.network) <= price {
                best = answer;
            }
        }
        best
    }

    fn round(
        &self,
        problem: &Problem,
        hint: &Network,
        _: &Network,
        weights: Weights,
        budget: &Budget,
    ) -> Answer {
        let builder = self.builder(problem, weights, budget);
        // A hint that is an answer may use relays that the supply lacks.
        if let Ok(Faults::None) = self.rules.faults(hint, budget) {
            let with_floor = self.supply.relinked(|source, relay| {
                hint.linked(source, relay)
                    || hint.load(relay) > 0 && problem.floor.linked(source, relay)
            });
            return builder.pruned(with_floor);
        }
        builder.build(hint)
    }

    /// Each source needs a relay for each stripe and loss. All of them together need as many used
    /// relays as they have stripes and losses, and each of those needs its least load.
    fn count(&self, problem: &Problem, _: f64, _: &Budget) -> Bound {
        let survive = self.rules.guarantee.survive;
        let stripes = self.rules.stripes.iter().enumerate();
        let rows = stripes.map(|(source, stripes)| problem.row_price(source, stripes + survive));
        let mut bound = Bound {
            price: rows.sum(),
            basis: BoundBasis::Sources,
        };

        let mut columns = Vec::new();
        for relay in 0..problem.ceiling.relays() {
            let possible = problem.ceiling.sources_of(relay);
            let least = self.rules.least_load(&possible);
            if possible.len() >= least {
                columns.push(problem.column_price(relay, least));
            }
        }
        columns.sort_by(f64::total_cmp);
        columns.truncate(self.rules.stripes.iter().sum::<usize>() + survive);
        bound.raise(columns.into_iter().sum(), BoundBasis::Relays);
        bound
    }

    /// A relay that hears more stripes than there are taps is no crowd's own, and so does no harm.
    fn always_uses(&self, problem: &Problem, relay: usize) -> bool {
        let taps = self.rules.guarantee.taps;
        taps == 0 || self.rules.stripes_of(&problem.floor.sources_of(relay)) > taps
    }

    fn first_cuts(&self, problem: &Problem) -> Vec<Cut> {
        let (k, n) = (problem.ceiling.sources(), problem.ceiling.relays());
        let mut cuts: Vec<Cut> = (0..k)
            .map(|source| self.cover().of_source(source))
            .collect();
        for relay in (0..n).filter(|&relay| !self.always_uses(problem, relay)) {
            let need = self.rules.least_load(&problem.ceiling.sources_of(relay));
            cuts.push(Cut::Load { relay, need });
        }
        cuts
    }

    fn cuts_near(&self, point: &Point, budget: &Budget) -> Result<Vec<Cut>, OutOfTime> {
        let mut cuts = self.cover().cuts_near(point, budget)?;
        for sources in self.suspects(point, budget)? {
            let is_confined = |&relay: &usize| point.confinement(relay, &sources) > NEARLY;
            let relays: Vec<usize> = (0..point.used.len()).filter(is_confined).collect();
            let most = self.rules.stripes_of(&sources) - 1;
            // Where no relay is allowed, a cut for each says more than one for their sum.
            let group_size = if most == 0 { 1 } else { relays.len().max(1) };
            for group in relays.chunks(group_size) {
                cuts.push(Cut::Crowd {
                    sources: sources.clone(),
                    relays: group.to_vec(),
                    most,
                });
            }
        }
        Ok(cuts)
    }
}

/// Shares by which to raise costs, so that a greedy search takes another of its close choices.
fn blur(count: usize, rng: &mut ChaCha8Rng) -> Vec<f64> {
    (0..count).map(|_| rng.random_range(0.0..0.3)).collect()
}

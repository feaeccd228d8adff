//! Answers, bounds and cuts for the paper's requirements.
//!
//! Answers come from thinning out a network that meets the requirement, so there is one in hand at
//! every step.

use rand::{RngExt, SeedableRng, seq::SliceRandom};
use rand_chacha::ChaCha8Rng;

use super::{
    blocks::{breaches, disjoint_price},
    rules::Rules,
    thin::Thinner,
};
use crate::{
    analysis::shape::{
        cover::Cover,
        cut::{Cut, NEARLY, Point},
        problem::{Answer, Bound, Goal, Problem, Weights},
        result::{BoundBasis, ShapeError},
    },
    base::budget::{Budget, OutOfTime},
    model::{network::Network, requirement::Requirement},
};

/// The steps of a local search times k^2 n, so that it takes about a second at any size.
const SEARCH_EFFORT: usize = 1 << 24;

/// MDS, and perhaps weak security and block levels, on all the relays.
pub(super) struct PaperGoal {
    rules: Rules,
}

impl PaperGoal {
    /// Fails if no network of this many sources has one of the levels.
    pub(super) fn new(requirement: &Requirement, sources: usize) -> Result<Self, ShapeError> {
        Ok(Self {
            rules: Rules::new(requirement, sources)?,
        })
    }

    /// The fewest links that any source can have.
    pub(super) fn least_row(&self, relays: usize) -> usize {
        self.rules.least_row(relays)
    }

    pub(super) fn has_levels(&self) -> bool {
        !self.rules.levels.is_empty()
    }

    /// What the rows cost if each is chosen while all others keep their links, block levels aside.
    fn rows_apart(&self, problem: &Problem) -> f64 {
        let rules = Rules {
            levels: Vec::new(),
            ..self.rules
        };
        let least = self.least_row(problem.ceiling.relays());
        let budget = Budget::unlimited();
        let mut thinner = Thinner::new(problem, &rules, problem.ceiling.clone(), &budget);
        let mut price = 0.0;
        for source in 0..rules.sources {
            thinner.thin(source, &|link| problem.cost(link));
            let kept = thinner.network.relays_of(source).into_iter();
            let row: f64 = kept.map(|relay| problem.cost((source, relay))).sum();
            price += row.max(problem.row_price(source, least));
            thinner.restore(source);
        }
        price
    }
}

impl Goal for PaperGoal {
    fn greedy(&self, problem: &Problem, budget: &Budget) -> Answer {
        let thinner = Thinner::new(problem, &self.rules, problem.ceiling.clone(), budget);
        thinner.finish(&|link| problem.cost(link))
    }

    /// Chooses a few rows anew, at random, again and again.
    fn improve(&self, problem: &Problem, start: Answer, bound: f64, budget: &Budget) -> Answer {
        let (k, n) = (start.network.sources(), start.network.relays());
        let costs = |link| problem.cost(link);
        let mut rng = ChaCha8Rng::seed_from_u64(0);
        let mut best = start.network.clone();
        for _ in 0..(40 * k).min(1 + SEARCH_EFFORT / (k * k * n)) {
            let price = problem.price(&best);
            if problem.meets(price, bound) || budget.is_spent() {
                break;
            }
            let mut thinner = Thinner::new(problem, &self.rules, best.clone(), budget);
            let mut sources: Vec<usize> = (0..k).collect();
            sources.shuffle(&mut rng);
            // The restored rows come last in the order, so the others can first shed links to them.
            let restored = rng.random_range(2..=4).min(k);
            for &source in &sources[k - restored..] {
                thinner.restore(source);
            }
            thinner.ties.shuffle(&mut rng);
            for source in sources {
                thinner.thin(source, &costs);
            }
            if problem.price(&thinner.network) <= price && thinner.is_in_time() {
                best = thinner.network;
            }
        }
        if problem.price(&best) == problem.price(&start.network) {
            return start;
        }
        Answer {
            // `best` was thinned to the end in time, even if there is none left to balance it.
            is_minimal: true,
            ..Thinner::new(problem, &self.rules, best, budget).finish(&costs)
        }
    }

    fn round(
        &self,
        problem: &Problem,
        hint: &Network,
        best: &Network,
        weights: Weights,
        budget: &Budget,
    ) -> Answer {
        let is_answer = breaches(&self.rules, hint, 1, budget).is_ok_and(|found| found.is_empty());
        // Thinning must start from an answer. A hint that is none becomes one with the links of
        // `best`.
        let start = best.relinked(|source, relay| {
            hint.linked(source, relay) || !is_answer && best.linked(source, relay)
        });
        Thinner::new(problem, &self.rules, start, budget).finish(weights)
    }

    fn count(&self, problem: &Problem, enough: f64, budget: &Budget) -> Bound {
        let (k, n) = (problem.ceiling.sources(), problem.ceiling.relays());
        let rows = (0..k).map(|source| problem.row_price(source, self.least_row(n)));
        let mut bound = Bound {
            price: rows.sum(),
            basis: BoundBasis::Sources,
        };
        if bound.price >= enough {
            return bound;
        }
        bound.raise(self.rows_apart(problem), BoundBasis::Sources);
        let columns = (0..n).map(|relay| problem.column_price(relay, self.rules.least_column()));
        bound.raise(columns.sum(), BoundBasis::Relays);
        // On an empty floor the rows give a better bound, and each block costs a check.
        if problem.floor.links() > 0 {
            bound.raise(
                disjoint_price(&self.rules, problem, budget),
                BoundBasis::Blocks,
            );
        }
        bound
    }

    fn always_uses(&self, _: &Problem, _: usize) -> bool {
        true
    }

    fn first_cuts(&self, problem: &Problem) -> Vec<Cut> {
        let (k, n) = (problem.ceiling.sources(), problem.ceiling.relays());
        let rows = (0..k).map(|source| Cut::Cover {
            sources: vec![source],
            counted: Vec::new(),
            need: self.least_row(n),
        });
        let need = self.rules.least_column();
        rows.chain((0..n).map(|relay| Cut::Load { relay, need }))
            .collect()
    }

    fn cuts_near(&self, point: &Point, budget: &Budget) -> Result<Vec<Cut>, OutOfTime> {
        let (k, n) = (point.sources, point.used.len());
        let cover = Cover {
            stripes: &vec![1; k],
            spare: n - k + usize::from(self.rules.weak),
            exempts_all: self.rules.weak,
        };
        let mut cuts = cover.cuts_near(point, budget)?;
        // Flows know nothing of block levels, so those are tested on three roundings of the point.
        if self.has_levels() {
            for part in [NEARLY, 0.5, 1.0 - NEARLY] {
                let network = point.above(part);
                let found = breaches(&self.rules, &network, usize::MAX, budget)?;
                cuts.extend(found.iter().map(|breach| breach.cut(&network)));
            }
        }
        Ok(cuts)
    }
}

//! The links to choose from, what they cost, and what a goal must provide to be solved for.
//!
//! A trim chooses between no links and the network's own. A repair chooses between the network's
//! own and all that are possible. So one solver serves both.

use super::{
    cut::{Cut, Point},
    result::BoundBasis,
};
use crate::{
    base::budget::{Budget, OutOfTime},
    model::{costs::Costs, network::Network},
};

/// (source, relay).
pub(super) type Link = (usize, usize);

/// How readily a greedy search gives up each link. It is the cost, unless a relaxation knows
/// better.
pub(super) type Weights<'a> = &'a dyn Fn(Link) -> f64;

/// Sums of costs that differ by less than this share are equal but for rounding.
const ROUNDING: f64 = 1e-9;

/// The solver's tolerances may make a bound too high by about this share.
const SOLVER_ERROR: f64 = 1e-7;

/// The answers lie between a floor and a ceiling of links.
#[derive(Clone, Copy)]
pub(super) struct Problem<'a> {
    /// The links that stay, and cost nothing.
    pub floor: &'a Network,
    /// The links to choose from. It holds the floor, and meets the goal.
    pub ceiling: &'a Network,
    costs: Option<&'a Costs>,
    /// A power of ten that makes all costs whole, if there is one. Prices are then multiples of a
    /// unit, so a bound can be rounded up to the next, which ends a search much sooner.
    scale: Option<f64>,
}

impl<'a> Problem<'a> {
    /// If there are costs, each link above the floor must have one.
    pub(super) fn new(floor: &'a Network, ceiling: &'a Network, costs: Option<&'a Costs>) -> Self {
        let scale = match costs {
            Some(costs) => whole_scale(&ceiling.links_not_in(floor), costs),
            None => Some(1.0),
        };
        Self {
            floor,
            ceiling,
            costs,
            scale,
        }
    }

    pub(super) fn has_costs(&self) -> bool {
        self.costs.is_some()
    }

    /// Nothing for a link of the floor, and 1 for any other if there are no costs.
    pub(super) fn cost(&self, (source, relay): Link) -> f64 {
        if self.floor.linked(source, relay) {
            return 0.0;
        }
        let cost = |costs: &Costs| costs.of(source, relay).expect("a possible link");
        self.costs.map_or(1.0, cost)
    }

    /// An answer, with the floor's links put back at its unused relays.
    pub(super) fn with_floor(&self, answer: &Network) -> Network {
        self.ceiling.relinked(|source, relay| {
            self.floor.linked(source, relay) || answer.linked(source, relay)
        })
    }

    /// The cost of the links of `network` above the floor.
    pub(super) fn price(&self, network: &Network) -> f64 {
        let links = network.links_not_in(self.floor).into_iter();
        let sum = links.fold(0.0, |sum, link| sum + self.cost(link));
        self.scale
            .map_or(sum, |scale| (sum * scale).round() / scale)
    }

    /// The least price that is not below `bound`, allowing for the error in it.
    pub(super) fn round_up(&self, bound: f64) -> f64 {
        let Some(scale) = self.scale else {
            return bound.max(0.0);
        };
        let units = bound * scale;
        let surely = (units - 1e-4 - SOLVER_ERROR * units).ceil();
        // Adding zero turns -0 into 0.
        surely.max(0.0) / scale + 0.0
    }

    /// Whether an answer of this price meets the bound.
    pub(super) fn meets(&self, price: f64, bound: f64) -> bool {
        bound >= price * (1.0 - ROUNDING)
    }

    /// The least that it costs to have `count` of `links`, which are all above the floor.
    pub(super) fn cheapest(&self, links: impl Iterator<Item = Link>, count: usize) -> f64 {
        let mut costs: Vec<f64> = links.map(|link| self.cost(link)).collect();
        costs.sort_by(f64::total_cmp);
        costs.into_iter().take(count).sum()
    }

    /// The least that it costs for `source` to have this many links.
    pub(super) fn row_price(&self, source: usize, links: usize) -> f64 {
        let relays = self.ceiling.relays_of(source).into_iter();
        let open = relays.filter(|&relay| !self.floor.linked(source, relay));
        let missing = links.saturating_sub(self.floor.degree(source));
        self.cheapest(open.map(|relay| (source, relay)), missing)
    }

    /// The least that it costs for `relay` to hear this many sources.
    pub(super) fn column_price(&self, relay: usize, links: usize) -> f64 {
        let sources = self.ceiling.sources_of(relay).into_iter();
        let open = sources.filter(|&source| !self.floor.linked(source, relay));
        let missing = links.saturating_sub(self.floor.load(relay));
        self.cheapest(open.map(|source| (source, relay)), missing)
    }
}

/// The least power of ten, up to a million, that makes the costs of these links whole.
fn whole_scale(links: &[Link], costs: &Costs) -> Option<f64> {
    // A decimal such as 0.1 is not exact as a float, so its multiple is only nearly whole.
    let is_whole = |units: f64| units == 0.0 || (units - units.round()).abs() < 1e-13 * units;
    for digits in 0..=6 {
        let scale = 10f64.powi(digits);
        let mut given = links
            .iter()
            .filter_map(|&(source, relay)| costs.of(source, relay));
        if given.all(|cost| is_whole(cost * scale)) {
            return Some(scale);
        }
    }
    None
}

/// No answer has a lower price.
#[derive(Clone, Copy)]
pub(super) struct Bound {
    pub price: f64,
    pub basis: BoundBasis,
}

impl Bound {
    /// Of equal bounds the earlier one stays, since its argument is the simpler.
    pub(super) fn raise(&mut self, price: f64, basis: BoundBasis) {
        if price > self.price {
            *self = Self { price, basis };
        }
    }
}

/// A network that meets the goal. It has links only at the relays that are used, and there it has
/// all those of the floor.
#[derive(Clone)]
pub(super) struct Answer {
    pub network: Network,
    /// Whether there was time to prove that no link can go.
    pub is_minimal: bool,
}

/// What a network must offer. More links never hurt, since a relay may be left unused.
pub(super) trait Goal {
    /// An answer within the ceiling, by a greedy search.
    fn greedy(&self, problem: &Problem, budget: &Budget) -> Answer;

    /// An answer that is no worse than `best`, by a local search that stops at the bound.
    fn improve(&self, problem: &Problem, best: Answer, bound: f64, budget: &Budget) -> Answer;

    /// An answer that takes what it can from `hint`, which need not be one, and the rest from
    /// `best` or from the ceiling.
    fn round(
        &self,
        problem: &Problem,
        hint: &Network,
        best: &Network,
        weights: Weights,
        budget: &Budget,
    ) -> Answer;

    /// A bound by counting. The costlier arguments are skipped once it reaches `enough`.
    fn count(&self, problem: &Problem, enough: f64, budget: &Budget) -> Bound;

    /// Whether it can never help to leave `relay` unused.
    fn always_uses(&self, problem: &Problem, relay: usize) -> bool;

    /// The cuts on single sources and relays, with which a relaxation starts.
    fn first_cuts(&self, problem: &Problem) -> Vec<Cut>;

    /// Cuts that `point` may break. If it is whole and no answer, it does break one of them.
    fn cuts_near(&self, point: &Point, budget: &Budget) -> Result<Vec<Cut>, OutOfTime>;
}

//! Removing and adding links.
//!
//! Both are one problem: among the networks between a floor and a ceiling of links, find a sparse
//! one that meets the requirement. [`thin`] finds one from which no link can go, [`bounds`] says how
//! sparse any can be, and [`exact`] closes the gap.

mod bounds;
mod exact;
mod thin;

use crate::{
    analysis::check::check,
    base::budget::Budget,
    model::{
        network::{Network, NetworkError},
        requirement::{BlockLevel, Requirement},
        witness::Bottleneck,
    },
};

/// The conflicts and rounds that a repair spends on proving itself the smallest. A trim has no such cap.
const REPAIR_EFFORT: u64 = 30_000;

/// A network that meets the requirement, and how sparse such a network can be.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shaped {
    /// The result, with the names of the input.
    pub network: Network,
    /// No answer has fewer links in all than this.
    pub lower_bound: usize,
    /// Whether it is proved that no link can go (for a repair, no added link). False only if time
    /// ran out on a block level.
    pub minimal: bool,
}

impl Shaped {
    /// Whether the result is proved to have the fewest links possible.
    pub fn is_sparsest(&self) -> bool {
        self.network.links() == self.lower_bound
    }
}

/// Removes links while the requirement holds, evening out the relays' load.
///
/// Without block levels, and for n >= 2k - 3, the result is the sparsest and takes polynomial time.
/// Otherwise the search for the sparsest goes on until it ends or the budget is spent.
///
/// ```
/// use sman_core::{Budget, Requirement, trim};
///
/// let trimmed = trim(&"11111 / 11111 / 11111".parse()?, &Requirement::weak(), &Budget::unlimited())?;
/// assert_eq!((trimmed.network.links(), trimmed.is_sparsest()), (12, true));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn trim(
    network: &Network,
    requirement: &Requirement,
    budget: &Budget,
) -> Result<Shaped, ShapeError> {
    let report = check(network, requirement, budget);
    if let Some(bottleneck) = report.bottleneck() {
        return Err(ShapeError::Fails(bottleneck.clone()));
    }
    report.holds().ok_or(ShapeError::Undecided)?;
    let floor = Network::from_fn(network.sources(), network.relays(), |_, _| false)?;
    Ok(Problem::new(&floor, network, requirement)?.solve(u64::MAX, budget))
}

/// Adds links until the requirement holds, none of them needless.
pub fn repair(
    network: &Network,
    requirement: &Requirement,
    budget: &Budget,
) -> Result<Shaped, ShapeError> {
    let ceiling = Network::from_fn(network.sources(), network.relays(), |_, _| true)?
        .with_names(network.names().clone())?;
    let problem = Problem::new(network, &ceiling, requirement)?;
    if check(network, requirement, &budget.share(0.3)).holds() == Some(true) {
        return Ok(Shaped {
            network: network.clone(),
            lower_bound: network.links(),
            minimal: true,
        });
    }
    Ok(problem.solve(REPAIR_EFFORT, budget))
}

/// A sparse network of this size. Without block levels it is the sparsest, and its relays' loads
/// are within one of each other.
pub fn generate(
    sources: usize,
    relays: usize,
    requirement: &Requirement,
    budget: &Budget,
) -> Result<Shaped, ShapeError> {
    let complete = Network::from_fn(sources, relays, |_, _| true)?;
    let empty = Network::from_fn(sources, relays, |_, _| false)?;
    let problem = Problem::new(&empty, &complete, requirement)?;
    // Each source feeds a cyclic window of relays, and the windows start evenly spread.
    let windows = |width: usize| {
        Network::from_fn(sources, relays, |source, relay| {
            (relay + relays - source * relays / sources) % relays < width
        })
    };
    let network = windows(problem.least_row())?;
    if problem.levels.is_empty()
        || check(&network, requirement, &budget.share(0.3)).holds() == Some(true)
    {
        return Ok(Shaped {
            lower_bound: network.links(),
            network,
            minimal: true,
        });
    }
    Ok(problem.solve(u64::MAX, budget))
}

/// Why a network could not be shaped.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ShapeError {
    /// The network to trim does not meet the requirement.
    #[error("the network does not meet the requirement; repair it first")]
    Fails(Bottleneck),
    /// Time ran out before the network to trim was checked.
    #[error("time ran out while checking the network's block levels")]
    Undecided,
    /// No network has this level.
    #[error(
        "no network of {sources} sources has block level {level}; L + B can be at most {sources}"
    )]
    Impossible {
        /// The level asked for.
        level: BlockLevel,
        /// k.
        sources: usize,
    },
    /// There is no network of that size.
    #[error(transparent)]
    Network(#[from] NetworkError),
}

struct Problem<'a> {
    /// The links that stay.
    floor: &'a Network,
    /// The links to choose from. It meets the requirement.
    ceiling: &'a Network,
    weak: bool,
    /// The levels other than weak security.
    levels: Vec<BlockLevel>,
}

impl<'a> Problem<'a> {
    fn new(
        floor: &'a Network,
        ceiling: &'a Network,
        requirement: &Requirement,
    ) -> Result<Self, ShapeError> {
        let sources = ceiling.sources();
        let mut levels = requirement.essential_levels(sources);
        if let Some(&level) = levels.iter().find(|level| !level.is_possible(sources)) {
            return Err(ShapeError::Impossible { level, sources });
        }
        let weak = levels
            .pop_if(|level| *level == BlockLevel::weak(sources))
            .is_some();
        Ok(Self {
            floor,
            ceiling,
            weak,
            levels,
        })
    }

    fn solve(&self, effort: u64, budget: &Budget) -> Shaped {
        let (mut network, mut minimal) = thin::minimal(self, budget);
        let mut lower_bound = self.ceiling.sources() * self.least_row();
        if network.links() > lower_bound {
            let least = bounds::Least::new(self);
            lower_bound = least
                .total()
                .max(bounds::disjoint_blocks(self, &budget.share(0.1)));
            if minimal && network.links() > lower_bound {
                network = thin::wander(self, network, lower_bound, &budget.share(0.3));
                network = exact::close_gap(self, &least, network, &mut lower_bound, effort, budget);
            }
        }
        minimal |= network.links() == lower_bound;
        Shaped {
            network,
            lower_bound,
            minimal,
        }
    }

    /// The fewest links that any source can have.
    fn least_row(&self) -> usize {
        let (k, n) = (self.ceiling.sources(), self.ceiling.relays());
        let reaching = self
            .levels
            .iter()
            .filter(|level| level.strength + level.level == k)
            .map(|level| level.level);
        n - k + 1 + reaching.max().unwrap_or(self.weak.into())
    }

    /// The fewest sources that any relay can hear.
    fn least_column(&self) -> usize {
        1 + self
            .levels
            .iter()
            .map(|level| level.level)
            .max()
            .unwrap_or(self.weak.into())
    }
}

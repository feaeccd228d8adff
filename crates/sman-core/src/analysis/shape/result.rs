//! A changed network and how good it is, or why there is none.
//!
//! The searches may stop early, so an answer always comes with a proved bound. The gap between the
//! two is all that more time could gain.

use serde::Serialize;

use crate::model::{
    demand::Guarantee,
    layout::Layout,
    network::{Network, NetworkError},
    requirement::BlockLevel,
    witness::Bottleneck,
};

/// A network that meets the requirement, and how sparse or cheap such a network can be.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shaped {
    /// The result, with the names of the input.
    pub network: Network,
    /// No answer has fewer links in all than this.
    pub lower_bound: usize,
    /// Whether it is proved that no link can go (for a repair, no added link) while the same
    /// relays are used. False if time ran out on a block level or on the taps, or if a new
    /// network keeps links for the sake of balance.
    pub minimal: bool,
    /// What the bound on the cost rests on, or without costs `lower_bound`.
    pub basis: BoundBasis,
    /// The cost, if there were costs.
    pub price: Option<Price>,
    /// The losses and taps of the result, if a demand was to be met.
    pub guarantee: Option<Guarantee>,
    /// Stripes and relays with which the result meets the requirement.
    pub layout: Layout,
}

impl Shaped {
    /// Whether the result is proved to have the fewest links possible.
    pub fn is_sparsest(&self) -> bool {
        self.network.links() == self.lower_bound
    }
}

/// The cost of the links that a trim keeps, or that a repair adds.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Price {
    /// The cost.
    pub cost: f64,
    /// No answer costs less.
    pub bound: f64,
}

/// Costs are never NaN.
impl Eq for Price {}

impl Price {
    /// Whether the cost is proved the least.
    pub fn is_cheapest(&self) -> bool {
        self.bound >= self.cost
    }
}

/// The argument behind a lower bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum BoundBasis {
    /// Nothing needs to be added.
    Unchanged,
    /// Each source needs so many links, even if the others keep all theirs.
    Sources,
    /// So many relays are needed, and each must hear so many sources.
    Relays,
    /// Some blocks of missing links that have none in common each need a link.
    Blocks,
    /// A linear program, in which parts of links may be chosen, has no cheaper answer.
    Relaxation,
    /// A search by branch and cut, on such programs, found no cheaper answer.
    Search,
}

/// Why no choice among the possible links will do, and what they can reach.
///
/// ```
/// use sman_core::{Amount, Budget, Costs, Demand, ShapeError, Shaping};
///
/// // Only source 1 can be given another link, so source 0 cannot survive a loss.
/// let mut costs = Costs::default();
/// costs.set(1, 2, 1.0)?;
/// let one_loss = Demand::new(Amount::Exactly(1), Amount::Exactly(0));
/// let shaping = Shaping::for_demand(&one_loss).with_costs(&costs);
/// match shaping.repair(&"100 / 010".parse()?, &Budget::unlimited()) {
///     Err(ShapeError::Impasse(impasse)) => assert_eq!(impasse.sources, [0]),
///     other => panic!("{other:?}"),
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Impasse {
    /// The network with every link that it may have. Checking it gives the witness.
    pub possible: Network,
    /// The losses and taps that it lacks; `None` if it lacks the paper's requirement.
    pub guarantee: Option<Guarantee>,
    /// Sources that fall short even there, ascending. Empty if only a complete search shows it.
    pub sources: Vec<usize>,
    /// The most that it offers: the most losses with the taps that were asked for, and the most
    /// taps with those losses. Empty if it cannot carry every source.
    pub reach: Vec<Guarantee>,
}

/// Why a network could not be shaped.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ShapeError {
    /// The network to trim does not meet the requirement.
    #[error("the network does not meet the requirement; repair it first")]
    Fails(Bottleneck),
    /// The network to trim lacks these losses and taps.
    #[error("the network does not offer those losses and taps; repair it first")]
    Lacks(Guarantee),
    /// Even all the possible links together do not meet the requirement.
    #[error("not even all the possible links meet the requirement; ask for less, or add relays")]
    Impasse(Box<Impasse>),
    /// Time ran out before it was known whether there is an answer.
    #[error("time ran out while checking the network's block levels or taps")]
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
    /// A link of the network to trim has no cost.
    #[error(
        "the link from source {} to relay {} has no cost; give every link one",
        source_index + 1, relay + 1
    )]
    #[non_exhaustive]
    NoCost {
        /// The source of the first such link.
        source_index: usize,
        /// Its relay.
        relay: usize,
        /// How many such links there are.
        links: usize,
    },
    /// There is no network of that size.
    #[error(transparent)]
    Network(#[from] NetworkError),
}

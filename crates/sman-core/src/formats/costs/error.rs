//! Why a file's measures are not the costs of a network.

use crate::{
    formats::read::{place::Place, side::Side},
    model::{costs::InvalidCost, network::NetworkError},
};

/// Why costs do not fit a network.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum CostError {
    /// A number is no cost.
    #[error("{place}: {cause}")]
    #[non_exhaustive]
    Invalid {
        /// Where it stands.
        place: Place,
        /// What is wrong with it.
        cause: InvalidCost,
    },
    /// The costs name something that the network lacks.
    #[error(
        "{}the network has no {side} {name:?}; use the network's names, or add that {side} to it",
        place.map_or(String::new(), |place| format!("{place}: "))
    )]
    #[non_exhaustive]
    UnknownName {
        /// What it would be.
        side: Side,
        /// The name.
        name: String,
        /// Its first cost, if it has one.
        place: Option<Place>,
    },
    /// A name cannot be matched, because one of the two files has it twice.
    #[error("more than one {side} is called {name:?}; give each a name of its own in both files")]
    #[non_exhaustive]
    SharedName {
        /// Whose name it is.
        side: Side,
        /// The name.
        name: String,
    },
    /// The costs have no names, and are not as many as the network's.
    #[error(
        "the costs are for {found} {side}s and the network has {expected}; give the costs the \
         network's shape, or its names"
    )]
    #[non_exhaustive]
    Count {
        /// What was counted.
        side: Side,
        /// In the costs.
        found: usize,
        /// In the network.
        expected: usize,
    },
    /// The network with the further relays is too large.
    #[error(transparent)]
    Network(#[from] NetworkError),
}

//! The evidence in a verdict on a network.

use flow::FixedBitSet;

use crate::model::{network::Network, verdict::Verdict};

/// A verdict on a network.
pub type NetworkVerdict = Verdict<NetworkProof, Bottleneck>;

/// How a network was shown to meet a condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum NetworkProof {
    /// One matching for each source.
    Matchings,
    /// The maximum flows of Proposition 1.
    Flows,
    /// A complete branch-and-bound search.
    Search,
}

/// Relays that hear too few sources.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bottleneck {
    /// The relays, ascending.
    pub relays: Vec<usize>,
    /// All the sources that they hear, ascending.
    pub sources: Vec<usize>,
}

impl Bottleneck {
    pub(crate) fn of(network: &Network, mut relays: Vec<usize>) -> Self {
        relays.sort_unstable();
        let mut heard = FixedBitSet::with_capacity(network.sources());
        relays
            .iter()
            .for_each(|&relay| heard.union_with(&network.graph().workers_of()[relay]));
        Self {
            relays,
            sources: heard.ones().collect(),
        }
    }

    /// Drops relays for as long as the rest hear fewer than their number plus `surplus` sources.
    pub(crate) fn shrunk(network: &Network, relays: Vec<usize>, surplus: usize) -> Self {
        let mut bottleneck = Self::of(network, relays);
        loop {
            let enough = (bottleneck.sources.len() + 1)
                .saturating_sub(surplus)
                .max(1);
            if enough >= bottleneck.relays.len() {
                return bottleneck;
            }
            bottleneck = Self::of(network, bottleneck.relays[..enough].to_vec());
        }
    }
}

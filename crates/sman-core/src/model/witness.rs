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
///
/// In a network with more sources than relays it is the other way round: `sources` outnumber
/// `relays`, which are all the relays that hear any of them.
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
        for &relay in &relays {
            heard.union_with(&network.graph().workers_of()[relay]);
        }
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

/// Sources that too few relays hear, for their stripes and the losses to be survived.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shortage {
    /// The sources, ascending.
    pub sources: Vec<usize>,
    /// All the relays that hear any of them, ascending.
    pub relays: Vec<usize>,
    /// The stripes of those sources together.
    pub stripes: usize,
}

impl Shortage {
    pub(crate) fn of(network: &Network, stripes: &[usize], mut sources: Vec<usize>) -> Self {
        sources.sort_unstable();
        Self {
            relays: network.relays_hearing(&sources).ones().collect(),
            stripes: sources.iter().map(|&source| stripes[source]).sum(),
            sources,
        }
    }
}

/// Why no stripes and no choice of relays resist L taps while they survive E losses.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstacle {
    /// The losses cannot be survived at all.
    Shortage(Shortage),
    /// At most E of these sources' relays hear another source, and the sources cannot have more
    /// than L stripes. So the relays that hear only them must determine them, and L of those do.
    #[non_exhaustive]
    Isolated {
        /// The sources, ascending.
        sources: Vec<usize>,
        /// The relays that hear only them, ascending.
        relays: Vec<usize>,
        /// The relays that hear them and others, ascending.
        shared: Vec<usize>,
        /// The most stripes that the sources can have together.
        stripes: usize,
    },
    /// A complete search over stripes and relays found nothing.
    Search,
}

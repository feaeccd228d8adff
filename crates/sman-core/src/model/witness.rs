//! The evidence in a verdict on a network.
//!
//! Each witness lists sources and relays, so that a person can check it by counting links, with no
//! trust in the search that found it.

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
    /// These relays, and whatever they hear.
    pub(crate) fn of(network: &Network, mut relays: Vec<usize>) -> Self {
        relays.sort_unstable();
        let mut heard = FixedBitSet::with_capacity(network.sources());
        for &relay in &relays {
            heard.union_with(network.source_set(relay));
        }
        Self {
            relays,
            sources: heard.ones().collect(),
        }
    }

    /// Drops relays for as long as the rest hear fewer than their number plus `surplus` sources.
    ///
    /// A small witness is easier to check. If the relays hear h sources, any h + 1 - `surplus` of
    /// them are a witness already. Those may hear fewer still, so the step is repeated.
    pub(crate) fn shrunk(network: &Network, relays: Vec<usize>, surplus: usize) -> Self {
        let mut bottleneck = Self::of(network, relays);
        loop {
            let heard = bottleneck.sources.len();
            let enough = (heard + 1).saturating_sub(surplus).max(1);
            if enough >= bottleneck.relays.len() {
                return bottleneck;
            }
            bottleneck = Self::of(network, bottleneck.relays[..enough].to_vec());
        }
    }
}

/// Sources that too few relays hear, for their stripes and the losses to be survived.
///
/// ```
/// use sman_core::{Budget, Demand, Guarantee, check_demand};
///
/// let demand = Demand::exactly(Guarantee { survive: 2, taps: 0 });
/// let report = check_demand(&"1100 / 0111".parse()?, &demand, &Budget::unlimited());
/// let shortage = report.survive.witness().expect("source 0 is lost with its two relays");
/// assert_eq!((&shortage.sources, &shortage.relays), (&vec![0], &vec![0, 1]));
/// # Ok::<(), sman_core::NetworkError>(())
/// ```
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
    /// These sources, and whichever relays hear them. `stripes` has an entry for every source.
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
///
/// ```
/// use sman_core::{Budget, Demand, Guarantee, Obstacle, check_demand};
///
/// // Source 0 has one relay, which hears nothing else and so sends it in the clear.
/// let demand = Demand::exactly(Guarantee { survive: 0, taps: 1 });
/// let report = check_demand(&"100 / 011".parse()?, &demand, &Budget::unlimited());
/// let Some(Obstacle::Isolated { sources, relays, .. }) = report.taps.witness() else {
///     panic!("one tap gives source 0 away");
/// };
/// assert_eq!((sources, relays), (&vec![0], &vec![0]));
/// # Ok::<(), sman_core::NetworkError>(())
/// ```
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

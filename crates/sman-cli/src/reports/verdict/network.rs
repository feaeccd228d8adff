//! Whether a network can carry one of the paper's codes.

use serde::Serialize;
use sman_core::{Bottleneck, Names, Network, NetworkProof, NetworkReport, NetworkVerdict, Verdict};

use super::entry::{Entry, Properties, Property};
use crate::{
    reports::numbers::{Position, positions},
    terminal::text::{self, count, percent},
};

pub type NetworkEntry = Entry<ProofEntry, BottleneckEntry>;
pub type NetworkVerdicts = Properties<ProofEntry, BottleneckEntry>;

/// Gives a bare proof the key `proof`, so that it can be flattened into its verdict.
#[derive(Serialize)]
pub struct ProofEntry {
    proof: NetworkProof,
}

impl From<NetworkProof> for ProofEntry {
    fn from(proof: NetworkProof) -> Self {
        Self { proof }
    }
}

#[derive(Serialize)]
pub struct BottleneckEntry {
    relays: Vec<Position>,
    sources: Vec<Position>,
}

impl From<&Bottleneck> for BottleneckEntry {
    fn from(bottleneck: &Bottleneck) -> Self {
        Self {
            relays: positions(&bottleneck.relays),
            sources: positions(&bottleneck.sources),
        }
    }
}

pub fn network_verdicts(network: &Network, checked: &NetworkReport) -> NetworkVerdicts {
    let entry = |verdict: &NetworkVerdict, property: Property| {
        let reason = match verdict {
            Verdict::Holds(proof) => proof_words(*proof).to_owned(),
            Verdict::Fails(bottleneck) if network.sources() > network.relays() => {
                let heard = heard_by(network.names(), &bottleneck.sources, &bottleneck.relays);
                let needed = count(bottleneck.sources.len(), "relay");
                format!("{heard}, where it takes {needed}")
            }
            Verdict::Fails(bottleneck) => {
                // A witness against MDS answers every property, and is told as what it is.
                let surplus = match property {
                    _ if checked.mds.witness() == Some(bottleneck) => 0,
                    Property::Block(level) => level.level,
                    _ => 1,
                };
                let heard = bottleneck_words(network.names(), bottleneck);
                let needed = bottleneck.relays.len() + surplus;
                format!("{heard}, and must hear {needed}")
            }
            Verdict::Undecided(covered) => {
                format!("time ran out with {} of the search done", percent(*covered))
            }
        };
        Entry::new(verdict, reason)
    };
    Properties::new(&checked.mds, &checked.weak, &checked.block, entry)
}

fn proof_words(proof: NetworkProof) -> &'static str {
    match proof {
        NetworkProof::Matchings => "proved by a matching for each source",
        NetworkProof::Flows => "proved by the maximum flows of Proposition 1",
        _ => "proved by a complete search",
    }
}

/// "relays 1, 2 hear only source 3".
pub fn bottleneck_words(names: &Names, bottleneck: &Bottleneck) -> String {
    let relays = text::relays(names, &bottleneck.relays);
    let verb = if bottleneck.relays.len() == 1 {
        "hears"
    } else {
        "hear"
    };
    if bottleneck.sources.is_empty() {
        return format!("{relays} {verb} no source");
    }
    let sources = text::sources(names, &bottleneck.sources);
    format!("{relays} {verb} only {sources}")
}

/// "sources 1, 2 are heard only by relay 3".
pub fn heard_by(names: &Names, sources: &[usize], relays: &[usize]) -> String {
    let verb = if sources.len() == 1 { "is" } else { "are" };
    let sources = text::sources(names, sources);
    if relays.is_empty() {
        return format!("{sources} {verb} heard by no relay");
    }
    let relays = text::relays(names, relays);
    format!("{sources} {verb} heard only by {relays}")
}

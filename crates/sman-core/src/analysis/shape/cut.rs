//! The linear inequalities that every answer meets, and the points that they are tried on.
//!
//! x(i, j) says whether relay j is used and hears source i, and u(j) whether it is used. Both may
//! be fractions. `docs/theory.md` proves that the cuts are valid.

use crate::model::network::Network;

/// Values nearer than this to 0 or 1 are whole.
pub(super) const NEARLY: f64 = 1e-6;

/// An inequality, in the terms of the network. Sets are ascending, so that equal cuts compare equal
/// and none is added twice.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cut {
    /// At least `need` relays hear `sources`. The `counted` relays count once if they are used,
    /// and the others once for each of their links to the sources.
    Cover {
        sources: Vec<usize>,
        counted: Vec<usize>,
        need: usize,
    },
    /// At most `most` of `relays` are used and have no link from outside `sources`.
    Crowd {
        sources: Vec<usize>,
        relays: Vec<usize>,
        most: usize,
    },
    /// If `relay` is used, it has at least `need` links.
    Load { relay: usize, need: usize },
    /// A link is only of use at a used relay.
    Use { source: usize, relay: usize },
}

/// A choice of links and relays, in fractions.
pub(super) struct Point {
    /// For each relay, the links of which some part is chosen.
    pub links: Vec<Vec<PartLink>>,
    /// For each relay, how far it is used.
    pub used: Vec<f64>,
    /// k.
    pub sources: usize,
}

/// x(i, j) for one source i, at the relay whose list it is in.
#[derive(Clone, Copy)]
pub(super) struct PartLink {
    pub source: usize,
    pub part: f64,
}

impl Point {
    /// The links of which more than this part is chosen.
    pub(super) fn above(&self, part: f64) -> Network {
        let empty = Network::of_any_shape(self.sources, self.used.len(), |_, _| false);
        let mut network = empty.expect("the size of a network");
        for (relay, links) in self.links.iter().enumerate() {
            for link in links {
                network.set_link(link.source, relay, link.part > part);
            }
        }
        network
    }

    /// x(source, relay).
    pub(super) fn part(&self, source: usize, relay: usize) -> f64 {
        let link = self.links[relay].iter().find(|link| link.source == source);
        link.map_or(0.0, |link| link.part)
    }

    /// How far `relay` is used without hearing anything from outside `sources`.
    pub(super) fn confinement(&self, relay: usize, sources: &[usize]) -> f64 {
        let links = self.links[relay].iter();
        let outside = links.filter(|link| !sources.contains(&link.source));
        self.used[relay] - outside.map(|link| link.part).sum::<f64>()
    }
}

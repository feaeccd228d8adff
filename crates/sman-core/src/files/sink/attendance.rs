//! Which sources took part in a round, from what their relays say.
//!
//! A source is absent if some relay says so and no packet in use holds it. Otherwise it is present,
//! and a relay that went without it has only missed it. But a liar could then bring a dead source
//! to life. So a source that most of its relays went without is *doubtful*: the sink gives it up,
//! with the packets that hold it, as soon as it stands in the way.

use itertools::Itertools;

use super::{
    packet::{Packet, discard_unless, in_use},
    report::Fault,
};
use crate::{coding::buffers::columns::Missed, files::manifest::Manifest, model::network::Network};

#[derive(Clone, Default)]
pub(super) struct Attendance {
    pub absent: Vec<usize>,
    /// Each has a partial column, in this order.
    pub missed: Vec<Missed>,
    /// Those with the fewest relays to show for them come first.
    pub doubtful: Vec<usize>,
}

impl Attendance {
    pub(super) fn of(network: &Network, packets: &[Packet]) -> Self {
        let named = in_use(packets).flat_map(|manifest| &manifest.absent);
        let mut attendance = Self::default();
        let mut doubtful = Vec::new();
        for &source in named.sorted().dedup() {
            let with = holders(network, packets, source);
            let lacking = in_use(packets).filter(|own| own.absent.contains(&source));
            let without = lacking.unique_by(|own| own.relay).count();
            if with == 0 {
                attendance.absent.push(source);
            } else if with < without {
                doubtful.push((with, source));
            }
        }
        doubtful.sort_unstable();
        attendance.doubtful = doubtful.into_iter().map(|(_, source)| source).collect();
        let missed = in_use(packets).filter_map(|manifest| attendance.miss_of(manifest));
        attendance.missed = missed.unique().sorted_by_key(|miss| miss.relay).collect();
        attendance
    }

    fn miss_of(&self, manifest: &Manifest) -> Option<Missed> {
        let mut sources = manifest.absent.clone();
        sources.retain(|source| !self.absent.contains(source));
        let relay = manifest.relay;
        (!sources.is_empty()).then_some(Missed { relay, sources })
    }

    /// The column of a packet in use: its relay's own, or a partial one.
    pub(super) fn column_of(&self, network: &Network, manifest: &Manifest) -> usize {
        let miss = self.miss_of(manifest);
        let partial = miss.and_then(|own| self.missed.iter().position(|miss| *miss == own));
        partial.map_or(manifest.relay, |place| network.relays() + place)
    }

    /// For each column, the sources that are in it.
    pub(super) fn sources_by_column(&self, network: &Network) -> Vec<Vec<usize>> {
        let mut columns = Vec::new();
        for relay in 0..network.relays() {
            let mut sources = network.sources_of(relay);
            sources.retain(|source| !self.absent.contains(source));
            columns.push(sources);
        }
        for miss in &self.missed {
            let mut sources = columns[miss.relay].clone();
            sources.retain(|source| !miss.sources.contains(source));
            columns.push(sources);
        }
        columns
    }
}

/// Makes a source absent, by discarding the packets that hold it.
pub(super) fn give_up(network: &Network, packets: &mut [Packet], source: usize) {
    discard_unless(packets, Fault::Unconfirmed, |own| {
        !holds(network, own, source)
    });
}

/// How many relays hold a source.
pub(super) fn holders(network: &Network, packets: &[Packet], source: usize) -> usize {
    let holding = in_use(packets).filter(|own| holds(network, own, source));
    holding.unique_by(|own| own.relay).count()
}

fn holds(network: &Network, manifest: &Manifest, source: usize) -> bool {
    network.linked(source, manifest.relay) && !manifest.absent.contains(&source)
}

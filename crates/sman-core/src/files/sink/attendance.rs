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

/// It follows from the packets in use, and is taken again whenever one is discarded.
#[derive(Clone, Default)]
pub(super) struct Attendance {
    /// Ascending.
    pub absent: Vec<usize>,
    /// The coder gives each a *partial* column, after the n whole ones and in this order: the
    /// relay's own, with zeros for the sources that it missed.
    pub missed: Vec<Missed>,
    /// Those with the fewest relays to show for them come first.
    pub doubtful: Vec<usize>,
}

impl Attendance {
    pub(super) fn of(network: &Network, packets: &[Packet]) -> Self {
        let mut attendance = Self::default();
        let named = in_use(packets).flat_map(|manifest| &manifest.absent);
        for &source in named.sorted().dedup() {
            let with = holders(network, packets, source);
            let lacking = in_use(packets).filter(|manifest| manifest.absent.contains(&source));
            if with == 0 {
                attendance.absent.push(source);
            } else if with < count_relays(lacking) {
                attendance.doubtful.push(source);
            }
        }
        attendance
            .doubtful
            .sort_by_cached_key(|&source| holders(network, packets, source));
        let missed = in_use(packets).filter_map(|manifest| attendance.miss_of(manifest));
        attendance.missed = missed.unique().sorted_by_key(|miss| miss.relay).collect();
        attendance
    }

    /// The sources that a packet went without, although others hold them.
    fn miss_of(&self, manifest: &Manifest) -> Option<Missed> {
        let mut sources = manifest.absent.clone();
        sources.retain(|source| !self.absent.contains(source));
        let relay = manifest.relay;
        (!sources.is_empty()).then_some(Missed { relay, sources })
    }

    /// The column of a packet in use: its relay's own, or a partial one.
    pub(super) fn column_of(&self, network: &Network, manifest: &Manifest) -> usize {
        let Some(own) = self.miss_of(manifest) else {
            return manifest.relay;
        };
        match self.missed.iter().position(|miss| *miss == own) {
            Some(place) => network.relays() + place,
            None => manifest.relay,
        }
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
    let lacks_it = |manifest: &Manifest| !holds(network, manifest, source);
    discard_unless(packets, Fault::Unconfirmed, lacks_it);
}

/// How many relays hold a source.
pub(super) fn holders(network: &Network, packets: &[Packet], source: usize) -> usize {
    count_relays(in_use(packets).filter(|manifest| holds(network, manifest, source)))
}

/// Copies of a packet count once.
fn count_relays<'a>(manifests: impl Iterator<Item = &'a Manifest>) -> usize {
    manifests.unique_by(|manifest| manifest.relay).count()
}

fn holds(network: &Network, manifest: &Manifest, source: usize) -> bool {
    network.linked(source, manifest.relay) && !manifest.absent.contains(&source)
}

//! One packet at the sink: whose it claims to be, and whether it is to be used.
//!
//! A packet is *in use* for as long as it has a manifest. Every vote works by taking manifests
//! away, so a packet that has lost one vote has no say in the next.

use super::report::Fault;
use crate::files::{frame::Stamp, manifest::Manifest, options::Mode};

#[derive(Default)]
pub(super) struct Packet {
    /// The relay that it claims to be from. It is kept after a discard, for the report.
    pub relay: Option<usize>,
    /// `None` if the packet is not to be used.
    pub manifest: Option<Manifest>,
    /// Why it was discarded, or else the first fault found in it.
    pub fault: Option<Fault>,
    /// Set if its manifest is damaged, and cannot be inferred from this packet alone.
    pub unexplained: Option<Unexplained>,
}

/// What the frames say of a packet whose stamp hides a label or absences in its hash.
#[derive(Clone, Copy)]
pub(super) struct Unexplained {
    pub stamp: Stamp,
    pub mode: Mode,
}

impl Packet {
    /// Notes a fault and goes on using the packet, whose other chunks may be good.
    pub(super) fn blame(&mut self, fault: Fault) {
        self.fault.get_or_insert(fault);
    }

    /// Stops using the packet, for good.
    pub(super) fn discard(&mut self, fault: Fault) {
        self.manifest = None;
        self.fault = Some(fault);
    }

    /// The mode of its chunks. `None` if they are not worth reading.
    pub(super) fn mode(&self) -> Option<Mode> {
        match &self.manifest {
            Some(manifest) => Some(manifest.mode),
            None => self.unexplained.map(|frames| frames.mode),
        }
    }
}

/// The manifests of the packets that are in use.
pub(super) fn in_use(packets: &[Packet]) -> impl Iterator<Item = &Manifest> {
    packets.iter().filter_map(|packet| packet.manifest.as_ref())
}

/// Discards the packets in use whose manifests fail a test.
pub(super) fn discard_unless(
    packets: &mut [Packet],
    fault: Fault,
    keep: impl Fn(&Manifest) -> bool,
) {
    for packet in packets {
        if packet.manifest.as_ref().is_some_and(|own| !keep(own)) {
            packet.discard(fault);
        }
    }
}

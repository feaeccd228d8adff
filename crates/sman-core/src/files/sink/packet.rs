//! One packet at the sink: whose it claims to be, and whether it is to be used.
//!
//! A packet is known by its first sound frame. That is its manifest if all is well.

use std::io::{Read, Seek};

use itertools::Itertools;

use super::{
    frames::FrameReader,
    report::Fault,
    search::{Found, Medium, Wanted},
};
use crate::{
    codes::scheme::Scheme,
    files::{
        frame::{Frame, Header, Kind, MAGIC, Stamp, VERSION},
        manifest::{Manifest, Stamper, has_manifest},
        options::{Mode, RoundLabel},
    },
};

#[derive(Default)]
pub(super) struct Packet {
    pub relay: Option<usize>,
    /// `None` if the packet is not to be used.
    pub manifest: Option<Manifest>,
    /// The first one found.
    pub fault: Option<Fault>,
    /// The stamp and mode of its frames, if it has lost a manifest that only they can stand in for.
    unexplained: Option<(Stamp, Mode)>,
}

impl Packet {
    pub(super) fn blame(&mut self, fault: Fault) {
        self.fault.get_or_insert(fault);
    }

    pub(super) fn discard(&mut self, fault: Fault) {
        self.manifest = None;
        self.fault = Some(fault);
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

/// Tells what the inputs are.
pub(super) struct Identifier<'a> {
    pub scheme: &'a Scheme,
    pub stamper: &'a Stamper,
}

impl Identifier<'_> {
    /// The packet, and a reader of its chunks if it may be of use.
    pub(super) fn open<'p, P: Read + Seek>(
        &self,
        input: &'p mut P,
        frame: &mut Frame,
    ) -> (Packet, Option<FrameReader<'p, P>>) {
        let mut medium = Medium::new(input);
        let Some(first) = medium.find(0, Wanted::Any, frame) else {
            medium.frame_at(0, frame);
            return (self.unreadable(frame, medium.size), None);
        };
        let mut packet = self.identify(first.header, frame.payload());
        if first.position > 0 {
            packet.blame(Fault::Damaged);
        }
        let mode = match (&packet.manifest, packet.unexplained) {
            (Some(manifest), _) => manifest.mode,
            (None, Some((_, mode))) => mode,
            (None, None) => return (packet, None),
        };
        let Found { position, header } = first;
        let (position, chunk) = match header.kind {
            Kind::Manifest => (first.end(), 0),
            _ => (position, header.index.into()),
        };
        let frames = (header.stamp, Kind::of(mode));
        (
            packet,
            Some(FrameReader::new(medium, frames, position, chunk)),
        )
    }

    fn identify(&self, header: Header, payload: &[u8]) -> Packet {
        let mut packet = Packet::default();
        if header.kind == Kind::Source {
            packet.discard(Fault::FromSource);
            return packet;
        }
        let stamp = header.stamp;
        packet.relay = self.relay_numbered(stamp.number);
        let is_plain = stamp.id == self.stamper.scheme_id;
        let misfit = if is_plain {
            Fault::Wrong
        } else {
            Fault::OtherScheme
        };
        let Some(relay) = packet
            .relay
            .filter(|&relay| self.scheme.layout().is_used(relay))
        else {
            packet.discard(misfit);
            return packet;
        };

        let Some(mode) = header.kind.mode() else {
            packet.manifest = self.read_manifest(relay, stamp, payload);
            if packet.manifest.is_none() {
                packet.discard(misfit);
            } else if header.index != 0 || header.last {
                packet.blame(Fault::Damaged);
            }
            return packet;
        };
        if has_manifest(stamp.version, mode) {
            packet.blame(Fault::Damaged);
        }
        let plain = Manifest::plain(relay, mode);
        if mode == Mode::Raw && self.scheme.layout().is_striped() {
            packet.discard(misfit);
        } else if self.stamper.stamp(&plain) == stamp {
            packet.manifest = Some(plain);
        } else if stamp.version > 1 && !is_plain {
            packet.unexplained = Some((stamp, mode));
        } else {
            packet.discard(misfit);
        }
        packet
    }

    /// `None` unless it fits both its stamp and the scheme.
    fn read_manifest(&self, relay: usize, stamp: Stamp, payload: &[u8]) -> Option<Manifest> {
        let (manifest, sealings) = Manifest::parse(relay, stamp.version, payload)?;
        let is_striped_raw = manifest.mode == Mode::Raw && self.scheme.layout().is_striped();
        if self.stamper.stamp(&manifest) != stamp || is_striped_raw {
            return None;
        }
        manifest.with_sealings(self.scheme.network(), stamp.version, sealings)
    }

    /// Gives the packets whose manifests are damaged what the others say of the round, where their
    /// stamps bear that out.
    pub(super) fn restore_manifests(&self, packets: &mut [Packet], asked: Option<&RoundLabel>) {
        let labels = in_use(packets).map(|manifest| manifest.round.clone());
        let labels = labels.chain([None, asked.cloned()]).unique().collect_vec();
        let absent = in_use(packets).flat_map(|manifest| manifest.absent.clone());
        let absent = absent.sorted().dedup().collect_vec();
        for packet in packets {
            let Some((relay, (stamp, mode))) = packet.relay.zip(packet.unexplained) else {
                continue;
            };
            let mut own = absent.clone();
            own.retain(|&source| self.scheme.network().linked(source, relay));
            let guess = |(label, absent): (&Option<RoundLabel>, Vec<usize>)| Manifest {
                round: label.clone(),
                absent,
                ..Manifest::plain(relay, mode)
            };
            let mut guesses = labels
                .iter()
                .cartesian_product([own, Vec::new()])
                .map(guess);
            packet.manifest = guesses.find(|guess| self.stamper.stamp(guess) == stamp);
        }
    }

    /// A packet without a sound frame, of which `frame` holds the start. Its relay is only named.
    fn unreadable(&self, frame: &Frame, size: u64) -> Packet {
        let bytes = frame.header_bytes();
        let copies = [8, 10].map(|at| u16::from_le_bytes([bytes[at], bytes[at + 1]]));
        let mended = copies
            .into_iter()
            .find(|&number| is_mended_by(frame, number));
        let agreed = Some(copies[0]).filter(|_| copies[0] == copies[1]);
        let number = mended.or(agreed);
        let has_magic = bytes.starts_with(MAGIC);
        let has_id = bytes[20..28] == self.stamper.scheme_id;

        let (fault, number) = if size == 0 {
            (Fault::Empty, None)
        } else if !has_magic && !has_id {
            (Fault::Foreign, None)
        } else if has_magic && bytes[4] > VERSION && mended.is_none() {
            (Fault::Newer(bytes[4]), number.filter(|_| has_id))
        } else {
            (Fault::Damaged, number)
        };
        Packet {
            relay: number.and_then(|number| self.relay_numbered(number)),
            fault: Some(fault),
            ..Packet::default()
        }
    }

    fn relay_numbered(&self, number: u16) -> Option<usize> {
        let relay = usize::from(number).checked_sub(1)?;
        (relay < self.scheme.network().relays()).then_some(relay)
    }
}

/// Whether a frame would be sound with this number in both places, and a version that is known.
fn is_mended_by(frame: &Frame, number: u16) -> bool {
    (1..=VERSION).any(|version| {
        let mut mended = *frame.header_bytes();
        mended[4] = version;
        mended[8..12].copy_from_slice([number.to_le_bytes(); 2].as_flattened());
        let header = Header::claimed(&mended);
        header.is_some_and(|header| header.is_written_as(&mended, frame.payload()))
    })
}

//! Telling what a file claims to be, from its first sound frame.
//!
//! That frame is the manifest if all is well. If the manifest is damaged, the chunks after it are
//! still good data, so it is guessed. A guess is safe, because the stamp of every frame is a hash
//! of the label and the absences: only the right guess gives that stamp.
//!
//! Nothing here shows that a claim is true. It only sorts out those that the scheme rules out.

use std::io::{Read, Seek};

use itertools::Itertools;

use super::{
    frames::FrameReader,
    packet::{Packet, Unexplained, in_use},
    report::Fault,
    search::{Medium, Wanted},
};
use crate::{
    codes::scheme::Scheme,
    files::{
        frame::{Frame, Header, Kind, Remains, Stamp, VERSION},
        manifest::{Manifest, Stamper, has_manifest},
        options::{Mode, RoundLabel},
    },
};

/// Tells what the inputs are, by the stamps of one scheme.
pub(super) struct Identifier<'a> {
    scheme: &'a Scheme,
    stamper: Stamper,
}

impl<'a> Identifier<'a> {
    pub(super) fn new(scheme: &'a Scheme) -> Self {
        let stamper = Stamper::new(scheme);
        Self { scheme, stamper }
    }

    /// The packet, and a reader of its chunks if it may be of use. `frame` is only room to work in.
    pub(super) fn open<'p, P: Read + Seek>(
        &self,
        input: &'p mut P,
        frame: &mut Frame,
    ) -> (Packet, Option<FrameReader<'p, P>>) {
        let mut medium = Medium::new(input);
        let Some(first) = medium.find(0, Wanted::Any, frame) else {
            // The search has used the frame for other places, so the start is read again.
            medium.frame_at(0, frame);
            return (self.unreadable(frame, medium.size), None);
        };
        let mut packet = self.identify(first.header, frame.payload());
        if first.position > 0 {
            packet.blame(Fault::Damaged);
        }
        let reader = packet
            .mode()
            .map(|mode| FrameReader::new(medium, first, mode));
        (packet, reader)
    }

    /// The packet whose first sound frame this is.
    fn identify(&self, header: Header, payload: &[u8]) -> Packet {
        let mut packet = Packet::default();
        if header.kind == Kind::Source {
            packet.discard(Fault::FromSource);
            return packet;
        }
        packet.relay = self.relay_numbered(header.stamp.number);
        let used = packet
            .relay
            .filter(|&relay| self.scheme.layout().is_used(relay));
        match (used, header.kind.mode()) {
            (None, _) => packet.discard(self.misfit(header.stamp)),
            (Some(relay), None) => self.by_manifest(&mut packet, relay, header, payload),
            (Some(relay), Some(mode)) => self.by_chunk(&mut packet, relay, header.stamp, mode),
        }
        packet
    }

    /// Fills in a packet whose first sound frame is its manifest.
    fn by_manifest(&self, packet: &mut Packet, relay: usize, header: Header, payload: &[u8]) {
        packet.manifest = self.read_manifest(relay, header.stamp, payload);
        if packet.manifest.is_none() {
            packet.discard(self.misfit(header.stamp));
        } else if header.index != 0 || header.last {
            packet.blame(Fault::Damaged);
        }
    }

    /// `None` unless it fits both its stamp and the scheme.
    fn read_manifest(&self, relay: usize, stamp: Stamp, payload: &[u8]) -> Option<Manifest> {
        let (manifest, sealings) = Manifest::parse(relay, stamp.version, payload)?;
        if self.stamper.stamp(&manifest) != stamp || !self.allows(manifest.mode) {
            return None;
        }
        manifest.with_sealings(self.scheme.network(), stamp.version, sealings)
    }

    /// Fills in a packet whose first sound frame is a chunk: a raw one of version 1, which has no
    /// manifest, or any other whose manifest is damaged.
    fn by_chunk(&self, packet: &mut Packet, relay: usize, stamp: Stamp, mode: Mode) {
        if has_manifest(stamp.version, mode) {
            packet.blame(Fault::Damaged);
        }
        let plain = Manifest::plain(relay, mode);
        let may_hide_a_round = stamp.version > 1 && stamp.id != self.stamper.scheme_id;
        if !self.allows(mode) {
            packet.discard(self.misfit(stamp));
        } else if self.stamper.stamp(&plain) == stamp {
            packet.manifest = Some(plain);
        } else if may_hide_a_round {
            packet.unexplained = Some(Unexplained { stamp, mode });
        } else {
            packet.discard(self.misfit(stamp));
        }
    }

    /// No honest relay sends a striped scheme raw, and later steps rely on that.
    fn allows(&self, mode: Mode) -> bool {
        mode != Mode::Raw || !self.scheme.layout().is_striped()
    }

    /// The fault of a sound frame that the scheme rules out. With the scheme's own id on it, that
    /// is a lie.
    fn misfit(&self, stamp: Stamp) -> Fault {
        if stamp.id == self.stamper.scheme_id {
            Fault::Wrong
        } else {
            Fault::OtherScheme
        }
    }

    /// Gives the packets whose manifests are damaged what the others say of the round, where their
    /// stamps bear that out. A restored manifest has no sealings, and so no say on those.
    pub(super) fn restore_manifests(&self, packets: &mut [Packet], asked: Option<&RoundLabel>) {
        let labels = in_use(packets).map(|manifest| manifest.round.clone());
        let labels = labels.chain([None, asked.cloned()]).unique().collect_vec();
        let absent = in_use(packets).flat_map(|manifest| manifest.absent.clone());
        let absent = absent.sorted().dedup().collect_vec();
        for packet in packets {
            if let (Some(relay), Some(frames)) = (packet.relay, packet.unexplained) {
                packet.manifest = self.guess_manifest(relay, frames, &labels, &absent);
            }
        }
    }

    /// Tries each label, with all of `absent` that the relay hears and with none. Trying every
    /// subset would let a liar who names many sources make this take exponential time.
    fn guess_manifest(
        &self,
        relay: usize,
        frames: Unexplained,
        labels: &[Option<RoundLabel>],
        absent: &[usize],
    ) -> Option<Manifest> {
        let mut heard = absent.to_vec();
        heard.retain(|&source| self.scheme.network().linked(source, relay));
        for label in labels {
            for absent in [heard.clone(), Vec::new()] {
                let guess = Manifest {
                    round: label.clone(),
                    absent,
                    ..Manifest::plain(relay, frames.mode)
                };
                if self.stamper.stamp(&guess) == frames.stamp {
                    return Some(guess);
                }
            }
        }
        None
    }

    /// A packet without a sound frame, of which `frame` holds the start. It is never used, so all
    /// that is guessed here goes only into the report.
    fn unreadable(&self, frame: &Frame, size: u64) -> Packet {
        let remains = Remains(frame.header_bytes());
        let copies = remains.numbers();
        let is_right = |&number: &u16| remains.is_mended_by(number, frame.payload());
        let mended = copies.into_iter().find(is_right);
        let agreed = (copies[0] == copies[1]).then_some(copies[0]);
        let number = mended.or(agreed);
        let has_id = remains.id() == self.stamper.scheme_id;
        // If an older version makes the checksum good, the version's byte is what was damaged.
        let is_newer = remains.has_magic() && remains.version() > VERSION && mended.is_none();

        let (fault, number) = if size == 0 {
            (Fault::Empty, None)
        } else if !remains.has_magic() && !has_id {
            (Fault::Foreign, None)
        } else if is_newer {
            (Fault::Newer(remains.version()), number.filter(|_| has_id))
        } else {
            (Fault::Damaged, number)
        };
        Packet {
            relay: number.and_then(|number| self.relay_numbered(number)),
            fault: Some(fault),
            ..Packet::default()
        }
    }

    /// The relay that has this number in a header, where they count from 1.
    fn relay_numbered(&self, number: u16) -> Option<usize> {
        let relay = usize::from(number).checked_sub(1)?;
        (relay < self.scheme.network().relays()).then_some(relay)
    }
}

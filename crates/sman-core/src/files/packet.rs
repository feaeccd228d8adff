//! One packet at the sink: whose it claims to be, and its frames.

use std::io::{Read, Seek, SeekFrom};

use super::{
    Fault, Mode,
    frame::{CHUNK, Frame, HEADER, Header, Id, Kind, MAGIC, VERSION},
};

const STRIDE: u64 = (HEADER + CHUNK) as u64;

/// What a packet holds for one chunk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slot {
    /// A sound frame, and whether the file has bytes after a last one.
    Frame {
        last: bool,
        surplus: bool,
    },
    /// The packet ended before this chunk.
    Ended,
    Damaged,
}

pub(super) struct Packet<'a, P> {
    input: &'a mut P,
    size: u64,
    id: Id,
    pub relay: Option<usize>,
    /// `None` if the packet is not to be used.
    pub mode: Option<Mode>,
    /// The sources' ids, unless the manifest is damaged.
    pub ids: Option<Vec<Id>>,
    /// The first one found.
    pub fault: Option<Fault>,
    /// Where chunk 0 begins.
    base: u64,
    /// The index of the last frame, once it has been read.
    end: Option<u32>,
}

impl<'a, P: Read + Seek> Packet<'a, P> {
    /// Identifies a packet by its first sound frame.
    pub(super) fn open(
        input: &'a mut P,
        id: Id,
        (sources, relays): (usize, usize),
        frame: &mut Frame,
    ) -> Self {
        let size = input.seek(SeekFrom::End(0)).unwrap_or(0);
        let mut packet = Self {
            input,
            size,
            id,
            relay: None,
            mode: None,
            ids: None,
            fault: None,
            base: 0,
            end: None,
        };
        let manifest = (HEADER + size_of::<Id>() * sources) as u64;
        let first = packet.read_at(0, frame);
        let guess = first.is_none().then(|| guess(frame, id, size));
        let mut starts = (0..size.div_ceil(STRIDE))
            .flat_map(|index| [index * STRIDE, manifest + index * STRIDE])
            .skip(1);
        let sound = first.or_else(|| starts.find_map(|start| packet.read_at(start, frame)));
        let (number, fault) = match (sound, guess) {
            (
                Some(Header {
                    kind: Kind::Source, ..
                }),
                _,
            ) => (0, Some(Fault::FromSource)),
            (Some(header), _) if header.id != id => (header.relay, Some(Fault::OtherScheme)),
            (Some(header), _) => (header.relay, None),
            (None, guess) => guess.map_or((0, None), |(number, fault)| (number, Some(fault))),
        };
        packet.relay = usize::from(number)
            .checked_sub(1)
            .filter(|&relay| relay < relays);
        packet.fault = fault.or(packet.relay.is_none().then_some(Fault::Wrong));
        if let (Some(header), None) = (sound, packet.fault) {
            (packet.mode, packet.base) = if header.kind == Kind::Raw {
                (Some(Mode::Raw), 0)
            } else {
                (Some(Mode::Sealed), manifest)
            };
            let is_manifest = first.is_some()
                && (header.kind, header.index, header.last) == (Kind::Manifest, 0, false)
                && frame.bytes().len() as u64 == manifest;
            packet.ids = is_manifest.then(|| frame.payload().as_chunks().0.to_vec());
            packet.fault = (header.kind != Kind::Raw && !is_manifest).then_some(Fault::Damaged);
        }
        packet
    }

    /// An error of the medium costs only its frame, as other damage does.
    fn read_at(&mut self, start: u64, frame: &mut Frame) -> Option<Header> {
        self.input.seek(SeekFrom::Start(start)).ok()?;
        frame.read(self.input).ok()?
    }

    pub(super) fn read(&mut self, index: u32, frame: &mut Frame) -> Slot {
        frame.resize(0);
        if self.end.is_some_and(|end| index > end) {
            return Slot::Ended;
        }
        let (start, kind) = (
            self.base + u64::from(index) * STRIDE,
            if self.mode == Some(Mode::Raw) {
                Kind::Raw
            } else {
                Kind::Sealed
            },
        );
        let expected = (kind, self.relay.map(|relay| relay + 1), index, self.id);
        match self.read_at(start, frame) {
            Some(header)
                if (
                    header.kind,
                    Some(header.relay.into()),
                    header.index,
                    header.id,
                ) == expected =>
            {
                self.end = if header.last { Some(index) } else { self.end };
                Slot::Frame {
                    last: header.last,
                    surplus: header.last && start + frame.bytes().len() as u64 != self.size,
                }
            }
            _ => Slot::Damaged,
        }
    }

    /// Whether the file is as long as a packet of this many chunks and payload bytes.
    pub(super) fn has_size(&self, (chunks, bytes): (u64, u64)) -> bool {
        self.size == self.base + chunks * HEADER as u64 + bytes
    }

    /// Whether the file has any bytes where this chunk's frame would be.
    pub(super) fn reaches(&self, index: u64) -> bool {
        self.size > self.base + index * STRIDE
    }
}

impl<P> Packet<'_, P> {
    pub(super) fn blame(&mut self, fault: Fault) {
        self.fault.get_or_insert(fault);
    }

    pub(super) fn discard(&mut self, fault: Fault) {
        (self.mode, self.fault) = (None, Some(fault));
    }
}

/// The relay's number, or 0, and the fault of a packet whose first frame is unsound. It serves only
/// to name the relay.
fn guess(frame: &Frame, id: Id, size: u64) -> (u16, Fault) {
    let bytes = frame.header_bytes();
    let copies = [8, 10].map(|at| u16::from_le_bytes([bytes[at], bytes[at + 1]]));
    // Whether the frame would be sound with this number in both places, and this release's version.
    let mends = |&number: &u16| {
        let mut mended = *bytes;
        mended[4] = VERSION;
        mended[8..12].copy_from_slice([number.to_le_bytes(); 2].as_flattened());
        Header::claimed(&mended)
            .is_some_and(|header| header.is_written_as(&mended, frame.payload()))
    };
    let mended = copies.into_iter().find(mends);
    let number = mended.unwrap_or(if copies[0] == copies[1] { copies[0] } else { 0 });
    match (bytes.starts_with(MAGIC), bytes[20..28] == id) {
        _ if size == 0 => (0, Fault::Empty),
        (false, false) => (0, Fault::Foreign),
        (true, is_ours) if bytes[4] > VERSION && mended.is_none() => {
            (if is_ours { number } else { 0 }, Fault::Newer(bytes[4]))
        }
        _ => (number, Fault::Damaged),
    }
}

//! Frames, of which every packet is a sequence. Each has its own header and checksum, so damage
//! costs only the frame that it hits.

use std::io::{self, Read};

use crc_fast::{CrcAlgorithm, Digest};

use super::options::Mode;

/// The payload of every frame but those of a packet's last chunk.
pub(super) const CHUNK: usize = 1 << 16;
pub(super) const HEADER: usize = 32;
pub(super) const MAGIC: &[u8; 4] = b"SMAN";

/// The newest version. A packet is written in the oldest that can express it.
pub(super) const VERSION: u8 = 2;

/// Payloads start on a cache line, for the vector kernel.
const ALIGNMENT: usize = 64;

/// Names a scheme and round, or one sealing of a file.
pub(super) type Id = [u8; 8];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Source = 1,
    /// What a relay says of its packet.
    Manifest = 2,
    Sealed = 3,
    Raw = 4,
}

impl Kind {
    /// The kind of a relay's chunks.
    pub(super) fn of(mode: Mode) -> Self {
        match mode {
            Mode::Sealed => Self::Sealed,
            Mode::Raw => Self::Raw,
        }
    }

    pub(super) fn from_byte(byte: u8) -> Option<Self> {
        let kinds = [Self::Source, Self::Manifest, Self::Sealed, Self::Raw];
        kinds.into_iter().find(|&kind| kind as u8 == byte)
    }

    /// The mode of a relay's chunk of this kind.
    pub(super) fn mode(self) -> Option<Mode> {
        match self {
            Self::Sealed => Some(Mode::Sealed),
            Self::Raw => Some(Mode::Raw),
            Self::Source | Self::Manifest => None,
        }
    }
}

/// What is the same in all the frames of a packet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Stamp {
    pub version: u8,
    /// A relay's number, from 1. From a source, 0 in version 1 and its stripes in version 2.
    pub number: u16,
    pub id: Id,
}

impl Stamp {
    /// The header of a frame whose length is yet to be set.
    pub(super) fn header(self, kind: Kind, index: u32, last: bool) -> Header {
        Header {
            stamp: self,
            kind,
            last,
            len: 0,
            index,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Header {
    pub stamp: Stamp,
    pub kind: Kind,
    pub last: bool,
    pub len: usize,
    pub index: u32,
}

impl Header {
    fn to_bytes(self, payload: &[u8]) -> [u8; HEADER] {
        let mut bytes = [0; HEADER];
        bytes[..4].copy_from_slice(MAGIC);
        bytes[4..7].copy_from_slice(&[self.stamp.version, self.kind as u8, self.last.into()]);
        bytes[8..10].copy_from_slice(&self.stamp.number.to_le_bytes());
        bytes[10..12].copy_from_slice(&self.stamp.number.to_le_bytes());
        bytes[12..16].copy_from_slice(&(self.len as u32).to_le_bytes());
        bytes[16..20].copy_from_slice(&self.index.to_le_bytes());
        bytes[20..28].copy_from_slice(&self.stamp.id);
        let mut checksum = Digest::new(CrcAlgorithm::Crc32Iscsi);
        checksum.update(&bytes[..28]);
        checksum.update(payload);
        bytes[28..].copy_from_slice(&(checksum.finalize() as u32).to_le_bytes());
        bytes
    }

    /// The nearest header to these bytes, if their kind and length are possible. Whether they are
    /// just that header is for [`Self::is_written_as`] to say.
    pub(super) fn claimed(bytes: &[u8; HEADER]) -> Option<Self> {
        let word = |at: usize| u32::from_le_bytes(std::array::from_fn(|byte| bytes[at + byte]));
        let header = Self {
            stamp: Stamp {
                version: bytes[4].clamp(1, VERSION),
                number: word(8) as u16,
                id: std::array::from_fn(|byte| bytes[20 + byte]),
            },
            kind: Kind::from_byte(bytes[5])?,
            last: bytes[6] == 1,
            len: word(12) as usize,
            index: word(16),
        };
        let may_be_short = header.last || header.kind == Kind::Manifest;
        (header.len == CHUNK || may_be_short && header.len < CHUNK).then_some(header)
    }

    /// Whether these are exactly the bytes that this header has with this payload.
    pub(super) fn is_written_as(self, bytes: &[u8; HEADER], payload: &[u8]) -> bool {
        self.to_bytes(payload) == *bytes
    }

    /// The bytes of the whole frame.
    pub(super) fn size(self) -> u64 {
        (HEADER + self.len) as u64
    }
}

/// Room for one frame. It is wiped when dropped, since payloads hold seeds and keys.
pub(super) struct Frame {
    storage: Vec<u8>,
    start: usize,
    len: usize,
    /// How much of the payload's room was ever lent out.
    touched: usize,
}

impl Frame {
    pub(super) fn new() -> Self {
        let storage = vec![0; CHUNK + 2 * ALIGNMENT];
        let start = ALIGNMENT + storage.as_ptr().align_offset(ALIGNMENT).min(ALIGNMENT);
        Self {
            storage,
            start,
            len: 0,
            touched: 0,
        }
    }

    pub(super) fn many(count: usize) -> Vec<Self> {
        std::iter::repeat_with(Self::new).take(count).collect()
    }

    pub(super) fn payload(&self) -> &[u8] {
        &self.storage[self.start..][..self.len]
    }

    pub(super) fn payload_mut(&mut self) -> &mut [u8] {
        &mut self.storage[self.start..][..self.len]
    }

    /// Sets the payload's length. Bytes gained are whatever was there.
    pub(super) fn resize(&mut self, len: usize) -> &mut [u8] {
        self.len = len;
        self.touched = self.touched.max(len);
        self.payload_mut()
    }

    /// Extends the payload with zeros.
    pub(super) fn pad(&mut self, len: usize) -> &mut [u8] {
        let old = self.len;
        let payload = self.resize(len);
        payload[old..].fill(0);
        payload
    }

    pub(super) fn append(&mut self, bytes: &[u8]) {
        let old = self.len;
        self.resize(old + bytes.len())[old..].copy_from_slice(bytes);
    }

    /// Appends from `input` until the payload has `limit` bytes or the input ends.
    pub(super) fn fill(&mut self, input: &mut impl Read, limit: usize) -> io::Result<()> {
        let mut len = self.len;
        let outcome = read_fully(input, &mut self.storage[self.start..][..limit], &mut len);
        self.resize(len);
        outcome
    }

    /// Puts a header before the payload. Its length is set here.
    pub(super) fn close(&mut self, mut header: Header) {
        header.len = self.len;
        let bytes = header.to_bytes(self.payload());
        self.storage[self.start - HEADER..self.start].copy_from_slice(&bytes);
    }

    /// The header and the payload.
    pub(super) fn bytes(&self) -> &[u8] {
        &self.storage[self.start - HEADER..self.start + self.len]
    }

    /// The header as last read, with zeros for any bytes that the input lacked.
    pub(super) fn header_bytes(&self) -> &[u8; HEADER] {
        self.bytes().first_chunk().expect("room for a header")
    }

    /// Reads one frame. `None` if it is damaged or cut short.
    pub(super) fn read(&mut self, input: &mut impl Read) -> io::Result<Option<Header>> {
        self.len = 0;
        let room = &mut self.storage[self.start - HEADER..self.start];
        room.fill(0);
        let mut filled = 0;
        read_fully(input, room, &mut filled)?;
        let Some(header) = Header::claimed(self.header_bytes()).filter(|_| filled == HEADER) else {
            return Ok(None);
        };
        self.fill(input, header.len)?;
        let is_sound =
            self.len == header.len && header.is_written_as(self.header_bytes(), self.payload());
        Ok(is_sound.then_some(header))
    }
}

impl Drop for Frame {
    fn drop(&mut self) {
        // This is many times faster than volatile writes of single bytes.
        let used = &mut self.storage[self.start..][..self.touched];
        used.fill(0);
        zeroize::optimization_barrier(used);
    }
}

/// Fills `room` from `*len` on, until it is full or the input ends.
pub(super) fn read_fully(
    input: &mut impl Read,
    room: &mut [u8],
    len: &mut usize,
) -> io::Result<()> {
    while *len < room.len() {
        match input.read(&mut room[*len..]) {
            Ok(0) => break,
            Ok(count) => *len += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(())
}

pub(super) fn is_zero(bytes: &[u8]) -> bool {
    // Without an early exit this is compiled to vector code.
    bytes.iter().fold(0, |any, byte| any | byte) == 0
}

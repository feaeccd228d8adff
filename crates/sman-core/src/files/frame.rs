//! Frames, of which every packet is a sequence. Each has its own header and checksum, so damage
//! costs only the frame that it hits.
//!
//! The checksum is against accidents: a frame that passes it is *sound*, and a liar can make any
//! frame so. `docs/formats.md` specifies the header.

use std::{
    io::{self, Read},
    ops::Range,
};

use crc_fast::{CrcAlgorithm, Digest};

use super::options::Mode;

/// The payload of every frame but those of a packet's last chunk.
pub(super) const CHUNK: usize = 1 << 16;
/// The bytes of a header.
pub(super) const HEADER: usize = 32;
pub(super) const MAGIC: &[u8; 4] = b"SMAN";

/// The newest version. A packet is written in the oldest that can express it.
pub(super) const VERSION: u8 = 2;

// Where the fields of a header lie, after the magic. Byte 7 is zero.
const VERSION_AT: usize = 4;
const KIND_AT: usize = 5;
const LAST_AT: usize = 6;
/// The number is there twice, so that a damaged frame can still be attributed.
const NUMBERS_AT: [Range<usize>; 2] = [8..10, 10..12];
const LEN_AT: Range<usize> = 12..16;
const INDEX_AT: Range<usize> = 16..20;
const ID_AT: Range<usize> = 20..28;
const CHECKSUM_AT: Range<usize> = 28..32;

/// Payloads start on a cache line, for the vector kernel.
const ALIGNMENT: usize = 64;

/// Names a scheme and round, or one sealing of a file.
pub(super) type Id = [u8; 8];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A segment of a source's sealed file, on its way to the relays.
    Source = 1,
    /// What a relay says of its packet.
    Manifest = 2,
    /// A relay's sum of sealed chunks.
    Sealed = 3,
    /// A relay's sum of raw chunks.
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
    /// Whether the frame is of its packet's last chunk.
    pub last: bool,
    /// Of the payload. At most [`CHUNK`].
    pub len: usize,
    /// From a relay the chunk's index, and from a source the segment's number.
    pub index: u32,
}

impl Header {
    fn to_bytes(self, payload: &[u8]) -> [u8; HEADER] {
        let mut bytes = [0; HEADER];
        bytes[..MAGIC.len()].copy_from_slice(MAGIC);
        bytes[VERSION_AT] = self.stamp.version;
        bytes[KIND_AT] = self.kind as u8;
        bytes[LAST_AT] = self.last.into();
        put_number(&mut bytes, self.stamp.number);
        bytes[LEN_AT].copy_from_slice(&(self.len as u32).to_le_bytes());
        bytes[INDEX_AT].copy_from_slice(&self.index.to_le_bytes());
        bytes[ID_AT].copy_from_slice(&self.stamp.id);
        let mut checksum = Digest::new(CrcAlgorithm::Crc32Iscsi);
        checksum.update(&bytes[..CHECKSUM_AT.start]);
        checksum.update(payload);
        bytes[CHECKSUM_AT].copy_from_slice(&(checksum.finalize() as u32).to_le_bytes());
        bytes
    }

    /// The nearest header to these bytes, if their kind and length are possible. Whether they are
    /// just that header is for [`Self::is_written_as`] to say.
    pub(super) fn claimed(bytes: &[u8; HEADER]) -> Option<Self> {
        let remains = Remains(bytes);
        let header = Self {
            stamp: Stamp {
                version: remains.version().clamp(1, VERSION),
                number: remains.numbers()[0],
                id: remains.id(),
            },
            kind: Kind::from_byte(bytes[KIND_AT])?,
            last: bytes[LAST_AT] == 1,
            len: u32::from_le_bytes(remains.field(LEN_AT)) as usize,
            index: u32::from_le_bytes(remains.field(INDEX_AT)),
        };
        // This is what keeps a payload within its frame's room.
        let may_be_short = header.last || header.kind == Kind::Manifest;
        let is_possible = header.len == CHUNK || (may_be_short && header.len < CHUNK);
        is_possible.then_some(header)
    }

    /// Whether these are exactly the bytes that this header has with this payload. Writing it again
    /// checks the checksum and every field at once, so a header has only one sound form.
    pub(super) fn is_written_as(self, bytes: &[u8; HEADER], payload: &[u8]) -> bool {
        self.to_bytes(payload) == *bytes
    }

    /// The bytes of the whole frame.
    pub(super) fn size(self) -> u64 {
        (HEADER + self.len) as u64
    }
}

fn put_number(bytes: &mut [u8; HEADER], number: u16) {
    for place in NUMBERS_AT {
        bytes[place].copy_from_slice(&number.to_le_bytes());
    }
}

/// The bytes in the place of a header, for telling what is wrong with a frame that is not sound.
#[derive(Clone, Copy)]
pub(super) struct Remains<'a>(pub &'a [u8; HEADER]);

impl Remains<'_> {
    pub(super) fn has_magic(self) -> bool {
        self.0.starts_with(MAGIC)
    }

    pub(super) fn version(self) -> u8 {
        self.0[VERSION_AT]
    }

    /// Both copies.
    pub(super) fn numbers(self) -> [u16; 2] {
        NUMBERS_AT.map(|place| u16::from_le_bytes(self.field(place)))
    }

    pub(super) fn id(self) -> Id {
        self.field(ID_AT)
    }

    fn field<const LEN: usize>(self, place: Range<usize>) -> [u8; LEN] {
        self.0[place].try_into().expect("a field of that length")
    }

    /// Whether the frame would be sound with this number in both places, and a known version.
    pub(super) fn is_mended_by(self, number: u16, payload: &[u8]) -> bool {
        (1..=VERSION).any(|version| {
            let mut mended = *self.0;
            mended[VERSION_AT] = version;
            put_number(&mut mended, number);
            let header = Header::claimed(&mended);
            header.is_some_and(|header| header.is_written_as(&mended, payload))
        })
    }
}

/// Room for one frame. It is wiped when dropped, since payloads hold seeds and keys.
///
/// The header lies just before the payload, so a frame is coded in place and written in one call.
/// The room never grows, and so leaves no copy behind.
pub(super) struct Frame {
    /// Its capacity is fixed, and its length is what was ever used. Only that is zeroed at first
    /// and wiped at last, which matters when thousands of frames each hold a short key.
    storage: Vec<u8>,
    /// Where the payload starts in `storage`.
    start: usize,
    len: usize,
}

impl Frame {
    pub(super) fn new() -> Self {
        // One line of slack is for the header, and one for finding the boundary.
        let mut storage = Vec::<u8>::with_capacity(CHUNK + 2 * ALIGNMENT);
        let start = ALIGNMENT + storage.as_ptr().align_offset(ALIGNMENT).min(ALIGNMENT);
        storage.resize(start, 0);
        Self {
            storage,
            start,
            len: 0,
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
        self.room(len)
    }

    /// The first bytes of the payload's room.
    fn room(&mut self, len: usize) -> &mut [u8] {
        // Past its capacity the storage would move, and leave a copy that is not wiped.
        assert!(len <= CHUNK, "a payload that fits a frame");
        if self.storage.len() < self.start + len {
            self.storage.resize(self.start + len, 0);
        }
        &mut self.storage[self.start..][..len]
    }

    /// Extends the payload with zeros. `len` must be no less than its length.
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
        // A short input ends before more of the room has been used.
        const SHORT: usize = 1024;
        let used = self.storage.len() - self.start;
        for limit in [limit.min(used.max(SHORT)), limit] {
            let mut len = self.len;
            let outcome = read_fully(input, self.room(limit), &mut len);
            self.len = len;
            if outcome.is_err() || len < limit {
                return outcome;
            }
        }
        Ok(())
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
        if filled < HEADER {
            return Ok(None);
        }
        let Some(header) = Header::claimed(self.header_bytes()) else {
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
        let used = &mut self.storage[self.start..];
        used.fill(0);
        zeroize::optimization_barrier(used);
    }
}

/// Fills `room` from `*len` on, until it is full or the input ends. Even after an error, `*len`
/// says how far it got.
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

//! Frames, of which every packet is a sequence. Each has its own header and checksum, so damage
//! costs only the frame that it hits.

use std::io::{self, Read};

use crc_fast::{CrcAlgorithm, Digest};
use zeroize::Zeroize;

/// The payload of every frame but a packet's last.
pub(super) const CHUNK: usize = 1 << 16;
pub(super) const HEADER: usize = 32;
pub(super) const MAGIC: &[u8; 4] = b"SMAN";
pub(super) const VERSION: u8 = 1;

/// Payloads start on a cache line, for the vector kernel.
const ALIGNMENT: usize = 64;

/// Names a scheme, or one sealing of a file.
pub(super) type Id = [u8; 8];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Source = 1,
    /// The ids of the source packets that a relay combined.
    Manifest = 2,
    Sealed = 3,
    Raw = 4,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Header {
    pub kind: Kind,
    pub last: bool,
    /// Counted from 1, and 0 in a source's packet.
    pub relay: u16,
    pub len: usize,
    pub index: u32,
    pub id: Id,
}

impl Header {
    fn to_bytes(self, payload: &[u8]) -> [u8; HEADER] {
        let mut bytes = [0; HEADER];
        bytes[..4].copy_from_slice(MAGIC);
        bytes[4..7].copy_from_slice(&[VERSION, self.kind as u8, self.last.into()]);
        bytes[8..10].copy_from_slice(&self.relay.to_le_bytes());
        bytes[10..12].copy_from_slice(&self.relay.to_le_bytes());
        bytes[12..16].copy_from_slice(&(self.len as u32).to_le_bytes());
        bytes[16..20].copy_from_slice(&self.index.to_le_bytes());
        bytes[20..28].copy_from_slice(&self.id);
        let mut checksum = Digest::new(CrcAlgorithm::Crc32Iscsi);
        checksum.update(&bytes[..28]);
        checksum.update(payload);
        bytes[28..].copy_from_slice(&(checksum.finalize() as u32).to_le_bytes());
        bytes
    }

    /// What the bytes claim, before any check of the sum.
    pub(super) fn claimed(bytes: &[u8; HEADER]) -> Option<Self> {
        let word = |at: usize| {
            u32::from_le_bytes([bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]])
        };
        let kind = [Kind::Source, Kind::Manifest, Kind::Sealed, Kind::Raw]
            .into_iter()
            .find(|&kind| kind as u8 == bytes[5])?;
        let (last, len) = (bytes[6] == 1, word(12) as usize);
        let fits = if last || kind == Kind::Manifest {
            len <= CHUNK
        } else {
            len == CHUNK
        };
        fits.then(|| Self {
            kind,
            last,
            relay: word(8) as u16,
            len,
            index: word(16),
            id: std::array::from_fn(|byte| bytes[20 + byte]),
        })
    }

    /// Whether these are exactly the bytes that this header has with this payload.
    pub(super) fn is_written_as(self, bytes: &[u8; HEADER], payload: &[u8]) -> bool {
        self.to_bytes(payload) == *bytes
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

    /// Sets the payload's length. Bytes gained are whatever was there.
    pub(super) fn resize(&mut self, len: usize) -> &mut [u8] {
        (self.len, self.touched) = (len, self.touched.max(len));
        &mut self.storage[self.start..][..len]
    }

    /// Extends the payload with zeros.
    pub(super) fn pad(&mut self, len: usize) -> &mut [u8] {
        let old = self.len;
        let payload = self.resize(len);
        payload[old..].fill(0);
        payload
    }

    /// Appends from `input` until the payload has `limit` bytes or the input ends.
    pub(super) fn fill(&mut self, input: &mut impl Read, limit: usize) -> io::Result<()> {
        let (room, mut len) = (&mut self.storage[self.start..][..limit], self.len);
        let outcome = read_fully(input, room, &mut len);
        self.resize(len);
        outcome
    }

    /// Puts a header before the payload. Its length is set here.
    pub(super) fn close(&mut self, header: Header) {
        let bytes = Header {
            len: self.len,
            ..header
        }
        .to_bytes(self.payload());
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
        let (room, mut len) = (&mut self.storage[self.start - HEADER..self.start], 0);
        room.fill(0);
        self.len = 0;
        read_fully(input, room, &mut len)?;
        let Some(header) = Header::claimed(self.header_bytes()).filter(|_| len == HEADER) else {
            return Ok(None);
        };
        self.fill(input, header.len)?;
        Ok(
            (self.len == header.len && header.is_written_as(self.header_bytes(), self.payload()))
                .then_some(header),
        )
    }
}

impl Drop for Frame {
    fn drop(&mut self) {
        self.storage[self.start..][..self.touched].zeroize();
    }
}

/// Fills `room` from `*len` on, until it is full or the input ends.
fn read_fully(input: &mut impl Read, room: &mut [u8], len: &mut usize) -> io::Result<()> {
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

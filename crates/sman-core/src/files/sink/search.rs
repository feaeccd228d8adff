//! Finding the next sound frame after damage that may have dropped or added bytes.
//!
//! A raw payload can hold anything, sound frames included, so a checksum alone is not enough.
//! Sound frames are stepped over whole. Within damage, a frame is believed the more, the nearer it
//! lies to where its index belongs; and a short one, which alone fits inside a payload, must be
//! very near or end the file. Only a few are tried in each window, so the time is linear.
//!
//! The search decides only which bytes are offered as a chunk. A wrong choice makes its packet a
//! liar in that chunk, which the code then has to correct, so no data rests on these rules alone.

use std::{
    io::{Read, Seek, SeekFrom},
    ops::Range,
};

use memchr::memmem;
use zeroize::Zeroizing;

use crate::files::{
    frame::{CHUNK, Frame, HEADER, Header, Kind, MAGIC, Stamp, read_fully},
    manifest::has_manifest,
};

/// From one full frame to the next.
pub(super) const STRIDE: u64 = (HEADER + CHUNK) as u64;

/// The bytes that are searched at a time. A window holds both a damaged frame and the start of the
/// next, so that they can be compared.
const WINDOW: u64 = 2 * STRIDE;

/// The checksums that are worked out in one window. Without a limit, a file of nothing but false
/// headers would cost 64 KiB of reading for each 32 bytes.
const TRIES: usize = 8;

/// A frame that is nearer than this to its place cannot lie behind another's header.
const NEAR: u64 = 24;

/// A packet's bytes. An error of the medium costs only its frame, as other damage does.
pub(super) struct Medium<'a, P> {
    input: &'a mut P,
    pub size: u64,
}

/// The frames that a search is for.
#[derive(Clone, Copy)]
pub(super) enum Wanted {
    /// A packet's first, whatever it is.
    Any,
    /// A known packet's chunk of this index, or a later one.
    Chunk {
        stamp: Stamp,
        kind: Kind,
        index: u64,
    },
}

/// A header and its place in the file. Whether its frame is sound may not be known yet.
#[derive(Clone, Copy)]
pub(super) struct Found {
    pub position: u64,
    pub header: Header,
}

impl Found {
    pub(super) fn end(self) -> u64 {
        self.position + self.header.size()
    }

    fn overlaps(self, other: Self) -> bool {
        self.position < other.end() && other.position < self.end()
    }
}

impl Wanted {
    /// How many chunks lie between the first that is wanted and this frame, if it is wanted.
    fn chunks_before(self, header: Header) -> Option<u64> {
        match self {
            Self::Any => Some(header.index.into()),
            Self::Chunk { stamp, kind, index } if (stamp, kind) == (header.stamp, header.kind) => {
                u64::from(header.index).checked_sub(index)
            }
            Self::Chunk { .. } => None,
        }
    }
}

impl<'a, P: Read + Seek> Medium<'a, P> {
    /// An input that cannot seek counts as empty.
    pub(super) fn new(input: &'a mut P) -> Self {
        let size = input.seek(SeekFrom::End(0)).unwrap_or(0);
        Self { input, size }
    }

    /// Reads the frame at `position` into `frame`. `None` unless it is sound.
    pub(super) fn frame_at(&mut self, position: u64, frame: &mut Frame) -> Option<Header> {
        self.input.seek(SeekFrom::Start(position)).ok()?;
        frame.read(self.input).ok()?
    }

    /// The next sound frame that is wanted. `position` is the start of the file, or the end of a
    /// sound frame. What is found is left in `frame`.
    pub(super) fn find(
        &mut self,
        mut position: u64,
        wanted: Wanted,
        frame: &mut Frame,
    ) -> Option<Found> {
        while let Some(header) = self.frame_at(position, frame) {
            if wanted.chunks_before(header).is_some() {
                return Some(Found { position, header });
            }
            position += header.size();
        }
        let damage = Damage {
            position,
            head: *frame.header_bytes(),
            wanted,
            size: self.size,
        };
        for start in (position + 1..self.size).step_by(WINDOW as usize) {
            if let Some(found) = self.best_in(start..start + WINDOW, &damage, frame) {
                // Other candidates have been read into the frame since.
                self.frame_at(found.position, frame)?;
                return Some(found);
            }
        }
        None
    }

    /// The first of the frames that start in a window, of those that no likelier one overlaps.
    fn best_in(&mut self, window: Range<u64>, damage: &Damage, frame: &mut Frame) -> Option<Found> {
        let mut candidates = self.headers_in(window);
        candidates.retain(|&found| damage.may_be_followed_by(found));
        candidates.sort_by_key(|&found| damage.displacement(found));
        let mut sound: Vec<Found> = Vec::new();
        for found in candidates.into_iter().take(TRIES) {
            let is_covered = sound.iter().any(|likelier| likelier.overlaps(found));
            if !is_covered && self.frame_at(found.position, frame).is_some() {
                sound.push(found);
            }
        }
        sound.into_iter().min_by_key(|found| found.position)
    }

    /// Whatever looks like a header. Bytes that cannot be read count as zeros.
    fn headers_in(&mut self, window: Range<u64>) -> Vec<Found> {
        // A header that starts in the window may end past it.
        let end = self.size.min(window.end + HEADER as u64 - 1);
        let mut bytes = Zeroizing::new(vec![0; (end - window.start) as usize]);
        let mut done = 0;
        while done < bytes.len() {
            let position = SeekFrom::Start(window.start + done as u64);
            let sought = self.input.seek(position);
            match sought.and_then(|_| read_fully(self.input, &mut bytes, &mut done)) {
                Ok(()) => break,
                Err(_) => done += BAD_SECTOR,
            }
        }
        let header_at = |at: usize| {
            Some(Found {
                position: window.start + at as u64,
                header: Header::claimed(bytes[at..].first_chunk()?)?,
            })
        };
        memmem::find_iter(&bytes, MAGIC)
            .filter_map(header_at)
            .collect()
    }
}

/// How far to skip after an error of the medium.
const BAD_SECTOR: usize = 4096;

/// A place at which a frame was due, and is unsound.
struct Damage {
    position: u64,
    /// What stands where its header should.
    head: [u8; HEADER],
    wanted: Wanted,
    /// Of the file.
    size: u64,
}

impl Damage {
    /// How far a frame lies from where it would, had no byte been dropped or added.
    fn displacement(&self, found: Found) -> u64 {
        let before = self.wanted.chunks_before(found.header).unwrap_or(0);
        found.position.abs_diff(self.position + before * STRIDE)
    }

    /// Whether `found` may be a true frame of the packet, and not part of a payload.
    fn may_be_followed_by(&self, found: Found) -> bool {
        let Some(chunks_before) = self.wanted.chunks_before(found.header) else {
            return false;
        };
        if found.end() > self.size {
            return false;
        }
        if self.displacement(found) < NEAR {
            return true;
        }
        // From here on bytes must have been dropped or added, or the frame is a false one.
        if found.header.last && found.end() != self.size {
            return false;
        }
        let damaged_chunk = Header::claimed(&self.head).filter(|own| own.kind != Kind::Manifest);
        if damaged_chunk.is_some_and(|header| header.len < CHUNK) {
            // The damaged frame is the packet's last.
            return false;
        }
        if chunks_before > 0 {
            return true;
        }
        // It claims to be the very chunk that was due. If that is still there, however damaged,
        // this one is in its payload.
        let is_due_frame_there = self.has_remains_of(found.header.stamp);
        !is_due_frame_there || (damaged_chunk.is_none() && self.may_be_manifest_of(found))
    }

    /// Whether anything of a header is left where one was due.
    fn has_remains_of(&self, stamp: Stamp) -> bool {
        Header::claimed(&self.head).is_some()
            || self.head.starts_with(MAGIC)
            || memmem::find(&self.head, &stamp.id).is_some()
    }

    /// Whether the damaged frame may be the manifest before this first chunk.
    fn may_be_manifest_of(&self, Found { header, .. }: Found) -> bool {
        let is_due = |mode| has_manifest(header.stamp.version, mode);
        matches!(self.wanted, Wanted::Any) && header.kind.mode().is_some_and(is_due)
    }
}

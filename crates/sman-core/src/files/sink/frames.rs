//! Reading one packet's chunks in order, whatever became of the frames before.
//!
//! A damaged frame costs only its chunk: the reader finds its footing again at the next sound one.
//! It also remembers where each chunk of a batch began, since the sink may accept only the first
//! few and ask for the others again.

use std::io::{Read, Seek};

use super::search::{Found, Medium, STRIDE, Wanted};
use crate::files::{
    frame::{Frame, HEADER, Kind, Stamp},
    options::Mode,
};

/// What a packet holds for one chunk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slot {
    /// A sound frame.
    Frame {
        last: bool,
        /// Whether stray bytes stand before it, or after it if it is the last.
        has_surplus: bool,
    },
    /// The packet ended before this chunk, which therefore counts as zeros.
    Ended,
    /// No sound frame of this chunk was found.
    Damaged,
}

/// How far a packet has been read.
#[derive(Clone, Copy)]
enum Progress {
    /// The frame of this chunk is due here. Any earlier ones that have not been read are lost.
    At { position: u64, chunk: u64 },
    /// Its last frame has been read.
    Ended,
    /// It has no more sound frames, and its last was not among them.
    Exhausted,
}

/// The length of a stream. Of two, the longer is the greater.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Extent {
    pub chunks: u64,
    pub bytes: u64,
}

impl Extent {
    /// What a relay sends when all its sources are absent.
    pub(super) const ONE_EMPTY_CHUNK: Self = Self {
        chunks: 1,
        bytes: 0,
    };
}

/// Reads only frames with the stamp and kind that the packet began with, so a packet cannot change
/// its relay, round or mode after the votes.
pub(super) struct FrameReader<'a, P> {
    medium: Medium<'a, P>,
    stamp: Stamp,
    kind: Kind,
    /// Where the chunks begin.
    base: u64,
    /// Before each chunk of the present batch, and after them all.
    progress: Vec<Progress>,
}

impl<'a, P: Read + Seek> FrameReader<'a, P> {
    /// For the chunks of a packet in this mode, whose first sound frame is `first`.
    pub(super) fn new(medium: Medium<'a, P>, first: Found, mode: Mode) -> Self {
        let (position, chunk) = match first.header.kind {
            Kind::Manifest => (first.end(), 0),
            _ => (first.position, first.header.index.into()),
        };
        Self {
            medium,
            stamp: first.header.stamp,
            kind: Kind::of(mode),
            base: position,
            progress: vec![Progress::At { position, chunk }],
        }
    }

    /// Reads a batch of chunks. The first is the one after those last [accepted](Self::accept).
    pub(super) fn read_batch(&mut self, first: u64, frames: &mut [Frame]) -> Vec<Slot> {
        let mut slots = Vec::new();
        for (offset, frame) in frames.iter_mut().enumerate() {
            let (slot, after) = self.read(self.progress[offset], first + offset as u64, frame);
            if !matches!(slot, Slot::Frame { .. }) {
                // A failed read may have left a payload behind.
                frame.resize(0);
            }
            slots.push(slot);
            self.progress.push(after);
        }
        slots
    }

    /// Moves on by so many chunks of the batch. The others will be read again.
    pub(super) fn accept(&mut self, chunks: usize) {
        self.progress = vec![self.progress[chunks]];
    }

    /// What the packet holds for the chunk `index`, and its progress after that.
    fn read(&mut self, progress: Progress, index: u64, frame: &mut Frame) -> (Slot, Progress) {
        let due = match progress {
            Progress::Ended => return (Slot::Ended, progress),
            Progress::At { position, chunk } if chunk == index => position,
            Progress::At { .. } | Progress::Exhausted => return (Slot::Damaged, progress),
        };
        let (stamp, kind) = (self.stamp, self.kind);
        let wanted = Wanted::Chunk { stamp, kind, index };
        let Some(found) = self.medium.find(due, wanted, frame) else {
            return (Slot::Damaged, Progress::Exhausted);
        };
        let (position, chunk) = (found.position, u64::from(found.header.index));
        if chunk > index {
            // The frame found waits for its own turn.
            return (Slot::Damaged, Progress::At { position, chunk });
        }
        let last = found.header.last;
        let has_surplus = position != due || (last && found.end() != self.medium.size);
        let after = if last {
            Progress::Ended
        } else {
            Progress::At {
                position: found.end(),
                chunk: index + 1,
            }
        };
        (Slot::Frame { last, has_surplus }, after)
    }

    /// About how many chunks the rest of the file can hold.
    pub(super) fn chunks_left(&self) -> u64 {
        match self.progress[0] {
            Progress::At { position, .. } => {
                self.medium.size.saturating_sub(position).div_ceil(STRIDE)
            }
            Progress::Ended | Progress::Exhausted => 0,
        }
    }

    /// Whether the file is just as long as a packet of this stream.
    pub(super) fn has_extent(&self, Extent { chunks, bytes }: Extent) -> bool {
        self.medium.size == self.base + chunks * HEADER as u64 + bytes
    }
}

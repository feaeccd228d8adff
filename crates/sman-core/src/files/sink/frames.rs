//! Reading one packet's chunks in order, whatever became of the frames before.

use std::io::{Read, Seek};

use super::search::{Medium, STRIDE, Wanted};
use crate::files::frame::{Frame, HEADER, Kind, Stamp};

/// What a packet holds for one chunk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slot {
    /// A sound frame.
    Frame {
        last: bool,
        /// Whether stray bytes stand before it, or after it if it is the last.
        has_surplus: bool,
    },
    /// The packet ended before this chunk.
    Ended,
    Damaged,
}

/// How far a packet has been read.
#[derive(Clone, Copy)]
pub(super) enum Progress {
    /// The frame of this chunk is due here. Any earlier ones that have not been read are lost.
    At { position: u64, chunk: u64 },
    /// Its last frame has been read.
    Ended,
    /// It has no more sound frames, and its last was not among them.
    Exhausted,
}

/// The length of a stream.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Extent {
    pub chunks: u64,
    pub bytes: u64,
}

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
    /// For the frames of this stamp and kind, the first of which is `chunk` at `position`.
    pub(super) fn new(
        medium: Medium<'a, P>,
        (stamp, kind): (Stamp, Kind),
        position: u64,
        chunk: u64,
    ) -> Self {
        Self {
            medium,
            stamp,
            kind,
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
            return (Slot::Damaged, Progress::At { position, chunk });
        }
        let last = found.header.last;
        let has_surplus = position != due || last && found.end() != self.medium.size;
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

//! One source's way out of the sink.
//!
//! A batch is first opened for every source, and only the chunks that are good for all of them are
//! written. So the sources keep in step, and a chunk can be tried again.

use std::{
    io::{self, Write},
    ops::Range,
};

use super::{chunk::ChunkReport, frames::Extent, report::Delivered};
use crate::files::{
    cipher::{Opened, Opener},
    frame::{Frame, is_zero},
    options::Mode,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    /// More chunks are due.
    Flowing,
    /// Its last chunk has been written. Its rows must be zero from here on.
    Ended,
    /// It sent nothing, or was given up.
    Absent,
    /// A chunk of it could not be recovered.
    Lost,
}

pub(super) struct Stream<'a, W> {
    output: &'a mut W,
    /// Those of its stripes, in the code.
    rows: Range<usize>,
    opener: Opener,
    pub state: State,
    /// The name and the length so far.
    pub file: Delivered,
    /// Of its longest stripe, so far.
    pub extent: Extent,
}

/// One source's frames in each chunk of a batch.
pub(super) type Chunks<'a> = Vec<&'a mut Vec<Frame>>;

impl<'a, W: Write> Stream<'a, W> {
    pub(super) fn new(output: &'a mut W, rows: Range<usize>) -> Self {
        Self {
            output,
            rows,
            opener: Opener::default(),
            state: State::Flowing,
            file: Delivered::default(),
            extent: Extent::default(),
        }
    }

    pub(super) fn has_any_of(&self, rows: &[usize]) -> bool {
        rows.iter().any(|row| self.rows.contains(row))
    }

    /// Opens the leading chunks that are good. Past the end they have no data, and count as last.
    ///
    /// The stream's own state changes only in [`Self::write`], since another source may yet fail in
    /// these chunks.
    pub(super) fn open(
        &mut self,
        mode: Mode,
        first: u32,
        chunks: &mut Chunks,
        reports: &[ChunkReport],
    ) -> Vec<Opened> {
        let mut state = self.state;
        let mut good = Vec::new();
        for ((stripes, report), chunk) in chunks.iter_mut().zip(reports).zip(first..=u32::MAX) {
            let is_free = self.has_any_of(&report.free_rows);
            let nothing = Opened {
                last: true,
                ..Opened::default()
            };
            let opened = match (state, mode) {
                (State::Flowing, _) if is_free => None,
                (State::Flowing, Mode::Sealed) => self.opener.open(chunk, stripes),
                (State::Flowing, Mode::Raw) => Some(whole(&stripes[0], report.last)),
                // No tag covers these rows any more, but anything except zeros shows that the chunk
                // was decoded wrongly.
                (State::Ended, _) if !is_free => {
                    let is_blank = stripes.iter().all(|frame| is_zero(frame.payload()));
                    is_blank.then_some(nothing)
                }
                (State::Ended | State::Absent | State::Lost, _) => Some(nothing),
            };
            let Some(opened) = opened else {
                break;
            };
            if state == State::Flowing && opened.last {
                state = State::Ended;
            }
            good.push(opened);
        }
        good
    }

    /// Writes the chunks that were accepted, up to the source's last.
    pub(super) fn write(&mut self, chunks: &Chunks, accepted: &[Opened]) -> io::Result<()> {
        for (stripes, opened) in chunks.iter().zip(accepted) {
            if self.state != State::Flowing {
                break;
            }
            if let Some(name) = &opened.name {
                self.file.name.clone_from(name);
            }
            for (frame, data) in stripes.iter().zip(&opened.data) {
                self.output.write_all(&frame.payload()[data.clone()])?;
                self.file.len += data.len() as u64;
            }
            self.extent.chunks += 1;
            self.extent.bytes += opened.size as u64;
            if opened.last {
                self.state = State::Ended;
                self.output.flush()?;
            }
        }
        Ok(())
    }
}

/// A raw chunk, all of which is data. A raw source has only one stripe.
fn whole(frame: &Frame, last: bool) -> Opened {
    let size = frame.payload().len();
    Opened {
        name: None,
        data: std::iter::once(0..size).collect(),
        last,
        size,
    }
}

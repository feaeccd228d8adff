//! The sink's loop: read a batch of chunks, decode them, open them, and write those that are good.
//!
//! A chunk that fails late in a batch is read again at the head of the next, when more may be
//! known. Only a failure at the head is a setback.

use std::io::{Read, Seek, Write};

use itertools::Itertools;
use rayon::prelude::*;

use super::{
    chunk::{ChunkDecoder, ChunkReport, Decoded, Offer},
    error::{Cause, DecodeError, Stop},
    frames::{Extent, FrameReader},
    rebuilt::Rebuilt,
    report::Fault,
    roll::Roll,
    stream::{State, Stream},
};
use crate::{
    codes::scheme::Scheme,
    coding::buffers::coder::BufferCoder,
    files::{
        batch::{batch_size, transpose},
        cipher::Opened,
        frame::Frame,
        options::{DecodeOptions, Mode, Policy},
    },
};

/// A packet that is in use.
pub(super) struct Input<'a, P> {
    /// Its place on the roll.
    pub packet: usize,
    pub reader: FrameReader<'a, P>,
    pub column: usize,
    /// One for each chunk of a batch.
    pub frames: Vec<Frame>,
}

pub(super) struct Sink<'a, P, W> {
    pub scheme: &'a Scheme,
    pub options: &'a DecodeOptions,
    pub roll: Roll<'a>,
    pub inputs: Vec<Input<'a, P>>,
    pub streams: Vec<Stream<'a, W>>,
    pub rebuilt: Option<Rebuilt<'a>>,
    pub tally: Tally,
}

/// What the chunks so far add up to.
#[derive(Default)]
pub(super) struct Tally {
    pub unchecked_rows: Vec<usize>,
    pub has_spent_redundancy: bool,
    /// Why a source was first lost.
    pub first_loss: Option<Cause>,
}

/// What came of a batch.
enum Advance {
    /// So many of its leading chunks were written.
    By(usize),
    Halted(Setback),
}

/// Why the chunk at the head of a batch was not accepted.
struct Setback {
    cause: Cause,
    /// The sources that failed, where the others may not have.
    sources: Vec<usize>,
}

impl<'a, P: Read + Seek + Send, W: Write + Send> Sink<'a, P, W> {
    pub(super) fn run(&mut self) -> Result<Mode, Stop> {
        let mode = self.roll.settle(self.options)?;
        let mut decoder = self.follow_roll(mode)?;
        let mut batch = self.make_room();
        let mut next: u64 = 0;
        // Even a round without a source has one chunk.
        while next == 0
            || self
                .streams
                .iter()
                .any(|stream| stream.state == State::Flowing)
        {
            // No packet has a frame past the last index.
            let first = u32::try_from(next).or(Err(Cause::TooFew {
                chunk: u32::MAX,
                good: 0,
                needed: decoder.coder.live_rows(),
            }))?;
            let reports = self.decode_batch(&decoder, first, &mut batch);
            let accepted = match self.deliver(mode, first, &reports, &mut batch)? {
                Advance::By(accepted) => {
                    self.learn(&reports[..accepted], &mut decoder);
                    accepted
                }
                Advance::Halted(setback) => {
                    self.overcome(setback, &reports[0], &mut decoder)?;
                    0
                }
            };
            for input in &mut self.inputs {
                input.reader.accept(accepted);
            }
            next += accepted as u64;
        }
        self.check_lengths();
        Ok(mode)
    }

    /// Brings the inputs and the streams in line with the roll, and makes a decoder for it.
    fn follow_roll(&mut self, mode: Mode) -> Result<ChunkDecoder<'a>, DecodeError> {
        let (network, attendance) = (self.scheme.network(), &self.roll.attendance);
        self.inputs.retain_mut(|input| {
            let Some(manifest) = &self.roll.packets[input.packet].manifest else {
                return false;
            };
            input.column = attendance.column_of(network, manifest);
            true
        });
        for &source in &attendance.absent {
            self.streams[source].state = State::Absent;
        }
        Ok(ChunkDecoder {
            coder: BufferCoder::for_round(self.scheme, &attendance.absent, &attendance.missed)?,
            mode,
            options: self.options,
            is_silent: self.silent_columns(),
            suspects: Vec::new(),
            rebuilt: self.rebuilt.as_ref().map(|rebuilt| rebuilt.relay),
        })
    }

    fn silent_columns(&self) -> Vec<bool> {
        let has_ended = |&source: &usize| self.streams[source].state == State::Ended;
        let columns = self
            .roll
            .attendance
            .sources_by_column(self.scheme.network());
        let is_silent = |sources: &Vec<usize>| sources.iter().all(has_ended);
        columns.iter().map(is_silent).collect()
    }

    fn make_room(&mut self) -> Vec<Decoded> {
        let layout = self.scheme.layout();
        let size = batch_size(self.inputs.len() + layout.rows());
        let size = size.min(self.chunks_left());
        for input in &mut self.inputs {
            input.frames = Frame::many(size);
        }
        let room = |_| Decoded {
            sources: layout.stripes().iter().copied().map(Frame::many).collect(),
            rebuilt: Frame::new(),
        };
        (0..size).map(room).collect()
    }

    /// At least one, so that a refusal has its cause.
    fn chunks_left(&self) -> usize {
        let left = self.inputs.iter().map(|input| input.reader.chunks_left());
        usize::try_from(left.fold(1, u64::max)).unwrap_or(usize::MAX)
    }

    fn decode_batch(
        &mut self,
        decoder: &ChunkDecoder,
        first: u32,
        batch: &mut [Decoded],
    ) -> Vec<ChunkReport> {
        let count = batch.len().min(self.chunks_left());
        let by_packet: Vec<Vec<Offer>> = self
            .inputs
            .par_iter_mut()
            .map(|input| input.read(first, count))
            .collect();
        let by_chunk = transpose(by_packet, count).into_par_iter();
        by_chunk
            .zip(batch)
            .enumerate()
            .map(|(offset, (offers, decoded))| {
                decoder.decode(first.saturating_add(offset as u32), offers, decoded)
            })
            .collect()
    }

    /// Opens and writes the leading chunks that are good for every source, and says how many.
    fn deliver(
        &mut self,
        mode: Mode,
        first: u32,
        reports: &[ChunkReport],
        batch: &mut [Decoded],
    ) -> Result<Advance, Stop> {
        let solved = reports.iter().take_while(|any| any.refusal.is_none());
        let batch = &mut batch[..solved.count()];
        let sources = batch.iter_mut().map(|decoded| &mut decoded.sources);
        let mut by_source = transpose(sources, self.streams.len());
        let opened: Vec<Vec<Opened>> = self
            .streams
            .par_iter_mut()
            .zip(&mut by_source)
            .map(|(stream, chunks)| stream.open(mode, first, chunks, reports))
            .collect();

        let good = opened.iter().map(Vec::len).min().unwrap_or(0);
        if good == 0 {
            return Ok(Advance::Halted(self.setback(first, &reports[0], &opened)));
        }
        let end = (0..good).find(|&chunk| opened.iter().all(|chunks| chunks[chunk].last));
        let accepted = end.map_or(good, |end| end + 1);

        let written: Vec<_> = self
            .streams
            .par_iter_mut()
            .zip(by_source)
            .zip(&opened)
            .map(|((stream, chunks), opened)| stream.write(&chunks, &opened[..accepted]))
            .collect();
        for (index, outcome) in written.into_iter().enumerate() {
            outcome.map_err(|error| DecodeError::Write { index, error })?;
        }
        if let Some(rebuilt) = &mut self.rebuilt {
            if !rebuilt.has_begun() {
                rebuilt.begin(self.scheme, &self.roll, mode)?;
            }
            for (offset, decoded) in batch[..accepted].iter_mut().enumerate() {
                let chunk = first + offset as u32;
                rebuilt.write(chunk, &mut decoded.rebuilt, |source| {
                    &opened[source][offset]
                })?;
            }
        }
        Ok(Advance::By(accepted))
    }

    fn setback(&self, chunk: u32, report: &ChunkReport, opened: &[Vec<Opened>]) -> Setback {
        let is_free = |source: &usize| self.streams[*source].has_any_of(&report.free_rows);
        let failed = opened.iter().positions(Vec::is_empty);
        let (free, others): (Vec<usize>, Vec<usize>) = failed.partition(is_free);
        let (cause, sources) = match (report.refusal, report.shortage) {
            (Some(cause @ Cause::TooFew { .. }), _) => (cause, free),
            (Some(cause), _) => (cause, Vec::new()),
            (None, Some(shortage)) if !free.is_empty() => (shortage, free),
            (None, _) => {
                let needed = report.more_needed;
                (Cause::Forged { chunk, needed }, others)
            }
        };
        Setback { cause, sources }
    }

    /// Takes in what accepted chunks have shown.
    fn learn(&mut self, reports: &[ChunkReport], decoder: &mut ChunkDecoder) {
        for report in reports {
            for &(packet, fault) in &report.faults {
                self.roll.packets[packet].blame(fault);
            }
            merge(&mut decoder.suspects, &report.correction.liars);
            merge(&mut self.tally.unchecked_rows, &report.unchecked_rows);
            self.tally.has_spent_redundancy |=
                report.correction.overruled > 0 && !report.unchecked_rows.is_empty();
        }
        if self
            .streams
            .iter()
            .any(|stream| stream.state == State::Ended)
        {
            decoder.is_silent = self.silent_columns();
        }
    }

    /// Goes on without a doubtful source, or in a partial decode without those that failed.
    fn overcome(
        &mut self,
        Setback { cause, sources }: Setback,
        report: &ChunkReport,
        decoder: &mut ChunkDecoder<'a>,
    ) -> Result<(), Stop> {
        // Who is wrong is known only from a chunk that was accepted.
        for &(packet, fault) in &report.faults {
            if fault != Fault::Wrong {
                self.roll.packets[packet].blame(fault);
            }
        }
        let may_be_the_cause = |source: &&usize| match cause {
            Cause::TooFew { .. } => sources.contains(source),
            _ => self.options.policy == Policy::Correct,
        };
        let is_committed = self.rebuilt.as_ref().is_some_and(Rebuilt::has_begun);
        let doubtful = self.roll.attendance.doubtful.iter().find(may_be_the_cause);
        if let (Some(&source), false) = (doubtful, is_committed) {
            self.roll.give_up(source);
            *decoder = self.follow_roll(decoder.mode)?;
            return Ok(());
        }

        let rows = report.two_faced_rows.iter();
        let layout = self.scheme.layout();
        self.roll
            .two_faced
            .extend(rows.map(|&row| layout.source_of(row)));
        let is_flowing = |stream: &Stream<W>| stream.state == State::Flowing;
        let mut lost = sources;
        if lost.is_empty() {
            lost = self.streams.iter().positions(is_flowing).collect();
        }
        for source in lost {
            self.streams[source].state = State::Lost;
        }
        let first_loss = *self.tally.first_loss.get_or_insert(cause);
        let is_left = |stream: &Stream<W>| is_flowing(stream) || stream.state == State::Ended;
        if self.options.partial && self.streams.iter().any(is_left) {
            Ok(())
        } else {
            Err(first_loss.into())
        }
    }

    /// A false length does no harm if it only adds or drops zeros, but it is a lie all the same.
    fn check_lengths(&mut self) {
        let columns = self
            .roll
            .attendance
            .sources_by_column(self.scheme.network());
        for input in &self.inputs {
            let streams = columns[input.column].iter().map(|&own| &self.streams[own]);
            if streams.clone().any(|stream| stream.state != State::Ended) {
                continue;
            }
            let one_empty_chunk = Extent {
                chunks: 1,
                bytes: 0,
            };
            let due = streams.map(|stream| stream.extent).max();
            if !input.reader.has_extent(due.unwrap_or(one_empty_chunk)) {
                self.roll.packets[input.packet].blame(Fault::Wrong);
            }
        }
    }
}

impl<P: Read + Seek> Input<'_, P> {
    fn read(&mut self, first: u32, count: usize) -> Vec<Offer<'_>> {
        let frames = &mut self.frames[..count];
        let slots = self.reader.read_batch(first.into(), frames);
        let offer = |(frame, slot)| Offer {
            packet: self.packet,
            column: self.column,
            slot,
            frame,
        };
        frames.iter_mut().zip(slots).map(offer).collect()
    }
}

/// Adds to an ascending set.
fn merge(set: &mut Vec<usize>, more: &[usize]) {
    set.extend(more);
    set.sort_unstable();
    set.dedup();
}

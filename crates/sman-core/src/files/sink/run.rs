//! The sink's loop: read a batch of chunks, decode them, open them, and write those that are good.
//!
//! A chunk that fails late in a batch is read again at the head of the next, when more may be
//! known: a source may have ended in between, which makes its relays' columns known zeros. Only a
//! failure at the head is a setback.
//!
//! The loop ends, because each turn accepts a chunk, gives up or loses a source, or refuses.

use std::io::{Read, Seek, Write};

use itertools::Itertools;
use rayon::prelude::*;

use super::{
    chunk::{ChunkDecoder, ChunkReport, Decoded},
    error::{Cause, DecodeError, Stop},
    frames::Extent,
    input::{Input, open_all},
    offers::Offer,
    rebuilt::Rebuilt,
    report::{Delivery, Fault},
    roll::Roll,
    setback::Setback,
    stream::{Chunks, State, Stream},
    tally::Tally,
};
use crate::{
    codes::scheme::Scheme,
    coding::buffers::coder::BufferCoder,
    files::{
        batch::{batch_size, transpose},
        cipher::Opened,
        frame::Frame,
        options::{DecodeOptions, Mode},
    },
};

/// One round, as it is being received.
pub(super) struct Sink<'a, P, W> {
    scheme: &'a Scheme,
    options: &'a DecodeOptions,
    roll: Roll<'a>,
    /// Once the roll is settled, just the packets that are in use.
    inputs: Vec<Input<'a, P>>,
    /// One for each source.
    streams: Vec<Stream<'a, W>>,
    rebuilt: Option<Rebuilt<'a>>,
    tally: Tally,
    /// Why a source was first lost. If all are lost in the end, this is the refusal.
    first_loss: Option<Cause>,
}

/// What came of a batch.
enum Advance {
    /// So many of its leading chunks were written.
    By(usize),
    Halted(Setback),
}

impl<'a, P: Read + Seek + Send, W: Write + Send> Sink<'a, P, W> {
    /// Reads the start of each file. There must be an output for each source.
    pub(super) fn new(
        scheme: &'a Scheme,
        files: &'a mut [P],
        outputs: &'a mut [W],
        options: &'a DecodeOptions,
        rebuilt: Option<Rebuilt<'a>>,
    ) -> Self {
        let (packets, inputs) = open_all(scheme, files, options.round.as_ref());
        let stream = |(source, output)| Stream::new(output, scheme.layout().rows_of(source));
        Self {
            scheme,
            options,
            roll: Roll::new(scheme, packets),
            inputs,
            streams: outputs.iter_mut().enumerate().map(stream).collect(),
            rebuilt,
            tally: Tally::default(),
            first_loss: None,
        }
    }

    /// Writes all the data that it can. A delivery and a refusal both come with the findings.
    pub(super) fn receive(mut self) -> Result<Delivery, DecodeError> {
        let outcome = self.run();
        let findings = self.roll.findings();
        match outcome {
            Ok(mode) => Ok(self.tally.delivery(mode, self.streams, findings)),
            Err(Stop::Refuse(cause)) => Err(DecodeError::Refused { cause, findings }),
            Err(Stop::Fail(error)) => Err(error),
        }
    }

    fn run(&mut self) -> Result<Mode, Stop> {
        let mode = self.roll.settle(self.options)?;
        let mut decoder = self.follow_roll(mode)?;
        let mut batch = self.make_room();
        let mut next: u64 = 0;
        // Even a round without a source has one chunk.
        while next == 0 || self.has_stream(State::Flowing) {
            let Ok(first) = u32::try_from(next) else {
                return Err(past_the_last_index(&decoder).into());
            };
            let accepted = self.run_batch(first, &mut batch, &mut decoder)?;
            for input in &mut self.inputs {
                input.reader.accept(accepted);
            }
            next += accepted as u64;
        }
        self.check_lengths();
        Ok(mode)
    }

    /// Takes one batch from the packets to the outputs, and says how many chunks were accepted.
    fn run_batch(
        &mut self,
        first: u32,
        batch: &mut [Decoded],
        decoder: &mut ChunkDecoder<'a>,
    ) -> Result<usize, Stop> {
        let reports = self.decode_batch(decoder, first, batch);
        match self.deliver(decoder.mode, first, &reports, batch)? {
            Advance::By(accepted) => {
                self.learn(&reports[..accepted], decoder);
                Ok(accepted)
            }
            Advance::Halted(setback) => {
                self.overcome(setback, &reports[0], decoder)?;
                Ok(0)
            }
        }
    }

    fn has_stream(&self, state: State) -> bool {
        self.streams.iter().any(|stream| stream.state == state)
    }

    /// Brings the inputs and the streams in line with the roll, and makes a decoder for it.
    fn follow_roll(&mut self, mode: Mode) -> Result<ChunkDecoder<'a>, DecodeError> {
        let roll = &self.roll;
        self.inputs
            .retain(|input| roll.column_of(input.packet).is_some());
        for input in &mut self.inputs {
            input.column = roll.column_of(input.packet).expect("a packet in use");
        }
        let attendance = &roll.attendance;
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

    /// For each column, whether it has nothing more to carry.
    fn silent_columns(&self) -> Vec<bool> {
        let columns = self.roll.sources_by_column();
        columns
            .iter()
            .map(|sources| self.have_ended(sources))
            .collect()
    }

    fn have_ended(&self, sources: &[usize]) -> bool {
        sources
            .iter()
            .all(|&source| self.streams[source].state == State::Ended)
    }

    /// Allocates the frames of one batch, but no more than the files can fill.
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

    /// Those of the longest file, and at least one, so that a refusal has its cause.
    fn chunks_left(&self) -> usize {
        let left = self.inputs.iter().map(|input| input.reader.chunks_left());
        usize::try_from(left.fold(1, u64::max)).unwrap_or(usize::MAX)
    }

    /// Reads the packets in parallel, and then decodes the chunks in parallel.
    fn decode_batch(
        &mut self,
        decoder: &ChunkDecoder,
        first: u32,
        batch: &mut [Decoded],
    ) -> Vec<ChunkReport> {
        let count = batch.len().min(self.chunks_left());
        let inputs = self.inputs.par_iter_mut();
        let by_packet: Vec<Vec<Offer>> = inputs.map(|input| input.read(first, count)).collect();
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
        let solved = reports.iter().take_while(|report| report.refusal.is_none());
        let batch = &mut batch[..solved.count()];
        let by_chunk = batch.iter_mut().map(|decoded| &mut decoded.sources);
        let mut by_source = transpose(by_chunk, self.streams.len());
        let streams = self.streams.par_iter_mut().zip(&mut by_source);
        let opened: Vec<Vec<Opened>> = streams
            .map(|(stream, chunks)| stream.open(mode, first, chunks, reports))
            .collect();

        let accepted = acceptable_chunks(&opened);
        if accepted == 0 {
            return Ok(Advance::Halted(self.setback(first, &reports[0], &opened)));
        }
        self.write_sources(by_source, &opened, accepted)?;
        self.write_rebuilt(mode, first, &mut batch[..accepted], &opened)?;
        Ok(Advance::By(accepted))
    }

    /// Writes in parallel. The error is that of the first source, whichever thread failed first.
    fn write_sources(
        &mut self,
        by_source: Vec<Chunks>,
        opened: &[Vec<Opened>],
        accepted: usize,
    ) -> Result<(), DecodeError> {
        let streams = self.streams.par_iter_mut().zip(by_source).enumerate();
        let outcomes: Vec<_> = streams
            .map(|(source, (stream, chunks))| stream.write(&chunks, &opened[source][..accepted]))
            .collect();
        for (index, outcome) in outcomes.into_iter().enumerate() {
            outcome.map_err(|error| DecodeError::Write { index, error })?;
        }
        Ok(())
    }

    /// Its manifest waits for the first accepted chunk, since until then the roll may change.
    fn write_rebuilt(
        &mut self,
        mode: Mode,
        first: u32,
        accepted: &mut [Decoded],
        opened: &[Vec<Opened>],
    ) -> Result<(), Stop> {
        let Some(rebuilt) = &mut self.rebuilt else {
            return Ok(());
        };
        if !rebuilt.has_begun() {
            rebuilt.begin(self.scheme, &self.roll, mode)?;
        }
        for (offset, decoded) in accepted.iter_mut().enumerate() {
            let of_source = |source: usize| &opened[source][offset];
            rebuilt.write(first + offset as u32, &mut decoded.rebuilt, of_source)?;
        }
        Ok(())
    }

    fn setback(&self, chunk: u32, report: &ChunkReport, opened: &[Vec<Opened>]) -> Setback {
        let failed = opened.iter().positions(Vec::is_empty);
        let is_free = |&source: &usize| self.streams[source].has_any_of(&report.free_rows);
        let (free, others) = failed.partition(is_free);
        Setback::new(chunk, report, free, others)
    }

    /// Takes in what accepted chunks have shown.
    fn learn(&mut self, reports: &[ChunkReport], decoder: &mut ChunkDecoder) {
        for report in reports {
            for blame in &report.blames {
                self.roll.packets[blame.packet].blame(blame.fault);
            }
            decoder.suspects.extend(&report.correction.liars);
            self.tally.add(report);
        }
        decoder.suspects.sort_unstable();
        decoder.suspects.dedup();
        if self.has_stream(State::Ended) {
            decoder.is_silent = self.silent_columns();
        }
    }

    /// Goes on without a doubtful source, or in a partial decode without those that failed.
    /// Otherwise it refuses.
    fn overcome(
        &mut self,
        setback: Setback,
        report: &ChunkReport,
        decoder: &mut ChunkDecoder<'a>,
    ) -> Result<(), Stop> {
        // Damage is a fact, but who is wrong is known only from a chunk that was accepted.
        for blame in &report.blames {
            if blame.fault != Fault::Wrong {
                self.roll.packets[blame.packet].blame(blame.fault);
            }
        }
        if let Some(source) = self.source_to_give_up(&setback) {
            self.roll.give_up(source);
            *decoder = self.follow_roll(decoder.mode)?;
            return Ok(());
        }

        for &row in &report.two_faced_rows {
            self.roll
                .two_faced
                .push(self.scheme.layout().source_of(row));
        }
        self.lose(&setback.sources);
        let first_loss = *self.first_loss.get_or_insert(setback.cause);
        let is_any_left = self.has_stream(State::Flowing) || self.has_stream(State::Ended);
        if self.options.partial && is_any_left {
            Ok(())
        } else {
            Err(first_loss.into())
        }
    }

    /// The least supported of the doubtful sources that may be in the way.
    fn source_to_give_up(&self, setback: &Setback) -> Option<usize> {
        // A manifest that has been written cannot take another absence.
        if self.rebuilt.as_ref().is_some_and(Rebuilt::has_begun) {
            return None;
        }
        let mut doubtful = self.roll.attendance.doubtful.iter().copied();
        doubtful.find(|&source| setback.may_be_due_to(source, self.options.policy))
    }

    /// Loses the sources that `failed`, or if none is singled out, all that have not ended.
    fn lose(&mut self, failed: &[usize]) {
        for (source, stream) in self.streams.iter_mut().enumerate() {
            let fails_with_all = failed.is_empty() && stream.state == State::Flowing;
            if fails_with_all || failed.contains(&source) {
                stream.state = State::Lost;
            }
        }
    }

    /// A false length does no harm if it only adds or drops zeros, but it is a lie all the same.
    fn check_lengths(&mut self) {
        let columns = self.roll.sources_by_column();
        for input in &self.inputs {
            let sources = &columns[input.column];
            // The length of a lost source is not known.
            if !self.have_ended(sources) {
                continue;
            }
            let extents = sources.iter().map(|&source| self.streams[source].extent);
            let due = extents.max().unwrap_or(Extent::ONE_EMPTY_CHUNK);
            if !input.reader.has_extent(due) {
                self.roll.packets[input.packet].blame(Fault::Wrong);
            }
        }
    }
}

/// How many leading chunks every source has opened, up to the one in which the last of them ends.
/// Whatever liars send after that is not data.
fn acceptable_chunks(opened: &[Vec<Opened>]) -> usize {
    let good = opened.iter().map(Vec::len).min().unwrap_or(0);
    let end = (0..good).find(|&chunk| opened.iter().all(|chunks| chunks[chunk].last));
    end.map_or(good, |end| end + 1)
}

/// The refusal of data that claims to go on where no frame can be numbered.
fn past_the_last_index(decoder: &ChunkDecoder) -> Cause {
    Cause::TooFew {
        chunk: u32::MAX,
        good: 0,
        needed: decoder.coder.live_rows(),
    }
}

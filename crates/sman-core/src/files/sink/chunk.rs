//! Decoding one chunk from whatever the packets hold for it.
//!
//! The chunks of a batch are decoded in parallel, before it is known which will be accepted. So
//! decoding changes nothing in the sink: all that it learns goes into a [`ChunkReport`].

use itertools::Itertools;

use super::{
    error::Cause,
    offers::{Blame, Column, Offer, Screen, by_column},
    report::Fault,
};
use crate::{
    coding::buffers::{coder::BufferCoder, decode::Correction},
    files::{
        batch::resize_all,
        frame::Frame,
        options::{DecodeOptions, Mode, Policy},
    },
};

/// What is known before a batch of chunks.
pub(super) struct ChunkDecoder<'a> {
    pub coder: BufferCoder,
    pub mode: Mode,
    pub options: &'a DecodeOptions,
    /// For each column, whether all its sources have ended, so that it can only hold zeros.
    pub is_silent: Vec<bool>,
    /// Columns caught lying in earlier chunks. Trying without them first spares locating errors.
    pub suspects: Vec<usize>,
    /// The relay whose frames are to be made again.
    pub rebuilt: Option<usize>,
}

/// Room for the result of one chunk.
pub(super) struct Decoded {
    /// For each source, a frame for each stripe.
    pub sources: Vec<Vec<Frame>>,
    pub rebuilt: Frame,
}

/// What became of a chunk. Its liars count only if the chunk is accepted.
#[derive(Default)]
pub(super) struct ChunkReport {
    /// Why nothing of the chunk can be used.
    pub refusal: Option<Cause>,
    pub blames: Vec<Blame>,
    pub correction: Correction,
    /// The rows that the frames do not determine. What was decoded for them is arbitrary.
    pub free_rows: Vec<usize>,
    /// Why there are such rows. It is the refusal too, unless the decode is partial.
    pub shortage: Option<Cause>,
    /// The raw rows that one more wrong packet could have changed unseen.
    pub unchecked_rows: Vec<usize>,
    /// After a raw refusal, the rows that would explain it by having sent two versions.
    pub two_faced_rows: Vec<usize>,
    /// The fewest further packets that would correct one more liar than these could.
    pub more_needed: usize,
    /// Whether raw data ends here.
    pub last: bool,
}

impl ChunkReport {
    fn inconsistency(&self, chunk: u32, present: &[usize]) -> Cause {
        Cause::Inconsistent {
            chunk,
            usable: present.len(),
            needed: self.more_needed,
        }
    }
}

impl ChunkDecoder<'_> {
    /// Leaves the chunk in `decoded`, unless it refuses.
    pub(super) fn decode(
        &self,
        chunk: u32,
        offers: Vec<Offer>,
        decoded: &mut Decoded,
    ) -> ChunkReport {
        let mut report = ChunkReport::default();
        report.refusal = self.try_decode(chunk, offers, decoded, &mut report).err();
        report
    }

    /// Fills `report` as it goes, so that a refusal keeps what was learnt before it.
    fn try_decode(
        &self,
        chunk: u32,
        offers: Vec<Offer>,
        decoded: &mut Decoded,
        report: &mut ChunkReport,
    ) -> Result<(), Cause> {
        let usable = self.screen(offers, report)?;
        let lengths = usable.iter().map(|offer| offer.frame.payload().len());
        let len = lengths.max().unwrap_or(0);
        let mut columns = by_column(usable, &self.is_silent, len);
        if self.options.policy == Policy::Detect && shows_a_lie(&columns, &report.blames) {
            return Err(Cause::Detected { chunk });
        }

        let stripes = decoded.sources.iter_mut().flatten();
        let mut rows = resize_all(stripes, len);
        let mut received = columns.iter_mut().map(Column::buffer).collect_vec();
        let present = self.coder.present(&received);
        self.check_rank(chunk, &present, report)?;
        self.solve(chunk, &present, &mut received, &mut rows, report)?;
        for &liar in &report.correction.liars {
            for offer in &columns[liar].offers {
                report.blames.push(offer.blamed_for(Fault::Wrong));
            }
        }

        let rows = rows.iter().map(|row| &**row).collect_vec();
        // With a free row it is not known what a column should hold.
        if report.free_rows.is_empty() {
            let is_contradicted = self.judge_disputes(&columns, &rows, &mut report.blames);
            // Such packets are all that could have checked the data, and they speak against it.
            if is_contradicted && self.is_unchecked(&present) {
                return Err(report.inconsistency(chunk, &present));
            }
        }
        if let Some(relay) = self.rebuilt {
            let output = decoded.rebuilt.resize(len);
            self.coder.encode_for(&[relay], &rows, &mut [output]);
        }
        Ok(())
    }

    /// The offers that can be used.
    fn screen<'o>(
        &self,
        offers: Vec<Offer<'o>>,
        report: &mut ChunkReport,
    ) -> Result<Vec<Offer<'o>>, Cause> {
        let screen = Screen {
            mode: self.mode,
            symbol_bytes: self.coder.symbol_bytes(),
            is_silent: &self.is_silent,
        };
        let screened = screen.apply(offers)?;
        report.blames = screened.blames;
        report.last = screened.last;
        Ok(screened.usable)
    }

    /// Notes the rows that the columns `present` leave free. Only a partial decode allows any.
    fn check_rank(
        &self,
        chunk: u32,
        present: &[usize],
        report: &mut ChunkReport,
    ) -> Result<(), Cause> {
        report.more_needed = self.coder.more_to_correct(present);
        let Some(shortfall) = self.coder.shortfall(present) else {
            return Ok(());
        };
        let shortage = Cause::TooFew {
            chunk,
            good: shortfall.rank,
            needed: self.coder.live_rows(),
        };
        report.free_rows.clone_from(&shortfall.free);
        report.shortage = Some(shortage);
        if self.options.partial {
            Ok(())
        } else {
            Err(shortage)
        }
    }

    /// Finds rows that agree with every column, or if the policy allows it with all but a few.
    fn solve(
        &self,
        chunk: u32,
        present: &[usize],
        received: &mut [Option<&mut [u8]>],
        rows: &mut [&mut [u8]],
        report: &mut ChunkReport,
    ) -> Result<(), Cause> {
        let coder = &self.coder;
        if self.options.policy == Policy::Detect {
            if !coder.solve(present, received, rows) {
                return Err(Cause::Detected { chunk });
            }
        } else if let Some(correction) = coder.correct(received, &self.suspects, rows) {
            report.correction = correction;
        } else {
            // A sealed source that sent two versions shows in the manifests instead.
            if self.mode == Mode::Raw {
                report.two_faced_rows = coder.two_faced_rows(received);
            }
            return Err(report.inconsistency(chunk, present));
        }
        if self.mode == Mode::Raw {
            report.unchecked_rows = coder.unchecked_rows(present, report.correction.overruled);
        }
        Ok(())
    }

    /// Blames the offers of disputed columns that differ from what `rows` give. True if, for some
    /// column, that is all of them.
    fn judge_disputes(&self, columns: &[Column], rows: &[&[u8]], blames: &mut Vec<Blame>) -> bool {
        let mut is_contradicted = false;
        for column in columns.iter().filter(|column| column.is_disputed) {
            let first = &column.offers[0];
            let mut due = Frame::new();
            let output = due.resize(first.frame.payload().len());
            self.coder.encode_for(&[first.column], rows, &mut [output]);
            let mut is_any_right = false;
            for offer in &column.offers {
                if offer.frame.payload() == due.payload() {
                    is_any_right = true;
                } else {
                    blames.push(offer.blamed_for(Fault::Wrong));
                }
            }
            is_contradicted |= !is_any_right;
        }
        is_contradicted
    }

    /// Whether some data has neither a tag nor a spare column among those `present` to check it.
    fn is_unchecked(&self, present: &[usize]) -> bool {
        self.mode == Mode::Raw && !self.coder.unchecked_rows(present, 0).is_empty()
    }
}

/// Whether some packet is seen to lie even before decoding. Mere damage is no lie.
fn shows_a_lie(columns: &[Column], blames: &[Blame]) -> bool {
    columns.iter().any(|column| column.is_disputed)
        || blames.iter().any(|blame| blame.fault == Fault::Wrong)
}

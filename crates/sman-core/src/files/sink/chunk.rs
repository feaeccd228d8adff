//! Decoding one chunk from whatever the packets hold for it.
//!
//! Frames that are damaged or of the wrong length are screened out, and those of one relay that
//! differ cancel each other. The coder gets the rest.

use itertools::Itertools;

use super::{error::Cause, frames::Slot, report::Fault, votes::plurality};
use crate::{
    coding::buffers::coder::{BufferCoder, Correction},
    files::{
        cipher::SYMBOL,
        frame::{Frame, is_zero},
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
    /// Columns caught lying in earlier chunks.
    pub suspects: Vec<usize>,
    /// The relay whose frames are to be made again.
    pub rebuilt: Option<usize>,
}

/// One packet's part in a chunk.
pub(super) struct Offer<'a> {
    pub packet: usize,
    pub column: usize,
    pub slot: Slot,
    pub frame: &'a mut Frame,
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
    pub refusal: Option<Cause>,
    /// Packets, and what is wrong with each.
    pub faults: Vec<(usize, Fault)>,
    pub correction: Correction,
    /// The rows that the frames do not determine, and the refusal that this amounts to.
    pub free_rows: Vec<usize>,
    pub shortage: Option<Cause>,
    pub unchecked_rows: Vec<usize>,
    pub two_faced_rows: Vec<usize>,
    /// The fewest further packets that would correct one more liar than these could.
    pub more_needed: usize,
    /// Whether raw data ends here.
    pub last: bool,
}

/// The length of a raw frame, and whether it is its packet's last.
type Shape = (usize, bool);

impl Offer<'_> {
    fn shape(&self) -> Option<Shape> {
        match self.slot {
            Slot::Frame { last, .. } => Some((self.frame.payload().len(), last)),
            Slot::Ended | Slot::Damaged => None,
        }
    }
}

/// The usable offers for one column, padded to the chunk's length.
#[derive(Default)]
struct Column<'a> {
    offers: Vec<Offer<'a>>,
    /// Whether they differ, so that none is used and each is judged afterwards.
    is_disputed: bool,
    /// What a silent column is known to hold, even if its packet is lost.
    zeros: Option<Vec<u8>>,
}

impl Column<'_> {
    fn buffer(&mut self) -> Option<&mut [u8]> {
        match (&mut self.zeros, self.offers.first_mut()) {
            (Some(zeros), _) => Some(zeros),
            (None, Some(offer)) if !self.is_disputed => Some(offer.frame.payload_mut()),
            (None, _) => None,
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

    fn try_decode(
        &self,
        chunk: u32,
        mut offers: Vec<Offer>,
        decoded: &mut Decoded,
        report: &mut ChunkReport,
    ) -> Result<(), Cause> {
        self.screen(&mut offers, report)?;
        let lengths = offers.iter().map(|offer| offer.frame.payload().len());
        let len = lengths.max().unwrap_or(0);
        let mut columns = self.arrange(offers, len);
        let is_contested = columns.iter().any(|column| column.is_disputed)
            || report
                .faults
                .iter()
                .any(|&(_, fault)| fault == Fault::Wrong);
        if self.options.policy == Policy::Detect && is_contested {
            return Err(Cause::Detected { chunk });
        }

        let stripes = decoded.sources.iter_mut().flatten();
        let mut rows = stripes.map(|frame| frame.resize(len)).collect_vec();
        let mut received = columns.iter_mut().map(Column::buffer).collect_vec();
        let present = self.coder.present(&received);
        self.solve(chunk, &mut received, &mut rows, report)?;
        for &liar in &report.correction.liars {
            let offers = columns[liar].offers.iter();
            report
                .faults
                .extend(offers.map(|offer| (offer.packet, Fault::Wrong)));
        }

        let rows = rows.iter().map(|row| &**row).collect_vec();
        if report.free_rows.is_empty() {
            let has_unexplained = self.judge_disputes(&columns, &rows, report);
            // Such packets are all that could have checked the data, and they speak against it.
            let is_unchecked = || !self.coder.unchecked_rows(&present, 0).is_empty();
            if has_unexplained && self.mode == Mode::Raw && is_unchecked() {
                return Err(inconsistent(chunk, &present, report));
            }
        }
        if let Some(relay) = self.rebuilt {
            let output = decoded.rebuilt.resize(len);
            self.coder.encode_for(&[relay], &rows, &mut [output]);
        }
        Ok(())
    }

    /// Drops the offers that are damaged or of the wrong length.
    fn screen(&self, offers: &mut Vec<Offer>, report: &mut ChunkReport) -> Result<(), Cause> {
        let mut agreed = None;
        if self.mode == Mode::Raw {
            let voters = offers.iter().filter(|offer| !self.is_silent[offer.column]);
            agreed = plurality(voters.filter_map(|offer| Some((offer.column, offer.shape()?))))?;
        }
        report.last = agreed.is_some_and(|(_, last)| last);
        offers.retain(|offer| {
            let (is_usable, fault) = self.examine(offer, agreed);
            report
                .faults
                .extend(fault.map(|fault| (offer.packet, fault)));
            is_usable
        });
        Ok(())
    }

    /// Whether an offer can be used, and what is wrong with it.
    fn examine(&self, offer: &Offer, agreed: Option<Shape>) -> (bool, Option<Fault>) {
        let (payload, is_silent) = (offer.frame.payload(), self.is_silent[offer.column]);
        let fits = match self.mode {
            Mode::Raw if is_silent => payload.is_empty(),
            Mode::Raw => {
                let is_agreed = agreed.is_some() && offer.shape() == agreed;
                is_agreed && payload.len().is_multiple_of(self.coder.symbol_bytes())
            }
            Mode::Sealed => {
                payload.len().is_multiple_of(SYMBOL) && (!is_silent || is_zero(payload))
            }
        };
        match offer.slot {
            // Its packet may have ended in a damaged frame, which was blamed then.
            Slot::Damaged if is_silent => (false, None),
            Slot::Damaged => (false, Some(Fault::Damaged)),
            _ if !fits => (false, Some(Fault::Wrong)),
            Slot::Frame { has_surplus, .. } => (true, has_surplus.then_some(Fault::Damaged)),
            Slot::Ended => (true, None),
        }
    }

    fn arrange<'a>(&self, offers: Vec<Offer<'a>>, len: usize) -> Vec<Column<'a>> {
        let empty = |&is_silent: &bool| Column {
            zeros: is_silent.then(|| vec![0; len]),
            ..Column::default()
        };
        let mut columns = self.is_silent.iter().map(empty).collect_vec();
        for offer in offers {
            offer.frame.pad(len);
            let column = &mut columns[offer.column];
            if let Some(first) = column.offers.first() {
                column.is_disputed |= first.frame.payload() != offer.frame.payload();
            }
            column.offers.push(offer);
        }
        columns
    }

    fn solve(
        &self,
        chunk: u32,
        received: &mut [Option<&mut [u8]>],
        rows: &mut [&mut [u8]],
        report: &mut ChunkReport,
    ) -> Result<(), Cause> {
        let coder = &self.coder;
        let present = coder.present(received);
        report.more_needed = coder.more_to_correct(&present);
        if let Some(shortfall) = coder.shortfall(&present) {
            let shortage = Cause::TooFew {
                chunk,
                good: shortfall.rank,
                needed: coder.live_rows(),
            };
            report.free_rows.clone_from(&shortfall.free);
            report.shortage = Some(shortage);
            if !self.options.partial {
                return Err(shortage);
            }
        }

        if self.options.policy == Policy::Detect {
            if !coder.solve(&present, received, rows) {
                return Err(Cause::Detected { chunk });
            }
        } else if let Some(correction) = coder.correct(received, &self.suspects, rows) {
            report.correction = correction;
        } else {
            if self.mode == Mode::Raw {
                report.two_faced_rows = coder.two_faced_rows(received);
            }
            return Err(inconsistent(chunk, &present, report));
        }
        if self.mode == Mode::Raw {
            report.unchecked_rows = coder.unchecked_rows(&present, report.correction.overruled);
        }
        Ok(())
    }

    /// Blames the wrong offers of disputed columns. True if, for some column, that is all of them.
    fn judge_disputes(&self, columns: &[Column], rows: &[&[u8]], report: &mut ChunkReport) -> bool {
        let mut has_unexplained = false;
        for column in columns.iter().filter(|column| column.is_disputed) {
            let first = &column.offers[0];
            let mut due = Frame::new();
            let output = due.resize(first.frame.payload().len());
            self.coder.encode_for(&[first.column], rows, &mut [output]);
            let (right, wrong): (Vec<&Offer>, Vec<&Offer>) = column
                .offers
                .iter()
                .partition(|offer| offer.frame.payload() == due.payload());
            has_unexplained |= right.is_empty();
            report
                .faults
                .extend(wrong.iter().map(|offer| (offer.packet, Fault::Wrong)));
        }
        has_unexplained
    }
}

fn inconsistent(chunk: u32, present: &[usize], report: &ChunkReport) -> Cause {
    Cause::Inconsistent {
        chunk,
        usable: present.len(),
        needed: report.more_needed,
    }
}

//! What the accepted chunks add up to, and the [`Delivery`] that says so.
//!
//! A source is only as well checked as its worst chunk, so doubts are gathered and never cleared.

use std::{collections::BTreeSet, io::Write};

use itertools::Itertools;

use super::{
    chunk::ChunkReport,
    report::{Delivered, Delivery, Findings},
    stream::{State, Stream},
};
use crate::files::options::Mode;

#[derive(Default)]
pub(super) struct Tally {
    /// The raw rows that were unchecked in some chunk.
    unchecked_rows: BTreeSet<usize>,
    has_spent_redundancy: bool,
}

impl Tally {
    pub(super) fn add(&mut self, report: &ChunkReport) {
        self.unchecked_rows.extend(&report.unchecked_rows);
        if report.correction.overruled > 0 && !report.unchecked_rows.is_empty() {
            self.has_spent_redundancy = true;
        }
    }

    /// Only a source whose stream reached its end is delivered.
    pub(super) fn delivery<W: Write>(
        self,
        mode: Mode,
        streams: Vec<Stream<W>>,
        findings: Findings,
    ) -> Delivery {
        let unchecked_rows = self.unchecked_rows.into_iter().collect_vec();
        let (mut files, mut unchecked, mut lost) = (Vec::new(), Vec::new(), Vec::new());
        for (source, stream) in streams.into_iter().enumerate() {
            if stream.state == State::Ended {
                if stream.has_any_of(&unchecked_rows) {
                    unchecked.push(source);
                }
                files.push(stream.file);
            } else {
                if !findings.absent.contains(&source) {
                    lost.push(source);
                }
                files.push(Delivered::default());
            }
        }
        Delivery {
            mode,
            files,
            checked: unchecked.is_empty(),
            unchecked,
            has_spent_redundancy: self.has_spent_redundancy,
            lost,
            findings,
        }
    }
}

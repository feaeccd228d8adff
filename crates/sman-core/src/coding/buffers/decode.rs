//! Decoding buffers of which some may be wrong.
//!
//! The sources are solved for and every spare relay is checked against them, in one pass. Only if a
//! check fails are errors located. Liars tend to lie throughout, so they are found on a few symbols
//! and then left out. Errors that move are corrected symbol by symbol. Both are tried with few
//! syndromes before many.

use std::sync::Arc;

use itertools::Itertools;
use zeroize::Zeroizing;

use super::{
    coder::{BufferCoder, Received, buffers_of},
    correct::Corrector,
    two_faced::rows_that_explain,
};
use crate::coding::error::SymbolError;

/// The checks that are tried first, if there are many more.
const FEWEST_CHECKS: usize = 8;

/// What it took to make the columns agree.
#[derive(Debug, Default)]
pub(crate) struct Correction {
    /// The columns found wrong, ascending.
    pub liars: Vec<usize>,
    /// How many columns were overruled: the liars, or the suspects that were left out unseen.
    pub overruled: usize,
}

impl BufferCoder {
    /// Overwrites one buffer for each source, given one for each relay that was not lost, and
    /// returns the relays found wrong. Wrong symbols in `received` may be corrected in place, and
    /// the buffers of unused relays are ignored.
    ///
    /// The result is right if, at each symbol, 2t + e <= [E](crate::Scheme::survives). It is also
    /// right after any larger loss that leaves full rank, if no symbol is wrong. `suspects` are
    /// relays found wrong before. They may be left out, which is faster, and are then not reported
    /// again.
    ///
    /// # Errors
    /// If the relays do not determine every source, or more are wrong than can be corrected.
    ///
    /// # Panics
    /// Unless there are that many buffers, all of the same whole number of symbols.
    pub fn decode(
        &self,
        received: &mut [Option<&mut [u8]>],
        suspects: &[usize],
        sources: &mut [&mut [u8]],
    ) -> Result<Vec<usize>, SymbolError> {
        if let Some(shortfall) = self.shortfall(&self.present(received)) {
            return Err(SymbolError::TooFew {
                received: shortfall.rank,
                needed: self.live_rows(),
            });
        }
        let correction = self.correct(received, suspects, sources);
        Ok(correction.ok_or(SymbolError::TooManyLiars)?.liars)
    }

    /// As [`solve`](Self::solve) on all the columns present, but overrules as many as is safe.
    pub(crate) fn correct(
        &self,
        received: &mut Received,
        suspects: &[usize],
        rows: &mut [&mut [u8]],
    ) -> Option<Correction> {
        let present = self.present(received);
        // Two codewords differ in more than `spare` places. Within the bound the true one is wrong
        // in at most half as many, and so is one that agrees with all but so few suspects.
        let mut trusted = without(&present, suspects);
        if present.len() - trusted.len() > self.spare(&present) / 2 {
            trusted.clone_from(&present);
        }
        if self.solve(&trusted, received, rows) {
            return Some(Correction {
                liars: Vec::new(),
                overruled: present.len() - trusted.len(),
            });
        }

        let (whole, partial) = self.columns.split(&present);
        let mut liars = self.correct_whole(whole, received, rows)?;
        let wrong = self.disagreeing(partial, received, rows);
        // If partial columns are overruled, all that are overruled must be at most half of the
        // columns beyond D. Any more could be the honest ones, outvoted by liars among few whole.
        let radius = (present.len() - self.columns.dimension) / 2;
        if !wrong.is_empty() && liars.len() + wrong.len() > radius {
            return None;
        }
        liars.extend(wrong);
        Some(Correction {
            overruled: liars.len(),
            liars,
        })
    }

    /// Decodes the relays' own columns as a Reed-Solomon code, and returns the liars.
    fn correct_whole(
        &self,
        relays: &[usize],
        received: &mut Received,
        rows: &mut [&mut [u8]],
    ) -> Option<Vec<usize>> {
        let spare = relays.len().checked_sub(self.columns.dimension)?;
        if spare < 2 {
            return self.solve(relays, received, rows).then(Vec::new);
        }
        // Few checks are cheap to prepare and to apply, and are enough for few errors.
        let mut count = FEWEST_CHECKS;
        while 2 * count <= spare {
            if let Some(liars) = self.correct_with(count, relays, received, rows) {
                return Some(liars);
            }
            count *= 4;
        }
        self.correct_with(spare, relays, received, rows)
    }

    /// Finds the liars by the first `count` checks, if so many will do. Whatever it finds is
    /// checked against all the relays, and a codeword within the radius of those is the only one.
    fn correct_with(
        &self,
        count: usize,
        relays: &[usize],
        received: &mut Received,
        rows: &mut [&mut [u8]],
    ) -> Option<Vec<usize>> {
        let spare = relays.len() - self.columns.dimension;
        let corrector = self.corrector(relays, count);
        let sample = corrector.sample(&buffers_of(relays, received))?;
        let liars = sample.places.iter().map(|&place| relays[place]);
        let liars = liars.collect_vec();
        let may_be_all = sample.is_steady && liars.len() <= spare / 2;
        if may_be_all && self.solve(&without(relays, &liars), received, rows) {
            // More errors than few checks can locate may pass for errors of honest relays.
            return Some(self.disagreeing(&liars, received, rows));
        }
        // Later symbols may well have a few more errors than those sampled.
        let likely = sample.most + sample.most / 2 + 1;
        if count < spare && count < 2 * likely {
            return None;
        }
        self.correct_symbols(&corrector, relays, received, rows)
    }

    /// Corrects each symbol, and solves. If that fails, `received` is left as it was.
    fn correct_symbols(
        &self,
        corrector: &Corrector,
        relays: &[usize],
        received: &mut Received,
        rows: &mut [&mut [u8]],
    ) -> Option<Vec<usize>> {
        let syndromes = corrector.syndromes(&buffers_of(relays, received), self.threads);
        let places =
            corrector.correct(&syndromes, &mut buffers_mut(relays, received), self.threads);
        if let Some(places) = places
            && self.solve(relays, received, rows)
        {
            return Some(places.into_iter().map(|place| relays[place]).collect());
        }
        // Adding the same errors again takes them away.
        corrector.correct(&syndromes, &mut buffers_mut(relays, received), self.threads);
        None
    }

    /// One that uses the first `count` checks on these relays.
    fn corrector(&self, relays: &[usize], count: usize) -> Arc<Corrector> {
        let key = [relays, &[count]].concat();
        self.correctors.get(&key, || {
            let checks = self.columns.checks(relays, count);
            Corrector::new(self.kernel, &self.layout, checks)
        })
    }

    /// Those of the columns whose buffers are not what the rows give.
    fn disagreeing(
        &self,
        columns: &[usize],
        received: &Received,
        rows: &[&mut [u8]],
    ) -> Vec<usize> {
        if columns.is_empty() {
            return Vec::new();
        }
        let rows = rows.iter().map(|row| &**row).collect_vec();
        let mut due = vec![Zeroizing::new(vec![0; rows[0].len()]); columns.len()];
        let mut outputs = due.iter_mut().map(|buffer| &mut buffer[..]).collect_vec();
        self.encode_for(columns, &rows, &mut outputs);
        let mut wrong = Vec::new();
        for (&column, due) in columns.iter().zip(&due) {
            if received[column].as_deref() != Some(due) {
                wrong.push(column);
            }
        }
        wrong
    }

    /// The rows that would explain all the errors, had they given one buffer to some relays and
    /// another to the rest. Empty if the errors do not have that form, or it cannot be told.
    pub(crate) fn two_faced_rows(&self, received: &Received) -> Vec<usize> {
        let present = self.present(received);
        let (relays, _) = self.columns.split(&present);
        // With fewer syndromes, any errors at all would have that form.
        if self.spare(relays) < 2 {
            return Vec::new();
        }
        let corrector = self.corrector(relays, self.spare(relays));
        let matrix = self.columns.select(relays);
        rows_that_explain(&corrector, &buffers_of(relays, received), matrix.view())
    }
}

/// The columns must be ascending.
fn buffers_mut<'a>(columns: &[usize], received: &'a mut Received) -> Vec<&'a mut [u8]> {
    let mut buffers = Vec::new();
    for (column, buffer) in received.iter_mut().enumerate() {
        if columns.binary_search(&column).is_ok() {
            buffers.extend(buffer.as_deref_mut());
        }
    }
    buffers
}

fn without(columns: &[usize], excluded: &[usize]) -> Vec<usize> {
    let kept = columns.iter().filter(|column| !excluded.contains(column));
    kept.copied().collect()
}

//! Encoding and decoding buffers.
//!
//! Decoding solves for the sources and checks every spare relay against them, in one pass. Only if
//! a check fails are errors located. Liars tend to lie throughout, so they are found on a few
//! symbols and then left out; errors that move are corrected symbol by symbol, at first with only
//! as many syndromes as those few symbols needed.

use std::sync::Arc;

use gf::{BufferMatrix, BufferSolver, FieldError, Kernel, SymbolLayout};
use itertools::Itertools;
use zeroize::Zeroizing;

use super::{
    cache::Cache,
    columns::{Columns, Coverage, Missed},
    correct::Corrector,
    pieces::Threads,
    two_faced::rows_that_explain,
};
use crate::{codes::scheme::Scheme, coding::error::SymbolError};

/// A scheme prepared for buffers, in which each 1, 2, 4 or 8 bytes are a symbol.
///
/// It adds nothing to the bytes, so weak security holds only if they are uniformly random, and of
/// a source with several stripes it hides only the whole. Where a method takes a buffer for each
/// source, a striped source has one for each stripe.
///
/// ```
/// use sman_core::{Budget, BufferCoder, DesignOptions, design};
///
/// let network = "1111 / 1111".parse()?;
/// let (scheme, _) = design(&network, &DesignOptions::default(), &Budget::unlimited())?;
/// let coder = BufferCoder::new(&scheme)?;
/// let mut sent = [[0; 3]; 4];
/// coder.encode(&[b"abc", b"xyz"], &mut sent.each_mut().map(|buffer| &mut buffer[..]));
/// sent[1][0] ^= 1;
/// let (mut first, mut second) = ([0; 3], [0; 3]);
/// let mut received = sent.each_mut().map(|buffer| Some(&mut buffer[..]));
/// let liars = coder.decode(&mut received, &[], &mut [&mut first, &mut second])?;
/// assert_eq!((&first, &second, liars), (b"abc", b"xyz", vec![1]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct BufferCoder {
    kernel: Kernel,
    threads: Threads,
    layout: SymbolLayout,
    columns: Columns,
    encoders: Cache<BufferMatrix>,
    solvers: Cache<BufferSolver>,
    correctors: Cache<Corrector>,
    coverages: Cache<Coverage>,
}

/// A buffer for each column that was not lost.
type Received<'a> = [Option<&'a mut [u8]>];

/// What it took to make the columns agree.
#[derive(Debug, Default)]
pub(crate) struct Correction {
    /// The columns found wrong, ascending.
    pub liars: Vec<usize>,
    /// How many columns were overruled: the liars, or the suspects that were left out unseen.
    pub overruled: usize,
}

impl BufferCoder {
    /// Prepares a scheme for the [active](Kernel::active) kernel.
    ///
    /// # Errors
    /// Unless the scheme's field is GF(2^m) with m a power of 2.
    pub fn new(scheme: &Scheme) -> Result<Self, FieldError> {
        Self::with_kernel(scheme, Kernel::active())
    }

    /// As [`new`](Self::new), on a given kernel.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn with_kernel(scheme: &Scheme, kernel: Kernel) -> Result<Self, FieldError> {
        Self::prepare(scheme, kernel, &[], &[])
    }

    /// A coder for the columns of a round in which some sources are absent or were missed. It
    /// shares large buffers among threads.
    pub(crate) fn for_round(
        scheme: &Scheme,
        absent: &[usize],
        missed: &[Missed],
    ) -> Result<Self, FieldError> {
        Ok(Self {
            threads: Threads::Pool,
            ..Self::prepare(scheme, Kernel::active(), absent, missed)?
        })
    }

    fn prepare(
        scheme: &Scheme,
        kernel: Kernel,
        absent: &[usize],
        missed: &[Missed],
    ) -> Result<Self, FieldError> {
        let layout = SymbolLayout::new(scheme.code().field())?;
        Ok(Self {
            kernel,
            threads: Threads::One,
            columns: Columns::new(scheme, &layout, absent, missed),
            layout,
            encoders: Cache::default(),
            solvers: Cache::default(),
            correctors: Cache::default(),
            coverages: Cache::default(),
        })
    }

    /// The bytes in a symbol. The length of every buffer must be a multiple of it.
    pub fn symbol_bytes(&self) -> usize {
        self.layout.width()
    }

    /// Overwrites one buffer for each relay, given one for each source. An unused relay gets zeros.
    ///
    /// # Panics
    /// Unless there are that many buffers, all of the same whole number of symbols.
    pub fn encode(&self, sources: &[&[u8]], relays: &mut [&mut [u8]]) {
        let all = (0..self.columns.relays()).collect_vec();
        self.encode_for(&all, sources, relays);
    }

    /// Encodes some columns only, and pays for no others. A row that they all lack may be empty.
    pub(crate) fn encode_for(&self, columns: &[usize], rows: &[&[u8]], outputs: &mut [&mut [u8]]) {
        let encoder = self.encoders.get(columns, || {
            let matrix = self.columns.select(columns);
            BufferMatrix::new(self.kernel, &self.layout, matrix.view())
        });
        self.threads.run(rows, outputs, |rows, outputs| {
            encoder.apply(rows, outputs);
            true
        });
    }

    /// Overwrites one buffer for each source, given one for each relay that was not lost, and
    /// returns the relays found wrong. Wrong symbols in `received` may be corrected in place, and
    /// the buffers of unused relays are ignored.
    ///
    /// The result is right if, at each symbol, 2t + e <= [E](Scheme::survives). It is also right
    /// after any larger loss that leaves full rank, if no symbol is wrong. `suspects` are relays
    /// found wrong before. They may be left out, which is faster, and are then not reported again.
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

    /// The columns that have a buffer and count, ascending.
    pub(crate) fn present(&self, received: &Received) -> Vec<usize> {
        assert_eq!(received.len(), self.columns.count(), "one for each relay");
        (0..received.len())
            .filter(|&column| received[column].is_some() && !self.columns.is_unused(column))
            .collect()
    }

    /// The stripes of the sources that are not absent.
    pub(crate) fn live_rows(&self) -> usize {
        self.columns.live_rows.len()
    }

    /// What these columns determine, unless that is every row. Any D whole columns do.
    pub(crate) fn shortfall(&self, columns: &[usize]) -> Option<Arc<Coverage>> {
        if self.columns.split(columns).0.len() >= self.columns.dimension {
            return None;
        }
        Some(self.coverage(columns)).filter(|coverage| !coverage.free.is_empty())
    }

    fn coverage(&self, columns: &[usize]) -> Arc<Coverage> {
        self.coverages
            .get(columns, || self.columns.coverage(columns))
    }

    /// The rows that one more wrong column could have changed unseen, after so many were overruled.
    ///
    /// A message within t + 1 of the columns is within 2t + 1 of the one found, and so is that one
    /// if more than 2t checks are spare. Short of that, only t = 0 is worked out row by row.
    pub(crate) fn unchecked_rows(&self, columns: &[usize], overruled: usize) -> Vec<usize> {
        if overruled == 0 {
            self.coverage(columns).unchecked.clone()
        } else if self.spare(columns) > 2 * overruled {
            Vec::new()
        } else {
            self.columns.live_rows.clone()
        }
    }

    /// The fewest further whole columns that would let one more liar be corrected.
    pub(crate) fn more_to_correct(&self, columns: &[usize]) -> usize {
        let whole = self.columns.split(columns).0.len();
        self.columns.dimension.saturating_sub(whole) + 2 - self.spare(columns) % 2
    }

    /// The syndromes that these columns have.
    fn spare(&self, columns: &[usize]) -> usize {
        let whole = self.columns.split(columns).0.len();
        whole.saturating_sub(self.columns.dimension)
    }

    /// Finds rows that agree with all these columns, if there are any. Free rows get some value.
    pub(crate) fn solve(
        &self,
        columns: &[usize],
        received: &Received,
        rows: &mut [&mut [u8]],
    ) -> bool {
        assert_eq!(rows.len(), self.columns.rows(), "one for each source");
        let solver = self.solvers.get(columns, || {
            let matrix = self.columns.select(columns);
            BufferSolver::new(self.kernel, &self.layout, matrix.view())
        });
        let values = buffers_of(columns, received);
        self.threads
            .run(&values, rows, |values, rows| solver.solve(values, rows))
    }

    /// As [`solve`](Self::solve) on all the columns present, but overrules as many as is safe.
    pub(crate) fn correct(
        &self,
        received: &mut Received,
        suspects: &[usize],
        rows: &mut [&mut [u8]],
    ) -> Option<Correction> {
        let present = self.present(received);
        // Leaving out no more than the radius keeps the answer unique.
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
        // Partial columns that are overruled must be few among all, or they may be the honest ones.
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
        let corrector = self.corrector(relays, spare);
        let sample = corrector.sample(&buffers_of(relays, received))?;
        let liars = sample.places.iter().map(|&place| relays[place]);
        let liars = liars.collect_vec();
        let may_be_all = sample.is_steady && liars.len() <= spare / 2;
        if may_be_all && self.solve(&without(relays, &liars), received, rows) {
            return Some(liars);
        }
        // Later symbols may well have a few more errors than those sampled.
        let few = 2 * (sample.most + sample.most / 2 + 1);
        if 2 * few <= spare {
            let found = self.correct_symbols(&self.corrector(relays, few), relays, received, rows);
            if found.is_some() {
                return found;
            }
        }
        self.correct_symbols(&corrector, relays, received, rows)
    }

    /// Corrects each symbol, and solves. If that fails, `received` is left as it was.
    ///
    /// The solving checks every spare relay, so success means a codeword within the corrector's
    /// radius. There is only one such, however few the corrector's checks are.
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
        corrector.correct(&syndromes, &mut buffers_mut(relays, received), self.threads);
        None
    }

    /// One that uses the first `count` checks on these relays.
    fn corrector(&self, relays: &[usize], count: usize) -> Arc<Corrector> {
        self.correctors.get(&[relays, &[count]].concat(), || {
            Corrector::new(
                self.kernel,
                &self.layout,
                self.columns.checks(relays, count),
            )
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
        let mut due = vec![Secret::new(vec![0; rows[0].len()]); columns.len()];
        let mut outputs = due.iter_mut().map(|buffer| &mut buffer[..]).collect_vec();
        self.encode_for(columns, &rows, &mut outputs);
        let differs =
            |&(&column, due): &(&usize, &Secret)| received[column].as_deref() != Some(due);
        let wrong = columns.iter().zip(&due).filter(differs);
        wrong.map(|(&column, _)| column).collect()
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

type Secret = Zeroizing<Vec<u8>>;

fn buffers_of<'a>(columns: &[usize], received: &'a Received) -> Vec<&'a [u8]> {
    let buffer = |&column: &usize| received[column].as_deref();
    columns.iter().filter_map(buffer).collect()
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

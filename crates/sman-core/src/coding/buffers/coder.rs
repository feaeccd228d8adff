//! A scheme prepared for buffers: encoding, solving, and what a set of columns can check.
//!
//! Which columns arrive differs from round to round, but seldom from chunk to chunk. So a matrix or
//! a solver is prepared when it is first needed, and the last few are kept.

use std::sync::Arc;

use gf::{BufferMatrix, BufferSolver, FieldError, Kernel, SymbolLayout};
use itertools::Itertools;

use super::{
    cache::Cache,
    columns::{Columns, Coverage, Missed},
    correct::Corrector,
    pieces::Threads,
};
use crate::codes::scheme::Scheme;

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
    pub(super) kernel: Kernel,
    pub(super) threads: Threads,
    pub(super) layout: SymbolLayout,
    pub(super) columns: Columns,
    encoders: Cache<BufferMatrix>,
    solvers: Cache<BufferSolver>,
    pub(super) correctors: Cache<Corrector>,
    coverages: Cache<Coverage>,
}

/// A buffer for each column that was not lost.
pub(super) type Received<'a> = [Option<&'a mut [u8]>];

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
    /// It takes about one multiplication a symbol for each link.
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
    pub(super) fn spare(&self, columns: &[usize]) -> usize {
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
}

/// The buffers of those columns that have one.
pub(super) fn buffers_of<'a>(columns: &[usize], received: &'a Received) -> Vec<&'a [u8]> {
    let buffer = |&column: &usize| received[column].as_deref();
    columns.iter().filter_map(buffer).collect()
}

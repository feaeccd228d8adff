//! Cutting the units of each stratum into numbered chunks, the jobs of a sweep.
//!
//! The cut depends only on the shape of the matrix and on whether it is a circulant, so threads and
//! machines agree on it without talking. Changing it, here or in `stratum`, needs a new version of
//! the share files.

use super::{
    necklace::Necklace,
    stratum::{Shape, Stratum},
};
use crate::base::count::next_subset;

/// As many as the widest vector has bytes.
const UNITS_IN_CHUNK: usize = 64;

/// The sets that begin with one path: a necklace, some free columns, and perhaps one more.
#[derive(Clone, Debug)]
pub(super) struct Unit {
    stratum: Stratum,
    necklace: Necklace,
    /// The free columns that are taken, counted from the first of them.
    free: Vec<usize>,
}

impl Unit {
    fn first(stratum: Stratum) -> Self {
        Self {
            stratum,
            necklace: stratum.first_necklace,
            free: (0..stratum.free_taken).collect(),
        }
    }

    /// Becomes the next unit of its stratum. False after the last.
    pub(super) fn advance(&mut self) -> bool {
        if next_subset(&mut self.free, self.stratum.free_columns) {
            return true;
        }
        let Some(necklace) = self.necklace.next() else {
            return false;
        };
        self.necklace = necklace;
        self.free.clear();
        self.free.extend(0..self.stratum.free_taken);
        true
    }

    pub(super) fn shape(&self) -> Shape {
        self.stratum.shape
    }

    /// The columns that are taken, ascending.
    pub(super) fn path(&self) -> Vec<usize> {
        let first_free = self.necklace.length();
        let mut path = Vec::with_capacity(first_free + self.free.len() + 1);
        path.extend(self.necklace.members());
        path.extend(self.free.iter().map(|column| first_free + column));
        if self.stratum.takes_last {
            path.push(first_free + self.stratum.free_columns);
        }
        path
    }

    /// How many units it stands for: itself and its rotations.
    pub(super) fn orbit_size(&self) -> u64 {
        self.necklace.orbit_size()
    }
}

/// Consecutive units of one stratum.
#[derive(Clone, Debug)]
pub(super) struct Chunk {
    /// The rows that are left out.
    pub hidden: Vec<usize>,
    pub first: Unit,
    pub units: usize,
}

/// The chunks of all the strata, for each group of hidden rows in turn. They are made one at a
/// time, since there may be far too many to list.
pub(super) struct Chunks {
    rows: usize,
    strata: Vec<Stratum>,
    /// The group of rows that is being left out.
    hidden: Vec<usize>,
    /// The index of the stratum of `next`.
    stratum: usize,
    /// The unit that begins the next chunk.
    next: Option<Unit>,
}

impl Chunks {
    /// The chunks that leave out each `hidden` of the `rows`.
    pub(super) fn new(strata: Vec<Stratum>, hidden: usize, rows: usize) -> Self {
        Self {
            rows,
            hidden: (0..hidden).collect(),
            stratum: 0,
            next: strata.first().copied().map(Unit::first),
            strata,
        }
    }

    /// Moves to the next stratum, and after the last to the next group of rows.
    fn begin_next_stratum(&mut self) -> Option<Unit> {
        self.stratum += 1;
        if self.stratum == self.strata.len() {
            self.stratum = 0;
            if !next_subset(&mut self.hidden, self.rows) {
                return None;
            }
        }
        Some(Unit::first(self.strata[self.stratum]))
    }
}

impl Iterator for Chunks {
    type Item = Chunk;

    fn next(&mut self) -> Option<Chunk> {
        let mut unit = self.next.take()?;
        let mut chunk = Chunk {
            hidden: self.hidden.clone(),
            first: unit.clone(),
            units: 1,
        };
        while unit.advance() {
            if chunk.units == UNITS_IN_CHUNK {
                self.next = Some(unit);
                return Some(chunk);
            }
            chunk.units += 1;
        }
        self.next = self.begin_next_stratum();
        Some(chunk)
    }
}

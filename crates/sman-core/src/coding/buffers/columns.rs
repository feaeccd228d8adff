//! The columns of a code in one round, and what a set of them determines.
//!
//! The first n columns are the relays'. A source that is absent from the round has zeros in them,
//! and they are still a Reed-Solomon subcode. A relay that missed a source which others received
//! gets a further, *partial* column. That is a true equation, good for solving and checking, but
//! it has no point and so cannot help to locate errors.

use gf::{Field, SymbolLayout};
use ndarray::{ArcArray2, Array2, Axis, s};

use crate::{
    codes::scheme::Scheme,
    coding::{checks::ParityChecks, reduction::Reduction},
};

/// A relay that went without some sources which others received.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Missed {
    /// The relay.
    pub relay: usize,
    /// The sources, ascending.
    pub sources: Vec<usize>,
}

/// What a set of columns says about the rows.
#[derive(Debug)]
pub(crate) struct Coverage {
    pub rank: usize,
    /// The rows that they leave open, but for those of absent sources.
    pub free: Vec<usize>,
    /// The rows that one of them could change unseen.
    pub unchecked: Vec<usize>,
}

/// Everything here lies in the layout's carrier.
#[derive(Debug)]
pub(super) struct Columns {
    field: Field,
    matrix: ArcArray2<u64>,
    /// For each relay that is used.
    points: Vec<Option<u64>>,
    /// The rows of the sources that are not absent.
    pub live_rows: Vec<usize>,
    pub dimension: usize,
}

impl Columns {
    pub(super) fn new(
        scheme: &Scheme,
        symbols: &SymbolLayout,
        absent: &[usize],
        missed: &[Missed],
    ) -> Self {
        let layout = scheme.layout();
        let mut points = vec![None; scheme.code().relays()];
        for (relay, &point) in layout.used().into_iter().zip(scheme.points()) {
            points[relay] = Some(symbols.lift(point));
        }
        let is_live = |&row: &usize| !absent.contains(&layout.source_of(row));
        let mut matrix = matrix_of_round(scheme, absent, missed);
        if scheme.code().field() != symbols.carrier() {
            matrix.mapv_inplace(|entry| symbols.lift(entry));
        }
        Self {
            field: symbols.carrier().clone(),
            matrix,
            points,
            live_rows: (0..layout.rows()).filter(is_live).collect(),
            dimension: scheme.dimension(),
        }
    }

    pub(super) fn rows(&self) -> usize {
        self.matrix.nrows()
    }

    pub(super) fn count(&self) -> usize {
        self.matrix.ncols()
    }

    pub(super) fn relays(&self) -> usize {
        self.points.len()
    }

    pub(super) fn is_unused(&self, column: usize) -> bool {
        self.points.get(column) == Some(&None)
    }

    pub(super) fn select(&self, columns: &[usize]) -> Array2<u64> {
        self.matrix.select(Axis(1), columns)
    }

    /// Splits ascending columns into the relays' own and the partial ones.
    pub(super) fn split<'a>(&self, columns: &'a [usize]) -> (&'a [usize], &'a [usize]) {
        columns.split_at(columns.partition_point(|&column| column < self.relays()))
    }

    /// The first `count` checks on some used relays' own columns, which must have as many.
    pub(super) fn checks(&self, relays: &[usize], count: usize) -> ParityChecks {
        let points = relays.iter().filter_map(|&relay| self.points[relay]);
        ParityChecks::new(&self.field, points.collect(), relays.len() - count)
    }

    pub(super) fn coverage(&self, columns: &[usize]) -> Coverage {
        let whole = self.split(columns).0.len();
        let full = |unchecked| Coverage {
            rank: self.live_rows.len(),
            free: Vec::new(),
            unchecked,
        };
        // Any D whole columns have full rank, which spares the usual cases an elimination.
        if whole > self.dimension {
            return full(Vec::new());
        }
        if whole == self.dimension && columns.len() == self.live_rows.len() {
            return full(self.live_rows.clone());
        }
        let reduction = Reduction::new(&self.field, self.select(columns).view());
        let live = self.live_rows.iter().copied();
        Coverage {
            rank: reduction.rank(),
            free: live.filter(|&row| reduction.is_free(row)).collect(),
            unchecked: reduction.unchecked_rows(),
        }
    }
}

/// The scheme's matrix without the absent sources, and then a partial column for each miss.
fn matrix_of_round(scheme: &Scheme, absent: &[usize], missed: &[Missed]) -> ArcArray2<u64> {
    if absent.is_empty() && missed.is_empty() {
        return scheme.code().shared_matrix();
    }
    let layout = scheme.layout();
    let mut matrix = scheme.code().matrix().to_owned();
    for &source in absent {
        matrix.slice_mut(s![layout.rows_of(source), ..]).fill(0);
    }
    for miss in missed {
        let mut column = matrix.column(miss.relay).to_owned();
        for &source in &miss.sources {
            column.slice_mut(s![layout.rows_of(source)]).fill(0);
        }
        let pushed = matrix.push_column(column.view());
        pushed.expect("a column of this matrix");
    }
    matrix.into_shared()
}

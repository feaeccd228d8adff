//! What a search for the distance is told, and what it answers.

use gf::Natural;
use serde::Serialize;

/// What an audit has found out about whether a code is MDS.
///
/// An MDS code has the distance n - k + 1, so knowing that spares the whole search:
///
/// ```
/// use std::time::Duration;
/// use sman_core::{AnyCode, Budget, DesignOptions, MdsFact, design, generate, minimum_distance};
///
/// let (options, budget) = (DesignOptions::default(), Budget::unlimited());
/// let network = generate(20, 40, &options.requirement, &budget)?.network;
/// let code = AnyCode::from(design(&network, &options, &budget)?.0.code());
///
/// let no_time = Budget::within(Duration::ZERO);
/// assert_eq!(minimum_distance(&code, MdsFact::Unknown, &no_time).exact(), None);
/// assert_eq!(minimum_distance(&code, MdsFact::Proved, &no_time).exact(), Some(21));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum MdsFact<'a> {
    /// Nothing.
    #[default]
    Unknown,
    /// It is MDS. This is taken on trust.
    Proved,
    /// These k columns are dependent. That is checked, and gives a codeword to start from.
    Dependent(&'a [usize]),
}

/// Proved bounds on the least weight of a nonzero codeword. A zero matrix has none, and gets 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Distance {
    /// No nonzero codeword is lighter.
    pub lower: usize,
    /// The weight of `codeword`.
    pub upper: usize,
    /// The lightest codeword found. Its first nonzero entry is 1.
    pub codeword: Vec<Natural>,
    /// How `lower` was proved.
    pub proof: DistanceProof,
    /// All weights were proved to be multiples of this, and `lower` is rounded up to one.
    pub divisor: usize,
    /// The dimension of the code.
    pub rank: usize,
    /// Of the matrix, which may be more than the rank.
    pub(super) rows: usize,
}

impl Distance {
    /// The distance, if the bounds meet.
    pub fn exact(&self) -> Option<usize> {
        (self.lower == self.upper).then_some(self.lower)
    }

    /// How many relays may be lost, whichever they are, by the lower bound. `None` if the rows are
    /// dependent: then even all the relays do not give the sources back.
    pub fn losses_survived(&self) -> Option<usize> {
        (self.rank == self.rows).then(|| self.lower - 1)
    }
}

/// How it was proved that no codeword is lighter than the lower bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum DistanceProof {
    /// The bound is no more than what any nonzero word weighs.
    Trivial,
    /// The code was known to be MDS.
    Mds,
    /// A lighter codeword would be light on one of some information sets, and those were searched.
    InformationSets,
    /// The same for a cyclic code, where one information set stands for all its shifts.
    Cyclic,
    /// Any fewer columns of the parity-check matrix are independent.
    Columns,
}

/// The branch numbers of the map y = A x on column vectors, counted in field elements.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BranchNumbers {
    /// The distance of `[I | A^T]`. Its codeword is an input difference x, then A x.
    pub differential: Distance,
    /// The distance of `[I | A]`. Its codeword is an output mask b, then the input mask A^T b.
    pub linear: Distance,
}

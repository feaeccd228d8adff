//! Whether a given matrix is MDS, and what it leaks.

mod flaw;
mod minor;
mod parts;
mod plan;
pub(crate) mod shares;
mod structure;
mod sweep;
mod tap;
mod walk;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::{
    base::{budget::Budget, count::choose},
    model::{
        code::Code,
        requirement::{BlockLevel, Requirement},
        verdict::{Verdict, all_hold},
    },
};
pub use flaw::Flaw;
pub(crate) use parts::effort;
use parts::{Auditor, Part};
pub use shares::{MergeError, ParseShareError, Share, ShareResult, audit_share, merge};
pub use tap::{Tap, eavesdrop};

/// Weak security that is not required is still decided, if it takes no more effort than this.
pub(crate) const SPARE_EFFORT: f64 = 2e7;

/// Decides whether `code` is MDS, weakly secure, and secure at each block level of the requirement.
///
/// Each property is decided apart from the others: a code that is not MDS may still leak nothing.
/// The same input gives the same witness on any number of threads.
///
/// ```
/// use sman_core::{Budget, Code, Field, Method, Requirement, audit, ndarray::array};
///
/// let mix_columns = array![[2, 3, 1, 1], [1, 2, 3, 1], [1, 1, 2, 3], [3, 1, 1, 2]];
/// let code = Code::systematic(Field::with_modulus(0x11b)?, mix_columns.view())?;
/// let report = audit(&code, &Requirement::mds(), Method::Shortest, &Budget::unlimited());
/// assert_eq!((report.mds.holds(), report.weak.holds()), (Some(true), Some(false)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn audit(
    code: &Code,
    requirement: &Requirement,
    method: Method,
    budget: &Budget,
) -> CodeReport {
    let (rank, parts) = audit_parts(code, requirement, method, Share::WHOLE, budget);
    CodeReport::new(
        rank,
        requirement,
        parts.into_iter().map(|part| part.verdict),
    )
}

/// The rank, and the verdicts on MDS, weak security and each block level, in that order.
fn audit_parts(
    code: &Code,
    requirement: &Requirement,
    method: Method,
    share: Share,
    budget: &Budget,
) -> (usize, Vec<Part>) {
    let auditor = Auditor::new(code, method == Method::Exhaustive, share, budget);
    let (k, n, weak) = (
        code.sources(),
        code.relays(),
        BlockLevel::weak(code.sources()),
    );
    let levels = [None, Some(weak)]
        .into_iter()
        .chain(requirement.block.iter().copied().map(Some));
    let cost = |level: &Option<BlockLevel>| level.map_or(choose(n, k), |level| effort(k, n, level));
    let decide = |(place, level): (usize, Option<BlockLevel>)| match level {
        None => (place, auditor.mds()),
        Some(_) if place == 1 && !requirement.weak && cost(&level) > SPARE_EFFORT => (
            place,
            auditor
                .evident_leak(weak)
                .map_or(Verdict::Undecided(0.0), Verdict::Fails)
                .into(),
        ),
        Some(level) => (place, auditor.level(level)),
    };
    // The cheapest go first, so that a long search takes no time from them.
    let parts = levels
        .enumerate()
        .sorted_by(|a, b| cost(&a.1).total_cmp(&cost(&b.1)))
        .map(decide);
    (
        auditor.rank(),
        parts
            .sorted_by_key(|(place, _)| *place)
            .map(|(_, part)| part)
            .collect(),
    )
}

/// Decides properties one at a time, for callers that have proofs of the others.
pub(crate) struct Prover<'a>(Auditor<'a>);

impl<'a> Prover<'a> {
    pub(crate) fn new(code: &'a Code, budget: &'a Budget) -> Self {
        Self(Auditor::new(code, true, Share::WHOLE, budget))
    }

    pub(crate) fn mds(&self) -> CodeVerdict {
        self.0.mds().verdict
    }

    pub(crate) fn level(&self, level: BlockLevel) -> CodeVerdict {
        self.0.level(level).verdict
    }
}

/// The combination of the fewest sources that elimination on these links shows.
pub(crate) fn plain_leak(code: &Code, relays: Vec<usize>) -> Option<Flaw> {
    tap::Span::new(code, relays).lightest_row()
}

/// How to prove that a property holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Method {
    /// By a certificate or the matrix's structure where possible.
    #[default]
    Shortest,
    /// By enumerating the minors, even where a shorter proof exists.
    Exhaustive,
}

/// A verdict on a matrix.
pub type CodeVerdict = Verdict<CodeProof, Flaw>;

/// How a matrix was shown to have a property.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "proof", rename_all = "snake_case")]
#[non_exhaustive]
pub enum CodeProof {
    /// The matrix was rebuilt from a scheme's certificate, which passed its checks.
    Certificate,
    /// The matrix is generalised Reed-Solomon, or the property is trivial for its shape.
    Structure,
    /// Every case was checked.
    Exhaustive {
        /// The cases: sets of columns, times the groups of rows to leave out.
        minors: u64,
    },
    /// No proof: the matrix was drawn at random, in a way that seldom fails.
    Probabilistic {
        /// The probability that such a draw lacks the property is at most this.
        bound: f64,
    },
}

/// What a matrix offers.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CodeReport {
    /// The rank of the matrix. Below k, no choice of relays recovers the sources.
    pub rank: usize,
    /// Any k columns are independent.
    pub mds: CodeVerdict,
    /// No k - 1 links give away a source. If that was not required and is costly, it stays undecided.
    pub weak: CodeVerdict,
    /// Each block level of the requirement.
    pub block: Vec<(BlockLevel, CodeVerdict)>,
    /// What was asked.
    pub requirement: Requirement,
}

impl CodeReport {
    /// From the verdicts on MDS, weak security and each block level, in that order.
    pub(crate) fn new(
        rank: usize,
        requirement: &Requirement,
        verdicts: impl IntoIterator<Item = CodeVerdict>,
    ) -> Self {
        let mut verdicts = verdicts.into_iter();
        let mut next = || verdicts.next().unwrap_or(Verdict::Undecided(0.0));
        let (mds, weak) = (next(), next());
        let block = requirement
            .block
            .iter()
            .map(|&level| (level, next()))
            .collect();
        Self {
            rank,
            mds,
            weak,
            block,
            requirement: requirement.clone(),
        }
    }

    /// Whether the whole requirement is met; `None` if that is undecided.
    pub fn holds(&self) -> Option<bool> {
        let required = [&self.mds]
            .into_iter()
            .chain(self.requirement.weak.then_some(&self.weak));
        all_hold(
            required
                .chain(self.block.iter().map(|(_, verdict)| verdict))
                .map(Verdict::holds),
        )
    }
}

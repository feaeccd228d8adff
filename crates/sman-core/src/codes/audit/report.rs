//! How an audit is asked to go about it, and what it answers.

use serde::{Deserialize, Serialize};

use super::flaw::Flaw;
use crate::model::{
    requirement::{BlockLevel, Requirement},
    verdict::{Verdict, all_hold},
};

/// How to prove that a property holds.
///
/// Both give the same yes or no, if they have the time. The longer one is for a reader who would
/// rather trust the minors than a theorem.
///
/// ```
/// use sman_core::{Budget, Code, CodeProof, Field, Method, Requirement, audit, ndarray::array};
///
/// let reed_solomon = Code::new(Field::prime(7)?, array![[1, 1, 1, 1], [1, 2, 3, 4]])?;
/// let mds = |method| audit(&reed_solomon, &Requirement::mds(), method, &Budget::unlimited()).mds;
/// assert_eq!(mds(Method::Shortest).proof(), Some(&CodeProof::Structure));
/// assert_eq!(mds(Method::Exhaustive).proof(), Some(&CodeProof::Exhaustive { minors: 6 }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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

/// A [`Method`], and what else can be chosen about an audit.
///
/// A circulant of size 6 has C(12, 6) = 924 minors, of which only 184 need computing:
///
/// ```
/// use sman_core::{AnyCode, AuditOptions, Budget, Method, Natural, Requirement, audit_any};
///
/// let first_row = [1u64, 20, 307, 4001, 50021, 600011];
/// let entry = |(row, column): (usize, usize)| Natural::from(first_row[(6 + column - row) % 6]);
/// let circulant = sman_core::ndarray::Array2::from_shape_fn((6, 6), entry);
/// let code = AnyCode::systematic("goldilocks".parse()?, circulant.view())?;
///
/// let (mds, budget) = (Requirement::mds(), Budget::unlimited());
/// let mut options = AuditOptions::from(Method::Exhaustive);
/// assert_eq!(audit_any(&code, &mds, options, &budget).computed_minors, Some(184));
/// options.ignore_symmetry = true;
/// assert_eq!(audit_any(&code, &mds, options, &budget).computed_minors, None);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct AuditOptions {
    /// How to prove.
    pub method: Method,
    /// Compute every minor of a circulant, and not one for all its rotations. The shares are then
    /// those of version 1, and merge with them.
    pub ignore_symmetry: bool,
}

impl From<Method> for AuditOptions {
    fn from(method: Method) -> Self {
        Self {
            method,
            ignore_symmetry: false,
        }
    }
}

/// A verdict on a matrix.
pub type CodeVerdict<E = u64> = Verdict<CodeProof, Flaw<E>>;

/// The same verdict, with the coefficients of its witness in another form.
pub(super) fn map_verdict<E, T>(
    verdict: CodeVerdict<E>,
    convert: impl Fn(E) -> T,
) -> CodeVerdict<T> {
    verdict.map_witness(|flaw| flaw.map(convert))
}

/// How a matrix was shown to have a property.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "proof", rename_all = "snake_case")]
#[non_exhaustive]
pub enum CodeProof {
    /// The matrix was rebuilt from a scheme's certificate, which passed its checks.
    Certificate,
    /// The matrix is generalised Reed-Solomon, the property is trivial for its shape, or its rows
    /// are so dependent that all the links together give away no source.
    Structure,
    /// Every case was checked, itself or as the rotation of another: see
    /// [`CodeReport::computed_minors`].
    Exhaustive {
        /// The cases: sets of columns, times the groups of rows to leave out.
        minors: u64,
    },
    /// No proof: the matrix was drawn at random, in a way that seldom fails.
    Probabilistic {
        /// The probability that such a draw lacks the property is at most this.
        bound: f64,
    },
    /// The search for the minimum distance proved it to be n - k + 1.
    Distance,
}

/// One share's verdict on one property.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Part<E> {
    pub verdict: CodeVerdict<E>,
    /// The number of the job that found the witness, by which shares agree on the first.
    pub job: u64,
    /// The minors that were computed, if each stood for its rotations too.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub computed: Option<u64>,
}

impl<E> Part<E> {
    pub(crate) fn map<T>(self, convert: impl Fn(E) -> T) -> Part<T> {
        Part {
            verdict: map_verdict(self.verdict, convert),
            job: self.job,
            computed: self.computed,
        }
    }
}

impl<E> From<CodeVerdict<E>> for Part<E> {
    fn from(verdict: CodeVerdict<E>) -> Self {
        Self {
            verdict,
            job: 0,
            computed: None,
        }
    }
}

/// What a matrix offers. `E` is the type of the elements in its witnesses.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CodeReport<E = u64> {
    /// The rank of the matrix. Below k, no choice of relays recovers the sources.
    pub rank: usize,
    /// Any k columns are independent.
    pub mds: CodeVerdict<E>,
    /// No k - 1 links give away a source. If that was not required and is costly, it stays
    /// undecided.
    pub weak: CodeVerdict<E>,
    /// Each block level of the requirement.
    pub block: Vec<(BlockLevel, CodeVerdict<E>)>,
    /// What was asked.
    pub requirement: Requirement,
    /// If a circulant was proved MDS by its minors, how many of them were computed. Each of the
    /// others is a rotation of one of those, and equal to it up to its sign.
    pub computed_minors: Option<u64>,
}

impl<E> CodeReport<E> {
    /// From the verdicts on MDS, weak security and each block level, in that order.
    pub(crate) fn new(
        rank: usize,
        requirement: &Requirement,
        verdicts: impl IntoIterator<Item = CodeVerdict<E>>,
    ) -> Self {
        let undecided = || Verdict::Undecided(0.0);
        let mut verdicts = verdicts.into_iter();
        let mds = verdicts.next().unwrap_or_else(undecided);
        let weak = verdicts.next().unwrap_or_else(undecided);
        let levels = requirement.block.iter().copied();
        let on_levels = verdicts.chain(std::iter::repeat_with(undecided));
        Self {
            rank,
            mds,
            weak,
            block: levels.zip(on_levels).collect(),
            requirement: requirement.clone(),
            computed_minors: None,
        }
    }

    /// From parts in the same order.
    pub(super) fn of_parts(rank: usize, requirement: &Requirement, parts: Vec<Part<E>>) -> Self {
        let computed = parts.first().and_then(|mds| mds.computed);
        let verdicts = parts.into_iter().map(|part| part.verdict);
        let mut report = Self::new(rank, requirement, verdicts);
        report.computed_minors = report.mds.proof().and(computed);
        report
    }

    /// Whether the whole requirement is met; `None` if that is undecided.
    ///
    /// A property that was not required has its verdict too, and does not count here:
    ///
    /// ```
    /// use sman_core::{Budget, Code, Field, Method, Requirement, audit, ndarray::array};
    ///
    /// let exposing = Code::new(Field::prime(7)?, array![[1, 0, 1], [0, 1, 1]])?;
    /// let report = audit(&exposing, &Requirement::mds(), Method::Shortest, &Budget::unlimited());
    /// assert_eq!((report.holds(), report.weak.holds()), (Some(true), Some(false)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn holds(&self) -> Option<bool> {
        let mut required = vec![&self.mds];
        required.extend(self.requirement.weak.then_some(&self.weak));
        required.extend(self.block.iter().map(|(_, verdict)| verdict));
        all_hold(required.into_iter().map(Verdict::holds))
    }

    /// The same report, with the coefficients of its witnesses in another form.
    pub fn map<T>(self, convert: impl Fn(E) -> T) -> CodeReport<T> {
        let convert_level = |(level, verdict)| (level, map_verdict(verdict, &convert));
        CodeReport {
            rank: self.rank,
            mds: map_verdict(self.mds, &convert),
            weak: map_verdict(self.weak, &convert),
            block: self.block.into_iter().map(convert_level).collect(),
            requirement: self.requirement,
            computed_minors: self.computed_minors,
        }
    }
}

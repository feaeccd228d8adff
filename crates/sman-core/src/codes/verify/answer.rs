//! Running the audits that a question calls for.
//!
//! The audit of the minors goes before the search for the distance, which it can spare: an MDS code
//! has the distance n - k + 1, and dependent columns are a light codeword to start from.

use gf::Natural;
use itertools::Itertools;

use super::question::{Question, Subject, VerifyError};
use crate::{
    base::budget::Budget,
    codes::{
        audit::{
            AnyShareResult, CodeProof, CodeReport, Share, audit_any, audit_share_any, dependency,
        },
        distance::{BranchNumbers, Distance, MdsFact, branch_numbers, minimum_distance},
        guarantee::{GuaranteeReport, MatrixGuarantee},
    },
    model::{
        any_code::AnyCode,
        demand::Demand,
        layout::Layout,
        verdict::{Verdict, all_hold},
    },
};

/// The part of the time that the verdicts may use, if the distance is wanted after them.
const TIME_BEFORE_DISTANCE: f64 = 0.6;

/// What was found. Exactly one of `levels` and `guarantee` is there.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verification {
    /// The rows of each source, and the relays that send nothing.
    pub layout: Layout,
    /// The verdicts on MDS, weak security and block levels.
    pub levels: Option<CodeReport<Natural>>,
    /// The verdicts on losses and taps.
    pub guarantee: Option<GuaranteeReport<Natural>>,
    /// The links, as (source, relay), that the code uses and the question's network lacks.
    pub strays: Vec<(usize, usize)>,
    /// Whether the subject is a [broken scheme](Subject::BrokenScheme).
    pub has_broken_certificate: bool,
    /// If the question asked for them.
    pub distances: Option<Distances>,
}

/// How light a nonzero codeword can be.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Distances {
    /// Of a scheme or a generator matrix.
    Code(Distance),
    /// Of a cipher's matrix.
    Branch(BranchNumbers),
}

impl Distances {
    /// The distance of the subject's own code, which for `[I | A]` is the linear branch number.
    pub fn of_code(&self) -> &Distance {
        match self {
            Self::Code(distance) => distance,
            Self::Branch(numbers) => &numbers.linear,
        }
    }

    /// Whether the bounds met before time ran out.
    pub fn are_exact(&self) -> bool {
        match self {
            Self::Code(distance) => distance.exact().is_some(),
            Self::Branch(numbers) => {
                numbers.linear.exact().is_some() && numbers.differential.exact().is_some()
            }
        }
    }
}

impl Verification {
    /// Whether all that was required holds. `None` if that is undecided, or if nothing fails and
    /// the distance is only bounded.
    pub fn holds(&self) -> Option<bool> {
        let mut answers = vec![
            Some(self.strays.is_empty()),
            Some(!self.has_broken_certificate),
        ];
        answers.extend(self.levels.iter().map(CodeReport::holds));
        answers.extend(self.guarantee.iter().map(GuaranteeReport::holds));
        if let Some(distances) = &self.distances {
            // No distance is required, so it can leave the answer open but cannot fail.
            answers.push(distances.are_exact().then_some(true));
        }
        all_hold(answers)
    }
}

/// Answers `question` about `subject`.
///
/// ```
/// use sman_core::{AnyCode, Budget, Natural, Question, Subject, ndarray::array, verify};
///
/// // MDS, but its first relay sends the first source in the clear.
/// let code = AnyCode::new("GF(9)".parse()?, array![[1, 0, 1], [0, 1, 1]].mapv(Natural::from))?;
/// let (question, budget) = (Question::default(), Budget::unlimited());
/// assert_eq!(verify(Subject::Matrix(&code), &question, &budget)?.holds(), Some(false));
/// assert_eq!(verify(Subject::Systematic(&code), &question, &budget)?.holds(), Some(true));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the question's network or stripes do not fit the subject, or it asks the paper's questions
/// of a scheme with stripes.
pub fn verify(
    subject: Subject,
    question: &Question,
    budget: &Budget,
) -> Result<Verification, VerifyError> {
    let mut found = Verification {
        layout: subject.layout(question)?,
        strays: subject.strays(question)?,
        has_broken_certificate: matches!(subject, Subject::BrokenScheme(_)),
        levels: None,
        guarantee: None,
        distances: None,
    };
    let for_verdicts = if question.distance {
        budget.share(TIME_BEFORE_DISTANCE)
    } else {
        budget.clone()
    };
    match subject.demand(question) {
        Some(demand) => {
            let report = audit_demand(subject, question, &demand, &found.layout, &for_verdicts);
            found.guarantee = Some(report);
        }
        None => found.levels = Some(audit_levels(subject, question, &for_verdicts)?),
    }
    if question.distance {
        let code = subject.code();
        let distances = measure(subject, &code, found.levels.as_ref(), budget);
        if let Some(levels) = &mut found.levels {
            decide_by_distance(levels, &code, distances.of_code());
        }
        found.distances = Some(distances);
    }
    Ok(found)
}

/// One share of what [`verify`] does, for [`merge_any`](crate::merge_any). It finds no distance.
///
/// ```
/// use sman_core::{AnyCode, Budget, Natural, Question, Subject, merge_any, verify_share};
///
/// let matrix = sman_core::ndarray::array![[1, 1, 1], [1, 2, 3]].mapv(Natural::from);
/// let code = AnyCode::new("babybear".parse()?, matrix)?;
/// let (question, budget) = (Question::default(), Budget::unlimited());
/// let mut results = Vec::new();
/// for share in ["1/2", "2/2"] {
///     results.push(verify_share(Subject::Matrix(&code), &question, share.parse()?, &budget)?);
/// }
/// assert_eq!(merge_any(&results)?.holds(), Some(true));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// As [`verify`]; if the question is about losses and taps; or if the certificate is broken or
/// the code leaves its network, which the merged shares could not tell.
pub fn verify_share(
    subject: Subject,
    question: &Question,
    share: Share,
    budget: &Budget,
) -> Result<AnyShareResult, VerifyError> {
    if let Subject::BrokenScheme(_) = subject {
        return Err(VerifyError::BrokenCertificate);
    }
    if subject.demand(question).is_some() {
        return Err(VerifyError::NoShares);
    }
    if !subject.strays(question)?.is_empty() {
        return Err(VerifyError::Strays);
    }
    let (code, requirement) = (subject.code(), subject.requirement(question)?);
    let mut result = audit_share_any(&code, &requirement, question.options(), share, budget);
    result.systematic = matches!(subject, Subject::Systematic(_));
    Ok(result)
}

fn audit_levels(
    subject: Subject,
    question: &Question,
    budget: &Budget,
) -> Result<CodeReport<Natural>, VerifyError> {
    let requirement = subject.requirement(question)?;
    Ok(match subject {
        Subject::Scheme(scheme) => scheme
            .audit(&requirement, question.method, budget)
            .map(Natural::from),
        Subject::Matrix(code) | Subject::Systematic(code) | Subject::BrokenScheme(code) => {
            audit_any(code, &requirement, question.options(), budget)
        }
    })
}

fn audit_demand(
    subject: Subject,
    question: &Question,
    &Demand { survive, taps, .. }: &Demand,
    layout: &Layout,
    budget: &Budget,
) -> GuaranteeReport<Natural> {
    match subject {
        Subject::Scheme(scheme) => {
            let report = scheme.audit_guarantee(survive, taps, question.method, budget);
            report.map(Natural::from)
        }
        Subject::Matrix(code) | Subject::Systematic(code) | Subject::BrokenScheme(code) => {
            let guarantee = MatrixGuarantee {
                code,
                layout,
                survive,
                taps,
                budget,
            };
            guarantee.audit()
        }
    }
}

/// The branch numbers of a cipher's matrix, and the distance of anything else.
fn measure(
    subject: Subject,
    code: &AnyCode,
    levels: Option<&CodeReport<Natural>>,
    budget: &Budget,
) -> Distances {
    let known = known_of_mds(subject, levels);
    if let Subject::Systematic(_) = subject
        && let Some(numbers) = branch_numbers(code, known, budget)
    {
        return Distances::Branch(numbers);
    }
    Distances::Code(minimum_distance(code, known, budget))
}

/// What the audit or the certificate has shown. A probability is no proof, and is not passed on.
fn known_of_mds<'a>(subject: Subject, levels: Option<&'a CodeReport<Natural>>) -> MdsFact<'a> {
    let Some(report) = levels else {
        return match subject {
            Subject::Scheme(scheme) if scheme.is_mds() => MdsFact::Proved,
            _ => MdsFact::Unknown,
        };
    };
    match &report.mds {
        Verdict::Holds(CodeProof::Probabilistic { .. }) | Verdict::Undecided(_) => MdsFact::Unknown,
        Verdict::Holds(_) => MdsFact::Proved,
        Verdict::Fails(flaw) => MdsFact::Dependent(&flaw.relays),
    }
}

/// Decides MDS by the distance, if the audit of the minors ran out of time. A codeword with k zeros
/// shows those columns to be dependent, and a code without such a codeword is MDS.
fn decide_by_distance(levels: &mut CodeReport<Natural>, code: &AnyCode, distance: &Distance) {
    if levels.mds.holds().is_some() {
        return;
    }
    let (k, n) = (code.sources(), code.relays());
    let zeros = distance.codeword.iter().positions(Natural::is_zero);
    let columns = zeros.take(k).collect_vec();
    if columns.len() == k {
        levels.mds = Verdict::Fails(dependency(code, columns));
    } else if distance.losses_survived() == Some(n - k) {
        levels.mds = Verdict::Holds(CodeProof::Distance);
    }
}

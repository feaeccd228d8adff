//! Which verdicts a scheme or a matrix needs, and what counts as passing.
//!
//! A file is held to what its user asks. Where the user asks nothing, a scheme is held to what it
//! records and a matrix to the paper's weakly secure MDS, so that a bare question never passes a
//! code for less than its reader would assume.

use super::{
    audit::{CodeReport, Method, audit},
    guarantee::{GuaranteeReport, audit_guarantee},
    scheme::Scheme,
};
use crate::{
    base::budget::Budget,
    model::{
        code::{Code, CodeError},
        demand::{Amount, Demand, FixedStripes},
        layout::Layout,
        network::Network,
        requirement::{BlockLevel, Requirement},
        verdict::all_hold,
    },
};

/// What is to be verified.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Subject<'a> {
    /// A scheme, whose certificate may serve as a proof.
    Scheme(&'a Scheme),
    /// A generator matrix.
    Matrix(&'a Code),
    /// The code `[I | A]` of a cipher's matrix. It sends its sources in the clear by design, so
    /// weak security is not expected of it.
    Systematic(&'a Code),
}

/// What is asked. The default leaves everything to the [`Subject`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Question {
    /// Whether weak security is required besides MDS.
    pub weak: Option<bool>,
    /// Block levels, in place of those that a scheme records.
    pub block: Vec<BlockLevel>,
    /// Losses and taps, in place of all the above.
    pub demand: Option<Demand>,
    /// How to prove a yes.
    pub method: Method,
    /// The code may use only this network's links.
    pub network: Option<Network>,
}

/// What was found. Exactly one of `levels` and `guarantee` is there.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verification {
    /// The rows of each source, and the relays that send nothing.
    pub layout: Layout,
    /// The verdicts on MDS, weak security and block levels.
    pub levels: Option<CodeReport>,
    /// The verdicts on losses and taps.
    pub guarantee: Option<GuaranteeReport>,
    /// The links, as (source, relay), that the code uses and the question's network lacks.
    pub strays: Vec<(usize, usize)>,
}

impl Verification {
    /// Whether all that was required holds; `None` if that is undecided.
    pub fn holds(&self) -> Option<bool> {
        let levels = self.levels.iter().map(CodeReport::holds);
        let guarantee = self.guarantee.iter().map(GuaranteeReport::holds);
        let on_network = Some(self.strays.is_empty());
        all_hold(levels.chain(guarantee).chain([on_network]))
    }
}

/// Why a question cannot be asked of a subject.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum VerifyError {
    /// The network has another shape.
    #[error(transparent)]
    Code(#[from] CodeError),
    /// The stripes asked for do not add up to the rows of the matrix.
    #[error("the stripes do not add up to the {rows} rows of the matrix")]
    #[non_exhaustive]
    Stripes {
        /// The rows.
        rows: usize,
    },
    /// The stripes asked for are not the scheme's.
    #[error("the scheme gives source {} other stripes: {stripes}", source_index + 1)]
    #[non_exhaustive]
    OtherStripes {
        /// The first source that differs.
        source_index: usize,
        /// Its stripes in the scheme.
        stripes: usize,
    },
    /// The paper's properties are about sources of one row each.
    #[error("the scheme has stripes, so MDS, weak security and block levels do not apply to it")]
    Striped,
}

/// Answers `question` about `subject`.
///
/// ```
/// use sman_core::{Budget, Code, Field, Question, Subject, ndarray::array, verify};
///
/// // MDS, but its first relay sends the first source in the clear.
/// let code = Code::new(Field::prime(7)?, array![[1, 0, 1], [0, 1, 1]])?;
/// let (question, budget) = (Question::default(), Budget::unlimited());
/// assert_eq!(verify(Subject::Matrix(&code), &question, &budget)?.holds(), Some(false));
/// assert_eq!(verify(Subject::Systematic(&code), &question, &budget)?.holds(), Some(true));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the question's network or stripes do not fit the subject, or it asks the paper's questions
/// of a scheme with stripes.
pub fn verify(
    subject: Subject,
    question: &Question,
    budget: &Budget,
) -> Result<Verification, VerifyError> {
    let mut verification = Verification {
        layout: subject.layout(question)?,
        strays: subject.strays(question)?,
        levels: None,
        guarantee: None,
    };
    let (code, method) = (subject.code(), question.method);
    if let Some(Demand { survive, taps, .. }) = subject.demand(question) {
        verification.guarantee = Some(match subject {
            Subject::Scheme(scheme) => scheme.audit_guarantee(survive, taps, method, budget),
            _ => audit_guarantee(code, &verification.layout, survive, taps, budget),
        });
    } else {
        let requirement = subject.requirement(question)?;
        verification.levels = Some(match subject {
            Subject::Scheme(scheme) => scheme.audit(&requirement, method, budget),
            _ => audit(code, &requirement, method, budget),
        });
    }
    Ok(verification)
}

impl<'a> Subject<'a> {
    /// The matrix and its field.
    pub fn code(self) -> &'a Code {
        match self {
            Self::Scheme(scheme) => scheme.code(),
            Self::Matrix(code) | Self::Systematic(code) => code,
        }
    }

    /// The losses and taps that [`verify`] decides; `None` if it decides the paper's properties.
    pub fn demand(self, question: &Question) -> Option<Demand> {
        let asks_for_levels = question.weak.is_some() || !question.block.is_empty();
        let Self::Scheme(scheme) = self else {
            return question.demand.clone();
        };
        if question.demand.is_some() || asks_for_levels {
            return question.demand.clone();
        }
        match scheme.guarantee() {
            Some(recorded) => Some(Demand::new(
                Amount::Exactly(recorded.survive),
                Amount::Exactly(scheme.claimed_taps()),
            )),
            None if scheme.is_mds() => None,
            None => Some(Demand::default()),
        }
    }

    /// The paper's properties that [`verify`] requires, unless there is a [`demand`](Self::demand).
    ///
    /// # Errors
    /// If the subject is a scheme with stripes.
    pub fn requirement(self, question: &Question) -> Result<Requirement, VerifyError> {
        let mut requirement = Requirement {
            weak: question
                .weak
                .unwrap_or(!matches!(self, Self::Systematic(_))),
            block: question.block.clone(),
        };
        if let Self::Scheme(scheme) = self {
            if scheme.layout().is_striped() {
                return Err(VerifyError::Striped);
            }
            if requirement.block.is_empty() {
                requirement.block.clone_from(&scheme.requirement().block);
            }
        }
        Ok(requirement)
    }

    /// The links, as (source, relay), that the code uses and the question's network lacks.
    ///
    /// # Errors
    /// If the network or the stripes do not fit the code.
    pub fn strays(self, question: &Question) -> Result<Vec<(usize, usize)>, VerifyError> {
        let Some(network) = &question.network else {
            return Ok(Vec::new());
        };
        let used = self.layout(question)?.links_of(&self.code().support());
        let shape = |network: &Network| (network.sources(), network.relays());
        if shape(&used) != shape(network) {
            return Err(VerifyError::Code(CodeError::OtherShape {
                code: shape(&used),
                network: shape(network),
            }));
        }
        Ok(used.links_not_in(network))
    }

    fn layout(self, question: &Question) -> Result<Layout, VerifyError> {
        let free = FixedStripes::default();
        let fixed = question
            .demand
            .as_ref()
            .map_or(&free, |asked| &asked.stripes);
        let Self::Scheme(scheme) = self else {
            return layout_of_matrix(self.code(), fixed);
        };
        for (source, &stripes) in scheme.layout().stripes().iter().enumerate() {
            if fixed.of(source).is_some_and(|asked| asked != stripes) {
                return Err(VerifyError::OtherStripes {
                    source_index: source,
                    stripes,
                });
            }
        }
        Ok(scheme.layout().clone())
    }
}

/// Deals out the rows source by source, one each where the stripes are not fixed.
fn layout_of_matrix(code: &Code, fixed: &FixedStripes) -> Result<Layout, VerifyError> {
    let rows = code.sources();
    let mut stripes = Vec::new();
    let mut dealt = 0;
    while dealt < rows {
        let count = fixed.of(stripes.len()).unwrap_or(1);
        stripes.push(count);
        dealt += count;
    }
    if dealt > rows || fixed.names_a_source_past(stripes.len()) {
        return Err(VerifyError::Stripes { rows });
    }
    let matrix = code.matrix();
    let columns = matrix.columns().into_iter();
    let is_used = columns.map(|column| column.iter().any(|&entry| entry != 0));
    Ok(Layout::from_parts(stripes, is_used.collect()))
}

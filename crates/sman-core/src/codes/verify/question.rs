//! What is verified, and which verdicts it needs.
//!
//! A file is held to what its user asks. Where the user asks nothing, a scheme is held to the
//! losses and taps that it records. Any other code is held to the paper's weakly secure MDS, and to
//! the block levels that it records. So a bare question never passes a code for less than its
//! reader would assume, even one that was designed to be MDS alone.

use std::borrow::Cow;

use crate::{
    codes::{
        audit::{AuditOptions, Method},
        scheme::Scheme,
    },
    model::{
        any_code::AnyCode,
        code::CodeError,
        demand::{Amount, Demand, FixedStripes},
        layout::Layout,
        network::Network,
        requirement::{BlockLevel, Requirement},
    },
};

/// What is to be verified.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Subject<'a> {
    /// A scheme, whose certificate may serve as a proof.
    Scheme(&'a Scheme),
    /// A generator matrix.
    Matrix(&'a AnyCode),
    /// The code `[I | A]` of a cipher's matrix. It sends its sources in the clear by design, so
    /// weak security is not expected of it.
    Systematic(&'a AnyCode),
    /// The matrix of a scheme file whose certificate is broken. It is audited as any other, for
    /// whoever wants to know what it does. But the file has been altered, so it never passes.
    ///
    /// A file that only [lacks a certificate](crate::SchemeError::NoCertificate) is a plain
    /// [`Matrix`](Self::Matrix).
    ///
    /// ```
    /// use sman_core::{AnyCode, Budget, DesignOptions, Question, ReadOptions, Scheme};
    /// use sman_core::{SchemeError, Subject, design, read_any_matrix, verify};
    ///
    /// let budget = Budget::unlimited();
    /// let (scheme, _) = design(&"111 / 111".parse()?, &DesignOptions::default(), &budget)?;
    /// let file = scheme.to_json().replace("\"points\"", "\"paints\"").into_bytes();
    /// let fault = Scheme::from_json(&file).unwrap_err();
    /// assert!(matches!(fault, SchemeError::Certificate(_) | SchemeError::Entry { .. }));
    ///
    /// let matrix = read_any_matrix(&file, &ReadOptions::default())?.value;
    /// let code = AnyCode::new(matrix.field.expect("a scheme's field"), matrix.entries)?;
    /// let found = verify(Subject::BrokenScheme(&code), &Question::default(), &budget)?;
    /// assert_eq!(found.holds(), Some(false));
    /// assert_eq!(found.levels.unwrap().holds(), Some(true));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    BrokenScheme(&'a AnyCode),
}

/// What is asked. The default leaves everything to the [`Subject`].
///
/// AES's MixColumns is MDS, so both its branch numbers are 5:
///
/// ```
/// use sman_core::{AnyCode, Budget, Code, Field, Question, Subject, ndarray::array, verify};
///
/// let mix_columns = array![[2, 3, 1, 1], [1, 2, 3, 1], [1, 1, 2, 3], [3, 1, 1, 2]];
/// let code = AnyCode::from(&Code::systematic(Field::with_modulus(0x11b)?, mix_columns.view())?);
/// let mut question = Question::default();
/// question.distance = true;
/// let found = verify(Subject::Systematic(&code), &question, &Budget::unlimited())?;
/// assert_eq!(found.distances.unwrap().of_code().exact(), Some(5));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
    /// As in [`AuditOptions`].
    pub ignore_symmetry: bool,
    /// Whether to find the minimum distance too, or for a cipher's matrix the branch numbers.
    pub distance: bool,
    /// The code may use only this network's links.
    pub network: Option<Network>,
}

impl Question {
    pub(super) fn options(&self) -> AuditOptions {
        AuditOptions {
            method: self.method,
            ignore_symmetry: self.ignore_symmetry,
        }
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
    /// A share was asked for, of a question about losses and taps.
    #[error("only the audit of MDS, weak security and block levels can be cut into shares")]
    NoShares,
    /// A share was asked for, of a code that has already failed by not keeping to its network.
    #[error("the matrix uses links that its network lacks")]
    Strays,
    /// A share was asked for, of a [broken scheme](Subject::BrokenScheme), which always fails.
    #[error("the matrix does not match its certificate")]
    BrokenCertificate,
}

impl<'a> Subject<'a> {
    /// The matrix and its field.
    pub fn code(self) -> Cow<'a, AnyCode> {
        match self {
            Self::Scheme(scheme) => Cow::Owned(scheme.code().into()),
            Self::Matrix(code) | Self::Systematic(code) | Self::BrokenScheme(code) => {
                Cow::Borrowed(code)
            }
        }
    }

    /// The nonzero entries of the matrix, as a network with a source for each row.
    pub fn support(self) -> Network {
        match self {
            Self::Scheme(scheme) => scheme.code().support(),
            Self::Matrix(code) | Self::Systematic(code) | Self::BrokenScheme(code) => {
                code.support()
            }
        }
    }

    /// The losses and taps that [`verify`](crate::verify) decides; `None` if it decides the
    /// paper's properties.
    pub fn demand(self, question: &Question) -> Option<Demand> {
        if question.demand.is_some() {
            return question.demand.clone();
        }
        let Self::Scheme(scheme) = self else {
            return None;
        };
        let asks_for_levels = question.weak.is_some() || !question.block.is_empty();
        if asks_for_levels {
            return None;
        }
        // Nothing is asked, so the scheme is held to what it records.
        match scheme.guarantee() {
            Some(recorded) => Some(Demand::new(
                Amount::Exactly(recorded.survive),
                Amount::Exactly(scheme.claimed_taps()),
            )),
            None if scheme.is_mds() => None,
            None => Some(Demand::default()),
        }
    }

    /// The paper's properties that [`verify`](crate::verify) requires, unless there is a
    /// [`demand`](Self::demand).
    ///
    /// # Errors
    ///
    /// If the subject is a scheme with stripes.
    pub fn requirement(self, question: &Question) -> Result<Requirement, VerifyError> {
        let is_weak_expected = !matches!(self, Self::Systematic(_));
        let mut requirement = Requirement {
            weak: question.weak.unwrap_or(is_weak_expected),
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
    /// ```
    /// use sman_core::{AnyCode, Natural, Question, Subject, ndarray::array};
    ///
    /// let code = AnyCode::new("7".parse()?, array![[1, 1, 0], [1, 2, 3]].mapv(Natural::from))?;
    /// let mut question = Question::default();
    /// question.network = Some("111 / 011".parse()?);
    /// assert_eq!(Subject::Matrix(&code).strays(&question)?, [(1, 0)]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the network or the stripes do not fit the code.
    pub fn strays(self, question: &Question) -> Result<Vec<(usize, usize)>, VerifyError> {
        let Some(network) = &question.network else {
            return Ok(Vec::new());
        };
        let used = self.layout(question)?.links_of(&self.support());
        let shape = |network: &Network| (network.sources(), network.relays());
        if shape(&used) != shape(network) {
            return Err(VerifyError::Code(CodeError::OtherShape {
                code: shape(&used),
                network: shape(network),
            }));
        }
        Ok(used.links_not_in(network))
    }

    /// A scheme's own layout, which the question must not contradict, or a matrix's as asked.
    pub(super) fn layout(self, question: &Question) -> Result<Layout, VerifyError> {
        let free = FixedStripes::default();
        let fixed = match &question.demand {
            Some(demand) => &demand.stripes,
            None => &free,
        };
        let Self::Scheme(scheme) = self else {
            return layout_of_matrix(&self.code(), fixed);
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
fn layout_of_matrix(code: &AnyCode, fixed: &FixedStripes) -> Result<Layout, VerifyError> {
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
    // A column of zeros is a relay that is not used.
    let matrix = code.matrix();
    let columns = matrix.columns().into_iter();
    let is_used = columns.map(|column| column.iter().any(|entry| !entry.is_zero()));
    Ok(Layout::from_parts(stripes, is_used.collect()))
}

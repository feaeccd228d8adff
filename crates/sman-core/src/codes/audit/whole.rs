//! All the properties of a requirement, in one audit.

use gf::{Arithmetic, Field, Natural};
use itertools::Itertools;

use super::{
    auditor::Auditor,
    cost::{effort, spare_effort},
    flaw::Flaw,
    generator::{CodeJob, Generator},
    report::{AuditOptions, CodeReport, CodeVerdict, Method, Part},
    share::Share,
    span::Span,
};
use crate::{
    base::{budget::Budget, count::choose},
    model::{
        any_code::AnyCode,
        code::Code,
        requirement::{BlockLevel, Requirement},
        verdict::Verdict,
    },
};

/// Decides whether `code` is MDS, weakly secure, and secure at each block level of the requirement.
///
/// Each property is decided apart from the others: a code that is not MDS may still leak nothing.
/// The same input gives the same witness on any number of threads.
///
/// A generalised Reed-Solomon code is recognised in O(k^2 n) multiplications. Any other takes about
/// two for each of its C(n, k) minors, or for one in k of them if it is `[I | circulant]`.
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
    let question = Question {
        requirement,
        options: method.into(),
        share: Share::WHOLE,
        budget,
    };
    let Findings { rank, parts } = question.ask(Generator::of(code));
    CodeReport::of_parts(rank, requirement, parts)
}

/// [`audit`] over any field. `options` may be a plain [`Method`].
///
/// ```
/// use sman_core::{AnyCode, Budget, Method, Natural, Requirement, audit_any, ndarray::array};
///
/// let matrix = array![[3, 1, 1], [1, 2, 1], [1, 1, 1]].mapv(Natural::from);
/// let code = AnyCode::systematic("bn254".parse()?, matrix.view())?;
/// let report = audit_any(&code, &Requirement::mds(), Method::Shortest, &Budget::unlimited());
/// assert_eq!(report.mds.holds(), Some(false));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn audit_any(
    code: &AnyCode,
    requirement: &Requirement,
    options: impl Into<AuditOptions>,
    budget: &Budget,
) -> CodeReport<Natural> {
    let question = Question {
        requirement,
        options: options.into(),
        share: Share::WHOLE,
        budget,
    };
    let Findings { rank, parts } = code.run(question);
    CodeReport::of_parts(rank, requirement, parts)
}

/// One share of an audit, apart from its matrix.
pub(super) struct Question<'a> {
    pub requirement: &'a Requirement,
    pub options: AuditOptions,
    pub share: Share,
    pub budget: &'a Budget,
}

pub(super) struct Findings<E> {
    pub rank: usize,
    /// The verdicts on MDS, weak security and each block level, in that order.
    pub parts: Vec<Part<E>>,
}

#[derive(Clone, Copy)]
enum Property {
    Mds,
    Level(BlockLevel),
    /// A level that is neither required nor cheap. Only an evident leak decides it.
    Optional(BlockLevel),
}

impl Property {
    fn effort(self, k: usize, n: usize) -> f64 {
        match self {
            Self::Mds => choose(n, k),
            Self::Level(level) | Self::Optional(level) => effort(k, n, level),
        }
    }

    fn decide<F: Arithmetic>(self, auditor: &Auditor<F>) -> Part<F::Element> {
        match self {
            Self::Mds => auditor.mds(),
            Self::Level(level) => auditor.level(level),
            Self::Optional(level) => match auditor.evident_leak(level) {
                Some(flaw) => Verdict::Fails(flaw).into(),
                None => Verdict::Undecided(0.0).into(),
            },
        }
    }
}

impl Question<'_> {
    fn ask<F: Arithmetic>(&self, code: Generator<F>) -> Findings<F::Element> {
        let (k, n) = (code.sources(), code.relays());
        let mut properties = self.properties(&code).into_iter().enumerate().collect_vec();
        // The cheapest go first, so that a long search takes no time from them.
        properties.sort_by(|(_, a), (_, b)| a.effort(k, n).total_cmp(&b.effort(k, n)));
        let code = Generator::new(code.field, code.matrix.view());
        let auditor = Auditor::new(code, self.options, self.share, self.budget);
        let mut decided = Vec::new();
        for (place, property) in properties {
            decided.push((place, property.decide(&auditor)));
        }
        decided.sort_by_key(|&(place, _)| place);
        Findings {
            rank: auditor.rank(),
            parts: decided.into_iter().map(|(_, part)| part).collect(),
        }
    }

    /// In the order of [`Findings::parts`].
    fn properties<F: Arithmetic>(&self, code: &Generator<F>) -> Vec<Property> {
        let weak = BlockLevel::weak(code.sources());
        let is_cheap = effort(code.sources(), code.relays(), weak) <= spare_effort(code.field);
        let weak = if self.requirement.weak || is_cheap {
            Property::Level(weak)
        } else {
            Property::Optional(weak)
        };
        let levels = self.requirement.block.iter().copied().map(Property::Level);
        [Property::Mds, weak].into_iter().chain(levels).collect()
    }
}

impl CodeJob for Question<'_> {
    type Output = Findings<Natural>;

    fn run<F: Arithmetic>(self, code: Generator<F>) -> Findings<Natural> {
        let field = code.field;
        let Findings { rank, parts } = self.ask(code);
        let in_numbers = |part: Part<F::Element>| part.map(|element| field.number(element));
        Findings {
            rank,
            parts: parts.into_iter().map(in_numbers).collect(),
        }
    }
}

/// Decides properties one at a time by their minors, for callers that have proofs of the others.
pub(crate) struct Prover<'a>(Auditor<'a, Field>);

impl<'a> Prover<'a> {
    pub(crate) fn new(code: &'a Code, budget: &'a Budget) -> Self {
        let options = AuditOptions {
            method: Method::Exhaustive,
            ignore_symmetry: true,
        };
        let code = Generator::of(code);
        Self(Auditor::new(code, options, Share::WHOLE, budget))
    }

    /// `None` if time ran out.
    pub(crate) fn is_mds(&self) -> Option<bool> {
        self.0.is_mds()
    }

    pub(crate) fn level(&self, level: BlockLevel) -> CodeVerdict {
        self.0.level(level).verdict
    }
}

/// The combination of the fewest sources that elimination on these links shows.
pub(crate) fn plain_leak(code: &Code, relays: Vec<usize>) -> Option<Flaw> {
    Span::new(&Generator::of(code), relays).lightest_row()
}

/// The witness against MDS from k columns, which must be dependent.
pub(crate) fn dependency(code: &AnyCode, columns: Vec<usize>) -> Flaw<Natural> {
    struct Among(Vec<usize>);

    impl CodeJob for Among {
        type Output = Flaw<Natural>;

        fn run<F: Arithmetic>(self, code: Generator<F>) -> Flaw<Natural> {
            let flaw = code.dependency(self.0);
            flaw.map(|element| code.field.number(element))
        }
    }

    code.run(Among(columns))
}

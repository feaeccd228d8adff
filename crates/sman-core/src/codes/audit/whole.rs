//! All the properties of a requirement, in one audit.
//!
//! A whole audit is the share 1/1. So a run on one machine and the merged shares go through the
//! same code, and give the same witness.

use std::collections::BTreeMap;

use gf::{Arithmetic, Natural};
use itertools::Itertools;

use super::{
    auditor::Auditor,
    cost::{effort, spare_effort},
    generator::{CodeJob, Generator},
    report::{AuditOptions, CodeReport, Method, Part},
    share::Share,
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
    let request = Request {
        requirement,
        options: method.into(),
        share: Share::WHOLE,
        budget,
    };
    let Answer { rank, parts } = request.ask(Generator::of(code));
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
    let request = Request {
        requirement,
        options: options.into(),
        share: Share::WHOLE,
        budget,
    };
    let Answer { rank, parts } = code.run(request);
    CodeReport::of_parts(rank, requirement, parts)
}

/// One share of an audit, apart from its matrix.
pub(super) struct Request<'a> {
    pub requirement: &'a Requirement,
    pub options: AuditOptions,
    pub share: Share,
    pub budget: &'a Budget,
}

/// What one share found.
pub(super) struct Answer<E> {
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

impl Request<'_> {
    fn ask<F: Arithmetic>(&self, code: Generator<F>) -> Answer<F::Element> {
        let properties = self.properties(&code);
        // The cheapest go first, so that a long search takes no time from them.
        let effort_of = |place: usize| properties[place].effort(code.sources(), code.relays());
        let mut order = (0..properties.len()).collect_vec();
        order.sort_by(|&a, &b| effort_of(a).total_cmp(&effort_of(b)));

        let code = Generator::new(code.field, code.matrix.view());
        let auditor = Auditor::new(code, self.options, self.share, self.budget);
        let mut parts_by_place = BTreeMap::new();
        for place in order {
            parts_by_place.insert(place, properties[place].decide(&auditor));
        }
        Answer {
            rank: auditor.rank(),
            parts: parts_by_place.into_values().collect(),
        }
    }

    /// In the order of [`Answer::parts`].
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

impl CodeJob for Request<'_> {
    type Output = Answer<Natural>;

    fn run<F: Arithmetic>(self, code: Generator<F>) -> Answer<Natural> {
        let field = code.field;
        let Answer { rank, parts } = self.ask(code);
        let in_numbers = |part: Part<F::Element>| part.map(|element| field.number(element));
        Answer {
            rank,
            parts: parts.into_iter().map(in_numbers).collect(),
        }
    }
}

//! Single questions to the audit, for the parts of this layer that have proofs of their own.
//!
//! A design knows that its code is MDS, and asks only for the levels that its certificate does not
//! cover. A whole audit would spend its time on what is known already.

use gf::{Arithmetic, Field, Natural};

use super::{
    auditor::Auditor,
    flaw::Flaw,
    generator::{CodeJob, Generator},
    report::{AuditOptions, CodeVerdict, Method},
    share::Share,
    span::Span,
};
use crate::{
    base::budget::Budget,
    model::{any_code::AnyCode, code::Code, requirement::BlockLevel},
};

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

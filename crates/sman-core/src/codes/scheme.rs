//! A code, its network, and the certificate that ties them together.

use crate::model::layout::Layout;
use crate::{
    analysis::check::check,
    base::budget::Budget,
    codes::{
        audit::{
            CodeProof, CodeReport, CodeVerdict, Method, Prover, SPARE_EFFORT, audit, effort,
            plain_leak,
        },
        certificate::Certificate,
        design::recipe::{EXHAUSTIVE_EFFORT, failure_bound},
    },
    model::{
        code::Code,
        network::Network,
        requirement::{BlockLevel, Requirement},
        verdict::Verdict,
    },
};

/// A Reed-Solomon code on a network: all that sources, relays and the sink must agree on. It is public.
///
/// A value of this type has passed its certificate's checks, so it is MDS and uses only links of
/// its network. [`design`](crate::design) makes one, and [`Scheme::from_json`] reads one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scheme {
    network: Network,
    layout: Layout,
    code: Code,
    certificate: Certificate,
    requirement: Requirement,
}

impl Scheme {
    /// `code` must be what `certificate` builds on `network`.
    pub(crate) fn new(
        network: Network,
        code: Code,
        certificate: Certificate,
        requirement: Requirement,
    ) -> Self {
        Self {
            layout: Layout::plain(network.sources(), network.relays()),
            network,
            code,
            certificate,
            requirement,
        }
    }

    /// The network, with its names.
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// The stripes of each source, and the relays that are left out.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// E: the sources can be recovered without any this many relays.
    pub fn survives(&self) -> usize {
        self.layout.used().len() - self.dimension()
    }

    /// The used relays' symbols are the values of a polynomial of degree below this.
    pub(crate) fn dimension(&self) -> usize {
        self.layout.rows()
    }

    /// The encoding matrix, with a row for each stripe, and its field.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// What the scheme says that it was designed for. [`audit`](Self::audit) checks that claim.
    pub fn requirement(&self) -> &Requirement {
        &self.requirement
    }

    pub(crate) fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// Where each used relay, in order, evaluates the code's polynomials.
    pub(crate) fn points(&self) -> &[u64] {
        &self.certificate.points
    }

    /// As [`audit`](crate::audit), but the certificate may serve as the proof. A level with too many
    /// cases to check gets a probability, if the code is a uniform draw from a large enough field.
    pub fn audit(&self, requirement: &Requirement, method: Method, budget: &Budget) -> CodeReport {
        if method == Method::Exhaustive {
            return audit(&self.code, requirement, method, budget);
        }
        self.report(requirement, Vec::new(), budget)
    }

    /// The audit for the scheme's own requirement, or `None` as soon as a level fails.
    pub(crate) fn audit_unless_flawed(&self, budget: &Budget) -> Option<CodeReport> {
        let decide = |level| {
            Some((level, self.decide(level, true, budget)))
                .filter(|(_, verdict)| verdict.holds() != Some(false))
        };
        let decided = self
            .requirement
            .essential_levels(self.code.sources())
            .into_iter()
            .map(decide)
            .collect::<Option<_>>()?;
        Some(self.report(&self.requirement, decided, budget))
    }

    /// Decides the levels that are not `decided` yet.
    fn report(
        &self,
        requirement: &Requirement,
        mut decided: Vec<(BlockLevel, CodeVerdict)>,
        budget: &Budget,
    ) -> CodeReport {
        let k = self.code.sources();
        let mut verdict = |level: BlockLevel, required: bool| {
            let settles = |(other, verdict): &&(BlockLevel, CodeVerdict)| match verdict {
                Verdict::Holds(CodeProof::Probabilistic { .. })
                | Verdict::Fails(_)
                | Verdict::Undecided(_) => *other == level,
                Verdict::Holds(_) => {
                    other.implies(level) && !self.certificate.proves(k).implies(level)
                }
            };
            let known = decided
                .iter()
                .find(settles)
                .map(|(_, verdict)| verdict.clone());
            let verdict = known.unwrap_or_else(|| self.decide(level, required, budget));
            decided.push((level, verdict.clone()));
            verdict
        };
        let block: Vec<CodeVerdict> = requirement
            .block
            .iter()
            .map(|&level| verdict(level, true))
            .collect();
        let weak = verdict(BlockLevel::weak(k), requirement.weak);
        CodeReport::new(
            k,
            requirement,
            [Verdict::Holds(CodeProof::Certificate), weak]
                .into_iter()
                .chain(block),
        )
    }

    fn decide(&self, level: BlockLevel, required: bool, budget: &Budget) -> CodeVerdict {
        let (field, k, n) = (self.code.field(), self.code.sources(), self.code.relays());
        if self.certificate.proves(k).implies(level) {
            return Verdict::Holds(CodeProof::Certificate);
        }
        let effort = if level.is_possible(k) {
            effort(k, n, level)
        } else {
            0.0
        };
        if effort > SPARE_EFFORT {
            let report = check(&self.network, &Requirement::mds().with_block(level), budget);
            if let Some(flaw) = report
                .bottleneck()
                .and_then(|bottleneck| plain_leak(&self.code, bottleneck.relays.clone()))
            {
                return Verdict::Fails(flaw);
            }
            let bound = failure_bound(field, k, n, level)
                .filter(|_| effort > EXHAUSTIVE_EFFORT && report.holds() == Some(true));
            match bound.filter(|_| self.certificate.draw.is_some()) {
                Some(bound) => return Verdict::Holds(CodeProof::Probabilistic { bound }),
                None if !required => return Verdict::Undecided(0.0),
                None => {}
            }
        }
        Prover::new(&self.code, budget).level(level)
    }
}

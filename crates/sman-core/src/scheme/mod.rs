//! A code, its network, and the certificate that ties them together.

mod file;
pub(crate) mod symbols;

use crate::{
    BlockLevel, Budget, Code, CodeProof, CodeReport, CodeVerdict, Method, Network, Requirement,
    Verdict,
    audit::{Prover, SPARE_EFFORT, audit, effort, plain_leak},
    check,
    design::{
        certificate::Certificate,
        recipe::{EXHAUSTIVE_EFFORT, failure_bound},
    },
};
pub use file::SchemeError;
pub(crate) use file::{FORMAT, VERSION};
pub use symbols::{DecodedSymbols, SymbolError};

/// A Reed-Solomon code on a network: all that sources, relays and the sink must agree on. It is public.
///
/// A value of this type has passed its certificate's checks, so it is MDS and uses only links of
/// its network. [`design`](crate::design) makes one, and [`Scheme::from_json`] reads one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scheme {
    network: Network,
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
        Self { network, code, certificate, requirement }
    }

    /// The network, with its names.
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// The encoding matrix and its field.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// What the scheme says that it was designed for. [`audit`](Self::audit) checks that claim.
    pub fn requirement(&self) -> &Requirement {
        &self.requirement
    }

    /// Where each relay evaluates the code's polynomials.
    pub(crate) fn points(&self) -> &[u64] {
        &self.certificate.points
    }

    /// As [`audit`](crate::audit), but the certificate may serve as the proof. A level with too many
    /// cases to check gets a probability, if the code is a uniform draw from a large enough field.
    pub fn audit(&self, requirement: &Requirement, method: Method, budget: &Budget) -> CodeReport {
        if method == Method::Exhaustive {
            return audit(&self.code, requirement, method, budget);
        }
        let k = self.code.sources();
        let weak = (BlockLevel::weak(k), requirement.weak);
        let levels = [weak].into_iter().chain(requirement.block.iter().map(|&level| (level, true)));
        let mut decided: Vec<(BlockLevel, CodeVerdict)> = Vec::new();
        for (level, required) in levels {
            let known = decided
                .iter()
                .find(|(other, verdict)| *other == level && verdict.holds().is_some());
            let verdict = known.map_or_else(
                || self.decide(level, required, budget),
                |(_, verdict)| verdict.clone(),
            );
            decided.push((level, verdict));
        }
        let verdicts = decided.into_iter().map(|(_, verdict)| verdict);
        CodeReport::new(
            k,
            requirement,
            [Verdict::Holds(CodeProof::Certificate)].into_iter().chain(verdicts),
        )
    }

    fn decide(&self, level: BlockLevel, required: bool, budget: &Budget) -> CodeVerdict {
        let (field, k, n) = (self.code.field(), self.code.sources(), self.code.relays());
        if self.certificate.proves(k).implies(level) {
            return Verdict::Holds(CodeProof::Certificate);
        }
        let effort = if level.is_possible(k) { effort(k, n, level) } else { 0.0 };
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
            match bound.filter(|_| self.certificate.is_uniform(field, &self.network)) {
                Some(bound) => return Verdict::Holds(CodeProof::Probabilistic { bound }),
                None if !required => return Verdict::Undecided(0.0),
                None => {}
            }
        }
        Prover::new(&self.code, budget).level(level)
    }
}

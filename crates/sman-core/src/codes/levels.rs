//! Which of the paper's levels a scheme has: by its certificate, by its minors, or probably.
//!
//! A certificate costs nothing, so it goes first. A probability is given only where the minors
//! are too many to check, and never stands in for a proof of another level.

use std::time::Duration;

use super::{
    audit::{
        CodeProof, CodeReport, CodeVerdict, Method, Prover, SPARE_EFFORT, audit, effort, plain_leak,
    },
    odds::{EXHAUSTIVE_EFFORT, default_fields, failure_bound},
    scheme::Scheme,
};
use crate::{
    analysis::check::check,
    base::budget::Budget,
    model::{
        requirement::{BlockLevel, Requirement},
        verdict::Verdict,
    },
};

/// How long to look for a flaw among minors that are known to be too many to finish.
const BRIEF_SEARCH: Duration = Duration::from_secs(2);

/// Whether a level is worth a long search.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Need {
    Required,
    /// It is only reported, and may stay undecided.
    Optional,
}

/// The levels decided so far, which spare the search for those that they imply.
#[derive(Default)]
struct Decided(Vec<(BlockLevel, CodeVerdict)>);

impl Decided {
    fn record(&mut self, level: BlockLevel, verdict: CodeVerdict) {
        self.0.push((level, verdict));
    }

    /// The verdict on this very level, or the proof of one that implies it.
    fn recall(&self, level: BlockLevel) -> Option<CodeVerdict> {
        for (other, verdict) in &self.0 {
            let is_proved = match verdict.proof() {
                None | Some(CodeProof::Probabilistic { .. }) => false,
                Some(_) => true,
            };
            if *other == level || (is_proved && other.implies(level)) {
                return Some(verdict.clone());
            }
        }
        None
    }
}

impl Scheme {
    /// As [`audit`], but the certificate may serve as the proof. A level with too
    /// many cases to check gets a probability, if the code is a uniform draw from a large field.
    ///
    /// A scheme that is not [MDS](Self::is_mds) is audited as a plain matrix of its stripes.
    ///
    /// ```
    /// use sman_core::{Budget, CodeProof, DesignOptions, Method, Requirement, design};
    ///
    /// let budget = Budget::unlimited();
    /// let (scheme, _) = design(&"1111 / 1111".parse()?, &DesignOptions::default(), &budget)?;
    /// let weak = |method| scheme.audit(&Requirement::weak(), method, &budget).weak;
    /// assert_eq!(weak(Method::Shortest).proof(), Some(&CodeProof::Certificate));
    /// // Each of the 4 links, against each of the 2 sources.
    /// assert_eq!(weak(Method::Exhaustive).proof(), Some(&CodeProof::Exhaustive { minors: 8 }));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn audit(&self, requirement: &Requirement, method: Method, budget: &Budget) -> CodeReport {
        if method == Method::Exhaustive || !self.is_mds() {
            return audit(self.code(), requirement, method, budget);
        }
        self.report(requirement, Decided::default(), budget)
    }

    /// Whether the scheme records a draw that earns no probability, since its field could have
    /// been chosen afterwards so that the draw leaks. That is so in files of version 1, unless the
    /// field is one that a design chooses by itself.
    pub fn has_loose_draw(&self) -> bool {
        let is_unbound = self.certificate().draw.is_some_and(|draw| !draw.is_bound);
        is_unbound && !default_fields().contains(self.code().field())
    }

    /// The audit for the scheme's own requirement, or `None` as soon as a level fails.
    pub(super) fn audit_unless_flawed(&self, budget: &Budget) -> Option<CodeReport> {
        let mut decided = Decided::default();
        for level in self.requirement().essential_levels(self.code().sources()) {
            let verdict = self.decide(level, Need::Required, budget);
            if verdict.holds() == Some(false) {
                return None;
            }
            decided.record(level, verdict);
        }
        Some(self.report(self.requirement(), decided, budget))
    }

    /// Decides the levels that are not `decided` yet.
    fn report(
        &self,
        requirement: &Requirement,
        mut decided: Decided,
        budget: &Budget,
    ) -> CodeReport {
        let k = self.code().sources();
        let mut block = Vec::new();
        for &level in &requirement.block {
            block.push(self.settle(level, Need::Required, &mut decided, budget));
        }
        // Weak security goes last, since a block level may imply it.
        let need = if requirement.weak {
            Need::Required
        } else {
            Need::Optional
        };
        let weak = self.settle(BlockLevel::weak(k), need, &mut decided, budget);
        let mut verdicts = vec![Verdict::Holds(CodeProof::Certificate), weak];
        verdicts.extend(block);
        CodeReport::new(k, requirement, verdicts)
    }

    /// As [`Self::decide`], unless the levels `decided` already give the verdict.
    fn settle(
        &self,
        level: BlockLevel,
        need: Need,
        decided: &mut Decided,
        budget: &Budget,
    ) -> CodeVerdict {
        let verdict = match decided.recall(level) {
            Some(verdict) if !self.certifies(level) => verdict,
            _ => self.decide(level, need, budget),
        };
        decided.record(level, verdict.clone());
        verdict
    }

    fn certifies(&self, level: BlockLevel) -> bool {
        self.certificate().proves().implies(level)
    }

    /// Tries the certificate, a short search, the network's own limits and a probability, and only
    /// then a long search.
    fn decide(&self, level: BlockLevel, need: Need, budget: &Budget) -> CodeVerdict {
        let code = self.code();
        let (k, n) = (code.sources(), code.relays());
        if self.certifies(level) {
            return Verdict::Holds(CodeProof::Certificate);
        }
        if !level.is_possible(k) || effort(k, n, level) <= SPARE_EFFORT {
            return Prover::new(code, budget).level(level);
        }
        let requirement = Requirement::mds().with_block(level);
        let allowed = check(self.network(), &requirement, budget);
        if let Some(bottleneck) = allowed.bottleneck()
            && let Some(flaw) = plain_leak(code, bottleneck.relays.clone())
        {
            return Verdict::Fails(flaw);
        }
        let is_allowed = allowed.holds() == Some(true);
        let bound = self.probability(level).filter(|_| is_allowed);
        if let Some(bound) = bound
            && !self.has_loose_draw()
        {
            return Verdict::Holds(CodeProof::Probabilistic { bound });
        }
        if need == Need::Optional {
            return Verdict::Undecided(0.0);
        }
        if bound.is_some() {
            // The draw is loose and the minors are too many, so only a flaw could decide it.
            return Prover::new(code, &budget.capped(BRIEF_SEARCH)).level(level);
        }
        Prover::new(code, budget).level(level)
    }

    /// The chance that the recorded draw lacks a level of its network that is too costly to check.
    fn probability(&self, level: BlockLevel) -> Option<f64> {
        let code = self.code();
        let is_costly = effort(code.sources(), code.relays(), level) > EXHAUSTIVE_EFFORT;
        if !is_costly || self.certificate().draw.is_none() {
            return None;
        }
        failure_bound(code.field(), code.sources(), code.relays(), level)
    }
}

//! Refuting what a scheme's file claims, without a search of its code.
//!
//! Anyone can edit a claim, and a relay cannot wait for an audit each time it sends. But a claim
//! that the links or the certificate rule out is false of every such code, and that is often quick
//! to see.

use crate::{
    analysis::{check::check, crowds::Crowds},
    base::budget::Budget,
    codes::{scheme::Scheme, taps::resistance::Target},
    model::witness::Bottleneck,
};

/// The part of the time for the claimed levels. The rest is for the claimed taps.
const TIME_FOR_LEVELS: f64 = 0.5;

/// What a scheme claims and cannot have.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FalseClaim {
    /// Its network does not allow the security that it claims.
    #[error("the scheme claims secrecy that its network rules out; design the scheme again")]
    Secrecy(Bottleneck),
    /// Its certificate proves fewer losses.
    #[error(
        "the scheme claims to survive {claimed} lost relays, and its certificate proves {proved}; \
         design the scheme again"
    )]
    #[non_exhaustive]
    Survival {
        /// The losses claimed.
        claimed: usize,
        /// The losses proved.
        proved: usize,
    },
}

impl Scheme {
    /// Refuses a claim that the network or the certificate rules out. Passing proves nothing about
    /// the code: [`resisted_taps`](Self::resisted_taps) does.
    ///
    /// Here a file is edited to claim weak security, though its first relay hears only one source:
    ///
    /// ```
    /// use sman_core::{Budget, DesignOptions, FalseClaim, Requirement, Scheme, design};
    ///
    /// let (options, budget) = (DesignOptions::new(Requirement::mds()), Budget::unlimited());
    /// let (honest, _) = design(&"111 / 011".parse()?, &options, &budget)?;
    /// assert!(honest.check_claim(&budget).is_ok());
    ///
    /// let edited = honest.to_json().replace("\"weak\": false", "\"weak\": true");
    /// let refusal = Scheme::from_json(edited.as_bytes())?.check_claim(&budget);
    /// assert!(matches!(refusal, Err(FalseClaim::Secrecy(witness)) if witness.relays == [0]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If that is shown within the budget. For weak security it takes polynomial time.
    pub fn check_claim(&self, budget: &Budget) -> Result<(), FalseClaim> {
        let claimed = self.guarantee().map_or(0, |guarantee| guarantee.survive);
        if claimed > self.survives() {
            return Err(FalseClaim::Survival {
                claimed,
                proved: self.survives(),
            });
        }
        let against_levels = self.bottleneck_against_levels(&budget.share(TIME_FOR_LEVELS));
        match against_levels.or_else(|| self.bottleneck_against_taps(budget)) {
            Some(bottleneck) => Err(FalseClaim::Secrecy(bottleneck)),
            None => Ok(()),
        }
    }

    /// Relays that rule out a claimed level which the certificate does not prove.
    fn bottleneck_against_levels(&self, budget: &Budget) -> Option<Bottleneck> {
        let (network, requirement) = (self.network(), self.requirement());
        let certified = self.certificate().proves();
        let levels = requirement.essential_levels(network.sources());
        if !self.is_mds() || levels.iter().all(|&level| certified.implies(level)) {
            return None;
        }
        check(network, requirement, budget).bottleneck().cloned()
    }

    /// No more relays than the claimed taps, and as many as their sources have stripes.
    fn bottleneck_against_taps(&self, budget: &Budget) -> Option<Bottleneck> {
        let (network, layout) = (self.network(), self.layout());
        let taps = self.claimed_taps();
        if Target::of_scheme(self).without_search(taps).taps == taps {
            return None;
        }
        let Ok(Some(crowd)) = Crowds::of(network, layout).any(taps, budget) else {
            return None;
        };
        let stripes = crowd.iter().map(|&source| layout.stripes()[source]).sum();
        let own = network.relays_hearing_only(&crowd);
        let used = own.ones().filter(|&relay| layout.is_used(relay));
        Some(Bottleneck::of(network, used.take(stripes).collect()))
    }
}

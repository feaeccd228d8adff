//! What a design is asked for, and why it may fail.

use gf::Field;

use crate::model::{requirement::Requirement, witness::Bottleneck};

/// What to design for. The default is weak security, in the smallest field that can certify it.
///
/// ```
/// use sman_core::{Budget, DesignOptions, Field, design};
///
/// let (network, budget) = ("111 / 111".parse()?, Budget::unlimited());
/// let options = DesignOptions::default().with_field(Field::prime(257)?).with_seed(7);
/// let (scheme, _) = design(&network, &options, &budget)?;
/// assert_eq!(scheme.code().field().order(), 257);
/// assert_eq!(design(&network, &options, &budget)?.0, scheme);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DesignOptions {
    /// What the code must offer, unless it is designed from a plan.
    pub requirement: Requirement,
    /// The field, if it is not to be chosen.
    pub field: Option<Field>,
    /// Picks among the codes that would do. It is public, and the same seed gives the same code.
    pub seed: u64,
    /// For a plan: whether the most taps that can be proved will do, if that is at least one.
    pub fewer_taps: bool,
}

impl DesignOptions {
    /// The defaults for a requirement.
    pub fn new(requirement: Requirement) -> Self {
        Self {
            requirement,
            ..Self::default()
        }
    }

    /// Fixes the field.
    #[must_use]
    pub fn with_field(self, field: Field) -> Self {
        Self {
            field: Some(field),
            ..self
        }
    }

    /// Sets [`fewer_taps`](Self::fewer_taps).
    #[must_use]
    pub fn with_fewer_taps(self, fewer_taps: bool) -> Self {
        Self { fewer_taps, ..self }
    }

    /// Sets the seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }
}

/// Why no code was built.
///
/// A field that is too small is answered with one that is known to work:
///
/// ```
/// use sman_core::{Budget, DesignError, DesignOptions, Field, design};
///
/// let (network, budget) = ("111111 / 111111 / 111111".parse()?, Budget::unlimited());
/// let over = |field| design(&network, &DesignOptions::default().with_field(field), &budget);
/// let Err(DesignError::Field { enough, .. }) = over(Field::prime(5)?) else { panic!() };
/// assert!(over(enough).is_ok());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DesignError {
    /// No code on this network meets the requirement.
    #[error("the network does not meet the requirement; repair it first")]
    Network(Bottleneck),
    /// No draw in the given field met the requirement, or could be shown to.
    #[error(
        "no code was found and proved over {given:#}, which is too small for this way of \
         drawing one; {enough:#} would do"
    )]
    Field {
        /// The field asked for.
        given: Field,
        /// A field in which a design has succeeded.
        enough: Field,
    },
    /// The given field has no certificate at this size, and there are too many minors to check.
    #[error(
        "no code can be proved over {given:#}: it has no subfield for a certificate, and is too \
         small for a probability to stand in for this many minors; {enough:#} would do"
    )]
    Unprovable {
        /// The field asked for.
        given: Field,
        /// A field in which a design has succeeded.
        enough: Field,
    },
    /// The levels have too many cases to check, or to bound by a useful probability.
    #[error(
        "these levels have too many cases to check, or to bound by a probability even in \
         GF(2^64); ask for lower strengths or fewer levels, or for MDS in place of weak security"
    )]
    OutOfReach,
    /// The budget was spent before the taps of a plan were proved.
    #[error("time ran out before a code was proved to resist {asked} taps; {proved} can be proved")]
    #[non_exhaustive]
    TapsUnproved {
        /// The taps of the plan.
        asked: usize,
        /// The most that some draw was proved to resist.
        proved: usize,
    },
    /// The plan does not fit the network.
    #[error("the plan is for another network; make a plan for this one")]
    OtherNetwork,
    /// The budget was spent.
    #[error("time ran out before a code was proved")]
    OutOfTime,
}

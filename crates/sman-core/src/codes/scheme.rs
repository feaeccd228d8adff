//! A code, its network, and the certificate that ties them together.
//!
//! What the certificate proves is fact. What the scheme was designed for is only a [`Claim`], which
//! anyone can edit, and which `levels` and `guarantee` check.

use super::certificate::Certificate;
use crate::model::{
    code::Code,
    demand::Guarantee,
    layout::Layout,
    network::Network,
    requirement::{BlockLevel, Requirement},
};

/// A Reed-Solomon code or subcode on a network: all that sources, relays and the sink must agree
/// on. It is public.
///
/// A value of this type has passed its certificate's checks, so it uses only links of its network
/// and [`survives`](Self::survives) as many losses as it says. [`design`](crate::design) and
/// [`design_plan`](crate::design_plan) make one, and [`Scheme::from_json`] reads one.
///
/// ```
/// use sman_core::{Budget, DesignOptions, design};
///
/// let network = "111100 / 011110 / 100111 / 110011".parse()?;
/// let (scheme, _) = design(&network, &DesignOptions::default(), &Budget::unlimited())?;
/// assert!(scheme.is_mds());
/// assert_eq!((scheme.survives(), scheme.claimed_taps()), (2, 3));
/// // A relay that does not hear a source has a zero for it.
/// assert_eq!(scheme.code().matrix()[[0, 5]], 0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scheme {
    network: Network,
    layout: Layout,
    code: Code,
    certificate: Certificate,
    claim: Claim,
}

/// What a scheme says that it was designed for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Claim {
    pub requirement: Requirement,
    pub guarantee: Option<Guarantee>,
}

impl Scheme {
    /// `code` must be what `certificate` builds on `network` under `layout`.
    pub(crate) fn new(
        network: Network,
        layout: Layout,
        code: Code,
        certificate: Certificate,
        claim: Claim,
    ) -> Self {
        Self {
            network,
            layout,
            code,
            certificate,
            claim,
        }
    }

    /// The same code, claiming `guarantee`. An MDS code also says so in the paper's terms.
    pub(super) fn claiming(self, guarantee: Guarantee) -> Self {
        let level = BlockLevel {
            strength: guarantee.taps,
            level: 1,
        };
        let requirement = if !self.is_mds() || level.is_vacuous() {
            Requirement::mds()
        } else if level == BlockLevel::weak(self.network.sources()) {
            Requirement::weak()
        } else {
            Requirement::mds().with_block(level)
        };
        Self {
            claim: Claim {
                requirement,
                guarantee: Some(guarantee),
            },
            ..self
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

    /// The encoding matrix, with a row for each stripe, and its field.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// E: the sources can be recovered without any this many relays.
    pub fn survives(&self) -> usize {
        self.points().len() - self.dimension()
    }

    /// Whether this is the paper's case: one stripe each, and any k of all the relays suffice.
    pub fn is_mds(&self) -> bool {
        self.layout.is_plain() && self.dimension() == self.layout.rows()
    }

    /// What the scheme says that it was designed for, in the paper's terms, which apply if it
    /// [is MDS](Self::is_mds). [`audit`](Self::audit) checks that claim.
    pub fn requirement(&self) -> &Requirement {
        &self.claim.requirement
    }

    /// The losses and taps that the scheme says it was designed for, if it was designed from a
    /// plan. [`audit_guarantee`](Self::audit_guarantee) checks that claim.
    pub fn guarantee(&self) -> Option<Guarantee> {
        self.claim.guarantee
    }

    /// The most taps that the scheme says it resists, in either terms. This is no proof.
    pub fn claimed_taps(&self) -> usize {
        let levels = self.requirement().essential_levels(self.network.sources());
        let by_levels = levels.last().map_or(0, |level| level.strength);
        let by_guarantee = self.guarantee().map_or(0, |guarantee| guarantee.taps);
        by_levels.max(by_guarantee)
    }

    /// The used relays' symbols are the values of a polynomial of degree below this.
    pub(crate) fn dimension(&self) -> usize {
        self.certificate.dimension
    }

    pub(crate) fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// Where each used relay, in order, evaluates the code's polynomials.
    pub(crate) fn points(&self) -> &[u64] {
        &self.certificate.points
    }
}

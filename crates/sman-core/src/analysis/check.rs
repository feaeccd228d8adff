//! Whether a network can carry one of the paper's codes.
//!
//! MDS and weak security are decided by matchings or by flows, and block levels by a search. Each
//! of the later properties includes MDS, so a witness against MDS answers them all.

use super::{
    blocks, flows,
    matchings::{self, Bottlenecks},
    survival::Survival,
};
use crate::{
    base::budget::Budget,
    model::{
        layout::Layout,
        network::Network,
        requirement::{BlockLevel, Requirement},
        verdict::{Verdict, all_hold},
        witness::{Bottleneck, NetworkProof, NetworkVerdict},
    },
};

/// Decides the MDS and weak security conditions, in polynomial time, and each block level of the
/// requirement, within the budget.
///
/// The conditions are Theorems 1 and 3 of Dau, Song and Yuen, *Weakly Secure MDS Codes for Simple
/// Multiple Access Networks*. The k matchings take O(k^2 n links) time at worst, and about
/// O(k n^2 / 64) in practice. A block level l:b takes time exponential in b.
///
/// ```
/// use sman_core::{Budget, Requirement, check};
///
/// let network = "111000 / 100110 / 010101 / 001011".parse()?;
/// let report = check(&network, &Requirement::weak(), &Budget::unlimited());
/// assert_eq!(report.mds.holds(), Some(true));
/// let witness = report.weak.witness().expect("the paper's example is not weakly secure");
/// assert_eq!((witness.relays.len(), witness.sources.len()), (3, 3));
/// # Ok::<(), sman_core::NetworkError>(())
/// ```
pub fn check(network: &Network, requirement: &Requirement, budget: &Budget) -> NetworkReport {
    if network.sources() > network.relays() {
        return too_few_relays(network, requirement, budget);
    }
    let Bottlenecks { mds, weak } = matchings::bottlenecks(network);
    let verdict = |found: Option<Bottleneck>| {
        found.map_or(Verdict::Holds(NetworkProof::Matchings), Verdict::Fails)
    };
    report(network, verdict(mds), verdict(weak), requirement, budget)
}

/// As [`check`], by the k(k - 1) maximum flows of the paper's Proposition 1, and k more for MDS: a
/// second opinion that shares no search with the first. It is far slower, so it too stops when the
/// budget is spent. Block levels are searched for as in [`check`].
///
/// ```
/// use sman_core::{Budget, NetworkProof, Requirement, check_by_flows};
///
/// let network = "1110 / 0111 / 1011".parse()?;
/// let report = check_by_flows(&network, &Requirement::weak(), &Budget::unlimited());
/// assert_eq!(report.weak.proof(), Some(&NetworkProof::Flows));
/// # Ok::<(), sman_core::NetworkError>(())
/// ```
pub fn check_by_flows(
    network: &Network,
    requirement: &Requirement,
    budget: &Budget,
) -> NetworkReport {
    if network.sources() > network.relays() {
        return too_few_relays(network, requirement, budget);
    }
    let mds = flows::mds(network, budget);
    // With one source the weak condition is empty, and only MDS is left to ask for.
    let weak = if network.sources() == 1 {
        mds.clone()
    } else {
        flows::weak(network, budget)
    };
    report(network, mds, weak, requirement, budget)
}

/// Hall's witness: some sources outnumber the relays that hear them.
fn too_few_relays(network: &Network, requirement: &Requirement, budget: &Budget) -> NetworkReport {
    let layout = Layout::plain(network.sources(), network.relays());
    let shortage = Survival::of(network, &layout).shortage(0, budget);
    let shortage = shortage.expect("not every source can have a relay of its own");
    let verdict = Verdict::Fails(Bottleneck {
        relays: shortage.relays,
        sources: shortage.sources,
    });
    report(network, verdict.clone(), verdict, requirement, budget)
}

/// Adds the block levels to the verdicts on MDS and weak security.
fn report(
    network: &Network,
    mds: NetworkVerdict,
    weak: NetworkVerdict,
    requirement: &Requirement,
    budget: &Budget,
) -> NetworkReport {
    let weak_level = BlockLevel::weak(network.sources());
    let mut block = Vec::new();
    for &level in &requirement.block {
        let verdict = if mds.holds() != Some(true) {
            mds.clone()
        } else if weak.holds() == Some(true) && weak_level.implies(level) {
            weak.clone()
        } else if level.is_vacuous() {
            mds.clone()
        } else {
            // Each search gets an even share of the time that the earlier ones have left.
            let levels_left = requirement.block.len() - block.len();
            blocks::level::decide(network, level, &budget.share(1.0 / levels_left as f64))
        };
        block.push((level, verdict));
    }
    NetworkReport {
        mds,
        weak,
        block,
        weak_required: requirement.weak,
    }
}

/// What a network can carry. Each verdict includes the MDS condition.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NetworkReport {
    /// An MDS code.
    pub mds: NetworkVerdict,
    /// A weakly secure MDS code.
    pub weak: NetworkVerdict,
    /// An MDS code with each block level of the requirement.
    pub block: Vec<(BlockLevel, NetworkVerdict)>,
    weak_required: bool,
}

impl NetworkReport {
    /// Whether the whole requirement is met; `None` if that is undecided.
    pub fn holds(&self) -> Option<bool> {
        all_hold(self.required().map(Verdict::holds))
    }

    /// The witness for the first part of the requirement that fails.
    pub fn bottleneck(&self) -> Option<&Bottleneck> {
        self.required().find_map(Verdict::witness)
    }

    /// The verdicts that the requirement asks for. That on weak security is there either way.
    fn required(&self) -> impl Iterator<Item = &NetworkVerdict> {
        let weak = self.weak_required.then_some(&self.weak);
        let levels = self.block.iter().map(|(_, verdict)| verdict);
        [&self.mds].into_iter().chain(weak).chain(levels)
    }
}

//! Whether a network can carry a code.

use super::{flows, matchings};
use crate::{
    analysis::blocks,
    base::budget::Budget,
    model::{
        network::Network,
        requirement::{BlockLevel, Requirement},
        verdict::{Verdict, all_hold},
        witness::{Bottleneck, NetworkProof, NetworkVerdict},
    },
};

/// Decides the MDS and weak security conditions, in polynomial time, and each block level of the
/// requirement, within the budget.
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
    let (mds, weak) = matchings::bottlenecks(network);
    let verdicts = [mds, weak]
        .map(|found| found.map_or(Verdict::Holds(NetworkProof::Matchings), Verdict::Fails));
    report(network, verdicts, requirement, budget)
}

/// As [`check`], by the k(k - 1) maximum flows of the paper's Proposition 1: a second opinion that
/// shares no code with the first. It is far slower, so it too stops when the budget is spent.
pub fn check_by_flows(
    network: &Network,
    requirement: &Requirement,
    budget: &Budget,
) -> NetworkReport {
    let mds = flows::mds(network, budget);
    let weak = if network.sources() == 1 {
        mds.clone()
    } else {
        flows::weak(network, budget)
    };
    report(network, [mds, weak], requirement, budget)
}

fn report(
    network: &Network,
    [mds, weak]: [NetworkVerdict; 2],
    requirement: &Requirement,
    budget: &Budget,
) -> NetworkReport {
    let levels = &requirement.block;
    let decide = |(index, &level): (usize, &BlockLevel)| match &mds {
        Verdict::Holds(_)
            if level.level <= 1
                && level.is_possible(network.sources())
                && weak.holds() == Some(true) =>
        {
            (level, weak.clone())
        }
        Verdict::Holds(_) if !level.is_vacuous() => (
            level,
            blocks::decide(
                network,
                level,
                &budget.share(1.0 / (levels.len() - index) as f64),
            ),
        ),
        _ => (level, mds.clone()),
    };
    let block = levels.iter().enumerate().map(decide).collect();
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

    fn required(&self) -> impl Iterator<Item = &NetworkVerdict> {
        let weak = self.weak_required.then_some(&self.weak);
        [&self.mds]
            .into_iter()
            .chain(weak)
            .chain(self.block.iter().map(|(_, verdict)| verdict))
    }
}

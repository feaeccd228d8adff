//! Lower bounds on the links of any answer.

use super::{Problem, thin};
use crate::{
    analysis::{blocks, matchings::DeafMatching},
    base::budget::Budget,
    model::{network::Network, requirement::BlockLevel, verdict::Verdict, witness::Bottleneck},
};

/// The fewest links that each source and each relay can have.
pub(super) struct Least {
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
}

impl Least {
    pub(super) fn new(problem: &Problem) -> Self {
        let rows = thin::least_rows(problem)
            .into_iter()
            .map(|least| least.max(problem.least_row()))
            .collect();
        let column = |relay| {
            problem
                .floor
                .sources_of(relay)
                .len()
                .max(problem.least_column())
        };
        Self {
            rows,
            columns: (0..problem.floor.relays()).map(column).collect(),
        }
    }

    pub(super) fn total(&self) -> usize {
        self.rows
            .iter()
            .sum::<usize>()
            .max(self.columns.iter().sum())
    }
}

/// The floor's links, and one more for each of some disjoint forbidden blocks.
pub(super) fn disjoint_blocks(problem: &Problem, budget: &Budget) -> usize {
    let (mut filled, mut bound) = (problem.floor.clone(), problem.floor.links());
    // On an empty floor the rows give a better bound, and each block costs a check.
    for _ in 0..if bound == 0 { 0 } else { 4 * filled.sources() } {
        let found = forbidden_blocks(problem, &filled, 1, budget).filter(|_| !budget.is_spent());
        let Some(block) = found.and_then(|mut blocks| blocks.pop()) else {
            break;
        };
        block
            .into_iter()
            .for_each(|(source, relay)| filled.set_link(source, relay, true));
        bound += 1;
    }
    bound
}

/// Up to `most` zero blocks of `network`, as (source, relay), of which every answer has a link
/// each. Empty if the network meets the requirement, and `None` if time ran out.
pub(super) fn forbidden_blocks(
    problem: &Problem,
    network: &Network,
    most: usize,
    budget: &Budget,
) -> Option<Vec<Vec<(usize, usize)>>> {
    let mut matching = DeafMatching::new(network);
    let mut found: Vec<(Bottleneck, usize)> = Vec::new();
    let surplus = usize::from(problem.weak);
    for source in 0..network.sources() {
        let relays = match matching.turn_to(network, source) {
            Ok(()) if problem.weak => matching.tight_relays(network),
            outcome => outcome.err(),
        };
        let bottleneck =
            relays.map(|relays| (Bottleneck::shrunk(network, relays, surplus), surplus));
        found.extend(bottleneck.filter(|new| !found.contains(new)));
        if found.len() == most {
            break;
        }
    }
    for &level @ BlockLevel { level: surplus, .. } in if found.is_empty() {
        &problem.levels[..]
    } else {
        &[]
    } {
        match blocks::decide(network, level, budget) {
            Verdict::Holds(_) => {}
            Verdict::Fails(bottleneck) => found.push((bottleneck, surplus)),
            Verdict::Undecided(_) => return None,
        }
    }
    let block = |(bottleneck, surplus): (Bottleneck, usize)| {
        let Bottleneck { relays, sources } = bottleneck;
        let unheard =
            (0..network.sources()).filter(|source| sources.binary_search(source).is_err());
        let enough = unheard.take(network.sources() + 1 - surplus - relays.len());
        enough
            .flat_map(|source| relays.iter().map(move |&relay| (source, relay)))
            .collect()
    };
    Some(found.into_iter().map(block).collect())
}

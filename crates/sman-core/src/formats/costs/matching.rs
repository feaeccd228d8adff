//! Which of a network's sources or relays each row or column of a file stands for.

use itertools::Itertools;

use super::error::{CostError, Side};
use crate::{
    formats::read::links::measures::Measures,
    model::network::{Names, Network},
};

/// The sources, or the relays, of one file.
struct Members<'a> {
    /// Empty if they go by number.
    names: &'a [String],
    count: usize,
}

/// For each of the file's sources or relays, its index in the network, or `None` if it has none.
pub(super) fn match_members(
    side: Side,
    network: &Network,
    measures: &Measures,
) -> Result<Vec<Option<usize>>, CostError> {
    let file = Members::of(side, &measures.names, measures.shape);
    let network = Members::of(side, network.names(), (network.sources(), network.relays()));
    if file.names.is_empty() && file.count != network.count {
        return Err(CostError::Count {
            side,
            found: file.count,
            expected: network.count,
        });
    }
    if file.names.is_empty() || file.names == network.names {
        return Ok((0..file.count).map(Some).collect());
    }
    let mut is_taken = vec![false; network.count];
    let mut indices = Vec::new();
    for name in file.names {
        let shared = || CostError::SharedName {
            side,
            name: name.clone(),
        };
        let index = network
            .called(name)
            .into_iter()
            .at_most_one()
            .map_err(|_| shared())?;
        if let Some(index) = index {
            if is_taken[index] {
                return Err(shared());
            }
            is_taken[index] = true;
        }
        indices.push(index);
    }
    Ok(indices)
}

impl<'a> Members<'a> {
    fn of(side: Side, names: &'a Names, (sources, relays): (usize, usize)) -> Self {
        match side {
            Side::Source => Self {
                names: &names.sources,
                count: sources,
            },
            Side::Relay => Self {
                names: &names.relays,
                count: relays,
            },
        }
    }

    /// The members with this name. The looser comparisons are slower, and are seldom reached.
    fn called(&self, name: &str) -> Vec<usize> {
        if self.names.is_empty() {
            let number = name.parse::<usize>().ok();
            let in_range = number.filter(|number| (1..=self.count).contains(number));
            return Vec::from_iter(in_range.map(|number| number - 1));
        }
        let exactly = |name: &str| {
            self.names
                .iter()
                .positions(|other| other == name)
                .collect_vec()
        };
        let mut found = exactly(name);
        if found.is_empty() && name.parse::<u64>().is_ok() {
            // A node that a survey numbers 28 is called n28.
            found = exactly(&format!("n{name}"));
        }
        if found.is_empty() {
            found.extend(
                self.names
                    .iter()
                    .positions(|other| Names::are_same(other, name)),
            );
        }
        found
    }
}

//! Which of a network's sources or relays each row or column of a file stands for.
//!
//! A cost on the wrong link would give a wrong answer that looks right. So names are matched
//! wherever the file has them, and a name that fits twice is an error.

use itertools::Itertools;

use super::error::CostError;
use crate::{
    formats::read::{links::measures::Measures, side::Side},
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
        match network.called(name)[..] {
            [] => indices.push(None),
            [index] if !is_taken[index] => {
                is_taken[index] = true;
                indices.push(Some(index));
            }
            _ => {
                let name = name.clone();
                return Err(CostError::SharedName { side, name });
            }
        }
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
        let mut found = self.fitting(|other| other == name);
        if found.is_empty() && name.parse::<u64>().is_ok() {
            // A node that a survey numbers 28 is called n28.
            let prefixed = format!("n{name}");
            found = self.fitting(|other| other == prefixed);
        }
        if found.is_empty() {
            found = self.fitting(|other| Names::are_same(other, name));
        }
        found
    }

    fn fitting(&self, fits: impl Fn(&str) -> bool) -> Vec<usize> {
        self.names.iter().positions(|name| fits(name)).collect()
    }
}

//! A network with the costs of its links.

use std::path::Path;

use sman_core::{Costs, Network};

use super::load;
use crate::{
    failure::Outcome,
    options::{networks::CostChoice, reading::Reading, require::Require},
};

pub struct Site {
    pub network: Network,
    pub costs: Option<Costs>,
    /// What the costs stand for, if they were derived from measures.
    pub cost_meaning: Option<String>,
}

impl Site {
    pub fn load(
        path: &Path,
        reading: &Reading,
        choice: &CostChoice,
        _: &Require,
        _: bool,
    ) -> Outcome<Self> {
        let network = load::network(path, reading)?;
        let costs = choice.costs.as_ref().map(|path| {
            let mut costs = Costs::default();
            for (i, line) in std::fs::read_to_string(path)
                .unwrap()
                .lines()
                .skip(1)
                .enumerate()
            {
                for (j, cell) in line.split(',').skip(1).enumerate() {
                    if let Ok(cost) = cell.parse() {
                        costs.set(i, j, cost).unwrap();
                    }
                }
            }
            costs
        });
        Ok(Self {
            network,
            costs,
            cost_meaning: None,
        })
    }
}

//! What a code must offer.

use std::str::FromStr;

use clap::{Args, ValueEnum};
use sman_core::{BlockLevel, Budget, Network, Requirement, best_levels};

use crate::failure::{Failure, Outcome};

#[derive(Args)]
pub struct Require {
    /// What the code must be [default: weak]
    #[arg(long, value_name = "WHAT")]
    require: Option<Base>,
    /// Also: L tapped links tell nothing about any B sources. Repeatable; "best" is the network's whole profile
    #[arg(long, value_name = "L:B")]
    block: Vec<Block>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Base {
    /// Any k relays recover all sources
    Mds,
    /// MDS, and no k-1 links give away a source
    Weak,
}

#[derive(Clone, Copy)]
enum Block {
    Level(BlockLevel),
    Best,
}

impl FromStr for Block {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.parse::<BlockLevel>() {
            _ if text == "best" => Ok(Self::Best),
            Ok(BlockLevel { strength: 0, .. }) => {
                Err("L is the number of tapped links, and must be at least 1".into())
            }
            level => level.map(Self::Level).map_err(|error| error.to_string()),
        }
    }
}

impl Require {
    /// The requirement, in which "best" means the profile of `network`.
    pub fn on(&self, network: &Network, budget: &Budget) -> Outcome<Requirement> {
        let mut requirement = if self.require == Some(Base::Mds) {
            Requirement::mds()
        } else {
            Requirement::weak()
        };
        for block in &self.block {
            match *block {
                Block::Level(level) => requirement.block.push(level),
                Block::Best => requirement
                    .block
                    .extend(best_levels(network, budget).ok_or_else(|| {
                        Failure::out_of_time("the network's profile is not yet known")
                    })?),
            }
        }
        Ok(requirement)
    }

    /// Whether `--require` was given.
    pub fn is_explicit(&self) -> bool {
        self.require.is_some()
    }

    /// The flags as they were given, for suggesting another command.
    pub fn flags(&self) -> String {
        let block = self.block.iter().map(|block| match block {
            Block::Level(level) => format!(" --block {level}"),
            Block::Best => " --block best".to_owned(),
        });
        (self.require == Some(Base::Mds))
            .then(|| " --require mds".to_owned())
            .into_iter()
            .chain(block)
            .collect()
    }
}

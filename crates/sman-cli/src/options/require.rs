//! What a code must offer: the paper's properties, or losses and taps.
//!
//! Many commands take these flags, and each must mean the same by them. So only this file turns
//! them into the library's terms.

use std::{collections::BTreeMap, fmt, str::FromStr};

use clap::{Args, ValueEnum};
use sman_core::{
    Amount, BlockLevel, Budget, Demand, FixedStripes, MAX_RELAYS, Network, Requirement, best_levels,
};

use super::members::source_named;
use crate::{
    failure::{Failure, Outcome},
    terminal::text::quoted,
};

#[derive(Args)]
pub struct Require {
    /// What the code must be [default: weak]
    #[arg(long, value_name = "WHAT", conflicts_with_all = ["survive", "taps", "stripes"])]
    require: Option<Base>,
    /// Also: L taps tell nothing about any B sources. Repeatable; "best" is the network's whole
    /// profile
    #[arg(long, value_name = "L:B", conflicts_with_all = ["survive", "taps", "stripes"])]
    block: Vec<Block>,
    /// In place of MDS: any E relays may be lost, or t lie and e be lost with 2t + e <= E. A
    /// number, or "best"
    #[arg(long, value_name = "E")]
    survive: Option<Amount>,
    /// In place of weak security: no L links to the sink give away a source. A number, or "best"
    #[arg(long, value_name = "L")]
    taps: Option<Amount>,
    #[command(flatten)]
    stripes: Stripes,
}

/// The two kinds of question.
pub enum Aim {
    Paper(Requirement),
    Demand(Demand),
}

impl Require {
    /// What is asked of `network`. Of losses and taps, one that is left out is the best.
    pub fn aim(&self, network: &Network, budget: &Budget) -> Outcome<Aim> {
        self.aim_with(Demand::default(), network, budget)
    }

    /// What a network is to be changed for. "best" block levels are those of `network`.
    pub fn shaping_aim(&self, network: &Network, budget: &Budget) -> Outcome<Aim> {
        self.aim_with(Demand::for_shaping(), network, budget)
    }

    fn aim_with(&self, defaults: Demand, network: &Network, budget: &Budget) -> Outcome<Aim> {
        match self.demand(defaults, network)? {
            Some(demand) => Ok(Aim::Demand(demand)),
            None => self.requirement(network, budget).map(Aim::Paper),
        }
    }

    /// Whether the question is about losses and taps, and not the paper's.
    pub fn is_demand(&self) -> bool {
        self.survive.is_some() || self.taps.is_some() || self.stripes.are_given()
    }

    /// `defaults` with the losses, taps and stripes that were given; `None` if none was.
    pub fn demand(&self, mut defaults: Demand, network: &Network) -> Outcome<Option<Demand>> {
        if !self.is_demand() {
            return Ok(None);
        }
        defaults.survive = self.survive.unwrap_or(defaults.survive);
        defaults.taps = self.taps.unwrap_or(defaults.taps);
        Ok(Some(defaults.with_stripes(self.stripes.fixed(network)?)))
    }

    /// The paper's requirement, in which "best" means the profile of `network`.
    fn requirement(&self, network: &Network, budget: &Budget) -> Outcome<Requirement> {
        let mut requirement = Requirement::mds();
        requirement.weak = self.weak().unwrap_or(true);
        requirement.block = self.levels(network, budget)?;
        Ok(requirement)
    }

    /// Whether `--require` asks for weak security, if it was given.
    pub fn weak(&self) -> Option<bool> {
        self.require.map(|base| base == Base::Weak)
    }

    /// The block levels, in which "best" means the profile of `network`.
    pub fn levels(&self, network: &Network, budget: &Budget) -> Outcome<Vec<BlockLevel>> {
        let unknown = || Failure::out_of_time("the network's profile is not yet known");
        let mut levels = Vec::new();
        for block in &self.block {
            match *block {
                Block::Level(level) => levels.push(level),
                Block::Best => levels.extend(best_levels(network, budget).ok_or_else(unknown)?),
            }
        }
        Ok(levels)
    }

    pub fn stripes(&self) -> &Stripes {
        &self.stripes
    }

    /// The flags of the paper's requirement, each after a space, for suggesting another command.
    pub fn paper_flags(&self) -> String {
        let mut flags = String::new();
        if self.require == Some(Base::Mds) {
            flags += " --require mds";
        }
        for block in &self.block {
            flags += &format!(" --block {block}");
        }
        flags
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Base {
    /// Any k relays recover all sources
    Mds,
    /// MDS, and no k-1 links give away a source
    Weak,
}

/// One `--block`.
#[derive(Clone, Copy)]
enum Block {
    Level(BlockLevel),
    Best,
}

impl FromStr for Block {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if text == "best" {
            return Ok(Self::Best);
        }
        let level = BlockLevel::from_str(text).map_err(|error| error.to_string())?;
        if level.strength == 0 {
            return Err("L is the number of tapped links, and must be at least 1".into());
        }
        Ok(Self::Level(level))
    }
}

impl fmt::Display for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Level(level) => level.fmt(f),
            Self::Best => f.write_str("best"),
        }
    }
}

#[derive(Args)]
pub struct Stripes {
    /// Cut every source's data, or one source's, into R stripes. Repeatable
    #[arg(long, value_name = "R|SOURCE=R")]
    stripes: Vec<StripeRule>,
}

impl Stripes {
    pub fn are_given(&self) -> bool {
        !self.stripes.is_empty()
    }

    /// A rule for one source overrules the rule for all, in whichever order they were given.
    pub fn fixed(&self, network: &Network) -> Outcome<FixedStripes> {
        // The key `None` is the rule for all, and sorts first.
        let mut counts: BTreeMap<Option<usize>, usize> = BTreeMap::new();
        for rule in &self.stripes {
            let source = match &rule.source {
                Some(name) => Some(source_named(network, name)?),
                None => None,
            };
            let earlier = counts.insert(source, rule.count);
            if earlier.is_some_and(|count| count != rule.count) {
                return Err(Failure::usage(format!(
                    "--stripes {rule} contradicts an earlier --stripes; give one of them"
                )));
            }
        }
        let mut fixed = FixedStripes::default();
        for (source, count) in counts {
            fixed = match source {
                None => FixedStripes::all(count),
                Some(source) => fixed.with(source, count),
            };
        }
        Ok(fixed)
    }

    /// The flags as they were given, each after a space.
    pub fn flags(&self) -> String {
        let flag = |rule: &StripeRule| format!(" --stripes {}", quoted(&rule.to_string()));
        self.stripes.iter().map(flag).collect()
    }
}

/// One `--stripes`. Its source stays text until the network has been read.
#[derive(Clone)]
struct StripeRule {
    source: Option<String>,
    count: usize,
}

impl FromStr for StripeRule {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (source, count) = match text.rsplit_once('=') {
            Some((source, count)) => (Some(source.to_owned()), count),
            None => (None, text),
        };
        match count.trim().parse() {
            Ok(count @ 1..=MAX_RELAYS) => Ok(Self { source, count }),
            _ => Err(format!(
                "write R or SOURCE=R with R from 1 to {MAX_RELAYS}, such as 2 or dam=3"
            )),
        }
    }
}

impl fmt::Display for StripeRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(source) = &self.source {
            write!(f, "{source}=")?;
        }
        write!(f, "{}", self.count)
    }
}

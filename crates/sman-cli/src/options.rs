//! Options that several commands share.

use std::{str::FromStr, time::Duration};

use clap::{
    Args, ValueEnum,
    builder::{PossibleValuesParser, TypedValueParser},
};
use sman_core::{
    BlockLevel, Budget, Field, InputFormat, Kernel, Network, ReadOptions, Requirement, best_levels,
};

use crate::{
    failure::{Failure, Outcome},
    progress,
};

#[derive(Args)]
#[command(next_help_heading = "Options for every command")]
pub struct Global {
    /// Print one JSON object, and nothing else, on standard output
    #[arg(long, global = true)]
    pub json: bool,
    /// Overwrite existing files (but never an input)
    #[arg(long, global = true)]
    pub force: bool,
    /// Stop searching after this long; 0 is no limit
    #[arg(long, global = true, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    time_limit: Duration,
    /// The number of threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(..=1024))]
    threads: Option<u16>,
    /// Picks among equally good designs; it never seeds a secret
    #[arg(long, global = true, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Force a vector kernel: avx512-gfni, avx2-gfni, avx2, neon or portable
    #[arg(
        long,
        global = true,
        env = "SMAN_KERNEL",
        hide_env_values = true,
        value_name = "NAME"
    )]
    kernel: Option<Kernel>,
}

impl Global {
    pub fn apply(&self) -> Outcome<()> {
        self.kernel
            .map(Kernel::force)
            .transpose()
            .map_err(Failure::usage)?;
        let pool = self.threads.map(|threads| {
            rayon::ThreadPoolBuilder::new()
                .num_threads(threads.into())
                .use_current_thread()
                .build_global()
        });
        pool.transpose().map_err(|error| {
            Failure::usage(format!(
                "cannot start the threads ({error}); pass a smaller --threads"
            ))
        })?;
        Ok(())
    }

    /// The time limit, counted from now.
    pub fn budget(&self) -> Budget {
        progress::watch(if self.time_limit.is_zero() {
            Budget::unlimited()
        } else {
            Budget::within(self.time_limit)
        })
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text
        .parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or("give a number of seconds, or 0 for no limit")
}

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

#[derive(Args)]
pub struct FieldChoice {
    /// The field: 256, 2^8, GF(2^8) or a prime
    #[arg(long, value_name = "F")]
    field: Option<Field>,
    /// The polynomial of a binary field, such as 0x11b [default: the Conway polynomial]
    #[arg(long, value_name = "POLY", value_parser = modulus)]
    modulus: Option<u128>,
}

impl FieldChoice {
    pub fn add_to(&self, mut options: ReadOptions) -> ReadOptions {
        (options.order, options.modulus) = (self.field.as_ref().map(Field::order), self.modulus);
        options
    }

    pub fn field(&self) -> Outcome<Option<Field>> {
        self.add_to(ReadOptions::default())
            .field()
            .map_err(Failure::usage)
    }
}

fn modulus(text: &str) -> Result<u128, &'static str> {
    let number = match text.get(..2) {
        Some("0x" | "0X") => u128::from_str_radix(&text[2..], 16),
        Some("0b") => u128::from_str_radix(&text[2..], 2),
        _ => text.parse(),
    };
    number.or(Err(
        "write the integer whose bit i is the coefficient of x^i, such as 0x11b or 283",
    ))
}

#[derive(Args)]
#[command(next_help_heading = "Options for ambiguous input")]
pub struct Reading {
    /// The input's format [default: detected]
    #[arg(long, value_name = "FORMAT", value_parser = input_format())]
    from: Option<InputFormat>,
    /// The first row names the relays
    #[arg(long, overrides_with = "no_header")]
    header: bool,
    /// The first row holds entries
    #[arg(long)]
    no_header: bool,
    /// The first column names the sources
    #[arg(long, overrides_with = "no_row_names")]
    row_names: bool,
    /// The first column holds entries
    #[arg(long)]
    no_row_names: bool,
    /// The rows are relays
    #[arg(long, overrides_with = "no_transpose")]
    transpose: bool,
    /// The rows are sources, whatever their names
    #[arg(long)]
    no_transpose: bool,
    /// The base of integers without a prefix: 2, 10 or 16
    #[arg(long, value_name = "BASE")]
    radix: Option<u32>,
}

impl Reading {
    pub fn options(&self) -> ReadOptions {
        let either = |yes: bool, no: bool| (yes || no).then_some(yes);
        let mut options = ReadOptions::default();
        (options.from, options.radix) = (self.from, self.radix);
        options.header = either(self.header, self.no_header);
        options.row_names = either(self.row_names, self.no_row_names);
        options.transpose = either(self.transpose, self.no_transpose);
        options
    }
}

fn input_format() -> impl TypedValueParser<Value = InputFormat> {
    use InputFormat::*;
    const FORMATS: [InputFormat; 8] = [
        Table,
        Brackets,
        Latex,
        MatrixMarket,
        Json,
        Edges,
        Pairs,
        Adjacency,
    ];
    let named = |name: String| {
        FORMATS
            .into_iter()
            .find(|format| format.name() == name)
            .expect("a listed name")
    };
    PossibleValuesParser::new(FORMATS.map(InputFormat::name)).map(named)
}

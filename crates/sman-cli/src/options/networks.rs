//! The arguments of the commands that start from a network.

use std::path::PathBuf;

use super::{
    field::FieldChoice,
    reading::Reading,
    require::{Require, Stripes},
};

#[derive(clap::Args)]
pub struct PlanArgs {
    /// The network: a table of sources by relays, a list of links, or a survey
    #[arg(value_name = "NET")]
    pub network: PathBuf,
    /// Also plot the taps against the lost relays
    #[arg(long, value_name = "OUT.svg")]
    pub svg: Option<PathBuf>,
    #[command(flatten)]
    pub stripes: Stripes,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(clap::Args)]
pub struct CheckArgs {
    /// The network: a row for each source, a column for each relay
    #[arg(value_name = "NET")]
    pub network: PathBuf,
    #[command(flatten)]
    pub require: Require,
    /// How to decide MDS and weak security
    #[arg(long, default_value = "matchings")]
    pub method: Method,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Method {
    /// One matching for each source
    #[value(alias = "fast")]
    Matchings,
    /// The flows of the paper's Proposition 1: slow, and a second opinion
    Paper,
}

#[derive(clap::Args)]
pub struct ProfileArgs {
    /// The network
    #[arg(value_name = "NET")]
    pub network: PathBuf,
    /// Also plot level against strength
    #[arg(long, value_name = "OUT.svg")]
    pub svg: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(clap::Args)]
pub struct ShapeArgs {
    /// The network
    #[arg(value_name = "NET")]
    pub network: PathBuf,
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub costs: CostChoice,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(clap::Args)]
#[group(id = "cost_choice")]
pub struct CostChoice {
    /// The cost of each link that can exist, as a table or a list. If this is the survey itself,
    /// a weaker link costs more
    #[arg(long, value_name = "FILE")]
    pub costs: Option<PathBuf>,
    /// The column, key or attribute of that file that holds the costs
    #[arg(long, value_name = "NAME", requires = "costs")]
    pub cost_column: Option<String>,
}

#[derive(clap::Args)]
pub struct GenerateArgs {
    /// The number of sources
    #[arg(long, value_name = "K")]
    pub sources: usize,
    /// The number of relays
    #[arg(long, value_name = "N")]
    pub relays: usize,
    #[command(flatten)]
    pub common: Common,
}

#[derive(clap::Args)]
pub struct Common {
    /// Where to write the network; .csv, .json and .tex pick the format [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub require: Require,
}

#[derive(clap::Args)]
pub struct DesignArgs {
    /// The network
    #[arg(value_name = "NET")]
    pub network: PathBuf,
    /// Where to write the scheme
    #[arg(short, long, value_name = "SCHEME")]
    pub output: PathBuf,
    #[command(flatten)]
    pub require: Require,
    #[command(flatten)]
    pub field: FieldChoice,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(clap::Args)]
pub struct DrawArgs {
    /// The network. If it fails the requirement, the witness is picked out
    #[arg(value_name = "NET")]
    pub network: PathBuf,
    /// Where to write the picture
    #[arg(short, long, value_name = "OUT.svg")]
    pub output: PathBuf,
    /// Pick out the links that `sman trim` would remove
    #[arg(long, group = "change")]
    pub trim: bool,
    /// Pick out the links that `sman repair` would add
    #[arg(long, group = "change")]
    pub repair: bool,
    #[command(flatten)]
    pub costs: CostChoice,
    #[command(flatten)]
    pub require: Require,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(clap::Args)]
pub struct SimulateArgs {
    /// The network
    #[arg(value_name = "NET")]
    pub network: PathBuf,
    /// Up to one file for each source; the other sources send random keys
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub require: Require,
    #[command(flatten)]
    pub field: FieldChoice,
    #[command(flatten)]
    pub reading: Reading,
}

//! The arguments of the commands that examine a matrix.

use std::path::PathBuf;

use sman_core::Share;

use super::{field::FieldChoice, reading::Reading, require::Require};

#[derive(clap::Args)]
pub struct VerifyArgs {
    /// A scheme file, or a matrix with a row for each source
    #[arg(value_name = "SCHEME|MATRIX")]
    pub file: PathBuf,
    #[command(flatten)]
    pub field: FieldChoice,
    #[command(flatten)]
    pub require: Require,
    /// Enumerate the minors even where a shorter proof exists
    #[arg(long)]
    pub exhaustive: bool,
    /// Compute every minor of a circulant, and not one for all its rotations
    #[arg(long)]
    pub no_symmetry: bool,
    /// Also find the minimum distance, or with --systematic the branch numbers
    #[arg(long, conflicts_with = "shard")]
    pub distance: bool,
    /// Audit [I | MATRIX] for MDS, as cipher designers mean it
    #[arg(long)]
    pub systematic: bool,
    /// Also check that the matrix uses only this network's links
    #[arg(long, value_name = "NET")]
    pub network: Option<PathBuf>,
    /// Check only share I of N, for `sman merge`
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Share>,
    /// Where to write the share's result [default: standard output]
    #[arg(short, long, value_name = "OUT", requires = "shard")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(clap::Args)]
pub struct MergeArgs {
    /// The results of `sman verify --shard`, in any order
    #[arg(value_name = "SHARE", required = true)]
    pub shares: Vec<PathBuf>,
}

#[derive(clap::Args)]
pub struct EavesdropArgs {
    /// A scheme file, or a matrix with a row for each source
    #[arg(value_name = "SCHEME|MATRIX")]
    pub file: PathBuf,
    /// The relays whose links to the sink are tapped, by number or name, or ranges such as 1-4
    #[arg(long, value_name = "J,...", value_delimiter = ',', required = true)]
    pub links: Vec<String>,
    #[command(flatten)]
    pub field: FieldChoice,
    /// The code is [I | MATRIX]
    #[arg(long)]
    pub systematic: bool,
    #[command(flatten)]
    pub reading: Reading,
}

//! The arguments of `cargo xtask bench`.

use std::path::PathBuf;

use clap::{Parser, ValueEnum};

#[derive(Parser)]
#[command(bin_name = "cargo xtask bench")]
pub struct Setup {
    /// What to run [default: all]
    pub groups: Vec<Group>,
    /// A folder in memory for the large files; it needs 9 GiB
    #[arg(long, default_value = "/dev/shm")]
    pub scratch: PathBuf,
    /// The network on which `check` races OR-Tools [default: a generated one of 200 relays and
    /// 100 sources]
    #[arg(long)]
    pub network: Option<PathBuf>,
    /// A further scheme to race against ISA-L, such as one for a real survey
    #[arg(long)]
    pub scheme: Option<PathBuf>,
    /// The released sman [default: built from its commit]
    #[arg(long, value_name = "PROGRAM")]
    pub released: Option<PathBuf>,
    /// When to stop a method of GUAVA
    #[arg(long, value_name = "SECONDS", default_value_t = 60)]
    pub patience: u32,
    #[arg(long, hide = true)]
    pub sman: PathBuf,
    #[arg(long, hide = true)]
    pub peers: PathBuf,
}

impl Setup {
    pub fn released_sman(&self) -> PathBuf {
        let built = || self.peers.join("sman-released");
        self.released.clone().unwrap_or_else(built)
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Group {
    /// The kernel, encoding and clean decoding, beside ISA-L
    Coding,
    /// Decoding with liars, beside libfec
    Lies,
    /// Whole files, beside zfec
    Files,
    /// Large networks, beside the released sman and reed-solomon-simd
    Large,
    /// All minors, beside a cached Laplace expansion and the released sman
    Minors,
    /// Audits over a 255-bit prime, and of circulants
    Published,
    /// The minimum distance, beside GUAVA
    Distance,
    /// `check`, beside OR-Tools
    Check,
    /// Designs, trims and repairs on sparse sites with costs
    Sites,
    /// Each vector kernel
    Kernels,
    /// Time and memory as networks grow
    Growth,
    /// Time and memory as files grow
    Streaming,
}

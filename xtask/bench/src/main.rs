//! Benchmarks, each beside its peer in one run, and each checking its answers.
//! `cargo xtask bench` sets the peers up and starts this.

mod buffers;
#[cfg(feature = "isa-l")]
mod isal;
mod laplace;
mod lies;
mod measure;
mod minors;
mod processes;
mod published;

use std::path::PathBuf;

use anyhow::Result;
use clap::{Parser, ValueEnum};
use sman_core::Kernel;

#[derive(Parser)]
#[command(bin_name = "cargo xtask bench")]
struct Setup {
    /// What to run [default: all]
    groups: Vec<Group>,
    /// A folder in memory for the large files; it needs 9 GiB
    #[arg(long, default_value = "/dev/shm")]
    scratch: PathBuf,
    /// The network on which `check` races OR-Tools [default: a generated one of 200 relays and 100 sources]
    #[arg(long)]
    network: Option<PathBuf>,
    #[arg(long, hide = true)]
    sman: PathBuf,
    #[arg(long, hide = true)]
    peers: PathBuf,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Group {
    /// The kernel, encoding and clean decoding, beside ISA-L
    Coding,
    /// Decoding with liars, beside libfec
    Lies,
    /// Whole files, beside zfec
    Files,
    /// All minors, beside a cached Laplace expansion
    Minors,
    /// Audits over a 255-bit prime, and of circulants
    Published,
    /// `check`, beside OR-Tools
    Check,
    /// Each vector kernel
    Kernels,
    /// Time and memory as networks grow
    Growth,
    /// Time and memory as files grow
    Streaming,
}

fn main() -> Result<()> {
    let setup = Setup::parse();
    println!(
        "Kernel: {}. Cores: {}.",
        Kernel::active(),
        rayon::current_num_threads()
    );
    for group in Group::value_variants()
        .iter()
        .filter(|group| setup.groups.is_empty() || setup.groups.contains(group))
    {
        println!();
        match group {
            #[cfg(feature = "isa-l")]
            Group::Coding => isal::compare(),
            #[cfg(not(feature = "isa-l"))]
            Group::Coding => Err(anyhow::anyhow!(
                "this needs the feature isa-l; run `cargo xtask bench`"
            )),
            Group::Lies => lies::compare(&setup),
            Group::Files => processes::files(&setup),
            Group::Published => published::compare(),
            Group::Minors => minors::compare(),
            Group::Check => processes::check(&setup),
            Group::Kernels => buffers::each_kernel(),
            Group::Growth => processes::growth(&setup),
            Group::Streaming => processes::streaming(&setup),
        }?;
    }
    Ok(())
}

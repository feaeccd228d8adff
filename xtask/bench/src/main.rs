//! Benchmarks, each beside its peer in one run, and each checking its answers.
//! `cargo xtask bench` builds `sman` and starts this.

mod buffers;
mod desk;
mod distance;
#[cfg(feature = "isa-l")]
mod isal;
mod laplace;
mod large;
mod lies;
mod measure;
mod minors;
mod peers;
mod processes;
mod published;
mod setup;
mod sites;

use std::env;

use anyhow::Result;
use clap::{Parser, ValueEnum};
use sman_core::Kernel;

use setup::{Group, Setup};

fn main() -> Result<()> {
    let setup = Setup::parse();
    // The programs that we start read the same variable.
    if let Ok(name) = env::var("SMAN_KERNEL") {
        name.parse::<Kernel>()?.force()?;
    }
    let (kernel, cores) = (Kernel::active(), rayon::current_num_threads());
    println!("Kernel: {kernel}. Cores: {cores}.");
    for group in Group::value_variants() {
        if setup.groups.is_empty() || setup.groups.contains(group) {
            println!();
            get_peer(*group, &setup)?;
            run(*group, &setup)?;
        }
    }
    Ok(())
}

fn get_peer(group: Group, setup: &Setup) -> Result<()> {
    match group {
        Group::Lies => peers::build_libfec(&setup.peers),
        Group::Files => peers::install_python_package(&setup.peers, "zfec"),
        Group::Check => peers::install_python_package(&setup.peers, "ortools"),
        Group::Large | Group::Minors if setup.released.is_none() => {
            peers::build_released(&setup.released_sman())
        }
        _ => Ok(()),
    }
}

fn run(group: Group, setup: &Setup) -> Result<()> {
    match group {
        #[cfg(feature = "isa-l")]
        Group::Coding => isal::compare(setup.scheme.as_deref()),
        #[cfg(not(feature = "isa-l"))]
        Group::Coding => anyhow::bail!("this needs the feature isa-l; run `cargo xtask bench`"),
        Group::Lies => lies::compare(setup),
        Group::Files => processes::files(setup),
        Group::Large => large::compare(setup),
        Group::Minors => minors::compare(setup),
        Group::Published => published::compare(),
        Group::Distance => distance::compare(setup.patience),
        Group::Check => processes::check(setup),
        Group::Sites => sites::measure(setup),
        Group::Kernels => buffers::each_kernel(),
        Group::Growth => processes::growth(setup),
        Group::Streaming => processes::streaming(setup),
    }
}

//! Maintenance tasks, run as `cargo xtask TASK`. They are Rust so that they need nothing else.

mod bench;
mod cases;
mod fixtures;
mod install;
mod ports;
mod released;
mod round_trip;
mod tools;

use std::{path::PathBuf, process::ExitCode};

use anyhow::Result;
use clap::Parser;

/// The exit status when nothing failed but a part could not be run, as in Automake's tests.
const INCOMPLETE: u8 = 77;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Rewrite the generated fixtures, the pictures in the docs and the insta snapshots
    RegenFixtures {
        /// Only compare
        #[arg(long)]
        check: bool,
    },
    /// Install from git and from packages, and use the library from a new crate
    CheckInstall,
    /// Compile programs written against the released version; exit 77 if a part was skipped
    CheckReleased,
    /// Test on ARM Linux under qemu, and type-check for macOS; exit 77 if a port was skipped
    CheckPorts {
        /// Only this port
        #[arg(long)]
        only: Option<ports::Port>,
    },
    /// Run the release build on a folder of outside cases with known answers
    Cases {
        folder: PathBuf,
        /// Only this subfolder
        #[arg(long)]
        only: Option<String>,
        /// Run this binary instead
        #[arg(long)]
        sman: Option<PathBuf>,
    },
    /// Run the benchmarks beside their peers
    #[command(disable_help_flag = true)]
    Bench {
        /// Passed on; try --help
        #[arg(allow_hyphen_values = true)]
        arguments: Vec<String>,
    },
}

fn main() -> Result<ExitCode> {
    let mut skipped: Vec<String> = Vec::new();
    match Task::parse() {
        Task::RegenFixtures { check } => fixtures::regenerate(check)?,
        Task::CheckInstall => install::check()?,
        Task::CheckReleased => skipped = released::check()?,
        Task::CheckPorts { only } => skipped = ports::check(only)?,
        Task::Cases { folder, only, sman } => cases::run(&folder, only.as_deref(), sman)?,
        Task::Bench { arguments } => bench::run(&arguments)?,
    }
    if skipped.is_empty() {
        return Ok(ExitCode::SUCCESS);
    }
    for part in skipped {
        eprintln!("SKIPPED: {part}");
    }
    Ok(ExitCode::from(INCOMPLETE))
}

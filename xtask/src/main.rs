//! Maintenance tasks, run as `cargo xtask TASK`.

mod bench;
mod cases;
mod fixtures;
mod install;

use std::{
    env,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, ensure};
use clap::Parser;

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

fn main() -> Result<()> {
    match Task::parse() {
        Task::RegenFixtures { check } => fixtures::regenerate(check),
        Task::CheckInstall => install::check(),
        Task::Cases { folder, only, sman } => cases::run(&folder, only.as_deref(), sman),
        Task::Bench { arguments } => bench::run(&arguments),
    }
}

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .parent()
        .expect("xtask is in the repository")
}

fn cargo() -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    command.current_dir(repository());
    command
}

fn run(command: &mut Command) -> Result<()> {
    let status = command
        .status()
        .with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} ended with {status}");
    Ok(())
}

/// Builds `sman` with these flags, and returns where it is.
fn build_sman(flags: &[&str]) -> Result<PathBuf> {
    let mut build = cargo();
    build
        .args([
            "build",
            "-p",
            "sman-cli",
            "--message-format=json-render-diagnostics",
        ])
        .args(flags);
    let output = build.stderr(std::process::Stdio::inherit()).output()?;
    ensure!(output.status.success(), "sman does not build");
    let messages =
        serde_json::Deserializer::from_slice(&output.stdout).into_iter::<serde_json::Value>();
    messages
        .filter_map(|message| Some(PathBuf::from(message.ok()?["executable"].as_str()?)))
        .last()
        .context("cargo named no executable")
}

//! What the tasks share: finding the repository, and running cargo and other programs.

use std::{
    env,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use anyhow::{Context, Result, ensure};
use serde_json::{Deserializer, Value};

pub fn repository() -> &'static Path {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().expect("xtask is in the repository")
}

/// Where cargo builds.
pub fn target_folder() -> PathBuf {
    let folder = env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into());
    repository().join(folder)
}

/// The cargo that runs this task, in the repository.
pub fn cargo() -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    command.current_dir(repository());
    command
}

/// Runs a command, which must succeed.
pub fn run(command: &mut Command) -> Result<()> {
    let status = command
        .status()
        .with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} ended with {status}");
    Ok(())
}

/// What a command prints, or `None` if it is missing or fails. It is not shown.
pub fn ask(command: &mut Command) -> Option<String> {
    let output = command.output().ok()?;
    let printed = String::from_utf8_lossy(&output.stdout);
    output.status.success().then(|| printed.trim().to_owned())
}

/// Builds `sman` with these flags, and returns where it is.
pub fn build_sman(flags: &[&str]) -> Result<PathBuf> {
    build_sman_with(cargo(), flags)
}

/// As [`build_sman`], with another cargo.
pub fn build_sman_with(mut cargo: Command, flags: &[&str]) -> Result<PathBuf> {
    cargo.args(["build", "-p", "sman-cli"]).args(flags);
    cargo.arg("--message-format=json-render-diagnostics");
    let output = cargo.stderr(Stdio::inherit()).output()?;
    ensure!(output.status.success(), "sman does not build");

    let mut executable = None;
    for message in Deserializer::from_slice(&output.stdout).into_iter::<Value>() {
        if let Some(path) = message?["executable"].as_str() {
            executable = Some(PathBuf::from(path));
        }
    }
    executable.context("cargo named no executable")
}

//! Fetching and building the peers that are separate programs, each when it is first needed.

use std::{path::Path, process::Command};

use anyhow::{Context, Result, ensure};

/// Installs a package from PyPI into a virtual environment whose programs are in `programs`.
pub fn install_python_package(programs: &Path, package: &str) -> Result<()> {
    let pip = programs.join("pip");
    if !pip.exists() {
        let environment = programs.parent().context("no folder for the peers")?;
        let mut create = Command::new("python3");
        create.args(["-m", "venv"]).arg(environment);
        run(&mut create).context("this needs python3-venv")?;
    }
    run(Command::new(pip).args(["install", "--quiet", package]))
}

/// Compiles the program that times libfec into `programs`.
pub fn build_libfec(programs: &Path) -> Result<()> {
    std::fs::create_dir_all(programs)?;
    let mut compile = Command::new("cc");
    compile
        .arg("-O2")
        .arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("peers/libfec.c"))
        .arg("-o")
        .arg(programs.join("libfec"))
        .arg("-lfec");
    run(&mut compile).context("this needs libfec-dev")
}

fn run(command: &mut Command) -> Result<()> {
    let status = command
        .status()
        .with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} ended with {status}");
    Ok(())
}

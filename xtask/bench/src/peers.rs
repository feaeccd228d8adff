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

/// Builds the released commit as `program`, unless that is there.
pub fn build_released(program: &Path) -> Result<()> {
    const COMMIT: &str = "c39e26e43b133c9527422d1529b7095ef62e0d52";
    if program.exists() {
        return Ok(());
    }
    let folder = tempfile::tempdir()?;
    let archive = folder.path().join("released.tar");
    let mut git = Command::new("git");
    git.current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../.."));
    git.args(["archive", COMMIT, "--output"]).arg(&archive);
    run(&mut git).context("this needs the released commit; run `git fetch --unshallow`")?;
    run(Command::new("tar")
        .current_dir(&folder)
        .arg("xf")
        .arg(archive))?;

    let mut build = Command::new(env!("CARGO"));
    build
        .current_dir(&folder)
        .args(["build", "--quiet", "--release", "--locked"]);
    run(build.args(["-p", "sman-cli", "--target-dir", "target"]))?;
    std::fs::create_dir_all(program.parent().context("no folder for the peers")?)?;
    std::fs::copy(folder.path().join("target/release/sman"), program)?;
    Ok(())
}

fn run(command: &mut Command) -> Result<()> {
    let status = command
        .status()
        .with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} ended with {status}");
    Ok(())
}

//! Sets up the peers, which stay out of the default build, and starts the benchmarks.

use std::process::Command;

use anyhow::{Context, Result};

use crate::{build_sman, cargo, repository};

const NEEDS: &str = "the peers need nasm, autoconf, automake, libtool, libclang-dev, libfec-dev, python3-venv and GNU time";

pub fn run(arguments: &[String]) -> Result<()> {
    let sman = build_sman(&["--release"])?;
    let peers = sman.with_file_name("peers");
    if !peers.join("bin/zfec").exists() {
        crate::run(Command::new("python3").args(["-m", "venv"]).arg(&peers)).context(NEEDS)?;
        crate::run(
            Command::new(peers.join("bin/pip")).args(["install", "--quiet", "ortools", "zfec"]),
        )?;
    }
    let mut compile = Command::new("cc");
    compile
        .arg("-O2")
        .arg(repository().join("xtask/bench/peers/libfec.c"))
        .arg("-o")
        .arg(peers.join("bin/libfec"))
        .arg("-lfec");
    crate::run(&mut compile).context(NEEDS)?;
    let flags = [
        "--quiet",
        "--release",
        "-p",
        "sman-bench",
        "--features",
        "isa-l",
    ];
    crate::run(cargo().arg("build").args(flags)).context(NEEDS)?;
    crate::run(
        cargo()
            .arg("run")
            .args(flags)
            .arg("--")
            .arg("--sman")
            .arg(sman)
            .arg("--peers")
            .arg(peers.join("bin"))
            .args(arguments),
    )
}

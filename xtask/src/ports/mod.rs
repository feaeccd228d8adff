//! The machines that users have and CI does not: ARM boards and Macs.
//!
//! ARM Linux is run under qemu-user, since the NEON kernel is code that x86-64 never sees. Linking
//! for macOS needs Apple's SDK, so that port is only type-checked. A port whose tools cannot be
//! had is skipped and named; a port that does not build or run is an error.

mod toolchain;

use std::{env::consts, fs, path::Path, process::Command};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;

use crate::{
    round_trip,
    tools::{ask, build_sman_with, repository, run},
};
use toolchain::{Toolchain, zig_for_macos};

const ARM_LINUX: &str = "aarch64-unknown-linux-gnu";
const MACOS: &str = "aarch64-apple-darwin";
const ARM_COMPILER: &str = "aarch64-linux-gnu-gcc";
const EMULATOR: &str = "qemu-aarch64";
/// Where Debian's cross packages put the C library.
const ARM_ROOT: &str = "/usr/aarch64-linux-gnu";

#[derive(Clone, Copy, ValueEnum)]
pub enum Port {
    ArmLinux,
    Macos,
}

/// Checks all ports or `only` one, and returns what was skipped and why.
pub fn check(only: Option<Port>) -> Result<Vec<String>> {
    let ports = match &only {
        Some(port) => std::slice::from_ref(port),
        None => Port::value_variants(),
    };
    let mut skipped = Vec::new();
    for port in ports {
        match port {
            Port::ArmLinux => match tools_for_arm_linux() {
                Ok(toolchain) => test_arm_linux(&toolchain).context("on ARM Linux")?,
                Err(lack) => skipped.push(format!("ARM Linux: {lack:#}")),
            },
            Port::Macos => match tools_for_macos() {
                Ok(toolchain) => check_macos(&toolchain).context("on macOS")?,
                Err(lack) => skipped.push(format!("macOS: {lack:#}")),
            },
        }
    }
    Ok(skipped)
}

fn tools_for_arm_linux() -> Result<Toolchain> {
    let has = |program| ask(Command::new(program).arg("--version")).is_some();
    ensure!(
        has(ARM_COMPILER) && has(EMULATOR) && Path::new(ARM_ROOT).join("include").is_dir(),
        "install Debian's gcc-aarch64-linux-gnu, libc6-dev-arm64-cross and qemu-user"
    );
    let mut toolchain = Toolchain::find(ARM_LINUX, "1.94")?;
    toolchain.set("CC_aarch64_unknown_linux_gnu", ARM_COMPILER);
    toolchain.set(
        "CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER",
        ARM_COMPILER,
    );
    toolchain.set("CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER", EMULATOR);
    toolchain.set("QEMU_LD_PREFIX", ARM_ROOT);
    Ok(toolchain)
}

fn test_arm_linux(toolchain: &Toolchain) -> Result<()> {
    // These tests compare each kernel that the CPU has with its twin.
    let mut test = toolchain.cargo();
    run(test.args(["test", "--locked", "-p", "sman-gf", "--tests"]))?;

    let binary = build_sman_with(toolchain.cargo(), &["--locked"])?;
    let sman = || {
        let mut command = Command::new(EMULATOR);
        command.args(["-L", ARM_ROOT]).arg(&binary);
        // If NEON were not detected, the tests above would pass without it. This would not.
        command.env("SMAN_KERNEL", "neon");
        command
    };
    round_trip::check(sman)?;
    decode_frozen_packets(sman())?;
    println!("ARM Linux: the NEON tests, a round trip and packets from x86-64 all work.");
    Ok(())
}

/// A round trip would pass even if encoding and decoding were wrong alike.
fn decode_frozen_packets(mut sman: Command) -> Result<()> {
    let frozen = repository().join("fixtures/frozen/v1");
    let out = tempfile::tempdir()?;
    sman.current_dir(frozen.join("gf2_16"));
    run(sman
        .args(["decode", "scheme.json", "sealed", "-o"])
        .arg(out.path()))?;

    let files: Vec<_> = fs::read_dir(&out)?.collect::<Result<_, _>>()?;
    ensure!(!files.is_empty(), "nothing was decoded");
    for file in files {
        let original = fs::read(frozen.join("data").join(file.file_name()))?;
        ensure!(
            fs::read(file.path())? == original,
            "{file:?} came back changed"
        );
    }
    Ok(())
}

fn tools_for_macos() -> Result<Toolchain> {
    let mut toolchain = Toolchain::find(MACOS, "1.96")?;
    // Even a check runs the build script of the cipher's crate, which compiles C.
    if consts::OS != "macos" {
        let zig = zig_for_macos()?;
        toolchain.set("CC_aarch64_apple_darwin", zig.compiler);
        toolchain.set("AR_aarch64_apple_darwin", zig.archiver);
    }
    Ok(toolchain)
}

fn check_macos(toolchain: &Toolchain) -> Result<()> {
    run(toolchain
        .cargo()
        .args(["check", "--locked", "--all-targets"]))?;
    println!("macOS: the crates and their tests type-check.");
    Ok(())
}

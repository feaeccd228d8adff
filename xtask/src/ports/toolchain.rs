//! Finding or fetching the compilers for another target. What is fetched stays in `target/ports`.

use std::{
    ffi::OsString,
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result};

use crate::tools::{ask, cargo, repository, run, target_folder};

const ZIG_PACKAGE: &str = "ziglang==0.17.1";

/// Runs `zig cc` without the flags that name the target in clang's words, which it refuses.
const ZIG_COMPILER: &str = r#"#!/bin/sh
for argument; do
    shift
    case $argument in --target=*) ;; *) set -- "$@" "$argument" ;; esac
done
export ZIG_GLOBAL_CACHE_DIR="$(dirname "$0")/cache"
exec "$(dirname "$0")/ziglang/zig" cc -target aarch64-macos "$@"
"#;

const ZIG_ARCHIVER: &str = r#"#!/bin/sh
exec "$(dirname "$0")/ziglang/zig" ar "$@"
"#;

fn ports_folder() -> PathBuf {
    target_folder().join("ports")
}

/// A Rust compiler that has the standard library of a target.
pub struct Toolchain {
    target: &'static str,
    /// The folder of `cargo` and `rustc`, unless they are the usual ones.
    programs: Option<PathBuf>,
    environment: Vec<(&'static str, OsString)>,
}

impl Toolchain {
    /// The usual compiler if it has the target, and otherwise conda-forge's of this version.
    pub fn find(target: &'static str, conda_version: &str) -> Result<Self> {
        let mut toolchain = Self {
            target,
            programs: None,
            environment: Vec::new(),
        };
        if has_target(Path::new("rustc"), target) {
            return Ok(toolchain);
        }
        let prefix = ports_folder().join(format!("rust-{target}"));
        if !has_target(&prefix.join("bin/rustc"), target) {
            let mut create = Command::new("micromamba");
            create
                .args(["create", "--yes", "--quiet", "--prefix"])
                .arg(&prefix);
            create.args(["--override-channels", "--channel", "conda-forge"]);
            create.args([
                format!("rust={conda_version}"),
                format!("rust-std-{target}"),
            ]);
            let remedy = format!("run `rustup target add {target}`, or install micromamba");
            run(&mut create).context(remedy)?;
        }
        toolchain.set("RUSTC", prefix.join("bin/rustc"));
        toolchain.programs = Some(prefix.join("bin"));
        Ok(toolchain)
    }

    /// Sets a variable for each later [`Self::cargo`].
    pub fn set(&mut self, name: &'static str, value: impl Into<OsString>) {
        self.environment.push((name, value.into()));
    }

    /// A cargo that builds for the target. Only the crates that the workspace's profile names,
    /// the kernels among them, are optimised.
    pub fn cargo(&self) -> Command {
        let mut command = match &self.programs {
            Some(programs) => Command::new(programs.join("cargo")),
            None => cargo(),
        };
        let builds = ports_folder().join(format!("build-{}", self.target));
        command.current_dir(repository());
        command.env("CARGO_BUILD_TARGET", self.target);
        command.env("CARGO_TARGET_DIR", builds);
        command.env("CARGO_PROFILE_DEV_OPT_LEVEL", "0");
        command.env("CARGO_INCREMENTAL", "0");
        command.envs(self.environment.iter().cloned());
        command
    }
}

fn has_target(rustc: &Path, target: &str) -> bool {
    let mut question = Command::new(rustc);
    question.args(["--print", "target-libdir", "--target", target]);
    ask(&mut question).is_some_and(|libraries| Path::new(&libraries).is_dir())
}

/// Programs that stand in for Apple's `cc` and `ar`.
pub struct Zig {
    pub compiler: PathBuf,
    pub archiver: PathBuf,
}

/// Zig brings the C headers of macOS, and its makers publish it on PyPI.
pub fn zig_for_macos() -> Result<Zig> {
    let folder = ports_folder().join("zig");
    if !folder.join("ziglang/zig").exists() {
        let mut install = Command::new("python3");
        install.args(["-m", "pip", "install", "--quiet", ZIG_PACKAGE, "--target"]);
        run(install.arg(&folder)).context("install Python with pip, to fetch Zig")?;
    }
    let zig = Zig {
        compiler: folder.join("cc"),
        archiver: folder.join("ar"),
    };
    write_script(&zig.compiler, ZIG_COMPILER)?;
    write_script(&zig.archiver, ZIG_ARCHIVER)?;
    Ok(zig)
}

fn write_script(path: &Path, text: &str) -> Result<()> {
    fs::write(path, text)?;
    run(Command::new("chmod").arg("+x").arg(path))
}

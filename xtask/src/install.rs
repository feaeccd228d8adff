//! The three ways to get sman, each tried outside the checkout with a fresh target folder.
//!
//! What can go wrong here is a file that is not committed or not packaged, which optimising does
//! not change. So the builds are not optimised, and take a fraction of the time.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result};

use crate::{
    round_trip,
    tools::{cargo, repository, run},
};

const VERSION: &str = env!("CARGO_PKG_VERSION");
const LIBRARIES: [&str; 3] = ["sman-gf", "sman-flow", "sman-core"];
const BINARY: &str = "sman-cli";

pub fn check() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let scratch = Scratch(folder.path());
    scratch.install_from_git()?;
    scratch.unpack_packages()?;
    scratch.install_from_packages()?;
    scratch.use_the_library()?;
    println!("Installing from git, installing from packages and using the library all work.");
    Ok(())
}

/// A folder outside the checkout.
struct Scratch<'a>(&'a Path);

impl Scratch<'_> {
    fn cargo(&self, subcommand: &str) -> Command {
        let mut command = cargo();
        command.current_dir(self.0).arg(subcommand);
        command.env("CARGO_TARGET_DIR", self.0.join("target"));
        command.env("CARGO_PROFILE_RELEASE_OPT_LEVEL", "0");
        command.env("CARGO_PROFILE_RELEASE_LTO", "off");
        command
    }

    /// Cargo, with the packages standing in for the published crates.
    fn cargo_with_packages(&self, subcommand: &str) -> Command {
        let mut command = self.cargo(subcommand);
        for name in LIBRARIES {
            let path = self.package(name);
            let patch = format!("patch.crates-io.{name}.path='{}'", path.display());
            command.arg("--config").arg(patch);
        }
        command
    }

    /// Where a crate is unpacked.
    fn package(&self, name: &str) -> PathBuf {
        self.0.join(format!("{name}-{VERSION}"))
    }

    /// This installs what is committed.
    fn install_from_git(&self) -> Result<()> {
        let url = format!("file://{}", repository().display());
        let mut install = self.cargo("install");
        run(install.args(["--locked", "--root", "from-git", "--git", &url, BINARY]))?;
        round_trip::check(|| Command::new(self.0.join("from-git/bin/sman")))
    }

    fn unpack_packages(&self) -> Result<()> {
        let mut package = self.cargo("package");
        package.current_dir(repository());
        package.args(["--workspace", "--exclude=xtask", "--exclude=sman-bench"]);
        run(package.args(["--allow-dirty", "--no-verify"]))?;
        for name in LIBRARIES.into_iter().chain([BINARY]) {
            let archive = format!("target/package/{name}-{VERSION}.crate");
            run(Command::new("tar")
                .current_dir(self.0)
                .args(["xzf", &archive]))?;
        }
        Ok(())
    }

    fn install_from_packages(&self) -> Result<()> {
        let mut install = self.cargo_with_packages("install");
        install.args(["--root", "from-packages", "--path"]);
        run(install.arg(self.package(BINARY)))?;
        round_trip::check(|| Command::new(self.0.join("from-packages/bin/sman")))
    }

    /// A new crate whose only dependency is sman-core, with the examples as its programs.
    fn use_the_library(&self) -> Result<()> {
        let folder = self.0.join("user");
        fs::create_dir_all(folder.join("src/bin"))?;
        let manifest = format!(
            "[package]\nname = \"user\"\nedition = \"2024\"\n\n[dependencies]\n\
             sman-core = {{ version = \"{VERSION}\", default-features = false }}\n"
        );
        fs::write(folder.join("Cargo.toml"), manifest)?;

        for example in fs::read_dir(self.package("sman-core").join("examples"))? {
            let example = example?.path();
            let stem = example.file_stem().and_then(|stem| stem.to_str());
            let name = stem.context("an example's name")?;
            let source = fs::read_to_string(&example)?;
            fs::write(folder.join(format!("src/bin/{name}.rs")), &source)?;

            let mut program = self.cargo_with_packages("run");
            program.current_dir(&folder);
            program.args(["--quiet", "--release", "--bin", name]);
            if source.contains("files::") {
                program.args(["--features", "sman-core/files"]);
            } else {
                // Analysis alone must build without a C compiler.
                program.env("CC", "false");
            }
            run(&mut program)?;
        }
        Ok(())
    }
}

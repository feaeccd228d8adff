//! The three ways to get sman, each tried outside the checkout with a fresh target folder.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, ensure};

use crate::{cargo, repository, run};

pub fn check() -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let place = Place(scratch.path());
    place.install_from_git()?;
    let packages = place.unpack_packages()?;
    place.install_from_packages(&packages)?;
    place.use_the_library(&packages)?;
    println!("Installing from git, installing from packages and using the library all work.");
    Ok(())
}

struct Place<'a>(&'a Path);

/// The unpacked crates by name: sman-gf, sman-flow, sman-core and sman-cli.
type Packages = Vec<(&'static str, PathBuf)>;

impl Place<'_> {
    fn cargo(&self) -> Command {
        let mut command = cargo();
        command
            .current_dir(self.0)
            .env("CARGO_TARGET_DIR", self.0.join("target"));
        command
    }

    /// This installs what is committed.
    fn install_from_git(&self) -> Result<()> {
        let url = format!("file://{}", repository().display());
        run(self.cargo().args([
            "install", "--locked", "--root", "from-git", "--git", &url, "sman-cli",
        ]))?;
        self.do_the_main_job("from-git")
    }

    fn unpack_packages(&self) -> Result<Packages> {
        let flags = [
            "package",
            "--workspace",
            "--exclude",
            "xtask",
            "--exclude",
            "sman-bench",
            "--allow-dirty",
            "--no-verify",
        ];
        run(self.cargo().current_dir(repository()).args(flags))?;
        let unpack = |name: &'static str| {
            let stem = format!("{name}-{}", env!("CARGO_PKG_VERSION"));
            run(Command::new("tar")
                .current_dir(self.0)
                .arg("xzf")
                .arg(format!("target/package/{stem}.crate")))?;
            Ok((name, self.0.join(stem)))
        };
        ["sman-gf", "sman-flow", "sman-core", "sman-cli"]
            .into_iter()
            .map(unpack)
            .collect()
    }

    /// Cargo, with the packages standing in for the published crates.
    fn cargo_with(&self, packages: &Packages, subcommand: &str) -> Command {
        let mut command = self.cargo();
        command.arg(subcommand);
        for (name, path) in packages.iter().filter(|(name, _)| *name != "sman-cli") {
            command
                .arg("--config")
                .arg(format!("patch.crates-io.{name}.path='{}'", path.display()));
        }
        command
    }

    fn install_from_packages(&self, packages: &Packages) -> Result<()> {
        run(self
            .cargo_with(packages, "install")
            .args(["--root", "from-packages", "--path"])
            .arg(&packages[3].1))?;
        self.do_the_main_job("from-packages")
    }

    fn do_the_main_job(&self, root: &str) -> Result<()> {
        let folder = self.0.join(root);
        fs::write(folder.join("a.txt"), "alpha")?;
        fs::write(folder.join("b.txt"), "beta".repeat(50_000))?;
        let steps = [
            "generate --sources 2 --relays 4 -o net.txt",
            "simulate net.txt a.txt b.txt",
            "design net.txt -o scheme.json",
            "encode scheme.json a.txt b.txt -o packets",
            "decode scheme.json packets/relay-2.packet packets/relay-4.packet -o out",
        ];
        steps.iter().try_for_each(|step| {
            run(Command::new(folder.join("bin/sman"))
                .current_dir(&folder)
                .args(step.split(' ')))
        })?;
        for name in ["a.txt", "b.txt"] {
            ensure!(
                fs::read(folder.join(name))? == fs::read(folder.join("out").join(name))?,
                "{name} came back changed"
            );
        }
        Ok(())
    }

    /// A new crate whose only dependency is sman-core, with the examples as its programs.
    fn use_the_library(&self, packages: &Packages) -> Result<()> {
        let folder = self.0.join("user");
        fs::create_dir_all(folder.join("src/bin"))?;
        let dependency = format!(
            "sman-core = {{ version = \"{}\", default-features = false }}",
            env!("CARGO_PKG_VERSION")
        );
        fs::write(
            folder.join("Cargo.toml"),
            format!(
                "[package]\nname = \"user\"\nedition = \"2024\"\n\n[dependencies]\n{dependency}\n"
            ),
        )?;
        for example in fs::read_dir(packages[2].1.join("examples"))? {
            let example = example?.path();
            let name = example
                .file_stem()
                .and_then(|name| name.to_str())
                .context("an example's name")?;
            fs::copy(&example, folder.join(format!("src/bin/{name}.rs")))?;
            let mut command = self.cargo_with(packages, "run");
            command
                .current_dir(&folder)
                .args(["--quiet", "--bin", name]);
            // Analysis alone must build without a C compiler.
            run(if name == "send_files" {
                command.args(["--features", "sman-core/files"])
            } else {
                command.env("CC", "false")
            })?;
        }
        Ok(())
    }
}

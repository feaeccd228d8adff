//! Whether programs written against the released version still compile.
//!
//! `xtask/released/api` uses each public item of that version: its path, signature, fields,
//! variants and traits. It is kept in the repository, so this part needs no history. Where the
//! clone has the released commit, that commit's examples and tests are compiled too, since real
//! programs also depend on type inference. They are not run: a wrong result may be corrected.

use std::{fs, path::Path, process::Command};

use anyhow::Result;

use crate::tools::{ask, cargo, repository, run, target_folder};

const COMMIT: &str = "c39e26e43b133c9527422d1529b7095ef62e0d52";

/// The programs of the released commit, by the names that they get here.
const OLD_PROGRAMS: [(&str, &str); 8] = [
    ("flow", "crates/flow/tests/flow.rs"),
    ("gf", "crates/gf/tests/gf/main.rs"),
    ("core", "crates/sman-core/tests/core/main.rs"),
    ("faults", "crates/sman-core/tests/faults/main.rs"),
    ("audit_matrix", "crates/sman-core/examples/audit_matrix.rs"),
    ("code_symbols", "crates/sman-core/examples/code_symbols.rs"),
    ("plan_network", "crates/sman-core/examples/plan_network.rs"),
    ("send_files", "crates/sman-core/examples/send_files.rs"),
];

/// What those programs use beside our crates. A type of one of these in our API must stay the
/// type of this version.
const OTHER_DEPENDENCIES: &str = r#"
crc-fast = { version = "1.10", default-features = false, features = ["std"] }
fixedbitset = "0.5"
itertools = "0.16"
ndarray = "0.17"
rand = { version = "0.10", default-features = false, features = ["std"] }
rand_chacha = "0.10"
rayon = "1.11"
roxmltree = "0.21"
serde = "1"
serde_json = "1"
"#;

/// Compiles all that it can, and returns what was skipped and why.
pub fn check() -> Result<Vec<String>> {
    let scratch = tempfile::tempdir()?;
    let folder = scratch.path();
    let mut manifest = manifest_of_a_user();
    let api = repository().join("xtask/released/api/main.rs");
    manifest += &test_target("api", &api);

    let mut skipped = Vec::new();
    if has_released_commit() {
        unpack_released_commit(folder)?;
        for (name, path) in OLD_PROGRAMS {
            manifest += &test_target(name, &folder.join(path));
        }
    } else {
        skipped.push(format!(
            "the released examples and tests: this clone lacks commit {COMMIT}; run \
             `git fetch --unshallow`. The list of all public items did compile"
        ));
    }
    fs::write(folder.join("Cargo.toml"), manifest)?;
    // With the same versions and profile, what has been checked before is not checked again.
    fs::copy(repository().join("Cargo.lock"), folder.join("Cargo.lock"))?;
    let mut check = cargo();
    check
        .current_dir(folder)
        .env("CARGO_TARGET_DIR", target_folder());
    run(check.args(["check", "--tests", "--keep-going"]))?;
    println!("What was written against the released version still compiles.");
    Ok(skipped)
}

/// A crate outside the workspace, for which `non_exhaustive` and privacy count as for any user.
fn manifest_of_a_user() -> String {
    let crates = repository().join("crates");
    let crates = crates.display();
    format!(
        r#"
[package]
name = "released"
edition = "2024"

[workspace]

[profile.dev]
opt-level = 1
debug = false

[features]
default = ["files"]
files = []

[dependencies]
flow = {{ package = "sman-flow", path = '{crates}/flow' }}
gf = {{ package = "sman-gf", path = '{crates}/gf' }}
sman-core = {{ path = '{crates}/sman-core' }}
{OTHER_DEPENDENCIES}"#
    )
}

fn test_target(name: &str, path: &Path) -> String {
    let path = path.display();
    format!("\n[[test]]\nname = \"{name}\"\npath = '{path}'\n")
}

fn git() -> Command {
    let mut command = Command::new("git");
    command.current_dir(repository());
    command
}

fn has_released_commit() -> bool {
    ask(git().args(["cat-file", "-e", COMMIT])).is_some()
}

fn unpack_released_commit(folder: &Path) -> Result<()> {
    let archive = folder.join("released.tar");
    run(git()
        .args(["archive", COMMIT, "crates", "--output"])
        .arg(&archive))?;
    run(Command::new("tar")
        .current_dir(folder)
        .arg("xf")
        .arg(archive))
}

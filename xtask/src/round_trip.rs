//! The product's main job, to try a binary that was installed or built for another machine.

use std::{fs, process::Command};

use anyhow::{Result, ensure};

use crate::tools::run;

/// The files come back from two relays of four.
const STEPS: [&str; 5] = [
    "generate --sources 2 --relays 4 -o net.txt",
    "simulate net.txt a.txt b.txt",
    "design net.txt -o scheme.json",
    "encode scheme.json a.txt b.txt -o packets",
    "decode scheme.json packets/relay-2.packet packets/relay-4.packet -o out",
];

/// Sends two files through a new code. `sman` makes a command that starts the binary.
pub fn check(sman: impl Fn() -> Command) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let folder = scratch.path();
    let files = [
        ("a.txt", "alpha".to_owned()),
        ("b.txt", "beta".repeat(50_000)),
    ];
    for (name, text) in &files {
        fs::write(folder.join(name), text)?;
    }
    for step in STEPS {
        run(sman().current_dir(folder).args(step.split(' ')))?;
    }
    for (name, text) in &files {
        let restored = fs::read(folder.join("out").join(name))?;
        ensure!(restored == text.as_bytes(), "{name} came back changed");
    }
    Ok(())
}

//! `faults/`: files on which a wrong answer is easily given in silence.

use std::path::Path;

use anyhow::{Result, ensure};

use super::sman::Sman;

pub fn run(sman: &Sman, folder: &Path) -> Result<()> {
    check_numbered_names(sman, &folder.join("numbered-from-zero.json"))?;
    check_leaky_scheme(sman, &folder.join("leaky-scheme.json"))?;
    println!("{}: 2 files are right", folder.display());
    Ok(())
}

/// The nodes are named from 0, so each number is one node's name and the position of another.
fn check_numbered_names(sman: &Sman, path: &Path) -> Result<()> {
    let report = sman.json("check", path, &["--taps", "1", "--stripes", "1=2"])?;
    let warnings = report["warnings"].to_string();
    ensure!(warnings.contains("taken as a position"), "{report}");
    Ok(())
}

/// Its leak is too rare to be found in time, but it must not be called secure.
fn check_leaky_scheme(sman: &Sman, path: &Path) -> Result<()> {
    let report = sman.json("verify", path, &["--time-limit", "2"])?;
    let is_audited = report["mds"]["holds"] == true;
    ensure!(is_audited && report["weak"]["holds"] != true, "{report}");
    Ok(())
}

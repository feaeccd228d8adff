//! `pasted/`: published constants as people meet them, with the flags that a user would give.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::sman::{Sman, check_answers, flags};

pub fn run(sman: &Sman, folder: &Path) -> Result<()> {
    check_answers(folder, |path, answer| check(sman, path, answer))
}

fn check(sman: &Sman, path: &Path, answer: &Value) -> Result<()> {
    let flags = flags(answer);
    let verify = |more: &[&str]| sman.json("verify", path, &[&flags, more].concat());
    for method in [
        &[][..],
        &["--exhaustive"],
        &["--exhaustive", "--no-symmetry"],
    ] {
        let report = verify(method)?;
        ensure!(report["mds"]["holds"] == answer["mds"], "{report}");
    }
    check_distance(&verify(&["--distance"])?, answer)
}

/// An MDS code has the distance n - k + 1. Any other has less, and the answer may say how much.
fn check_distance(report: &Value, answer: &Value) -> Result<()> {
    let distance = &report["distance"];
    let codeword = distance["codeword"].as_array().context("no codeword")?;
    let is_zero = |entry: &&Value| **entry == 0 || **entry == "0";
    let weight = codeword.len() - codeword.iter().filter(is_zero).count();
    ensure!(
        distance["lower"] == weight && distance["upper"] == weight,
        "the bounds are not the weight of the codeword: {distance}"
    );
    let rows = report["sources"].as_u64().context("no number of rows")? as usize;
    let is_mds = weight == codeword.len() - rows + 1;
    ensure!(answer["mds"] == is_mds, "the distance is {weight}");
    if let Some(expected) = answer.get("distance") {
        ensure!(*expected == weight, "the distance is {weight}");
    }
    Ok(())
}

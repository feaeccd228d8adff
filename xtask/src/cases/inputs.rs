//! `inputs/`: networks in the forms that people keep them in.
//!
//! An answer gives the right `matrix` under its `flags`. With `"or": "refuse"` the file may be
//! refused instead, and with `"or": "warn"` it may also be read otherwise, if every command warns.
//! The refusal or the warning must then hold the words in `says`.

use std::path::Path;

use anyhow::{Result, ensure};
use serde_json::Value;

use super::sman::{Sman, check_answers, flags};

/// The commands besides `convert` that need nothing but a network.
const COMMANDS: [&str; 3] = ["check", "plan", "profile"];

pub fn run(sman: &Sman, folder: &Path) -> Result<()> {
    check_answers(folder, |path, answer| check(sman, path, answer))
}

fn check(sman: &Sman, path: &Path, answer: &Value) -> Result<()> {
    let flags = flags(answer);
    let read = sman.json("convert", path, &flags)?;
    if read.get("matrix").is_some() && read["matrix"] == answer["matrix"] {
        return Ok(());
    }
    ensure!(answer.get("or").is_some(), "read as {read}");
    let words = answer["says"].as_str().unwrap_or_default();
    let says = |message: &Value| message.as_str().is_some_and(|text| text.contains(words));
    let mut reports = Vec::new();
    for command in COMMANDS {
        reports.push(sman.json(command, path, &flags)?);
    }
    reports.push(read);
    for report in reports {
        let mut warnings = report["warnings"].as_array().into_iter().flatten();
        let is_warned = answer["or"] == "warn" && warnings.any(says);
        ensure!(says(&report["error"]) || is_warned, "reported {report}");
    }
    Ok(())
}

//! Running the release build on outside files.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, ensure};
use serde_json::{Map, Value};

/// The path of the binary.
pub struct Sman(pub PathBuf);

impl Sman {
    /// The report of a command on a file, whatever its exit status.
    pub fn json(&self, command: &str, path: &Path, flags: &[&str]) -> Result<Value> {
        let mut sman = Command::new(&self.0);
        sman.arg(command).arg(path).args(flags).arg("--json");
        Ok(serde_json::from_slice(&sman.output()?.stdout)?)
    }
}

/// Checks every file of a folder, by name.
pub fn check_each(folder: &Path, check: impl Fn(&Path) -> Result<()>) -> Result<()> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder)? {
        paths.push(entry?.path());
    }
    paths.sort();
    ensure!(
        !paths.is_empty(),
        "there are no cases in {}",
        folder.display()
    );
    for path in &paths {
        check(path).with_context(|| path.display().to_string())?;
    }
    println!("{}: {} files are right", folder.display(), paths.len());
    Ok(())
}

/// Checks every file of a folder against its entry in `answers.json`, and names all that fail.
pub fn check_answers(folder: &Path, check: impl Fn(&Path, &Value) -> Result<()>) -> Result<()> {
    let answers = fs::read(folder.join("answers.json"))?;
    let answers: Map<String, Value> = serde_json::from_slice(&answers)?;
    let files = fs::read_dir(folder)?.count() - 1;
    ensure!(files == answers.len(), "each file needs one answer");
    let mut failures = Vec::new();
    for (name, answer) in &answers {
        let path = folder.join(name);
        if let Err(error) = check(&path, answer) {
            failures.push(format!("{}: {error:#}", path.display()));
        }
    }
    ensure!(failures.is_empty(), failures.join("\n"));
    println!("{}: {files} files are right", folder.display());
    Ok(())
}

/// The flags with which an answer is to be had.
pub fn flags(answer: &Value) -> Vec<&str> {
    let flags = answer["flags"].as_array().into_iter().flatten();
    flags.filter_map(Value::as_str).collect()
}

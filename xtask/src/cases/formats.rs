//! `formats/`: one matrix as other tools print it.

use std::{fs, path::Path};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::sman::{Sman, check_each};

pub fn run(sman: &Sman, folder: &Path) -> Result<()> {
    check_each(folder, |path| check(sman, path))
}

/// Files whose names start alike hold one matrix, which the plain Python list among them gives.
fn check(sman: &Sman, path: &Path) -> Result<()> {
    let name = path.file_name().context("a file")?.to_string_lossy();
    let order = name
        .split('_')
        .next()
        .and_then(|prefix| prefix.strip_prefix("gf"));
    let reference = path.with_file_name(if order.is_some() {
        "gf16_python_list.txt"
    } else {
        "01_python_list.txt"
    });
    let mut flags = order.map_or(Vec::new(), |order| vec!["--field", order]);
    let mut read = sman.json("convert", path, &flags)?;
    if read["error"]
        .as_str()
        .is_some_and(|error| error.contains("--header or --no-header"))
    {
        flags.push("--header");
        read = sman.json("convert", path, &flags)?;
    }
    ensure!(
        read["matrix"] == serde_json::from_slice::<Value>(&fs::read(reference)?)?,
        "read as {read}"
    );
    Ok(())
}

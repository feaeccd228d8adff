//! `networks/`: block profiles that another solver proved.

use std::{fs, path::Path, time::Instant};

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use super::sman::Sman;

pub fn run(sman: &Sman, folder: &Path) -> Result<()> {
    let profiles: Value = serde_json::from_slice(&fs::read(folder.join("profiles.json"))?)?;
    for (name, known) in profiles
        .as_object()
        .context("profiles.json holds an object")?
    {
        check(sman, &folder.join(name), known).with_context(|| name.clone())?;
    }
    Ok(())
}

fn check(sman: &Sman, path: &Path, known: &Value) -> Result<()> {
    let start = Instant::now();
    let report = sman.json("profile", path, &[])?;
    let seconds = start.elapsed().as_secs_f64();
    let levels = report["profile"].as_array().context("a profile")?;
    let text = fs::read_to_string(path)?;
    for (index, level) in levels.iter().enumerate() {
        let relays: Vec<usize> = serde_json::from_value(level["witness"]["relays"].clone())?;
        let is_heard = |row: &&str| {
            row.split_whitespace()
                .zip(1..)
                .any(|(link, relay)| link == "1" && relays.contains(&relay))
        };
        let surplus = json!(text.lines().filter(is_heard).count() as i64 - relays.len() as i64);
        ensure!(
            relays.len() <= index + 1 && level["lower"] == surplus && level["upper"] == surplus,
            "{level}"
        );
        ensure!(
            known["profile"]
                .get(index)
                .is_none_or(|known| *known == surplus),
            "{level}"
        );
    }
    ensure!(
        levels.len() + 1 == text.lines().count(),
        "a level is missing"
    );
    println!(
        "{}: exact in {seconds:.3} s; CP-SAT ran for {} s",
        path.file_name().context("a file")?.display(),
        known["cp_sat_seconds"]
    );
    Ok(())
}

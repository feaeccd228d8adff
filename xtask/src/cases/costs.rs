//! `costs/`: sites whose cheapest repairs and trims another solver proved.

use std::{fs, path::Path, time::Instant};

use anyhow::{Context, Result, ensure};
use serde_json::{Map, Value};

use super::sman::Sman;

pub fn run(sman: &Sman, folder: &Path) -> Result<()> {
    let answers = fs::read(folder.join("answers.json"))?;
    for (site, known) in serde_json::from_slice::<Map<String, Value>>(&answers)? {
        for command in ["repair", "trim"] {
            let seconds = check(sman, folder, &site, command, &known[command])
                .with_context(|| format!("{command} of {site}"))?;
            println!("{site}: the cheapest {command} is proved in {seconds:.3} s");
        }
    }
    Ok(())
}

/// Returns the seconds that the command took.
fn check(sman: &Sman, folder: &Path, site: &str, command: &str, known: &Value) -> Result<f64> {
    let costs = folder.join(format!("{site}_costs.csv"));
    let costs = costs.to_str().context("a path in UTF-8")?;
    let survive = known["survive"].to_string();
    let flags = ["--survive", &survive, "--taps", "0", "--costs", costs];

    let start = Instant::now();
    let report = sman.json(command, &folder.join(format!("{site}.csv")), &flags)?;
    let seconds = start.elapsed().as_secs_f64();
    let is_right = report["cost"] == known["cost"] && report["cost_bound"] == known["cost"];
    ensure!(is_right && report["cheapest"] == true, "{report}");
    Ok(seconds)
}

//! `measured/`: a radio survey, and the optimal plans that another solver proved.

use std::{fs, path::Path, time::Instant};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::sman::Sman;

pub fn run(sman: &Sman, folder: &Path) -> Result<()> {
    let survey = folder.join("grenoble.csv");
    let fronts: Vec<Value> = serde_json::from_slice(&fs::read(folder.join("fronts.json"))?)?;
    let mut slowest: f64 = 0.0;
    for front in &fronts {
        let nodes = front["sources"].to_string().replace(['[', ']'], "");
        let flags = [
            "--weight",
            "pdr",
            "--at-least",
            "0.5",
            "--source-nodes",
            &nodes,
        ];
        let unstriped = [&flags[..], &["--stripes", "1"]].concat();
        for (flags, known) in [
            (&flags[..], &front["taps"]),
            (&unstriped, &front["unstriped"]),
        ] {
            let start = Instant::now();
            let report = sman.json("plan", &survey, flags)?;
            slowest = slowest.max(start.elapsed().as_secs_f64());
            compare(&report, known).with_context(|| flags.join(" "))?;
        }
        let report = sman.json(
            "simulate",
            &survey,
            &[&flags[..], &["--taps", "1"]].concat(),
        )?;
        ensure!(report["recovered"] == true, "sources {nodes}: {report}");
    }
    println!(
        "{}: {} fronts are optimal, striped and unstriped, in at most {slowest:.3} s each",
        folder.display(),
        fronts.len()
    );
    Ok(())
}

fn compare(report: &Value, known: &Value) -> Result<()> {
    let plans = report["plans"]
        .as_array()
        .with_context(|| report.to_string())?;
    let taps: Value = plans.iter().map(|plan| plan["taps"].clone()).collect();
    ensure!(taps == *known, "the taps are {taps}, and should be {known}");
    ensure!(
        plans.iter().all(|plan| plan["optimal"] == true),
        "a plan is not proved optimal"
    );
    Ok(())
}

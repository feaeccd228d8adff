//! `sman profile`.

use itertools::Itertools;
use serde_json::json;
use sman_core::{LevelBounds, Requirement, check, profile, svg};

use super::load;
use crate::{
    failure::{GO_ON, Outcome, Status},
    io::output::{Access, Output},
    options::{global::Global, networks::ProfileArgs},
    reports::{
        keyed::Report,
        verdicts::{self, bottleneck_json, bottleneck_words},
    },
    terminal::text::{shown, typed},
};

pub fn run(args: &ProfileArgs, global: &Global) -> Outcome<Report> {
    let network = load::network(&args.network, &args.reading)?;
    let picture = args
        .svg
        .as_ref()
        .map(|path| Output::create(path, Access::Public, global.rules()))
        .transpose()?;
    let budget = global.budget();
    let (levels, checked) = (
        profile(&network, &budget),
        check(&network, &Requirement::mds(), &budget),
    );
    let mut report = Report::default();
    if let Some(picture) = picture {
        picture.write(&svg::profile(&levels))?;
    }
    verdicts::add_size(&mut report, &network);
    let entry = |bounds: &LevelBounds| json!({"strength": bounds.strength, "lower": bounds.lower, "upper": bounds.upper, "witness": bottleneck_json(&bounds.witness)});
    report.key("profile", levels.iter().map(entry).collect_vec());

    report.line(format!(
        "{}: {}",
        shown(&args.network),
        verdicts::size(&network)
    ));
    report.line("At level B, the tapped links can be made to tell nothing about any B sources.\n");
    let runs = levels.chunk_by(|a, b| (a.lower, a.upper) == (b.lower, b.upper));
    let range = |low: isize, high: isize| {
        if low == high {
            low.to_string()
        } else {
            format!("{low} to {high}")
        }
    };
    let row = |run: &[LevelBounds]| {
        let strengths = range(
            run[0].strength as isize,
            run[run.len() - 1].strength as isize,
        );
        vec![
            strengths,
            range(run[0].lower, run[0].upper),
            bottleneck_words(network.names(), &run[0].witness),
        ]
    };
    report.table(
        [["Links tapped", "Level", "Why no higher"]
            .map(String::from)
            .to_vec()]
        .into_iter()
        .chain(runs.map(row)),
    );
    if levels.iter().all(|bounds| bounds.lower == bounds.upper) {
        report.line("\nEach level is exact, by a complete search.");
    } else {
        report.line(format!(
            "\nTime ran out, so some levels are only proved to lie in a range. To go on, {GO_ON}."
        ));
        report.status = Status::Undecided;
    }
    match checked.mds.witness() {
        None => report.key("mds", json!({"holds": true, "proof": checked.mds.proof()})),
        Some(bottleneck) => {
            report.key(
                "mds",
                json!({"holds": false, "witness": bottleneck_json(bottleneck)}),
            );
            report.line(format!(
                "But no code on this network is MDS: {}.",
                bottleneck_words(network.names(), bottleneck)
            ));
            report.line(format!(
                "For links to add, run: sman repair {}",
                typed(&args.network)
            ));
            report.status = Status::Fails;
        }
    }
    Ok(report)
}

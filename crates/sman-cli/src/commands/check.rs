//! `sman check`.

use std::path::Path;

use sman_core::{Network, NetworkReport, check, check_by_flows};

use super::load;
use crate::{
    failure::{GO_ON, Outcome},
    options::{
        global::Global,
        networks::{CheckArgs, Method},
        require::Require,
    },
    reports::{keyed::Report, verdicts},
    terminal::text::{count, shown, tolerance, typed},
};

pub fn run(args: &CheckArgs, global: &Global) -> Outcome<Report> {
    let (network, budget) = (
        load::network(&args.network, &args.reading)?,
        global.budget(),
    );
    let requirement = args.require.on(&network, &budget)?;
    let checked = match args.method {
        Method::Matchings => check(&network, &requirement, &budget),
        Method::Paper => check_by_flows(&network, &requirement, &budget),
    };
    Ok(describe(&args.network, &network, &checked, &args.require))
}

/// The report of a check, which other commands give too when the network fails.
pub fn describe(
    path: &Path,
    network: &Network,
    checked: &NetworkReport,
    require: &Require,
) -> Report {
    let mut report = Report::default();
    report.line(format!("{}: {}\n", shown(path), verdicts::size(network)));
    verdicts::add_size(&mut report, network);
    verdicts::add_network_report(&mut report, network, checked);
    report.line("");
    let (k, n) = (network.sources(), network.relays());
    match checked.mds.holds() {
        Some(true) => report.line(format!(
            "A code on this network survives {}.",
            tolerance(n - k)
        )),
        Some(false) => report.line(format!(
            "Whatever the code, some set of {} cannot recover the sources.",
            count(k, "relay")
        )),
        None => {}
    }
    match (checked.weak.holds(), checked.mds.holds()) {
        (Some(true), _) if k > 1 => report.line(format!(
            "It can hide each single source from someone who taps any {}.",
            count(k - 1, "link")
        )),
        (Some(false), Some(true)) => report
            .line("Whatever the MDS code, tapping the relays named above gives a source away."),
        _ => {}
    }
    let impossible = checked
        .block
        .iter()
        .find(|(level, _)| level.level > 0 && level.strength + level.level > k);
    match (checked.holds(), impossible) {
        (_, Some((level, _))) => report.line(format!(
            "No network of {} has level {level}: L + B can be at most {k}.",
            count(k, "source")
        )),
        (Some(false), _) => report.line(format!(
            "For links to add, run: sman repair {}{}",
            typed(path),
            require.flags()
        )),
        (None, _) => report.line(format!("To go on, {GO_ON}.")),
        (Some(true), _) => {}
    }
    report
}

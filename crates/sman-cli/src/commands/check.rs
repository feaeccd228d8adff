//! `sman check`.

use std::path::{Path, PathBuf};

use sman_core::{Network, NetworkReport, check, check_by_flows};

use super::verdicts;
use crate::{
    failure::{GO_ON, Outcome},
    input,
    options::{Global, Reading, Require},
    report::Report,
    text::{count, shown, tolerance, typed},
};

#[derive(clap::Args)]
pub struct Args {
    /// The network: a row for each source, a column for each relay
    #[arg(value_name = "NET")]
    network: PathBuf,
    #[command(flatten)]
    require: Require,
    /// How to decide MDS and weak security
    #[arg(long, default_value = "matchings")]
    method: Method,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Method {
    /// One matching for each source
    #[value(alias = "fast")]
    Matchings,
    /// The flows of the paper's Proposition 1: slow, and a second opinion
    Paper,
}

pub fn run(args: &Args, global: &Global) -> Outcome<Report> {
    let (network, budget) = (
        input::network(&args.network, &args.reading.options())?,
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

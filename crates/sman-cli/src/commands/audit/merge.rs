//! `sman merge`.

use std::path::PathBuf;

use sman_core::{FormatError, MergeError, Names, ShareResult, merge};

use crate::{
    failure::{Failure, GO_ON, Outcome},
    io::input,
    options::audits::MergeArgs,
    reports::{keyed::Report, verdicts},
    terminal::text::{count, list},
};

pub fn run(args: &MergeArgs) -> Outcome<Report> {
    let read = |path: &PathBuf| {
        ShareResult::from_json(&input::bytes(path)?).map_err(|error| match error {
            FormatError::OtherFormat(_) => Failure::in_file(
                path,
                "this is not a share's result; give the files that `sman verify --shard` wrote",
            ),
            error => Failure::in_file(path, error),
        })
    };
    let results = args.shares.iter().map(read).collect::<Outcome<Vec<_>>>()?;
    let audited = merge(&results).map_err(|error| match error {
        MergeError::Foreign { position, .. } => Failure::in_file(&args.shares[position], error),
        error => Failure::usage(error),
    })?;
    let (mut report, first) = (Report::default(), &results[0]);
    let (k, n) = first.shape();
    report.line(format!(
        "The audit, in {}, of a {k} x {n} matrix over {}\n",
        count(first.share().count(), "share"),
        first.field()
    ));
    verdicts::add_code_report(
        &mut report,
        first.field(),
        (k, n),
        &Names::default(),
        &audited,
    );
    let unfinished = results
        .iter()
        .filter(|result| result.is_clean().is_none())
        .map(|result| result.share().to_string());
    if audited.holds().is_none() {
        report.line(format!(
            "\nUnfinished: {}. Run each again, and {GO_ON}.",
            list(unfinished)
        ));
    }
    Ok(report)
}

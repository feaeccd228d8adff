//! `sman merge`.

use std::path::Path;

use sman_core::{FormatError, MergeError, ShareResult, merge};

use crate::{
    failure::{Failure, Outcome},
    io::input,
    options::audits::MergeArgs,
    reports::shares::MergeReport,
};

pub fn run(args: &MergeArgs) -> Outcome<MergeReport> {
    let results = args.shares.iter().map(|path| read_share(path));
    let results = results.collect::<Outcome<Vec<_>>>()?;
    let audited = merge(&results).map_err(|error| match error {
        MergeError::Foreign { position, .. } => Failure::in_file(&args.shares[position], error),
        error => Failure::usage(error),
    })?;
    Ok(MergeReport::new(&results, &audited))
}

fn read_share(path: &Path) -> Outcome<ShareResult> {
    ShareResult::from_json(&input::bytes(path)?).map_err(|error| match error {
        FormatError::OtherFormat(_) => Failure::in_file(
            path,
            "this is not a share's result; give the files that `sman verify --shard` wrote",
        ),
        error => Failure::in_file(path, error),
    })
}

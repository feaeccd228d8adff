//! `sman merge`.
//!
//! It needs no matrix: each share carries the fingerprint of its own, and the library refuses a
//! mix.

use std::path::Path;

use sman_core::{AnyShareResult, FormatError, MergeError, merge_any};

use crate::{
    failure::{Failure, Outcome},
    io::input,
    options::audits::MergeArgs,
    reports::shares::MergeReport,
};

pub fn run(args: &MergeArgs) -> Outcome<MergeReport> {
    let results = args.shares.iter().map(|path| read_share(path));
    let results = results.collect::<Outcome<Vec<_>>>()?;
    let audited = merge_any(&results).map_err(|error| match error {
        MergeError::Foreign { position, .. } => Failure::in_file(&args.shares[position], error),
        MergeError::OtherDivision { by_orbits } => Failure::in_file(
            &args.shares[by_orbits],
            format!("{error}; run it again with --no-symmetry, or all the others without"),
        ),
        error => Failure::usage(error),
    })?;
    Ok(MergeReport::new(&results, audited))
}

fn read_share(path: &Path) -> Outcome<AnyShareResult> {
    AnyShareResult::from_json(&input::bytes(path)?).map_err(|error| match error {
        FormatError::OtherFormat(_) => Failure::in_file(
            path,
            "this is not a share's result; give the files that `sman verify --shard` wrote",
        ),
        error => Failure::in_file(path, error),
    })
}

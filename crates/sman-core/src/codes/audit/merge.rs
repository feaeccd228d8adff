//! Turning all the shares of an audit into its verdict.
//!
//! A flaw in any share is a flaw of the whole, and a proof needs every share finished. Jobs have
//! the same numbers in all shares, so the flaw with the lowest is the one that a single run finds.

use gf::Natural;
use itertools::Itertools;

use super::{
    report::{CodeProof, CodeReport, Part},
    share_result::{AnyShareResult, ShareResult},
};
use crate::model::verdict::Verdict;

/// An error names at most this many missing shares.
const MOST_LISTED: usize = 12;

/// The verdict of the whole audit, with the witness that one run would have given.
///
/// A share may be given twice, and a finished one takes the place of one that ran out of time.
///
/// ```
/// use sman_core::{Budget, Code, Field, Method, Requirement, audit_share, merge, ndarray::array};
///
/// let code = Code::new(Field::prime(7)?, array![[1, 1, 1, 1], [1, 2, 3, 4]])?;
/// let (mds, budget) = (Requirement::mds(), Budget::unlimited());
/// let run = |share| audit_share(&code, &mds, Method::Exhaustive, share, &budget);
/// let shares = [run("1/2".parse()?), run("2/2".parse()?)];
/// assert_eq!(merge(&shares)?.holds(), Some(true));
/// assert!(merge(&shares[..1]).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If a share is missing, or belongs to another audit.
pub fn merge(results: &[ShareResult]) -> Result<CodeReport, MergeError> {
    let results = results.iter().map(|result| result.any.clone());
    let report = merge_any(&results.collect_vec())?;
    Ok(report.map(|number| number.to_u64().expect("an element of a word-sized field")))
}

/// [`merge`] over any field.
///
/// [`verify_share`](crate::verify_share) has an example.
///
/// # Errors
///
/// If a share is missing, or belongs to another audit.
pub fn merge_any(results: &[AnyShareResult]) -> Result<CodeReport<Natural>, MergeError> {
    let copies_of_shares = sort_by_share(results)?;
    let first = &results[0];
    let mut parts = Vec::new();
    for property in 0..first.parts.len() {
        let best = copies_of_shares.iter().map(|copies| {
            let parts = copies.iter().map(|copy| &copy.parts[property]);
            most_telling(parts)
        });
        parts.push(combine(&best.collect_vec()));
    }
    let (rank, requirement) = (first.matrix.rank, &first.requirement);
    Ok(CodeReport::of_parts(rank, requirement, parts))
}

/// For each share, the results that were given for it: at least one.
fn sort_by_share(results: &[AnyShareResult]) -> Result<Vec<Vec<&AnyShareResult>>, MergeError> {
    let count = results.first().map_or(1, |first| first.share.count());
    let mut copies = vec![Vec::new(); count];
    for (position, result) in results.iter().enumerate() {
        check_same_audit(&results[0], result, position)?;
        copies[result.share.index()].push(result);
    }
    let shares = copies.iter().positions(Vec::is_empty).collect_vec();
    if !shares.is_empty() {
        return Err(MergeError::Missing { shares, count });
    }
    Ok(copies)
}

fn check_same_audit(
    first: &AnyShareResult,
    other: &AnyShareResult,
    position: usize,
) -> Result<(), MergeError> {
    let difference = if other.matrix != first.matrix {
        "matrix"
    } else if other.requirement != first.requirement || other.method != first.method {
        "question"
    } else if other.share.count() != first.share.count() {
        "number of shares"
    } else if other.is_by_orbits() != first.is_by_orbits() {
        let by_orbits = if other.is_by_orbits() { position } else { 0 };
        return Err(MergeError::OtherDivision { by_orbits });
    } else {
        return Ok(());
    };
    Err(MergeError::Foreign {
        position,
        difference,
    })
}

/// Of the copies of one share: a flaw before a proof, and a proof before no answer.
fn most_telling<'a>(copies: impl Iterator<Item = &'a Part<Natural>>) -> &'a Part<Natural> {
    let best = copies.min_by_key(|part| match part.verdict {
        Verdict::Fails(_) => 0,
        Verdict::Holds(_) => 1,
        Verdict::Undecided(_) => 2,
    });
    best.expect("no share is missing")
}

/// The whole verdict on one property, from that of each share.
fn combine(shares: &[&Part<Natural>]) -> Part<Natural> {
    let flawed = shares
        .iter()
        .filter(|part| part.verdict.witness().is_some());
    if let Some(&first) = flawed.min_by_key(|part| part.job) {
        return first.clone();
    }
    // No share has a flaw, so their cases and their progress add up.
    let (mut total, mut shares_done) = (0u64, 0.0);
    for &part in shares {
        match part.verdict {
            Verdict::Holds(CodeProof::Exhaustive { minors }) => {
                total = total.saturating_add(minors);
                shares_done += 1.0;
            }
            Verdict::Undecided(done) => shares_done += done,
            // Any other proof is of the whole.
            _ => return part.clone(),
        }
    }
    let verdict = if shares.iter().all(|part| part.verdict.proof().is_some()) {
        Verdict::Holds(CodeProof::Exhaustive { minors: total })
    } else {
        Verdict::Undecided(shares_done / shares.len() as f64)
    };
    let computed = shares.iter().filter_map(|part| part.computed);
    Part {
        computed: computed.reduce(u64::saturating_add),
        ..verdict.into()
    }
}

/// Why shares give no verdict.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MergeError {
    /// Some shares were not given.
    #[error("no verdict without all {count} shares; run and add {}", list(shares, *count))]
    Missing {
        /// Their indices.
        shares: Vec<usize>,
        /// N.
        count: usize,
    },
    /// A share belongs to another audit than the first does.
    #[error(
        "this share and the first differ in their {difference}; merge only the shares of one audit"
    )]
    Foreign {
        /// Its position among those given.
        position: usize,
        /// What differs.
        difference: &'static str,
    },
    /// Some shares of a circulant divide its orbits and others all its minors, so together they may
    /// leave minors out. See [`AuditOptions::ignore_symmetry`](crate::AuditOptions).
    #[error(
        "this share used the symmetry of the circulant and another did not, so they divide the \
         minors differently"
    )]
    OtherDivision {
        /// The position, among those given, of one that used the symmetry.
        by_orbits: usize,
    },
}

fn list(shares: &[usize], count: usize) -> String {
    let listed = shares.iter().take(MOST_LISTED);
    let listed = listed
        .map(|index| format!("{}/{count}", index + 1))
        .join(", ");
    match shares.len().saturating_sub(MOST_LISTED) {
        0 => listed,
        more => format!("{listed} and {more} more"),
    }
}

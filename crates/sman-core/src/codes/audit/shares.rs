//! An audit in shares, for several machines or several sittings.

use std::{fmt, str::FromStr};

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::{CodeProof, CodeReport, CodeVerdict, Method, audit_parts, parts::Part};
use crate::{
    base::budget::Budget,
    model::{code::Code, field_entry::FieldEntry, requirement::Requirement, verdict::Verdict},
};
use gf::Field;

const MAX_SHARES: usize = 100_000;

/// Share I of N, written `I/N` with I from 1 to N. It holds every Nth chunk of the minors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Share {
    index: usize,
    count: usize,
}

impl Share {
    pub(super) const WHOLE: Self = Self { index: 0, count: 1 };

    /// I - 1.
    pub fn index(self) -> usize {
        self.index
    }

    /// N.
    pub fn count(self) -> usize {
        self.count
    }
}

impl FromStr for Share {
    type Err = ParseShareError;

    fn from_str(text: &str) -> Result<Self, ParseShareError> {
        match text
            .split('/')
            .map(|number| number.trim().parse::<usize>())
            .collect_array()
        {
            Some([Ok(number @ 1..), Ok(count @ ..=MAX_SHARES)]) if number <= count => Ok(Self {
                index: number - 1,
                count,
            }),
            _ => Err(ParseShareError),
        }
    }
}

impl TryFrom<String> for Share {
    type Error = ParseShareError;

    fn try_from(text: String) -> Result<Self, ParseShareError> {
        text.parse()
    }
}

impl From<Share> for String {
    fn from(share: Share) -> Self {
        share.to_string()
    }
}

impl fmt::Display for Share {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index + 1, self.count)
    }
}

/// The text is not of the form `I/N`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("write I/N with I from 1 to N, and N at most {MAX_SHARES}, such as 3/8")]
#[non_exhaustive]
pub struct ParseShareError;

/// Checks one share of an [`audit`](super::audit). [`merge`] turns all the shares into a verdict.
pub fn audit_share(
    code: &Code,
    requirement: &Requirement,
    method: Method,
    share: Share,
    budget: &Budget,
) -> ShareResult {
    // Merging needs one question, however the flags were ordered.
    let requirement = Requirement {
        block: requirement.block.iter().copied().sorted().dedup().collect(),
        ..requirement.clone()
    };
    let (rank, parts) = audit_parts(code, &requirement, method, share, budget);
    let matrix = Subject {
        fingerprint: hex(&code.fingerprint()),
        field: FieldEntry::of(code.field()),
        sources: code.sources(),
        relays: code.relays(),
        rank,
    };
    ShareResult {
        field: code.field().clone(),
        content: Content {
            matrix,
            requirement,
            method,
            share,
            parts,
        },
    }
}

/// What one share of an audit found.
#[derive(Clone, Debug, PartialEq)]
pub struct ShareResult {
    pub(crate) field: Field,
    pub(crate) content: Content,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Content {
    pub matrix: Subject,
    pub requirement: Requirement,
    method: Method,
    share: Share,
    pub parts: Vec<Part>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Subject {
    fingerprint: String,
    pub field: FieldEntry,
    sources: usize,
    relays: usize,
    rank: usize,
}

impl ShareResult {
    /// Which share this is.
    pub fn share(&self) -> Share {
        self.content.share
    }

    /// The field of the matrix.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The numbers of sources and of relays.
    pub fn shape(&self) -> (usize, usize) {
        (self.content.matrix.sources, self.content.matrix.relays)
    }

    /// Whether this share is free of flaws, which says nothing of the others; `None` if unfinished.
    pub fn is_clean(&self) -> Option<bool> {
        let Content {
            matrix,
            requirement,
            parts,
            ..
        } = &self.content;
        CodeReport::new(
            matrix.rank,
            requirement,
            parts.iter().map(|part| part.verdict.clone()),
        )
        .holds()
    }
}

/// The verdict of the whole audit, with the witness that one run would have given.
///
/// A share may be given twice, and a finished one takes the place of one that ran out of time.
pub fn merge(results: &[ShareResult]) -> Result<CodeReport, MergeError> {
    let first = &results
        .first()
        .ok_or(MergeError::Missing {
            shares: vec![0],
            count: 1,
        })?
        .content;
    let count = first.share.count;
    let mut shares: Vec<Vec<&Content>> = vec![Vec::new(); count];
    for (position, ShareResult { content, .. }) in results.iter().enumerate() {
        let difference = match () {
            () if content.matrix != first.matrix => Some("matrix"),
            () if (&content.requirement, content.method) != (&first.requirement, first.method) => {
                Some("question")
            }
            () if content.share.count != count => Some("number of shares"),
            () => None,
        };
        difference.map_or(Ok(()), |difference| {
            Err(MergeError::Foreign {
                position,
                difference,
            })
        })?;
        shares[content.share.index].push(content);
    }
    let missing: Vec<usize> = shares.iter().positions(Vec::is_empty).collect();
    if !missing.is_empty() {
        return Err(MergeError::Missing {
            shares: missing,
            count,
        });
    }
    let verdicts = (0..first.parts.len()).map(|part| {
        let decided_first = |part: &&Part| part.verdict.holds().map_or(2, usize::from);
        let best = shares.iter().filter_map(|copies| {
            copies
                .iter()
                .map(|copy| &copy.parts[part])
                .min_by_key(decided_first)
        });
        combine(&best.collect::<Vec<_>>())
    });
    Ok(CodeReport::new(
        first.matrix.rank,
        &first.requirement,
        verdicts,
    ))
}

fn combine(parts: &[&Part]) -> CodeVerdict {
    if let Some(failed) = parts
        .iter()
        .filter(|part| part.verdict.holds() == Some(false))
        .min_by_key(|part| part.job)
    {
        return failed.verdict.clone();
    }
    let (mut total, mut covered) = (0u64, 0.0);
    for part in parts {
        match part.verdict {
            Verdict::Holds(CodeProof::Exhaustive { minors }) => {
                (total, covered) = (total.saturating_add(minors), covered + 1.0)
            }
            Verdict::Undecided(share) => covered += share,
            _ => return part.verdict.clone(),
        }
    }
    if parts.iter().all(|part| part.verdict.holds().is_some()) {
        Verdict::Holds(CodeProof::Exhaustive { minors: total })
    } else {
        Verdict::Undecided(covered / parts.len() as f64)
    }
}

/// Why shares give no verdict.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MergeError {
    /// Some shares were not given.
    #[error(
        "no verdict without all {count} shares; run and add {}{}",
        shares.iter().take(12).map(|index| format!("{}/{count}", index + 1)).join(", "),
        if shares.len() > 12 { format!(" and {} more", shares.len() - 12) } else { String::new() }
    )]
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
}

pub(crate) fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

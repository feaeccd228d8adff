//! Running one share of an audit, and what it found.
//!
//! A result names its matrix by a fingerprint and repeats the question, so that only the shares of
//! one audit merge. [`ShareResult`] is an [`AnyShareResult`] whose field fits a word.

use std::collections::BTreeMap;

use gf::{AnyField, Field, Natural};
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::{
    report::{AuditOptions, CodeReport, Method, Part},
    share::Share,
    whole::{Answer, Request},
};
use crate::{
    base::budget::Budget,
    model::{any_code::AnyCode, code::Code, requirement::Requirement},
};

/// Checks one share of an [`audit`](crate::audit). [`merge`](crate::merge) turns all the shares
/// into a verdict.
///
/// N shares each take about an Nth of the sweep, and need no contact with each other. A result can
/// travel as JSON:
///
/// ```
/// use sman_core::{Budget, Code, Field, Method, Requirement, ShareResult, audit_share};
///
/// let code = Code::new(Field::prime(7)?, sman_core::ndarray::array![[1, 1, 1], [1, 2, 3]])?;
/// let (mds, budget) = (Requirement::mds(), Budget::unlimited());
/// let result = audit_share(&code, &mds, Method::Exhaustive, "2/5".parse()?, &budget);
/// assert_eq!(result.is_clean(), Some(true));
/// assert_eq!(ShareResult::from_json(result.to_json().as_bytes())?, result);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn audit_share(
    code: &Code,
    requirement: &Requirement,
    method: Method,
    share: Share,
    budget: &Budget,
) -> ShareResult {
    ShareResult {
        field: code.field().clone(),
        any: audit_share_any(&code.into(), requirement, method, share, budget),
    }
}

/// [`audit_share`] over any field, for [`merge_any`](crate::merge_any).
pub fn audit_share_any(
    code: &AnyCode,
    requirement: &Requirement,
    options: impl Into<AuditOptions>,
    share: Share,
    budget: &Budget,
) -> AnyShareResult {
    // Merging needs one question, however the levels were ordered.
    let mut requirement = requirement.clone();
    requirement.block = requirement.block.into_iter().sorted().dedup().collect();
    let options = options.into();
    let request = Request {
        requirement: &requirement,
        options,
        share,
        budget,
    };
    let Answer { rank, parts } = code.run(request);
    AnyShareResult {
        matrix: Subject {
            fingerprint: hex(&code.fingerprint()),
            field: code.field().clone(),
            sources: code.sources(),
            relays: code.relays(),
            rank,
        },
        requirement,
        method: options.method,
        share,
        parts,
        systematic: false,
    }
}

/// What one share of an audit over any field found.
#[derive(Clone, Debug, PartialEq)]
pub struct AnyShareResult {
    pub(crate) matrix: Subject<AnyField>,
    pub(crate) requirement: Requirement,
    pub(crate) method: Method,
    pub(crate) share: Share,
    /// The verdicts on MDS, weak security and each block level, in that order.
    pub(crate) parts: Vec<Part<Natural>>,
    pub(crate) systematic: bool,
}

/// The matrix of an audit. `F` is its field, or in a file the entry for it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Subject<F> {
    pub fingerprint: String,
    pub field: F,
    pub sources: usize,
    pub relays: usize,
    pub rank: usize,
}

impl<F> Subject<F> {
    pub(crate) fn with_field<T>(&self, field: T) -> Subject<T> {
        Subject {
            fingerprint: self.fingerprint.clone(),
            field,
            sources: self.sources,
            relays: self.relays,
            rank: self.rank,
        }
    }
}

impl AnyShareResult {
    /// Which share this is.
    pub fn share(&self) -> Share {
        self.share
    }

    /// The field of the matrix.
    pub fn field(&self) -> &AnyField {
        &self.matrix.field
    }

    /// The numbers of sources and of relays.
    pub fn shape(&self) -> (usize, usize) {
        (self.matrix.sources, self.matrix.relays)
    }

    /// Whether this share is free of flaws, which says nothing of the others; `None` if unfinished.
    pub fn is_clean(&self) -> Option<bool> {
        CodeReport::of_parts(self.matrix.rank, &self.requirement, self.parts.clone()).holds()
    }

    /// The shares to run again, in order: those among `results` of which no copy is finished.
    ///
    /// The results should be of one audit. [`merge_any`](crate::merge_any) checks that, and names
    /// the shares that have no result at all.
    ///
    /// ```
    /// use sman_core::{AnyCode, AnyShareResult, Budget, Method, Natural, Requirement};
    /// use sman_core::{audit_share_any, ndarray::array};
    ///
    /// let code = AnyCode::new("7".parse()?, array![[1, 1, 1], [1, 2, 3]].mapv(Natural::from))?;
    /// let (mds, budget) = (Requirement::mds(), Budget::unlimited());
    /// let result = audit_share_any(&code, &mds, Method::Exhaustive, "1/2".parse()?, &budget);
    /// assert!(AnyShareResult::unfinished(&[result]).is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn unfinished(results: &[Self]) -> Vec<Share> {
        let mut shares = BTreeMap::new();
        for result in results {
            shares.insert(result.share.index(), result.share);
        }
        for finished in results.iter().filter(|result| result.is_clean().is_some()) {
            shares.remove(&finished.share.index());
        }
        shares.into_values().collect()
    }

    /// Whether the audit was asked as one of A in `[I | A]`. That changes no verdict, only the
    /// terms in which to tell it.
    pub fn is_systematic(&self) -> bool {
        self.systematic
    }

    /// Whether the shares divide the orbits of a circulant's minors, and not all the minors.
    pub fn is_by_orbits(&self) -> bool {
        self.parts.iter().any(|part| part.computed.is_some())
    }
}

/// What one share of an audit found.
#[derive(Clone, Debug, PartialEq)]
pub struct ShareResult {
    pub(crate) field: Field,
    pub(crate) any: AnyShareResult,
}

impl ShareResult {
    /// Which share this is.
    pub fn share(&self) -> Share {
        self.any.share()
    }

    /// The field of the matrix.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The numbers of sources and of relays.
    pub fn shape(&self) -> (usize, usize) {
        self.any.shape()
    }

    /// Whether this share is free of flaws, which says nothing of the others; `None` if unfinished.
    pub fn is_clean(&self) -> Option<bool> {
        self.any.is_clean()
    }
}

impl From<ShareResult> for AnyShareResult {
    fn from(result: ShareResult) -> Self {
        result.any
    }
}

pub(crate) fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

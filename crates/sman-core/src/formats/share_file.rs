//! The share file, as `docs/formats.md` specifies it.
//!
//! A share is written as version 1 whenever that can hold it, so that it merges with those of any
//! release. Version 2 is for the fields that do not fit a word, and for circulants, whose minors it
//! divides in another way.

use gf::Natural;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::json::{self, FormatError};
use crate::{
    codes::audit::{
        Flaw, Method, Share,
        report::Part,
        share_result::{AnyShareResult, ShareResult, Subject, hex},
    },
    model::{
        field_entry::{FieldEntry, NumberEntry},
        requirement::Requirement,
    },
};

const FORMAT: &str = "sman-share";
const NEWEST_VERSION: u64 = 2;

#[derive(Serialize, Deserialize)]
struct ShareFile {
    format: String,
    version: u64,
    #[serde(flatten)]
    content: Content,
    checksum: String,
    /// It is outside the checksum, so that a reader which does not know it may pass it over.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    systematic: bool,
}

/// What the checksum covers.
impl json::Versioned for ShareFile {
    fn heading(&self) -> json::Heading {
        json::Heading::new(&self.format, self.version)
    }
}

#[derive(Serialize, Deserialize)]
struct Content {
    matrix: Subject<FieldEntry>,
    requirement: Requirement,
    method: Method,
    share: Share,
    parts: Vec<Part<NumberEntry>>,
}

impl Content {
    /// It catches a slip in copying or editing. It is no signature: anyone can compute it anew.
    fn checksum(&self) -> String {
        hex(&Sha256::digest(json::to_text(self))[..8])
    }
}

impl AnyShareResult {
    /// The share file.
    pub fn to_json(&self) -> String {
        let (version, field) = (self.version(), self.field());
        let field_entry = match version {
            1 => FieldEntry::of_any(field),
            _ => FieldEntry::unrounded(field),
        };
        let number_entry = |number: Natural| match version {
            1 => NumberEntry::of(field, &number),
            _ => NumberEntry::unrounded(field, &number),
        };
        let parts = self.parts.iter().cloned();
        let content = Content {
            matrix: self.matrix.with_field(field_entry),
            requirement: self.requirement.clone(),
            method: self.method,
            share: self.share,
            parts: parts.map(|part| part.map(number_entry)).collect(),
        };
        json::to_text(&ShareFile {
            format: FORMAT.into(),
            version,
            checksum: content.checksum(),
            content,
            systematic: self.systematic,
        })
    }

    /// Reads a share file.
    ///
    /// # Errors
    ///
    /// If it is no share file, a newer release wrote it, or it was changed. The checksum notices a
    /// slip, and not a forger.
    pub fn from_json(bytes: &[u8]) -> Result<Self, FormatError> {
        let changed = || {
            FormatError::Invalid("it was changed after it was written; run that share again".into())
        };
        let file: ShareFile = json::from_bytes(bytes, FORMAT, NEWEST_VERSION)?;
        let content = file.content;
        if file.checksum != content.checksum() {
            return Err(changed());
        }
        let field = content.matrix.field.to_any_field();
        let in_numbers = |part: Part<NumberEntry>| part.map(|entry| entry.value().clone());
        let result = Self {
            matrix: content
                .matrix
                .with_field(field.map_err(FormatError::Invalid)?),
            requirement: content.requirement,
            method: content.method,
            share: content.share,
            parts: content.parts.into_iter().map(in_numbers).collect(),
            systematic: file.systematic,
        };
        if file.version < result.version() || !result.is_well_formed() {
            return Err(changed());
        }
        Ok(result)
    }

    /// The oldest version that can hold this share.
    fn version(&self) -> u64 {
        if self.field().word().is_some() && !self.is_by_orbits() {
            1
        } else {
            2
        }
    }

    /// Whether there is a part for each property, and each witness is about this matrix.
    fn is_well_formed(&self) -> bool {
        let mut flaws = self.parts.iter().filter_map(|part| part.verdict.witness());
        self.parts.len() == 2 + self.requirement.block.len() && flaws.all(|flaw| self.fits(flaw))
    }

    /// Whether a witness names only this matrix's rows, columns and elements, so that it can be
    /// shown.
    fn fits(&self, flaw: &Flaw<Natural>) -> bool {
        let (sources, relays) = self.shape();
        let are_terms = |members: &[usize], count: usize, coefficients: &[Natural]| {
            members.len() == coefficients.len()
                && members.iter().all(|&member| member < count)
                && coefficients.iter().all(|c| self.field().contains(c))
        };
        are_terms(&flaw.relays, relays, &flaw.combination)
            && are_terms(&flaw.sources, sources, &flaw.yields)
    }
}

impl ShareResult {
    /// The share file.
    pub fn to_json(&self) -> String {
        self.any.to_json()
    }

    /// Reads a share file.
    ///
    /// # Errors
    ///
    /// As [`AnyShareResult::from_json`], or if the field is no [`Field`](gf::Field).
    ///
    /// ```
    /// use sman_core::{Budget, Code, Method, Requirement, ShareResult, audit_share, merge};
    /// use sman_core::ndarray::array;
    ///
    /// let code = Code::new("7".parse()?, array![[1, 1, 1], [1, 2, 3]])?;
    /// let (mds, budget) = (Requirement::mds(), Budget::unlimited());
    /// let mut shares = Vec::new();
    /// for share in ["1/2", "2/2"] {
    ///     // Each may run on another machine, and send its file.
    ///     let result = audit_share(&code, &mds, Method::Exhaustive, share.parse()?, &budget);
    ///     shares.push(ShareResult::from_json(result.to_json().as_bytes())?);
    /// }
    /// assert_eq!(merge(&shares)?.holds(), Some(true));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_json(bytes: &[u8]) -> Result<Self, FormatError> {
        let any = AnyShareResult::from_json(bytes)?;
        let field = FieldEntry::of_any(any.field()).to_field();
        let field = field.map_err(FormatError::Invalid)?;
        Ok(Self { field, any })
    }
}

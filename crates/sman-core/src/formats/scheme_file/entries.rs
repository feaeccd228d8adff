//! The keys of a scheme file. `N` is the form of its field elements: numbers, or decimal strings.

use serde::{Deserialize, Serialize};

use super::numbers::Decimal;
use crate::{
    codes::{
        certificate::Certificate,
        draw::Draw,
        scheme::{Claim, Scheme},
    },
    model::{
        demand::Guarantee,
        field_entry::FieldEntry,
        requirement::{BlockLevel, Requirement},
    },
};

#[derive(Serialize, Deserialize)]
pub(super) struct SchemeFile<N, C> {
    pub format: String,
    pub version: u64,
    pub field: FieldEntry,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub source_names: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub relay_names: Vec<String>,
    pub requirement: Option<RequirementEntry>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stripes: Option<Vec<usize>>,
    /// Counted from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unused: Option<Vec<usize>>,
    pub network: Vec<Vec<u8>>,
    pub matrix: Vec<Vec<N>>,
    pub certificate: Option<C>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct RequirementEntry {
    weak: bool,
    block: Vec<BlockLevel>,
    #[serde(skip_serializing_if = "Option::is_none")]
    survive: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    taps: Option<usize>,
}

impl RequirementEntry {
    pub(super) fn of(scheme: &Scheme) -> Self {
        Self {
            weak: scheme.requirement().weak,
            block: scheme.requirement().block.clone(),
            survive: scheme.guarantee().map(|guarantee| guarantee.survive),
            taps: scheme.guarantee().map(|guarantee| guarantee.taps),
        }
    }

    /// `None` if the losses are given without the taps, or the other way round.
    pub(super) fn into_claim(self) -> Option<Claim> {
        let guarantee = match (self.survive, self.taps) {
            (Some(survive), Some(taps)) => Some(Guarantee { survive, taps }),
            (None, None) => None,
            _ => return None,
        };
        Some(Claim {
            requirement: Requirement {
                weak: self.weak,
                block: self.block,
            },
            guarantee,
        })
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct CertificateEntry<N> {
    #[serde(skip_serializing_if = "Option::is_none")]
    dimension: Option<usize>,
    level: usize,
    subfield_degree: u32,
    theta: N,
    points: Vec<N>,
    cofactors: Vec<Vec<N>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    draw: Option<DrawEntry<N>>,
}

#[derive(Serialize, Deserialize)]
struct DrawEntry<N> {
    seed: N,
    attempt: u64,
}

impl<N: From<u64>> CertificateEntry<N> {
    pub(super) fn of(certificate: &Certificate, version: u64) -> Self {
        let written = |elements: &Vec<u64>| elements.iter().copied().map(N::from).collect();
        Self {
            dimension: (version >= 2).then_some(certificate.dimension),
            level: certificate.level,
            subfield_degree: certificate.subfield_degree,
            theta: certificate.theta.into(),
            points: written(&certificate.points),
            cofactors: certificate.cofactors.iter().map(written).collect(),
            draw: certificate.draw.map(|draw| DrawEntry {
                seed: draw.seed.into(),
                attempt: draw.attempt,
            }),
        }
    }
}

impl CertificateEntry<Decimal> {
    /// In version 1 the dimension is the number of rows.
    pub(super) fn into_certificate(self, version: u64, rows: usize) -> Option<Certificate> {
        let numbers =
            |elements: Vec<Decimal>| elements.into_iter().map(|element| element.0).collect();
        let is_bound = version >= 2;
        Some(Certificate {
            dimension: if version >= 2 { self.dimension? } else { rows },
            level: self.level,
            subfield_degree: self.subfield_degree,
            theta: self.theta.0,
            points: numbers(self.points),
            cofactors: self.cofactors.into_iter().map(numbers).collect(),
            draw: self.draw.map(|draw| Draw {
                seed: draw.seed.0,
                attempt: draw.attempt,
                is_bound,
            }),
        })
    }
}

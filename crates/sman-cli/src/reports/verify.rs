//! The report of `sman verify`.
//!
//! The library picks the verdicts that an audit needs, so each part of the report may be missing.

use serde::Serialize;
use sman_core::{Distances, Verification};

use super::{
    distance::DistanceReport,
    numbers::{Position, positions},
    report::{OneOf, Report},
    shares::ShareReport,
    verdict::{
        code::{CodeShape, CodeVerdicts},
        guarantee::GuaranteeVerdicts,
    },
};
use crate::{
    failure::{GO_ON, Status},
    terminal::{
        colour::answer,
        page::Page,
        text::{self, count},
    },
};

#[derive(Serialize)]
#[serde(untagged)]
pub enum VerifyReport {
    Whole(Box<AuditReport>),
    Share(ShareReport),
}

impl OneOf for VerifyReport {
    fn chosen(&self) -> &dyn Report {
        match self {
            Self::Whole(report) => report.as_ref(),
            Self::Share(report) => report,
        }
    }
}

/// What the file was taken for.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Scheme,
    /// A scheme whose draw earns no probability.
    LooseScheme,
    /// A scheme that has no certificate.
    BareScheme,
    Matrix,
    Systematic,
}

/// A whole audit.
#[derive(Serialize)]
pub struct AuditReport {
    #[serde(flatten)]
    shape: CodeShape,
    /// The paper's properties.
    #[serde(flatten)]
    levels: Option<CodeVerdicts>,
    /// Losses and taps.
    #[serde(flatten)]
    guarantee: Option<GuaranteeVerdicts>,
    #[serde(flatten)]
    distance: Option<DistanceReport>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub network: Option<OnNetwork>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub certificate: Option<BrokenCertificate>,
    #[serde(skip)]
    file: String,
    #[serde(skip)]
    kind: Kind,
    /// Those of the matrix, which outnumber the sources if there are stripes.
    #[serde(skip)]
    rows: usize,
    #[serde(skip)]
    holds: Option<bool>,
    /// Whether a required verdict is undecided, and none fails.
    #[serde(skip)]
    is_unfinished: bool,
}

impl AuditReport {
    pub fn new(file: String, kind: Kind, shape: CodeShape, mut found: Verification) -> Self {
        let holds = found.holds();
        let distance = found.distances.take().map(|distances| match distances {
            Distances::Code(distance) => DistanceReport::of_code(&shape.field, distance),
            Distances::Branch(numbers) => DistanceReport::of_matrix(&shape.field, numbers),
        });
        // With the distances taken out, this is about the verdicts alone.
        let is_unfinished = found.holds().is_none();
        let levels = found.levels.map(|audited| {
            let audited = audited.map(|number| shape.entry(number));
            match kind {
                Kind::Systematic => CodeVerdicts::of_cipher(&shape, &audited),
                _ => CodeVerdicts::new(&shape, &audited),
            }
        });
        let guarantee = found.guarantee.map(|audited| {
            let audited = audited.map(|number| shape.entry(number));
            GuaranteeVerdicts::new(&shape.names, &found.layout, &audited)
        });
        Self {
            levels,
            guarantee,
            distance,
            network: None,
            certificate: None,
            shape,
            file,
            kind,
            rows: found.layout.rows(),
            holds,
            is_unfinished,
        }
    }

    fn heading(&self) -> String {
        let (rows, relays) = (self.rows, self.shape.relays);
        // Losses and taps are those of relays, which only the whole code has.
        let subject = match self.kind {
            Kind::Systematic if self.levels.is_some() => {
                format!("{rows} x {} matrix", relays - rows)
            }
            Kind::Systematic => format!("{rows} x {relays} [I | matrix]"),
            _ => format!("{rows} x {relays} matrix"),
        };
        format!("{}: {subject} over {}\n", self.file, self.shape.field)
    }

    /// What the user should know of how the file was taken.
    fn remark(&self) -> Option<&'static str> {
        match self.kind {
            Kind::BareScheme => Some(
                "The scheme has no certificate, so it was audited as a plain matrix, and cannot \
                 carry files.",
            ),
            Kind::LooseScheme if self.is_unfinished => Some(
                "The scheme's draw earns no probability: its field is not one that `design` picks \
                 by itself, and the file's author could have chosen it after the draw, so that \
                 the code leaks.",
            ),
            Kind::Matrix if self.rows == self.shape.relays && self.levels.is_some() => Some(
                "As a code, a square matrix is MDS if it is invertible. For a cipher's matrix, \
                 pass --systematic.",
            ),
            _ => None,
        }
    }

    fn how_to_go_on(&self) -> String {
        if self.guarantee.is_some() {
            format!("To go on, {GO_ON}.")
        } else if self.kind == Kind::LooseScheme {
            "Design the scheme again, or pass --exhaustive to check every minor.".to_owned()
        } else {
            format!("To go on, {GO_ON}. --shard I/N splits the work.")
        }
    }
}

impl Report for AuditReport {
    fn write(&self, page: &mut Page) {
        page.line(self.heading());
        if let Some(levels) = &self.levels {
            levels.write(page, &self.shape);
        }
        if let Some(guarantee) = &self.guarantee {
            guarantee.write(page);
            page.line("");
            page.table(guarantee.layout.rows(&self.shape.names));
        }
        if let Some(remark) = self.remark() {
            page.line(format!("\n{remark}"));
        }
        if self.is_unfinished {
            page.line(format!("\n{}", self.how_to_go_on()));
        }
        if let Some(distance) = &self.distance {
            page.line("");
            distance.write(page, &self.shape.names);
        }
        if let Some(network) = &self.network {
            network.write(page, &self.shape);
        }
    }

    fn status(&self) -> Status {
        self.holds.into()
    }

    fn error(&self) -> Option<String> {
        let broken = self.certificate.as_ref()?;
        Some(format!("{}: {}", self.file, broken.reason))
    }
}

/// Whether the code keeps to a network's links.
#[derive(Serialize)]
pub struct OnNetwork {
    holds: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<Stray>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    links: Vec<[Position; 2]>,
}

/// The first link that the network lacks, in the form that other witnesses have.
#[derive(Serialize)]
struct Stray {
    relays: Vec<Position>,
    sources: Vec<Position>,
}

impl OnNetwork {
    pub fn new(strays: &[(usize, usize)]) -> Self {
        let link = |&(source, relay): &(usize, usize)| [Position(source), Position(relay)];
        Self {
            holds: strays.is_empty(),
            witness: strays.first().map(|&(source, relay)| Stray {
                relays: positions(&[relay]),
                sources: positions(&[source]),
            }),
            links: strays.iter().map(link).collect(),
        }
    }

    fn write(&self, page: &mut Page, shape: &CodeShape) {
        let reason = match self.links.first() {
            None => "each nonzero entry is on a link".to_owned(),
            Some([source, relay]) => format!(
                "it lacks {} that the matrix uses, such as {} to {}",
                count(self.links.len(), "link"),
                text::sources(&shape.names, &[source.0]),
                text::relays(&shape.names, &[relay.0])
            ),
        };
        page.line(format!(
            "\nOn the network: {}, {reason}.",
            answer(Some(self.holds))
        ));
    }
}

/// In the form of a verdict, which is there only if it fails.
#[derive(Serialize)]
pub struct BrokenCertificate {
    holds: bool,
    reason: String,
}

impl BrokenCertificate {
    pub fn new(reason: String) -> Self {
        Self {
            holds: false,
            reason,
        }
    }
}

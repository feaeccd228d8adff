//! The report of `sman verify`.

use serde::Serialize;
use sman_core::Verification;

use super::{
    numbers::{Position, positions},
    report::Report,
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
        text::{self, count, list},
    },
};

#[derive(Serialize)]
#[serde(untagged)]
pub enum VerifyReport {
    Whole(Box<AuditReport>),
    Share(ShareReport),
}

impl Report for VerifyReport {
    fn write(&self, page: &mut Page) {
        match self {
            Self::Whole(report) => report.write(page),
            Self::Share(report) => report.write(page),
        }
    }

    fn status(&self) -> Status {
        match self {
            Self::Whole(report) if report.certificate.is_some() => Status::Fails,
            Self::Whole(report) => report.holds.into(),
            Self::Share(report) => report.is_clean.into(),
        }
    }

    fn error(&self) -> Option<String> {
        let Self::Whole(report) = self else {
            return None;
        };
        let broken = report.certificate.as_ref()?;
        Some(format!("{}: {}", report.file, broken.reason))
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

#[derive(Serialize)]
pub struct AuditReport {
    #[serde(flatten)]
    shape: CodeShape,
    #[serde(flatten)]
    levels: Option<CodeVerdicts>,
    #[serde(flatten)]
    guarantee: Option<GuaranteeVerdicts>,
    #[serde(skip_serializing_if = "Option::is_none")]
    submatrix: Option<Submatrix>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub network: Option<OnNetwork>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub certificate: Option<BrokenCertificate>,
    #[serde(skip)]
    file: String,
    #[serde(skip)]
    kind: Kind,
    #[serde(skip)]
    rows: usize,
    #[serde(skip)]
    holds: Option<bool>,
}

impl AuditReport {
    pub fn new(file: String, kind: Kind, shape: CodeShape, found: &Verification) -> Self {
        let levels = found.levels.as_ref();
        let dependent = levels.and_then(|audited| audited.mds.witness());
        let guarantee = found.guarantee.as_ref();
        Self {
            levels: levels.map(|audited| CodeVerdicts::new(&shape, audited)),
            guarantee: guarantee
                .map(|audited| GuaranteeVerdicts::new(&shape.names, &found.layout, audited)),
            submatrix: dependent
                .filter(|_| kind == Kind::Systematic)
                .map(|flaw| Submatrix::of(shape.sources, &flaw.relays)),
            network: None,
            certificate: None,
            shape,
            file,
            kind,
            rows: found.layout.rows(),
            holds: found.holds(),
        }
    }

    fn write(&self, page: &mut Page) {
        let subject = match self.kind {
            Kind::Systematic => "[I | matrix]",
            _ => "matrix",
        };
        let (rows, columns, field) = (self.rows, self.shape.relays, &self.shape.field);
        page.line(format!(
            "{}: {rows} x {columns} {subject} over {field}\n",
            self.file
        ));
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
        if self.holds.is_none() {
            page.line(format!("\n{}", self.way_on()));
        }
        if let Some(submatrix) = &self.submatrix {
            submatrix.write(page);
        }
        if let Some(network) = &self.network {
            network.write(page, &self.shape);
        }
    }

    fn remark(&self) -> Option<&'static str> {
        match self.kind {
            Kind::BareScheme => Some(
                "The scheme has no certificate, so it was audited as a plain matrix, and cannot \
                 carry files.",
            ),
            Kind::LooseScheme if self.holds.is_none() => Some(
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

    fn way_on(&self) -> String {
        if self.guarantee.is_some() {
            format!("To go on, {GO_ON}.")
        } else if self.kind == Kind::LooseScheme {
            "Design the scheme again, or pass --exhaustive to check every minor.".to_owned()
        } else {
            format!("To go on, {GO_ON}. --shard I/N splits the work.")
        }
    }
}

#[derive(Serialize)]
struct Submatrix {
    rows: Vec<Position>,
    columns: Vec<Position>,
}

impl Submatrix {
    /// Dependent columns of `[I | A]` are a singular submatrix of A, on the rows whose unit
    /// columns they lack.
    fn of(k: usize, dependent: &[usize]) -> Self {
        let rows = (0..k).filter(|row| !dependent.contains(row));
        let columns = dependent.iter().filter_map(|column| column.checked_sub(k));
        Self {
            rows: rows.map(Position).collect(),
            columns: columns.map(Position).collect(),
        }
    }

    fn write(&self, page: &mut Page) {
        let listed = |lines: &[Position]| list(lines.iter().map(|line| (line.0 + 1).to_string()));
        page.line(format!(
            "\nIn the matrix as given, rows {} and columns {} form a singular submatrix.",
            listed(&self.rows),
            listed(&self.columns)
        ));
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

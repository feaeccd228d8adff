//! The report of `sman design`.
//!
//! Its verdicts are on the code that was drawn, and not on the network, which may allow more.

use serde::Serialize;
use sman_core::{BufferCoder, CodeReport, GuaranteeReport, Plan, Scheme};

use super::{
    layout::traffic_row,
    report::Report,
    size::Size,
    verdict::{
        code::{CodeShape, CodeVerdicts},
        guarantee::GuaranteeVerdicts,
    },
};
use crate::{
    failure::GO_ON,
    terminal::{
        page::Page,
        text::{count, tolerance},
    },
};

/// What was proved of a scheme that has just been designed.
#[derive(Serialize)]
#[serde(untagged)]
pub enum Proofs {
    Paper(CodeVerdicts),
    Planned(PlannedProofs),
}

#[derive(Serialize)]
pub struct PlannedProofs {
    #[serde(flatten)]
    pub verdicts: GuaranteeVerdicts,
    pub traffic: f64,
    /// Whether each number that was left to the design is proved the highest.
    optimal: bool,
    /// The taps that the network allows, if fewer were proved of the code.
    #[serde(skip_serializing_if = "Option::is_none")]
    planned_taps: Option<usize>,
}

impl Proofs {
    pub fn on_paper(scheme: &Scheme, audited: &CodeReport) -> Self {
        Self::Paper(CodeVerdicts::new(&CodeShape::of_scheme(scheme), audited))
    }

    pub fn on_plan(scheme: &Scheme, plan: &Plan, audited: &GuaranteeReport) -> Self {
        let is_short = audited.guarantee.taps < plan.guarantee.taps;
        Self::Planned(PlannedProofs {
            verdicts: GuaranteeVerdicts::new(scheme.network().names(), scheme.layout(), audited),
            traffic: plan.traffic,
            optimal: plan.optimal && !is_short,
            planned_taps: is_short.then_some(plan.guarantee.taps),
        })
    }
}

impl PlannedProofs {
    /// Why "best" may not be the best.
    pub fn shortfall(&self) -> Option<String> {
        let proved = self.verdicts.taps.links;
        match self.planned_taps {
            Some(planned) => Some(format!(
                "The network allows {}, and the code takes the {proved} that could be proved in \
                 time. For more, {GO_ON}.",
                count(planned, "tap")
            )),
            None if self.optimal => None,
            None => Some(format!(
                "Time ran out, so more may be possible. To go on, {GO_ON}."
            )),
        }
    }
}

#[derive(Serialize)]
pub struct DesignReport {
    #[serde(flatten)]
    shape: CodeShape,
    #[serde(flatten)]
    proofs: Proofs,
    #[serde(skip)]
    size: Size,
    #[serde(skip)]
    survives: usize,
    /// False for a field whose elements do not pack into bytes.
    #[serde(skip)]
    carries_files: bool,
    /// The file, unless the scheme went to standard output.
    #[serde(skip)]
    written: Option<String>,
}

impl DesignReport {
    pub fn new(scheme: &Scheme, proofs: Proofs, written: Option<String>) -> Self {
        Self {
            shape: CodeShape::of_scheme(scheme),
            proofs,
            size: Size::of(scheme.network()),
            survives: scheme.survives(),
            carries_files: BufferCoder::new(scheme).is_ok(),
            written,
        }
    }

    fn write_planned(&self, page: &mut Page, proofs: &PlannedProofs) {
        proofs.verdicts.write(page);
        page.line("");
        let layout = &proofs.verdicts.layout;
        let mut rows = layout.rows(&self.shape.names);
        rows.push(traffic_row(proofs.traffic));
        page.table(rows);
        if let Some(shortfall) = proofs.shortfall() {
            page.line(format!("\n{shortfall}"));
        }
        if layout.stripes.iter().any(|&stripes| stripes > 1) {
            page.line(
                "\nA source with stripes must be sealed. To send raw keys, pass --stripes 1.",
            );
        }
    }
}

impl Report for DesignReport {
    fn write(&self, page: &mut Page) {
        page.line(format!(
            "A code for {}, over {}\n",
            self.size, self.shape.field
        ));
        match &self.proofs {
            Proofs::Paper(verdicts) => verdicts.write(page, &self.shape),
            Proofs::Planned(proofs) => self.write_planned(page, proofs),
        }
        page.line(format!("\nIt survives {}.", tolerance(self.survives)));
        if !self.carries_files {
            page.line(
                "This field does not pack into bytes, so the scheme codes symbols through the \
                 library, and no files.",
            );
        }
        if let Some(path) = &self.written {
            page.line(format!(
                "Wrote {path}. It is public: give it to every relay and to the sink."
            ));
        }
    }
}

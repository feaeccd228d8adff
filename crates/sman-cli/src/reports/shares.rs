//! The reports of `sman verify --shard` and `sman merge`.
//!
//! A share is no verdict: one without a flaw says nothing of the others. So only `merge` gives
//! verdicts.

use serde::Serialize;
use serde_json::Value;
use sman_core::{AnyShareResult, CodeReport, Natural, Share};

use super::{
    report::Report,
    verdict::code::{CodeShape, CodeVerdicts},
};
use crate::{
    failure::{GO_ON, Status},
    terminal::{
        page::Page,
        text::{count, list},
    },
};

/// Its JSON is the share file itself.
#[derive(Serialize)]
pub struct ShareReport {
    #[serde(flatten)]
    file: Value,
    #[serde(skip)]
    share: String,
    #[serde(skip)]
    is_clean: Option<bool>,
}

impl ShareReport {
    pub fn new(result: &AnyShareResult) -> Self {
        Self {
            file: serde_json::from_str(&result.to_json()).expect("a share file is JSON"),
            share: result.share().to_string(),
            is_clean: result.is_clean(),
        }
    }
}

impl Report for ShareReport {
    fn write(&self, page: &mut Page) {
        let share = &self.share;
        page.line(match self.is_clean {
            Some(true) => format!(
                "Share {share} has no flaw. `sman merge` gives the verdict once all shares are \
                 done."
            ),
            Some(false) => format!("Share {share} has a flaw, which `sman merge` will show."),
            None => format!("Share {share} is unfinished. Run it again with --force, and {GO_ON}."),
        });
    }

    fn status(&self) -> Status {
        self.is_clean.into()
    }
}

/// Its JSON is that of the same audit done whole.
#[derive(Serialize)]
pub struct MergeReport {
    #[serde(flatten)]
    shape: CodeShape,
    #[serde(flatten)]
    verdicts: CodeVerdicts,
    #[serde(skip)]
    shares: usize,
    #[serde(skip)]
    is_systematic: bool,
    #[serde(skip)]
    unfinished: Vec<Share>,
    #[serde(skip)]
    holds: Option<bool>,
}

impl MergeReport {
    /// There must be at least one result.
    pub fn new(results: &[AnyShareResult], audited: CodeReport<Natural>) -> Self {
        let first = &results[0];
        let (sources, relays) = first.shape();
        let shape = CodeShape {
            sources,
            relays,
            names: Default::default(),
            field: first.field().clone(),
        };
        let audited = audited.map(|number| shape.entry(number));
        let is_systematic = results.iter().any(AnyShareResult::is_systematic);
        let verdicts = if is_systematic {
            CodeVerdicts::of_cipher(&shape, &audited)
        } else {
            CodeVerdicts::new(&shape, &audited)
        };
        Self {
            verdicts,
            is_systematic,
            shape,
            shares: first.share().count(),
            unfinished: AnyShareResult::unfinished(results),
            holds: audited.holds(),
        }
    }
}

impl Report for MergeReport {
    fn write(&self, page: &mut Page) {
        let (k, n, field) = (self.shape.sources, self.shape.relays, &self.shape.field);
        let columns = if self.is_systematic {
            n.saturating_sub(k)
        } else {
            n
        };
        let shares = count(self.shares, "share");
        page.line(format!(
            "The audit, in {shares}, of a {k} x {columns} matrix over {field}\n"
        ));
        self.verdicts.write(page, &self.shape);
        if self.holds.is_none() {
            let unfinished = list(self.unfinished.iter().map(Share::to_string));
            page.line(format!(
                "\nUnfinished: {unfinished}. Run each again, and {GO_ON}."
            ));
        }
    }

    fn status(&self) -> Status {
        self.holds.into()
    }
}

//! Whether a code survives some losses and resists some taps.

use serde::Serialize;
use sman_core::{
    Exposure, FatalLoss, Guarantee, GuaranteeReport, Layout, Names, NumberEntry, SurvivalProof,
    TapProof, Verdict,
};

use super::{
    entry::{Entry, SurviveEntry, TapsEntry},
    flaw::{Element, FlawEntry, equation},
};
use crate::{
    reports::{
        layout::LayoutEntry,
        numbers::{Position, positions},
    },
    terminal::{
        page::Page,
        text::{self, count},
    },
};

#[derive(Serialize)]
pub struct GuaranteeVerdicts {
    pub survive: SurviveEntry<SurvivalProof, LossEntry>,
    pub taps: TapsEntry<TapProof, ExposureEntry>,
    /// The most taps that were proved resisted.
    proved_taps: usize,
    #[serde(flatten)]
    pub layout: LayoutEntry,
    /// How the links of the witness give each stripe of its source.
    #[serde(skip)]
    equations: Vec<String>,
}

impl GuaranteeVerdicts {
    pub fn new<E: Element>(names: &Names, layout: &Layout, audited: &GuaranteeReport<E>) -> Self {
        let Guarantee { survive, taps } = audited.guarantee;
        let exposure = audited.taps.witness();
        Self {
            survive: SurviveEntry {
                verdict: Entry::new(&audited.survive, survival_words(names, audited)),
                lost: survive,
            },
            taps: TapsEntry {
                verdict: Entry::new(&audited.taps, taps_words(names, audited)),
                links: taps,
            },
            proved_taps: audited.proved_taps,
            layout: LayoutEntry::of(layout),
            equations: exposure.map_or(Vec::new(), |leak| equations(names, layout, leak)),
        }
    }

    pub fn write(&self, page: &mut Page) {
        let mut rows = vec![self.survive.row(), self.taps.row()];
        for equation in &self.equations {
            rows.push(vec![String::new(), String::new(), equation.clone()]);
        }
        page.table(rows);
    }
}

fn survival_words<E: Element>(names: &Names, audited: &GuaranteeReport<E>) -> String {
    match &audited.survive {
        Verdict::Holds(SurvivalProof::Certificate) => {
            "proved by the certificate, from which the matrix was rebuilt".to_owned()
        }
        Verdict::Holds(_) => "proved by a complete search for light codewords".to_owned(),
        Verdict::Fails(loss) if loss.relays.is_empty() => {
            "the rows are dependent, so not even all the relays give the sources back".to_owned()
        }
        Verdict::Fails(loss) => format!(
            "without {}, the others all send 0 for the message ({})",
            text::relays(names, &loss.relays),
            text::list(loss.message.iter().map(E::digits))
        ),
        Verdict::Undecided(_) => "time ran out in the search for light codewords".to_owned(),
    }
}

fn taps_words<E: Element>(names: &Names, audited: &GuaranteeReport<E>) -> String {
    match &audited.taps {
        Verdict::Holds(_) if audited.guarantee.taps == 0 => {
            "nothing is hidden: a single link may give away a source".to_owned()
        }
        Verdict::Holds(TapProof::Counting) => {
            "proved by counting: every source has more stripes than that".to_owned()
        }
        Verdict::Holds(TapProof::Exhaustive { cases }) => {
            format!("proved by a complete search of {}", count(*cases, "case"))
        }
        Verdict::Holds(_) => "proved by the certificate".to_owned(),
        Verdict::Fails(leak) => format!(
            "tapping {} gives away {}:",
            text::relays(names, &leak.relays),
            text::sources(names, &[leak.source])
        ),
        Verdict::Undecided(_) => format!(
            "time ran out with {} proved",
            count(audited.proved_taps, "tap")
        ),
    }
}

/// One equation for each stripe of the source, which is written `s(dam.2)`.
pub fn equations<E: Element>(names: &Names, layout: &Layout, leak: &Exposure<E>) -> Vec<String> {
    let mut row_names = names.clone();
    if layout.is_striped() {
        let name = |row: usize| {
            let source = layout.source_of(row);
            let stripe = row - layout.rows_of(source).start;
            format!("{}.{}", names.source(source), stripe + 1)
        };
        row_names.sources = (0..layout.rows()).map(name).collect();
    }
    let recipes = leak.recipes.iter();
    recipes.map(|recipe| equation(&row_names, recipe)).collect()
}

/// Relays, and a message for which all the others send zero.
#[derive(Serialize)]
pub struct LossEntry {
    relays: Vec<Position>,
    message: Vec<NumberEntry>,
}

impl<E: Element> From<&FatalLoss<E>> for LossEntry {
    fn from(loss: &FatalLoss<E>) -> Self {
        Self {
            relays: positions(&loss.relays),
            message: loss.message.iter().map(E::entry).collect(),
        }
    }
}

/// Links and the one source that they give away. The `sources` of a recipe are rows of the matrix.
#[derive(Serialize)]
pub struct ExposureEntry {
    relays: Vec<Position>,
    sources: [Position; 1],
    recipes: Vec<FlawEntry>,
}

impl<E: Element> From<&Exposure<E>> for ExposureEntry {
    fn from(leak: &Exposure<E>) -> Self {
        Self {
            relays: positions(&leak.relays),
            sources: [Position(leak.source)],
            recipes: leak.recipes.iter().map(FlawEntry::from).collect(),
        }
    }
}

//! The report of `sman eavesdrop`.

use serde::Serialize;
use sman_core::{Layout, NumberEntry, StripedTap, Tap};

use super::{
    numbers::{Position, indices, positions},
    report::Report,
    verdict::{
        code::CodeShape,
        flaw::{FlawEntry, equation},
        guarantee::equations,
    },
};
use crate::{
    failure::{GO_ON, Status},
    terminal::{
        page::Page,
        text::{self, count},
    },
};

#[derive(Serialize)]
pub struct EavesdropReport {
    #[serde(flatten)]
    shape: CodeShape,
    links: Vec<Position>,
    rank: usize,
    /// The sources that are given away whole.
    exposed: Vec<Position>,
    /// One for each row of those sources.
    recipes: Vec<FlawEntry>,
    #[serde(flatten)]
    rest: Rest,
    #[serde(skip)]
    equations: Vec<String>,
}

/// What is learnt short of whole sources.
#[derive(Serialize)]
#[serde(untagged)]
enum Rest {
    Groups(Groups),
    Parts(Parts),
}

/// The smallest group of sources about which anything is learnt.
#[derive(Serialize)]
struct Groups {
    level: Option<usize>,
    lower: usize,
    upper: usize,
    witness: Option<FlawEntry>,
    #[serde(skip)]
    rows: Vec<Vec<String>>,
}

/// Parts of the sealed streams of sources that have stripes.
#[derive(Serialize)]
struct Parts {
    stripes: Vec<usize>,
    /// For each source, the independent combinations of its own stripes that are learnt.
    learnt: Vec<usize>,
    /// The sources of which some are learnt, and not all.
    partial: Vec<Position>,
}

fn row(name: &str, words: String) -> Vec<String> {
    vec![name.to_owned(), words]
}

impl EavesdropReport {
    pub fn on_matrix(shape: CodeShape, tap: &Tap<NumberEntry>) -> Self {
        let names = &shape.names;
        let mut rows = Vec::new();
        if let Some(flaw) = tap.smallest.as_ref().filter(|_| tap.exposed.is_empty()) {
            let name = match tap.level() {
                Some(_) => "Smallest group",
                None => "Smallest found",
            };
            rows.push(row(name, text::sources(names, &flaw.sources)));
            rows.push(row("", equation(names, flaw)));
        }
        let level = match tap.level() {
            Some(0) => "0: a source is given away".to_owned(),
            Some(level) => format!(
                "{level}: nothing is learnt about any {}",
                count(level, "source")
            ),
            None => format!("at least {}; time ran out, so {GO_ON}", tap.hidden),
        };
        rows.push(row("Level", level));

        let smallest = tap.smallest.as_ref();
        let exposed = tap.exposed.iter();
        Self {
            links: positions(&tap.relays),
            rank: tap.rank,
            exposed: exposed
                .clone()
                .map(|flaw| Position(flaw.sources[0]))
                .collect(),
            recipes: exposed.clone().map(FlawEntry::from).collect(),
            equations: exposed.map(|flaw| equation(names, flaw)).collect(),
            rest: Rest::Groups(Groups {
                level: tap.level(),
                lower: tap.hidden,
                upper: smallest.map_or(tap.hidden, |flaw| flaw.sources.len() - 1),
                witness: smallest.map(FlawEntry::from),
                rows,
            }),
            shape,
        }
    }

    pub fn on_stripes(shape: CodeShape, layout: &Layout, tap: StripedTap) -> Self {
        let stripes = layout.stripes();
        let is_partial = |&source: &usize| (1..stripes[source]).contains(&tap.learnt[source]);
        let partial = (0..stripes.len())
            .filter(is_partial)
            .map(Position)
            .collect();
        let exposed = tap.exposed.iter();
        let recipes = exposed.clone().flat_map(|leak| &leak.recipes);
        Self {
            links: positions(&tap.relays),
            rank: tap.rank,
            exposed: exposed.clone().map(|leak| Position(leak.source)).collect(),
            recipes: recipes.map(FlawEntry::from).collect(),
            equations: exposed
                .flat_map(|leak| equations(&shape.names, layout, leak))
                .collect(),
            rest: Rest::Parts(Parts {
                stripes: stripes.to_vec(),
                learnt: tap.learnt,
                partial,
            }),
            shape,
        }
    }

    fn parts_rows(&self, parts: &Parts) -> Vec<Vec<String>> {
        if parts.partial.is_empty() {
            return vec![row("Parts", "none of any other source alone".to_owned())];
        }
        let mut rows = Vec::new();
        for &Position(source) in &parts.partial {
            let name = text::sources(&self.shape.names, &[source]);
            let (learnt, stripes) = (parts.learnt[source], parts.stripes[source]);
            let words = format!("{learnt} of the {stripes} parts of the sealed stream of {name}");
            rows.push(row(if rows.is_empty() { "Parts" } else { "" }, words));
        }
        let meaning =
            "parts are not the source: 256 bits of its seed stay unknown, and so its file";
        rows.push(row("", meaning.to_owned()));
        rows
    }
}

impl Report for EavesdropReport {
    fn write(&self, page: &mut Page) {
        let names = &self.shape.names;
        let links = text::relays(names, &indices(&self.links));
        page.line(format!(
            "Tapping {links} of a code over {}\n",
            self.shape.field
        ));
        let (unknowns, rest) = match &self.rest {
            Rest::Groups(groups) => (self.shape.sources, groups.rows.clone()),
            Rest::Parts(parts) => (parts.stripes.iter().sum(), self.parts_rows(parts)),
        };
        let mut rows = vec![
            row("Rank", format!("{} of {unknowns}", self.rank)),
            row("Exposed", text::sources(names, &indices(&self.exposed))),
        ];
        rows.extend(
            self.equations
                .iter()
                .map(|equation| row("", equation.clone())),
        );
        rows.extend(rest);
        page.table(rows);
    }

    fn status(&self) -> Status {
        match &self.rest {
            Rest::Groups(groups) if groups.level.is_none() => Status::Undecided,
            _ => Status::Done,
        }
    }
}

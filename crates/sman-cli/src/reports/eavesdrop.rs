//! The report of `sman eavesdrop`.
//!
//! Each source that is given away comes with its equation, so that the claim can be checked by
//! hand.

use serde::Serialize;
use sman_core::{Flaw, Layout, Names, NumberEntry, StripedTap, Tap};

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
    /// Null if time ran out before `lower` and `upper` met.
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

/// The smallest group, unless a whole source is exposed and says more, and then the level.
fn group_rows(names: &Names, tap: &Tap<NumberEntry>) -> Vec<Vec<String>> {
    let mut rows = Vec::new();
    if let Some(flaw) = &tap.smallest
        && tap.exposed.is_empty()
    {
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
    rows
}

impl EavesdropReport {
    pub fn on_matrix(shape: CodeShape, tap: &Tap<NumberEntry>) -> Self {
        let names = &shape.names;
        let source_of = |flaw: &Flaw<NumberEntry>| Position(flaw.sources[0]);
        let equations = tap.exposed.iter().map(|flaw| equation(names, flaw));
        let smallest = tap.smallest.as_ref();
        Self {
            links: positions(&tap.relays),
            rank: tap.rank,
            exposed: tap.exposed.iter().map(source_of).collect(),
            recipes: tap.exposed.iter().map(FlawEntry::from).collect(),
            equations: equations.collect(),
            rest: Rest::Groups(Groups {
                level: tap.level(),
                lower: tap.hidden,
                upper: smallest.map_or(tap.hidden, |flaw| flaw.sources.len() - 1),
                witness: smallest.map(FlawEntry::from),
                rows: group_rows(names, tap),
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
        let (mut exposed, mut recipes, mut lines) = (Vec::new(), Vec::new(), Vec::new());
        for leak in &tap.exposed {
            exposed.push(Position(leak.source));
            recipes.extend(leak.recipes.iter().map(FlawEntry::from));
            lines.extend(equations(&shape.names, layout, leak));
        }
        Self {
            links: positions(&tap.relays),
            rank: tap.rank,
            exposed,
            recipes,
            equations: lines,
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
        for equation in &self.equations {
            rows.push(row("", equation.clone()));
        }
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

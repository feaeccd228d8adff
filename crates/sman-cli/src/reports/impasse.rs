//! The report of a repair or a new network that cannot be had.

use serde::Serialize;
use sman_core::{Guarantee, Impasse, Names};

use super::{
    check::{CheckReport, stripes_advice},
    numbers::{Position, indices, positions},
    report::Report,
};
use crate::{
    failure::Status,
    terminal::{
        page::Page,
        text::{self, count},
    },
};

#[derive(Serialize)]
pub struct ImpasseReport {
    /// Of the network with all its possible links.
    #[serde(flatten)]
    check: CheckReport,
    /// The sources that cannot be helped.
    unhelped: Vec<Position>,
    /// The most that all the possible links offer.
    reach: Vec<Guarantee>,
    #[serde(skip)]
    links: usize,
    #[serde(skip)]
    names: Names,
}

impl ImpasseReport {
    pub fn new(check: CheckReport, impasse: Impasse) -> Self {
        Self {
            check,
            unhelped: positions(&impasse.sources),
            reach: impasse.reach,
            links: impasse.possible.links(),
            names: impasse.possible.names().clone(),
        }
    }
}

impl Report for ImpasseReport {
    fn write(&self, page: &mut Page) {
        let links = count(self.links, "possible link");
        page.line(format!("No choice of links will do. With all {links}:\n"));
        self.check.write_verdicts(page);
        page.line("");
        if let Some(flags) = &self.check.stripes_flags {
            page.line(stripes_advice(flags));
            page.line("\nAt one stripe each:");
        }
        if !self.unhelped.is_empty() {
            let sources = text::sources(&self.names, &indices(&self.unhelped));
            page.line(format!("No possible link can help {sources} enough."));
        }
        for &guarantee in &self.reach {
            let Guarantee { survive, taps } = guarantee;
            page.line(format!(
                "The most within reach is a code that {}: pass --survive {survive} --taps {taps}.",
                text::guarantee(guarantee)
            ));
        }
        if self.reach.is_empty() {
            page.line(
                "No code can carry every source. Add relays or possible links, or leave \
                 sources out.",
            );
        }
    }

    fn status(&self) -> Status {
        Status::Fails
    }
}

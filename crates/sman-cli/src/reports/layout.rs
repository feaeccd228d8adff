//! Stripes and unused relays, in JSON and in words.

use itertools::Itertools;
use serde::Serialize;
use sman_core::{Layout, Names, Plan};

use super::numbers::{Position, indices, positions};
use crate::terminal::text::{self, harmless};

/// A [`Layout`], counted from 1.
#[derive(Serialize)]
pub struct LayoutEntry {
    pub stripes: Vec<usize>,
    pub unused: Vec<Position>,
}

impl LayoutEntry {
    pub fn of(layout: &Layout) -> Self {
        Self {
            stripes: layout.stripes().to_vec(),
            unused: positions(&layout.unused()),
        }
    }

    /// "2 for each source", or "2 for dam, weir; 3 for mill".
    pub fn stripes_words(&self, names: &Names) -> String {
        if let Ok(stripes) = self.stripes.iter().all_equal_value() {
            return format!("{stripes} for each source");
        }
        let mut groups = Vec::new();
        for &stripes in self.stripes.iter().sorted().dedup() {
            let sources = self.stripes.iter().positions(|&other| other == stripes);
            let sources = text::list(sources.map(|source| harmless(&names.source(source))));
            groups.push(format!("{stripes} for {sources}"));
        }
        groups.join("; ")
    }

    pub fn unused_words(&self, names: &Names) -> String {
        if self.unused.is_empty() {
            return "none".to_owned();
        }
        text::relays(names, &indices(&self.unused))
    }

    /// Two rows for a table of two columns.
    pub fn rows(&self, names: &Names) -> Vec<Vec<String>> {
        vec![
            vec!["Stripes".to_owned(), self.stripes_words(names)],
            vec!["Unused".to_owned(), self.unused_words(names)],
        ]
    }
}

/// A [`Plan`], counted from 1.
#[derive(Serialize)]
pub struct PlanEntry {
    pub survive: usize,
    pub taps: usize,
    #[serde(flatten)]
    pub layout: LayoutEntry,
    pub traffic: f64,
    pub optimal: bool,
    pub limiting: Vec<Position>,
}

impl PlanEntry {
    pub fn of(plan: &Plan) -> Self {
        Self {
            survive: plan.guarantee.survive,
            taps: plan.guarantee.taps,
            layout: LayoutEntry::of(&plan.layout),
            traffic: plan.traffic,
            optimal: plan.optimal,
            limiting: positions(&plan.limiting),
        }
    }

    pub fn guarantee(&self) -> sman_core::Guarantee {
        sman_core::Guarantee {
            survive: self.survive,
            taps: self.taps,
        }
    }
}

/// The row that goes with [`LayoutEntry::rows`].
pub fn traffic_row(traffic: f64) -> Vec<String> {
    let words = format!("the relays send {traffic:.2} times what the sources do");
    vec!["Traffic".to_owned(), words]
}

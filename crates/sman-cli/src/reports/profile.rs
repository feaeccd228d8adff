//! The report of `sman profile`.
//!
//! Each level is a pair of proved bounds, so a search that ran out of time has the same form.

use serde::Serialize;
use sman_core::{LevelBounds, Network, NetworkReport};

use super::{
    origin::Origin,
    report::Report,
    size::Size,
    verdict::network::{BottleneckEntry, NetworkEntry, bottleneck_words, network_verdicts},
};
use crate::{
    failure::{GO_ON, Status},
    terminal::page::Page,
};

#[derive(Serialize)]
pub struct ProfileReport {
    #[serde(flatten)]
    size: Size,
    profile: Vec<BoundsEntry>,
    mds: NetworkEntry,
    #[serde(skip)]
    origin: Origin,
}

#[derive(Serialize)]
struct BoundsEntry {
    strength: usize,
    lower: isize,
    upper: isize,
    witness: BottleneckEntry,
    #[serde(skip)]
    reason: String,
}

impl ProfileReport {
    pub fn new(
        network: &Network,
        origin: Origin,
        levels: &[LevelBounds],
        checked: &NetworkReport,
    ) -> Self {
        let entry = |bounds: &LevelBounds| BoundsEntry {
            strength: bounds.strength,
            lower: bounds.lower,
            upper: bounds.upper,
            witness: (&bounds.witness).into(),
            reason: bottleneck_words(network.names(), &bounds.witness),
        };
        Self {
            size: Size::of(network),
            profile: levels.iter().map(entry).collect(),
            mds: network_verdicts(network, checked).mds,
            origin,
        }
    }

    fn is_exact(&self) -> bool {
        self.profile.iter().all(|entry| entry.lower == entry.upper)
    }

    /// Strengths of the same level share a row.
    fn write_levels(&self, page: &mut Page) {
        page.line(
            "At level B, the tapped links can be made to tell nothing about any B sources.\n",
        );
        let header = ["Links tapped", "Level", "Why no higher"];
        let mut rows = vec![header.map(String::from).to_vec()];
        let is_same = |a: &BoundsEntry, b: &BoundsEntry| (a.lower, a.upper) == (b.lower, b.upper);
        for run in self.profile.chunk_by(is_same) {
            let (first, last) = (&run[0], &run[run.len() - 1]);
            rows.push(vec![
                range(first.strength, last.strength),
                range(first.lower, first.upper),
                first.reason.clone(),
            ]);
        }
        page.table(rows);
        if self.is_exact() {
            page.line("\nEach level is exact, by a complete search.");
        } else {
            page.line(format!(
                "\nTime ran out, so some levels are only proved to lie in a range. To go on, \
                 {GO_ON}."
            ));
        }
    }
}

fn range<T: PartialEq + std::fmt::Display>(low: T, high: T) -> String {
    if low == high {
        low.to_string()
    } else {
        format!("{low} to {high}")
    }
}

impl Report for ProfileReport {
    fn write(&self, page: &mut Page) {
        page.line(format!("{}: {}", self.origin.name, self.size));
        if self.size.sources > self.size.relays {
            return page.line(format!("No code can carry it: {}.", self.mds.reason));
        }
        self.write_levels(page);
        if self.mds.holds == Some(false) {
            page.line(format!(
                "But no code on this network is MDS: {}.",
                self.mds.reason
            ));
            page.line(format!(
                "For links to add, run: {}",
                self.origin.command("repair")
            ));
            page.line(format!(
                "For what it can do, run: {}",
                self.origin.command("plan")
            ));
        }
    }

    fn status(&self) -> Status {
        match self.mds.holds {
            Some(false) => Status::Fails,
            _ if self.is_exact() => Status::Done,
            _ => Status::Undecided,
        }
    }
}

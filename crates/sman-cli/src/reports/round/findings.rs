//! What the sink learnt about the packets, whether or not it recovered the data.
//!
//! The library knows a packet only by its place in a list. Here it gets its path back.

use std::path::PathBuf;

use itertools::Itertools;
use serde::Serialize;
use sman_core::{
    Names,
    files::{Fault, Findings, RoundLabel, armor::ArmorError},
};

use super::sent::lossy;
use crate::{
    reports::numbers::{Position, indices, positions},
    terminal::{
        page::Page,
        text::{self, capital, harmless, list, shown},
    },
};

/// Where a packet came from, and what befell it before the library saw it.
#[derive(Clone)]
pub struct PacketOrigin {
    pub path: PathBuf,
    /// Its pipe was given up.
    pub fell_silent: bool,
    /// The fault at which its text was cut off.
    pub armor: Option<ArmorError>,
}

/// The library's [`Findings`], counted from 1. `docs/reference.md` explains each key.
#[derive(Serialize)]
pub struct FindingsEntry {
    #[serde(skip)]
    names: Names,
    round: Option<String>,
    other_rounds: Vec<Option<String>>,
    absent: Vec<Position>,
    missed: Vec<MissedEntry>,
    doubtful: Vec<Position>,
    resent: Vec<Position>,
    missing: Vec<Position>,
    corrupted: Vec<Position>,
    two_faced: Vec<Position>,
    packets: Vec<PacketEntry>,
}

#[derive(Serialize)]
struct MissedEntry {
    relay: Position,
    sources: Vec<Position>,
}

#[derive(Serialize)]
struct PacketEntry {
    #[serde(serialize_with = "lossy")]
    path: PathBuf,
    relay: Option<Position>,
    fault: Option<String>,
}

impl FindingsEntry {
    pub fn new(names: &Names, origins: &[PacketOrigin], findings: &Findings) -> Self {
        let label = |label: &Option<RoundLabel>| label.as_ref().map(ToString::to_string);
        let missed = findings.missed.iter().map(|miss| MissedEntry {
            relay: Position(miss.relay),
            sources: positions(&miss.sources),
        });
        let packets = origins.iter().zip(&findings.packets);
        let packets = packets.map(|(origin, packet)| PacketEntry {
            path: origin.path.clone(),
            relay: packet.relay.map(Position),
            fault: fault_in_words(origin, packet.fault),
        });
        Self {
            names: names.clone(),
            round: label(&findings.round),
            other_rounds: findings.other_rounds.iter().map(label).collect(),
            absent: positions(&findings.absent),
            missed: missed.collect(),
            doubtful: positions(&findings.doubtful),
            resent: positions(&findings.resent),
            missing: positions(&findings.missing),
            corrupted: positions(&findings.corrupted),
            two_faced: positions(&findings.two_faced),
            packets: packets.collect(),
        }
    }

    pub(super) fn sources(&self, sources: &[Position]) -> String {
        text::sources(&self.names, &indices(sources))
    }

    pub(super) fn relays(&self, relays: &[Position]) -> String {
        text::relays(&self.names, &indices(relays))
    }

    pub(super) fn write(&self, page: &mut Page) {
        self.write_rounds(page);
        if !self.absent.is_empty() {
            page.line(format!("Absent: {}.", self.sources(&self.absent)));
        }
        if !self.missing.is_empty() {
            page.line(format!("Missing: {}.", self.relays(&self.missing)));
        }
        for miss in &self.missed {
            page.line(format!(
                "{} went without {}, which other relays received.",
                capital(&self.relays(&[miss.relay])),
                self.sources(&miss.sources)
            ));
        }
        self.write_faults(page);
        self.write_repeats(page);
        if !self.two_faced.is_empty() {
            let some_of = match self.two_faced.len() {
                1 => "",
                _ => "one or more of ",
            };
            page.line(format!(
                "It seems that {some_of}{} gave different packets to different relays, unless a \
                 relay lies about that. A source must give all its relays the same bytes.",
                self.sources(&self.two_faced)
            ));
        }
    }

    fn write_rounds(&self, page: &mut Page) {
        let words = |label: &Option<String>| match label {
            Some(label) => format!("\"{}\"", harmless(label)),
            None => "one without a label".to_owned(),
        };
        if self.round.is_some() {
            page.line(format!("Round: {}.", words(&self.round)));
        }
        if !self.other_rounds.is_empty() {
            page.line(format!(
                "Other rounds among the packets: {}. --round LABEL picks one.",
                list(self.other_rounds.iter().map(words))
            ));
        }
    }

    fn write_faults(&self, page: &mut Page) {
        for PacketEntry { path, relay, fault } in &self.packets {
            let Some(fault) = fault else {
                continue;
            };
            let subject = relay.map_or("Ignored".to_owned(), |relay| {
                capital(&self.relays(&[relay]))
            });
            page.line(format!("{subject}: {} {fault}.", shown(path)));
        }
    }

    /// Relays whose sound packet came twice. One that sent two versions has a warning instead.
    fn write_repeats(&self, page: &mut Page) {
        let sound = self.packets.iter().filter(|packet| packet.fault.is_none());
        let relays = sound.filter_map(|packet| Some(packet.relay?.0));
        let mut repeated = relays.duplicates().sorted().collect_vec();
        repeated.retain(|&relay| !self.resent.contains(&Position(relay)));
        if !repeated.is_empty() {
            let relays = text::relays(&self.names, &repeated);
            page.line(format!("Given more than once, and counted once: {relays}."));
        }
    }
}

/// The library sees only that such packets are cut short.
fn fault_in_words(origin: &PacketOrigin, fault: Option<Fault>) -> Option<String> {
    match (origin.armor, fault) {
        (_, Some(_)) if origin.fell_silent => Some("fell silent, and was given up".to_owned()),
        (Some(error), _) => Some(format!("is damaged: {error}")),
        (None, fault) => fault.map(|fault| fault.to_string()),
    }
}

//! Whether a network can survive some losses and resist some taps.

use serde::Serialize;
use sman_core::{DemandReport, Guarantee, Names, NetworkProof, Obstacle, Shortage, Verdict};

use super::{
    entry::{Entry, SurviveEntry, TapsEntry},
    network::{ProofEntry, heard_by},
};
use crate::{
    reports::numbers::{Position, positions},
    terminal::{
        page::Page,
        text::{self, count},
    },
};

#[derive(Serialize)]
pub struct DemandVerdicts {
    pub survive: SurviveEntry<ProofEntry, ShortageEntry>,
    pub taps: TapsEntry<ProofEntry, ObstacleEntry>,
}

impl DemandVerdicts {
    pub fn new(names: &Names, checked: &DemandReport) -> Self {
        Self::of(names, checked.guarantee, &checked.survive, &checked.taps)
    }

    /// For a network that was built to have the guarantee, and checked as it was built.
    pub fn met(guarantee: Guarantee) -> Self {
        let survive = Verdict::Holds(NetworkProof::Matchings);
        let taps = Verdict::Holds(NetworkProof::Search);
        Self::of(&Names::default(), guarantee, &survive, &taps)
    }

    fn of(
        names: &Names,
        guarantee: Guarantee,
        survive: &Verdict<NetworkProof, Shortage>,
        taps: &Verdict<NetworkProof, Obstacle>,
    ) -> Self {
        let on_losses = match survive {
            Verdict::Fails(shortage) => shortage_words(names, shortage, guarantee.survive),
            _ => "proved by a matching for each source".to_owned(),
        };
        let on_taps = match taps {
            Verdict::Holds(_) if guarantee.taps == 0 => "nothing is to be hidden".to_owned(),
            Verdict::Holds(_) => {
                "proved by a complete search: no such links can be solved for a source".to_owned()
            }
            Verdict::Fails(obstacle) => obstacle_words(names, obstacle, guarantee),
            Verdict::Undecided(_) => {
                "time ran out in the search over stripes and relays".to_owned()
            }
        };
        Self {
            survive: SurviveEntry {
                verdict: Entry::new(survive, on_losses),
                lost: guarantee.survive,
            },
            taps: TapsEntry {
                verdict: Entry::new(taps, on_taps),
                links: guarantee.taps,
            },
        }
    }

    pub fn guarantee(&self) -> Guarantee {
        Guarantee {
            survive: self.survive.lost,
            taps: self.taps.links,
        }
    }

    pub fn write(&self, page: &mut Page) {
        page.table([self.survive.row(), self.taps.row()]);
    }
}

/// Sources, all the relays that hear them, and their stripes together.
#[derive(Serialize)]
pub struct ShortageEntry {
    sources: Vec<Position>,
    relays: Vec<Position>,
    stripes: usize,
}

impl From<&Shortage> for ShortageEntry {
    fn from(shortage: &Shortage) -> Self {
        Self {
            sources: positions(&shortage.sources),
            relays: positions(&shortage.relays),
            stripes: shortage.stripes,
        }
    }
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum ObstacleEntry {
    Shortage(ShortageEntry),
    Isolated {
        sources: Vec<Position>,
        relays: Vec<Position>,
        shared: Vec<Position>,
        stripes: usize,
    },
    CompleteSearch,
}

impl From<&Obstacle> for ObstacleEntry {
    fn from(obstacle: &Obstacle) -> Self {
        match obstacle {
            Obstacle::Shortage(shortage) => Self::Shortage(shortage.into()),
            Obstacle::Isolated {
                sources,
                relays,
                shared,
                stripes,
                ..
            } => Self::Isolated {
                sources: positions(sources),
                relays: positions(relays),
                shared: positions(shared),
                stripes: *stripes,
            },
            _ => Self::CompleteSearch,
        }
    }
}

/// "source 1 is heard only by relay 2, where it takes 3 relays: ...".
pub fn shortage_words(names: &Names, shortage: &Shortage, lost: usize) -> String {
    let heard = heard_by(names, &shortage.sources, &shortage.relays);
    let needed = count(shortage.stripes + lost, "relay");
    let unit = if shortage.stripes > shortage.sources.len() {
        "stripe"
    } else {
        "source"
    };
    if lost == 0 {
        return format!("{heard}, where it takes {needed}, one for each {unit}");
    }
    format!("{heard}, where it takes {needed}: one for each {unit}, and {lost} to lose")
}

/// Why the taps cannot be resisted, as a clause.
pub fn obstacle_words(names: &Names, obstacle: &Obstacle, guarantee: Guarantee) -> String {
    match obstacle {
        Obstacle::Shortage(_) => "not with those losses".to_owned(),
        Obstacle::Isolated {
            sources,
            relays,
            shared,
            stripes,
            ..
        } => {
            let (sources, own) = (text::sources(names, sources), text::relays(names, relays));
            let premise = if shared.is_empty() {
                format!("{sources} must be recovered from {own}")
            } else {
                let shared = text::relays(names, shared);
                format!("without {shared}, {sources} must be recovered from {own}")
            };
            let room = count(*stripes, "stripe");
            format!(
                "{premise}, which no other source feeds; with room for only {room}, tapping \
                 {stripes} of those is enough"
            )
        }
        _ => format!(
            "a complete search over stripes and relays found none that also {}",
            match guarantee.survive {
                0 => "carries every source".to_owned(),
                lost => format!("survives {}", count(lost, "lost relay")),
            }
        ),
    }
}

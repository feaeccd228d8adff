//! What `seal`, `relay` and `encode` wrote.
//!
//! A packet that went to standard output gets no line of text, so a pipeline stays quiet.

use std::path::{Path, PathBuf};

use serde::{Serialize, Serializer};
use sman_core::{
    Names, ResistedTaps, Scheme,
    files::{Mode, Round},
};

use super::secrecy::Resistance;
use crate::{
    io::output::stdout_has_data,
    reports::{
        numbers::{Position, positions},
        report::Report,
    },
    terminal::{
        page::Page,
        text::{self, count, shown, tolerance},
    },
};

/// JSON has no way to write a path that is not Unicode.
pub(super) fn lossy<S: Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&path.to_string_lossy())
}

pub(super) fn mode_name<S: Serializer>(mode: &Mode, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(if *mode == Mode::Raw { "raw" } else { "sealed" })
}

#[derive(Serialize)]
pub struct Sealed {
    #[serde(skip)]
    pub file: PathBuf,
    #[serde(serialize_with = "lossy")]
    pub path: PathBuf,
    pub stripes: usize,
}

impl Report for Sealed {
    fn write(&self, page: &mut Page) {
        if stdout_has_data() {
            return;
        }
        let stripes = match self.stripes {
            1 => String::new(),
            stripes => format!(", in {stripes} stripes"),
        };
        page.line(format!(
            "Sealed {} into {}{stripes}. It is as secret as the file: send it only to this \
             source's relays.",
            shown(&self.file),
            shown(&self.path)
        ));
    }
}

/// What `relay` and `encode` both say of their round.
#[derive(Serialize)]
pub struct RoundEntry {
    #[serde(serialize_with = "mode_name")]
    mode: Mode,
    round: Option<String>,
    absent: Vec<Position>,
    #[serde(flatten)]
    resistance: Resistance,
}

impl RoundEntry {
    pub fn new(mode: Mode, round: &Round, resisted: &ResistedTaps) -> Self {
        Self {
            mode,
            round: round.label.as_ref().map(ToString::to_string),
            absent: positions(&round.absent),
            resistance: Resistance::of(resisted),
        }
    }
}

#[derive(Serialize)]
pub struct Relayed {
    #[serde(skip)]
    pub names: Names,
    #[serde(skip)]
    pub sources: Vec<usize>,
    #[serde(serialize_with = "lossy")]
    pub path: PathBuf,
    pub relay: Position,
    #[serde(flatten)]
    pub round: RoundEntry,
}

impl Report for Relayed {
    fn write(&self, page: &mut Page) {
        if !stdout_has_data() {
            page.line(format!(
                "Wrote {}, the packet of {}, from {}.",
                shown(&self.path),
                text::relays(&self.names, &[self.relay.0]),
                text::sources(&self.names, &self.sources)
            ));
        }
    }
}

#[derive(Serialize)]
pub struct Encoded {
    #[serde(skip)]
    pub scheme: Scheme,
    #[serde(skip)]
    pub folder: PathBuf,
    #[serde(flatten)]
    pub round: RoundEntry,
    pub packets: Vec<PacketEntry>,
}

#[derive(Serialize)]
pub struct PacketEntry {
    pub relay: Position,
    #[serde(serialize_with = "lossy")]
    pub path: PathBuf,
}

impl Report for Encoded {
    fn write(&self, page: &mut Page) {
        let (network, unused) = (self.scheme.network(), self.scheme.layout().unused());
        let noun = match self.round.mode {
            Mode::Raw => "raw input",
            _ => "sealed file",
        };
        let but_unused = match unused[..] {
            [] => String::new(),
            _ => format!(" but the unused {}", text::relays(network.names(), &unused)),
        };
        page.line(format!(
            "Coded {} into {} in {}, one for each relay{but_unused}.",
            count(network.sources() - self.round.absent.len(), noun),
            count(self.packets.len(), "packet"),
            shown(&self.folder)
        ));
        let survives = tolerance(self.scheme.survives());
        page.line(format!("The sink survives {survives}."));
    }
}

//! The taps that one round resists.
//!
//! That may be fewer than the scheme does, since an absent source hides nobody.

use serde::Serialize;
use sman_core::{Exposure, Names, ResistedTaps};

use crate::{
    reports::numbers::{Position, positions},
    terminal::text::{self, count},
};

/// Only what was proved.
#[derive(Serialize)]
pub struct Resistance {
    /// No this many links give away a source.
    taps: usize,
    /// One more link that does, if any were found.
    #[serde(skip_serializing_if = "Option::is_none")]
    leak: Option<Leak>,
}

#[derive(Serialize)]
struct Leak {
    source: Position,
    links: Vec<Position>,
}

impl Resistance {
    pub fn of(resisted: &ResistedTaps) -> Self {
        Self {
            taps: resisted.taps,
            leak: resisted.leak.as_ref().map(|leak| Leak {
                source: Position(leak.source),
                links: positions(&leak.relays),
            }),
        }
    }
}

/// "resists 2 taps (the links of relays 1, 2, 4 give away source 3)".
pub fn resists(names: &Names, resisted: &ResistedTaps) -> String {
    let taps = count(resisted.taps, "tap");
    match &resisted.leak {
        Some(leak) => format!("resists {taps} ({})", gives_away(names, leak)),
        None => format!("resists at least {taps}"),
    }
}

/// "the links of relays 1, 2 give away source 3".
pub fn gives_away(names: &Names, leak: &Exposure) -> String {
    let relays = text::relays(names, &leak.relays);
    let source = text::sources(names, &[leak.source]);
    match leak.relays.len() {
        1 => format!("the link of {relays} gives away {source}"),
        _ => format!("the links of {relays} give away {source}"),
    }
}

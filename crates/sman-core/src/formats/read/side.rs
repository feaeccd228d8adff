//! The two sides of a network.
//!
//! The reader keeps what it knows of both in arrays of two, indexed by `side as usize`, so that
//! each rule is written once.

use std::fmt;

/// The sources or the relays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The rows of a network.
    Source,
    /// Its columns.
    Relay,
}

impl Side {
    pub(super) const BOTH: [Self; 2] = [Self::Source, Self::Relay];

    pub(super) fn other(self) -> Self {
        match self {
            Self::Source => Self::Relay,
            Self::Relay => Self::Source,
        }
    }
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Source => "source",
            Self::Relay => "relay",
        })
    }
}

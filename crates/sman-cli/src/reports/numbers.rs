//! Sources and relays as the command line and JSON count them: from 1.
//!
//! The 1 is added in one place, as the JSON is written, so a report can still look names up.

use serde::{Serialize, Serializer};

/// The library's number of a source or a relay, which is written one higher.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position(pub usize);

impl Serialize for Position {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.0 + 1).serialize(serializer)
    }
}

pub fn positions(numbers: &[usize]) -> Vec<Position> {
    numbers.iter().copied().map(Position).collect()
}

/// The library's numbers again.
pub fn indices(positions: &[Position]) -> Vec<usize> {
    positions.iter().map(|position| position.0).collect()
}

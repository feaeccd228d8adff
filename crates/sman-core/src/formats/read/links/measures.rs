//! The measures of the pairs of a network, such as their costs.

use crate::{formats::read::place::Place, model::network::Names};

/// A number for each pair of a source and a relay that has one.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measures {
    /// The numbers of sources and of relays.
    pub shape: (usize, usize),
    /// Their names, as the same file would give them to a network.
    pub names: Names,
    /// In the order of the file. A pair that is blank, missing or marked as no link is not here.
    pub cells: Vec<Measure>,
}

/// The measure of one pair.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measure {
    /// The source, from 0.
    pub source: usize,
    /// The relay, from 0.
    pub relay: usize,
    /// A finite number: the mean, if the pair was measured several times.
    pub value: f64,
    /// Whether it passes the threshold, if there is one.
    pub is_link: bool,
    /// Where its first value stands.
    pub place: Place,
}

//! The measures of the pairs of a network, such as their costs.
//!
//! They are kept as a list with their places, and not as a matrix: a survey measures few of its
//! pairs, and a cost that is refused later must still be found in its file.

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
///
/// ```
/// let log = "source,relay,rssi\ndam,north,-80\ndam,north,-90\n";
/// let cells = sman_core::read_measures(log.as_bytes(), &Default::default())?.value.cells;
/// assert_eq!(cells.len(), 1);
/// assert_eq!((cells[0].least, cells[0].value, cells[0].greatest), (-90.0, -85.0, -80.0));
/// # Ok::<(), sman_core::ReadError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measure {
    /// The source, from 0.
    pub source: usize,
    /// The relay, from 0.
    pub relay: usize,
    /// A finite number: the mean, if the pair was measured several times.
    pub value: f64,
    /// The least of the values that were averaged.
    pub least: f64,
    /// The greatest of them.
    pub greatest: f64,
    /// Whether it passes the threshold, if there is one.
    pub is_link: bool,
    /// Where its first value stands.
    pub place: Place,
}

/// The mean of a pair's values, and their spread.
#[derive(Clone, Copy)]
pub(crate) struct Mean {
    pub value: f64,
    pub least: f64,
    pub greatest: f64,
}

impl Mean {
    pub(super) fn of_one(value: f64) -> Self {
        Self {
            value,
            least: value,
            greatest: value,
        }
    }

    pub(super) fn into_measure(
        self,
        (source, relay): (usize, usize),
        is_link: bool,
        place: Place,
    ) -> Measure {
        let Self {
            value,
            least,
            greatest,
        } = self;
        Measure {
            source,
            relay,
            value,
            least,
            greatest,
            is_link,
            place,
        }
    }
}

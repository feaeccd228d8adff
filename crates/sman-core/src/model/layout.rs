//! How a code uses a network: the stripes of each source, and the relays left out.
//!
//! These are the only two choices that matter, since dropping a single link never helps. A stripe
//! is a row of the code, so a layout also says which rows belong to which source.

use std::ops::Range;

use super::network::{MAX_RELAYS, Network};

/// The stripes into which each source cuts its data, and the relays that send nothing.
///
/// ```
/// let layout = sman_core::Layout::new(vec![2, 1], 5, &[4])?;
/// assert_eq!((layout.rows(), layout.rows_of(1)), (3, 2..3));
/// assert_eq!(layout.used(), [0, 1, 2, 3]);
/// # Ok::<(), sman_core::LayoutError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Layout {
    stripes: Vec<usize>,
    /// The first row of each source, and then the number of rows.
    starts: Vec<usize>,
    is_used: Vec<bool>,
}

impl Layout {
    /// These stripes, on all of `relays` relays but the `unused` ones.
    ///
    /// # Errors
    /// If a source has no stripe, the stripes are more than [`MAX_RELAYS`] in all, or an unused
    /// relay does not exist.
    pub fn new(stripes: Vec<usize>, relays: usize, unused: &[usize]) -> Result<Self, LayoutError> {
        if let Some(source) = stripes.iter().position(|&count| count == 0) {
            return Err(LayoutError::NoStripe {
                source_index: source,
            });
        }
        let rows = stripes.iter().copied().fold(0, usize::saturating_add);
        if rows > MAX_RELAYS {
            return Err(LayoutError::TooManyStripes { stripes: rows });
        }
        let mut is_used = vec![true; relays];
        for &relay in unused {
            if relay >= relays {
                return Err(LayoutError::NoSuchRelay { relay, relays });
            }
            is_used[relay] = false;
        }
        Ok(Self::from_parts(stripes, is_used))
    }

    /// The paper's layout: one stripe for each source, and every relay.
    pub fn plain(sources: usize, relays: usize) -> Self {
        Self::from_parts(vec![1; sources], vec![true; relays])
    }

    /// Each source must have at least one stripe.
    pub(crate) fn from_parts(stripes: Vec<usize>, is_used: Vec<bool>) -> Self {
        let mut starts = vec![0];
        for (source, count) in stripes.iter().enumerate() {
            starts.push(starts[source] + count);
        }
        Self {
            stripes,
            starts,
            is_used,
        }
    }

    /// The same relays, with `count` stripes moved between two sources. `from` must have more.
    pub(crate) fn with_moved(&self, count: usize, from: usize, to: usize) -> Self {
        let mut stripes = self.stripes.clone();
        stripes[from] -= count;
        stripes[to] += count;
        Self::from_parts(stripes, self.is_used.clone())
    }

    /// The number of stripes of each source.
    pub fn stripes(&self) -> &[usize] {
        &self.stripes
    }

    /// Whether some source has several stripes.
    pub fn is_striped(&self) -> bool {
        self.rows() > self.stripes.len()
    }

    /// Whether this is the paper's layout.
    pub fn is_plain(&self) -> bool {
        !self.is_striped() && !self.is_used.contains(&false)
    }

    /// K, the stripes of all sources together.
    pub fn rows(&self) -> usize {
        self.starts[self.stripes.len()]
    }

    /// The rows of the code that are the stripes of `source`.
    ///
    /// # Panics
    /// If there is no such source.
    pub fn rows_of(&self, source: usize) -> Range<usize> {
        self.starts[source]..self.starts[source + 1]
    }

    /// The source whose stripe `row` is.
    ///
    /// # Panics
    /// If there is no such row.
    pub fn source_of(&self, row: usize) -> usize {
        assert!(row < self.rows(), "row {row} is out of range");
        self.starts.partition_point(|&start| start <= row) - 1
    }

    /// Whether `relay` exists and sends a packet.
    pub fn is_used(&self, relay: usize) -> bool {
        self.is_used.get(relay) == Some(&true)
    }

    /// The relays that send a packet, ascending.
    pub fn used(&self) -> Vec<usize> {
        (0..self.is_used.len())
            .filter(|&relay| self.is_used[relay])
            .collect()
    }

    /// The relays that are left out, ascending.
    pub fn unused(&self) -> Vec<usize> {
        (0..self.is_used.len())
            .filter(|&relay| !self.is_used[relay])
            .collect()
    }

    /// The links of the sources, from those of their stripes.
    pub(crate) fn links_of(&self, stripes: &Network) -> Network {
        let hears = |source, relay| self.rows_of(source).any(|row| stripes.linked(row, relay));
        Network::of_any_shape(self.stripes.len(), stripes.relays(), hears)
            .expect("no larger than the network of the stripes")
    }

    /// All the relays' bytes over all the sources' bytes, for files of equal size.
    ///
    /// A relay's packet is as long as the longest stripe that it hears.
    ///
    /// # Panics
    /// If `network` is larger than the one that the layout is for.
    ///
    /// ```
    /// // Two relays send half a file each, and two a whole one: 3 files for the sources' 2.
    /// let layout = sman_core::Layout::new(vec![2, 1], 4, &[])?;
    /// assert_eq!(layout.traffic(&"1110 / 0011".parse()?), 1.5);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn traffic(&self, network: &Network) -> f64 {
        let packet = |relay: usize| {
            let heard = network.sources_of(relay).into_iter();
            let fewest = heard.map(|source| self.stripes[source]).min();
            fewest.map_or(0.0, |stripes| 1.0 / stripes as f64)
        };
        self.used().into_iter().map(packet).sum::<f64>() / self.stripes.len() as f64
    }
}

/// Why there is no such layout.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LayoutError {
    /// A source was given no stripe.
    #[error("source {} has no stripe; give each at least one", source_index + 1)]
    NoStripe {
        /// The source.
        source_index: usize,
    },
    /// No network has a relay for each of the stripes.
    #[error("{stripes} stripes in all are past the limit of {MAX_RELAYS}; use fewer")]
    TooManyStripes {
        /// Their number.
        stripes: usize,
    },
    /// A relay that is to be left out does not exist.
    #[error("there is no relay {}; the relays are 1 to {relays}", relay + 1)]
    NoSuchRelay {
        /// The relay named.
        relay: usize,
        /// The number of relays.
        relays: usize,
    },
}

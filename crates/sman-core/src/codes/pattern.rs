//! The zeros that a code must have: a row for each stripe, and a column for each used relay.
//!
//! A stripe is its source's row of the network, repeated. So one construction serves the paper's
//! networks and all others: only the pattern differs.

use ndarray::Array2;

use crate::model::{layout::Layout, network::Network};

/// Where the rows of a subcode of a Reed-Solomon code may be nonzero.
pub(crate) struct Pattern {
    /// Its sources are the stripes, and its relays the used ones.
    pub links: Network,
    /// The dimension of the Reed-Solomon code: the used relays less the losses survived.
    pub dimension: usize,
    /// The network's relay for each column.
    used: Vec<usize>,
    /// Those of the network, used or not.
    relays: usize,
}

impl Pattern {
    /// `None` unless the layout fits the network, and the dimension lies between the number of
    /// stripes and the number of used relays.
    pub(crate) fn new(network: &Network, layout: &Layout, dimension: usize) -> Option<Self> {
        let used = layout.used();
        let fits = layout.stripes().len() == network.sources()
            && used.len() + layout.unused().len() == network.relays();
        if !fits || !(layout.rows()..=used.len()).contains(&dimension) {
            return None;
        }
        let links = if layout.is_plain() {
            network.clone()
        } else {
            let linked = |row, column: usize| network.linked(layout.source_of(row), used[column]);
            Network::from_fn(layout.rows(), used.len(), linked).ok()?
        };
        Some(Self {
            links,
            dimension,
            used,
            relays: network.relays(),
        })
    }

    /// K, the stripes of all the sources.
    pub(super) fn rows(&self) -> usize {
        self.links.sources()
    }

    /// Whether the rows fill the Reed-Solomon code, which is then MDS on the used relays.
    pub(super) fn is_full(&self) -> bool {
        self.rows() == self.dimension
    }

    /// The degree that is left to choose when a row of this degree has its zeros; `None` if it has
    /// too many.
    pub(super) fn free_degree(&self, row: usize, degree: usize) -> Option<usize> {
        degree.checked_sub(self.links.deaf_to(row).count_ones(..))
    }

    /// The matrix with a column of zeros for each unused relay.
    pub(super) fn on_all_relays(&self, matrix: Array2<u64>) -> Array2<u64> {
        if self.used.len() == self.relays {
            return matrix;
        }
        let mut spread = Array2::zeros((self.rows(), self.relays));
        for (column, &relay) in matrix.columns().into_iter().zip(&self.used) {
            spread.column_mut(relay).assign(&column);
        }
        spread
    }
}

//! The network in which each source feeds a cyclic window of relays.

use crate::model::network::Network;

/// A network of the size and the names of `like`, in which each source has `width` relays in a row.
///
/// The windows start evenly spread, so the loads are within one of each other, and any m sources
/// reach all the relays or at least `width + m - 1`. `docs/theory.md` has the proof.
pub(super) fn windows(like: &Network, width: usize) -> Network {
    let (k, n) = (like.sources(), like.relays());
    like.relinked(|source, relay| {
        let start = source * n / k;
        (relay + n - start) % n < width
    })
}

//! Stripes to suggest where one for each source will not do.
//!
//! A plan's own stripes are chosen for low traffic, and are often many and uneven. Someone who must
//! type them wants the fewest and simplest that work.

use super::demand::sturdy_layout;
use crate::{
    base::budget::Budget,
    model::{
        demand::{FixedStripes, Guarantee},
        network::Network,
    },
};

/// Few stripes with which `network` has the guarantee; `None` if none are found in time.
///
/// The same number for every source is tried first, since that is the easiest to ask for.
///
/// ```
/// use sman_core::{Budget, Guarantee, enough_stripes};
///
/// let guarantee = Guarantee { survive: 2, taps: 1 };
/// let stripes = enough_stripes(&"111100 / 001111".parse()?, guarantee, &Budget::unlimited());
/// assert_eq!(stripes, Some(vec![2, 2]));
/// # Ok::<(), sman_core::NetworkError>(())
/// ```
pub fn enough_stripes(
    network: &Network,
    guarantee: Guarantee,
    budget: &Budget,
) -> Option<Vec<usize>> {
    let k = network.sources();
    // All the sources together need more stripes than there are taps, and a relay for each.
    let least = (guarantee.taps / k).saturating_add(1);
    let most = network.relays().saturating_sub(guarantee.survive) / k;
    let even = (least..=most).map(FixedStripes::all);
    for stripes in even.chain([FixedStripes::default()]) {
        if let Some(layout) = sturdy_layout(network, &stripes, guarantee, budget).ok()? {
            return Some(layout.stripes().to_vec());
        }
    }
    None
}

//! What each link costs, and so which links can exist at all.
//!
//! A site has costs for few of its pairs, so they are kept in a map and not in a matrix.

use std::collections::BTreeMap;

/// The largest cost. Sums of costs must stay well within the precision of an `f64`.
const MAX_COST: f64 = 1e12;

/// The cost of each link that can exist, by (source, relay).
///
/// ```
/// let mut costs = sman_core::Costs::default();
/// costs.set(0, 2, 7.5)?;
/// assert_eq!((costs.of(0, 2), costs.of(0, 1)), (Some(7.5), None));
/// assert!(costs.set(0, 1, -1.0).is_err());
/// # Ok::<(), sman_core::InvalidCost>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Costs(BTreeMap<(usize, usize), f64>);

impl Costs {
    /// Makes a link possible at this cost.
    ///
    /// # Errors
    /// If the cost is not a number from 0 to 10^12.
    pub fn set(&mut self, source: usize, relay: usize, cost: f64) -> Result<(), InvalidCost> {
        if !(0.0..=MAX_COST).contains(&cost) {
            return Err(InvalidCost { cost });
        }
        // -0 becomes 0, since costs are printed, and are sorted by their bits.
        self.0.insert((source, relay), cost.abs());
        Ok(())
    }

    /// The cost of a link; `None` if it cannot exist.
    pub fn of(&self, source: usize, relay: usize) -> Option<f64> {
        self.0.get(&(source, relay)).copied()
    }

    /// The links that have a cost, ascending.
    pub fn links(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.0.keys().copied()
    }
}

/// A cost is negative, too large, or no number.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error(
    "the cost {cost} is {}; costs are from 0 to 1e12",
    if *cost < 0.0 { "negative" } else { "out of range" }
)]
#[non_exhaustive]
pub struct InvalidCost {
    /// The cost.
    pub cost: f64,
}

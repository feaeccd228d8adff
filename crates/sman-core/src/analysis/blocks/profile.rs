//! The best block level at every strength, in one search.
//!
//! The blocks that it finds bound the levels from above. If it does not end, smaller searches
//! prove what they can from below.

use flow::FixedBitSet;

use super::{record::Record, search::fits_registers, sweep::Sweep};
use crate::{
    analysis::matchings,
    base::{budget::Budget, set::Set},
    model::{network::Network, witness::Bottleneck},
};

/// Proved bounds on b_l, the least of |N(J)| - |J| over sets J of 1 to l relays.
///
/// In an MDS network, b_l is the highest block level that a code can have against l tapped links.
/// It is negative where l relays already break the MDS condition.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LevelBounds {
    /// l.
    pub strength: usize,
    /// b_l is at least this, by a complete search.
    pub lower: isize,
    /// b_l is at most this, by the witness.
    pub upper: isize,
    /// At most l relays that hear `upper` more sources than their number.
    pub witness: Bottleneck,
}

/// Bounds on b_l for l = 1 to k - 1, which meet unless the budget runs out. There are none for a
/// network with fewer relays than sources, which carries no code.
///
/// The levels are those of Theorem 3 of Dau, Song and Yuen, *Weakly Secure MDS Codes for Simple
/// Multiple Access Networks*. The search takes O(n k^(b+1)) matchings for levels up to b in an MDS
/// network.
///
/// ```
/// use sman_core::{Budget, profile};
///
/// let levels = profile(&"111100 / 011110 / 100111 / 110011".parse()?, &Budget::unlimited());
/// assert_eq!(levels.iter().map(|level| level.lower).collect::<Vec<_>>(), [1, 1, 1]);
/// # Ok::<(), sman_core::NetworkError>(())
/// ```
pub fn profile(network: &Network, budget: &Budget) -> Vec<LevelBounds> {
    if network.sources() == 1 || network.sources() > network.relays() {
        Vec::new()
    } else if fits_registers(network) {
        profile_with::<u128>(network, budget)
    } else {
        profile_with::<FixedBitSet>(network, budget)
    }
}

fn profile_with<S: Set>(network: &Network, budget: &Budget) -> Vec<LevelBounds> {
    let strengths = network.sources() - 1;
    let sweep = Sweep::<S>::new(network);
    let mut record = Record::best(strengths);
    sweep.guess(&mut record, &budget.share(0.1));
    // A search that ends proves its blocks the largest. Time is kept back in case it does not.
    let proved = match sweep.run(&mut record, &budget.share(0.6)) {
        Ok(()) => None,
        Err(_) => Some(LowerBounds::prove(network, &sweep, &mut record, budget)),
    };

    let mut levels = Vec::new();
    for strength in 1..=strengths {
        let relays = record.relays(strength).expect("every guess finds a block");
        let witness = Bottleneck::of(network, relays);
        let upper = witness.sources.len() as isize - witness.relays.len() as isize;
        let lower = match &proved {
            Some(proved) => proved.levels[strength - 1].min(upper),
            None => upper,
        };
        levels.push(LevelBounds {
            strength,
            lower,
            upper,
            witness,
        });
    }
    levels
}

/// What can still be proved of the levels when the whole search is too long.
struct LowerBounds {
    /// Entry l - 1 bounds b_l.
    levels: Vec<isize>,
}

impl LowerBounds {
    /// Half the time goes to exact levels at low strengths, and the rest to low levels at all.
    fn prove<S: Set>(
        network: &Network,
        sweep: &Sweep<S>,
        record: &mut Record,
        budget: &Budget,
    ) -> Self {
        let k = network.sources();
        let by_matchings = level_by_matchings(network);
        let mut bounds = Self {
            levels: vec![by_matchings; k - 1],
        };
        // At strength 1 no search is needed: the level is that of the relay that hears the least.
        let least_load = (0..network.relays()).map(|relay| network.load(relay)).min();
        bounds.levels[0] = least_load.unwrap_or(0) as isize - 1;

        let half = budget.share(0.5);
        for strength in 2..k {
            if !bounds.raise(strength, k as isize, sweep, record, &half) {
                break;
            }
        }
        for level in (by_matchings + 1).max(0)..=k as isize {
            if !bounds.raise(k - 1, level, sweep, record, budget) {
                break;
            }
        }
        bounds.smooth();
        bounds
    }

    /// Finds each level up to `strength`, or shows it to be at least `level`. False if time runs
    /// out first.
    fn raise<S: Set>(
        &mut self,
        strength: usize,
        level: isize,
        sweep: &Sweep<S>,
        record: &mut Record,
        budget: &Budget,
    ) -> bool {
        let k = self.levels.len() as isize + 1;
        let mut narrowed = record.narrowed(strength, k - level);
        let swept = sweep.run(&mut narrowed, budget);
        record.absorb(&narrowed);
        if swept.is_err() {
            return false;
        }
        for index in 0..strength {
            let proved = level.min(k - record.size(index + 1));
            self.levels[index] = self.levels[index].max(proved);
        }
        true
    }

    /// One more relay lowers the level by at most one, and never raises it.
    fn smooth(&mut self) {
        let levels = &mut self.levels;
        for index in 1..levels.len() {
            levels[index] = levels[index].max(levels[index - 1] - 1);
        }
        for index in (1..levels.len()).rev() {
            levels[index - 1] = levels[index - 1].max(levels[index]);
        }
    }
}

/// The level that the polynomial checks prove at every strength.
fn level_by_matchings(network: &Network) -> isize {
    let bottlenecks = matchings::bottlenecks(network);
    if bottlenecks.weak.is_none() {
        1
    } else if bottlenecks.mds.is_none() {
        0
    } else {
        -(network.sources() as isize)
    }
}

//! About how long the two exhaustive checks of a block level take, in minors screened.
//!
//! The cheaper one is run, and each numbers its jobs in its own way. So shares agree only while
//! these estimates stay as they are: changing them needs a new version of the share files.

use gf::Arithmetic;

use crate::{base::count::choose, model::requirement::BlockLevel};

/// Weak security that is not required is still decided, if it takes no more effort than this.
pub(crate) const SPARE_EFFORT: f64 = 2e7;

/// About how many minors the vector screen checks in the time of one scalar multiplication.
const SCREEN_ADVANTAGE: f64 = 4.0;

/// The multiplications that setting up one set of links is counted as, and those that a row
/// operation takes beside its entries.
const SET_OVERHEAD: f64 = 500.0;
const ROW_OVERHEAD: usize = 50;

/// About how many times longer a minor takes over a prime above 2^64.
const WIDE_SLOWNESS: f64 = 100.0;

/// [`SPARE_EFFORT`], or as much as takes the same time in a slower field.
pub(super) fn spare_effort<F: Arithmetic>(field: &F) -> f64 {
    let is_wide = field.size().to_u128().is_none_or(|size| size > 1 << 64);
    if is_wide {
        SPARE_EFFORT / WIDE_SLOWNESS
    } else {
        SPARE_EFFORT
    }
}

/// The effort of the cheaper check.
pub(crate) fn effort(sources: usize, relays: usize, level: BlockLevel) -> f64 {
    by_minors(sources, relays, level).min(by_links(sources, relays, level))
}

/// For each group of sources, an elimination and all sets of links.
pub(super) fn by_minors(k: usize, n: usize, BlockLevel { strength, level }: BlockLevel) -> f64 {
    let elimination = SCREEN_ADVANTAGE * (2 * strength * k * n) as f64;
    choose(k, level) * (choose(n, strength) + elimination)
}

/// For each set of links, an elimination and a search for a light combination.
pub(super) fn by_links(k: usize, n: usize, BlockLevel { strength, level }: BlockLevel) -> f64 {
    let search = choose(
        (level + strength).saturating_sub(1),
        level.saturating_sub(1),
    );
    let row_operations = (strength * strength) as f64 + search;
    let multiplications = SET_OVERHEAD + row_operations * (k + ROW_OVERHEAD) as f64;
    choose(n, strength) * SCREEN_ADVANTAGE * multiplications
}

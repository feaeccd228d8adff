//! Sorting all the sets of some size into units, and the units into strata of one shape.
//!
//! Go through the columns in order, taking or skipping each, until few enough sets remain. The sets
//! that begin with such a path are a *unit*, and its *shape* is what is left to take and to skip.
//! Units of one shape can share a vector. Those that also end by the same step are a *stratum*:
//! their paths are all the subsets of some size, which are easy to list.
//!
//! For example, choose 2 of 4 columns. Taking the first leaves the shape "take 1, skip 2", with 3
//! of the sets. Skipping it leaves "take 2, skip 1", with the other 3.

use super::necklace::Necklace;
use crate::base::count::choose;

/// The units that the sets are cut into, as far as the next two allow.
const UNITS_WANTED: f64 = 2048.0;
/// The least and the most that the limit on a unit's sets may be.
const SMALL_UNIT: f64 = 512.0;
const LARGE_UNIT: f64 = 262_144.0;

/// How many of the undecided columns are to be taken, and how many skipped.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    pub take: usize,
    pub skip: usize,
}

impl Shape {
    pub(super) fn sets(self) -> f64 {
        choose(self.take + self.skip, self.take)
    }

    fn after_taking(self) -> Self {
        let take = self.take - 1;
        Self { take, ..self }
    }

    fn after_skipping(self) -> Self {
        let skip = self.skip - 1;
        Self { skip, ..self }
    }
}

/// The paths that take a necklace of the first columns, then any `free_taken` of the next
/// `free_columns`, and then perhaps make one given step.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stratum {
    /// The first of the necklaces. Without a symmetry it is the empty one.
    pub first_necklace: Necklace,
    pub free_taken: usize,
    pub free_columns: usize,
    /// Whether the column after the free ones is taken.
    pub takes_last: bool,
    /// The shape of each unit.
    pub shape: Shape,
}

/// The strata of all the sets of shape `whole`.
pub(super) fn plain_strata(whole: Shape) -> Vec<Stratum> {
    strata_after(Necklace::EMPTY, whole, largest_unit(whole))
}

/// The strata of the sets of shape `whole` whose part in the first k columns is a necklace, where k
/// is the size of a set. At least k columns must follow those.
pub(super) fn circulant_strata(whole: Shape) -> Vec<Stratum> {
    let k = whole.take;
    let mut strata = Vec::new();
    // A set that takes s later columns is an s x s minor of the circulant. The small ones go
    // first: they are few, and the best witnesses.
    for size in 0..=k {
        let rest = Shape {
            take: size,
            skip: whole.skip - size,
        };
        let first_necklace = Necklace::first(k, k - size);
        strata.extend(strata_after(first_necklace, rest, largest_unit(whole)));
    }
    strata
}

/// The most sets in a unit. Large units spread the cost of setting one up, and many units keep the
/// lanes full.
fn largest_unit(whole: Shape) -> f64 {
    (whole.sets() / UNITS_WANTED).clamp(SMALL_UNIT, LARGE_UNIT)
}

/// The strata that finish each necklace from `first_necklace` on by the sets of shape `rest`.
///
/// Every path ends with a step from a *fork*, a shape that is too large, to a unit. Shapes only
/// shrink, so any order of steps that reaches a fork stays too large on its way. So a stratum is
/// just a fork and a last step.
fn strata_after(first_necklace: Necklace, rest: Shape, largest_unit: f64) -> Vec<Stratum> {
    let is_unit = |shape: Shape| shape.take <= 1 || shape.skip <= 1 || shape.sets() <= largest_unit;
    // The free columns lead from the shape `rest` to the shape `fork`.
    let stratum = |fork: Shape, takes_last: bool, shape: Shape| Stratum {
        first_necklace,
        free_taken: rest.take - fork.take,
        free_columns: (rest.take - fork.take) + (rest.skip - fork.skip),
        takes_last,
        shape,
    };
    if is_unit(rest) {
        return vec![stratum(rest, false, rest)];
    }
    let mut strata = Vec::new();
    for take in 2..=rest.take {
        let shapes = (2..=rest.skip).map(|skip| Shape { take, skip });
        for fork in shapes.skip_while(|&shape| is_unit(shape)) {
            let (taking, skipping) = (fork.after_taking(), fork.after_skipping());
            if is_unit(taking) {
                strata.push(stratum(fork, true, taking));
            }
            if is_unit(skipping) {
                strata.push(stratum(fork, false, skipping));
            }
            // With more to skip, both are larger still.
            if !is_unit(taking) && !is_unit(skipping) {
                break;
            }
        }
    }
    // Square units go first: their minors come fastest, and a witness with them.
    strata.sort_by_key(|stratum| stratum.shape.take.abs_diff(stratum.shape.skip));
    strata
}

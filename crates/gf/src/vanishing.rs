//! The values of many polynomials whose roots all lie among the points.
//!
//! Each value is a product of differences of points. Where the field has tables of logarithms, the
//! logarithms of all differences are looked up once. A product is then a sum of small integers,
//! which the compiler turns into vector code.
//!
//! Neighbouring polynomials often have nearly the same roots: those of one source's stripes, or of
//! any sparse network. Then the sums are carried on, and only the changes are added.

use fixedbitset::FixedBitSet;
use ndarray::{ArrayViewMut2, s};

use crate::field::{Field, Logarithms};

/// The points that are evaluated together: few enough for their sums to stay in registers.
const COLUMNS: usize = 32;

/// Below this many roots for each point, the table of differences is not worth making.
const FEWEST_ROOTS: usize = 4;

/// A logarithm, or a sum of them, for each of the points in hand.
type Exponents = [u32; COLUMNS];

/// Overwrites a row of `values` for each set of roots, which are places among the distinct
/// `points`. Its entry j is the product of `points[j] - points[root]` over the set. It takes O(n)
/// steps for each root, with n points.
///
/// ```
/// use fixedbitset::FixedBitSet;
/// use gf::{Field, ndarray::{Array2, array}, vanishing_values};
///
/// let roots = [FixedBitSet::from_iter([0]), FixedBitSet::from_iter([0, 1])];
/// let mut values = Array2::zeros((2, 3));
/// vanishing_values(&Field::prime(7)?, &[1, 2, 4], &roots, values.view_mut());
/// assert_eq!(values, array![[0, 1, 3], [0, 0, 6]]);
/// # Ok::<(), gf::FieldError>(())
/// ```
///
/// # Panics
/// If a root is no place among the points, or `values` has another shape.
pub fn vanishing_values(
    field: &Field,
    points: &[u64],
    roots: &[FixedBitSet],
    mut values: ArrayViewMut2<u64>,
) {
    assert_eq!(
        values.dim(),
        (roots.len(), points.len()),
        "a value for each"
    );
    values.fill(1);
    for (mut row, own) in values.outer_iter_mut().zip(roots) {
        for root in own.ones() {
            row[root] = 0;
        }
    }
    let all_roots: usize = roots.iter().map(|own| own.count_ones(..)).sum();
    match field.logarithms() {
        Some(tables) if all_roots >= FEWEST_ROOTS * points.len() => {
            by_logarithms(tables, points, roots, values);
        }
        _ => by_products(field, points, roots, values),
    }
}

/// The values are 0 at the roots and 1 elsewhere at first, here and in [`by_logarithms`].
fn by_products(
    field: &Field,
    points: &[u64],
    roots: &[FixedBitSet],
    mut values: ArrayViewMut2<u64>,
) {
    for (mut row, own) in values.outer_iter_mut().zip(roots) {
        let open: Vec<usize> = (0..points.len()).filter(|&place| row[place] != 0).collect();
        for root in own.ones() {
            for &place in &open {
                row[place] = field.mul(row[place], field.sub(points[place], points[root]));
            }
        }
    }
}

/// A field with tables has at most 2^16 points and logarithms below 2^16, so no sum overflows.
fn by_logarithms(
    tables: &Logarithms,
    points: &[u64],
    roots: &[FixedBitSet],
    mut values: ArrayViewMut2<u64>,
) {
    let changes = changes(roots);
    let mut differences = vec![[0; COLUMNS]; points.len()];
    for (block, columns) in points.chunks(COLUMNS).enumerate() {
        for (logarithms, &root) in differences.iter_mut().zip(points) {
            for (logarithm, &point) in logarithms.iter_mut().zip(columns) {
                *logarithm = tables.logarithm(point ^ root).unwrap_or(0);
            }
        }
        let mut sums = [0; COLUMNS];
        let mut part = values.slice_mut(s![.., block * COLUMNS..]);
        for (row, change) in part.outer_iter_mut().zip(&changes) {
            sums = change.apply(sums, &differences);
            for (value, &sum) in row.into_iter().zip(&sums) {
                if *value != 0 {
                    *value = tables.power(sum);
                }
            }
        }
    }
}

/// How one polynomial's roots are had from those of the one before.
struct Change {
    /// Whether it is shorter to start from no roots.
    is_fresh: bool,
    gained: Vec<usize>,
    lost: Vec<usize>,
}

fn changes(roots: &[FixedBitSet]) -> Vec<Change> {
    let none = FixedBitSet::new();
    let mut changes = Vec::new();
    let mut previous = &none;
    for own in roots {
        let is_fresh = own.count_ones(..) <= own.symmetric_difference_count(previous);
        let start = if is_fresh { &none } else { previous };
        changes.push(Change {
            is_fresh,
            gained: own.difference(start).collect(),
            lost: start.difference(own).collect(),
        });
        previous = own;
    }
    changes
}

impl Change {
    fn apply(&self, previous: Exponents, differences: &[Exponents]) -> Exponents {
        let mut sums = if self.is_fresh {
            [0; COLUMNS]
        } else {
            previous
        };
        // Wrapping operations have no checks that would keep them from being vector code.
        for &root in &self.lost {
            for (sum, &term) in sums.iter_mut().zip(&differences[root]) {
                *sum = sum.wrapping_sub(term);
            }
        }
        for &root in &self.gained {
            for (sum, &term) in sums.iter_mut().zip(&differences[root]) {
                *sum = sum.wrapping_add(term);
            }
        }
        sums
    }
}

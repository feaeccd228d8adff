//! The values of many polynomials whose roots all lie among the points.
//!
//! Each value is a product of differences of points. Where the field has tables of logarithms, the
//! logarithms of all differences are looked up once. A product is then a sum of small integers,
//! which the compiler turns into vector code.

use ndarray::{ArrayViewMut2, s};

use crate::{
    field::{Field, Logarithms},
    kernel::{Job, Kernel, Simd},
};

/// The points that are evaluated together: few enough for their sums to stay in registers.
const COLUMNS: usize = 64;

/// Below this many roots for each point, the table of differences is not worth making.
const FEWEST_ROOTS: usize = 4;

/// Overwrites a row of `values` for each list of roots, which are places among the distinct
/// `points`. Its entry j is the product of `points[j] - points[root]` over the list. It takes O(n)
/// steps for each root, with n points.
///
/// ```
/// use gf::{Field, ndarray::{Array2, array}, vanishing_values};
///
/// let mut values = Array2::zeros((2, 3));
/// vanishing_values(&Field::prime(7)?, &[1, 2, 4], &[vec![0], vec![0, 1]], values.view_mut());
/// assert_eq!(values, array![[0, 1, 3], [0, 0, 6]]);
/// # Ok::<(), gf::FieldError>(())
/// ```
///
/// # Panics
/// If a root is no place among the points, or `values` has another shape.
pub fn vanishing_values(
    field: &Field,
    points: &[u64],
    roots: &[Vec<usize>],
    mut values: ArrayViewMut2<u64>,
) {
    assert_eq!(
        values.dim(),
        (roots.len(), points.len()),
        "a value for each"
    );
    values.fill(1);
    for (row, own) in roots.iter().enumerate() {
        for &root in own {
            values[[row, root]] = 0;
        }
    }
    let all_roots: usize = roots.iter().map(Vec::len).sum();
    let fit_a_sum = roots.iter().all(|own| own.len() <= u16::MAX.into());
    match field.logarithms() {
        Some(tables) if fit_a_sum && all_roots >= FEWEST_ROOTS * points.len() => {
            by_logarithms(tables, points, roots, values);
        }
        _ => by_products(field, points, roots, values),
    }
}

/// The values are 0 at the roots and 1 elsewhere at first, here and in [`by_logarithms`].
fn by_products(
    field: &Field,
    points: &[u64],
    roots: &[Vec<usize>],
    mut values: ArrayViewMut2<u64>,
) {
    for (mut row, own) in values.outer_iter_mut().zip(roots) {
        let open: Vec<usize> = (0..points.len()).filter(|&place| row[place] != 0).collect();
        for &root in own {
            for &place in &open {
                row[place] = field.mul(row[place], field.sub(points[place], points[root]));
            }
        }
    }
}

fn by_logarithms(
    tables: &Logarithms,
    points: &[u64],
    roots: &[Vec<usize>],
    mut values: ArrayViewMut2<u64>,
) {
    let mut differences = vec![[0; COLUMNS]; points.len()];
    for (block, columns) in points.chunks(COLUMNS).enumerate() {
        for (logarithms, &root) in differences.iter_mut().zip(points) {
            for (logarithm, &point) in logarithms.iter_mut().zip(columns) {
                *logarithm = tables.logarithm(point ^ root).unwrap_or(0);
            }
        }
        for (mut row, own) in values.outer_iter_mut().zip(roots) {
            let sums = Kernel::active().run(SumOfRows {
                rows: &differences,
                chosen: own,
            });
            let mut part = row.slice_mut(s![block * COLUMNS..]);
            for (value, sum) in part.iter_mut().zip(sums) {
                *value *= tables.power(sum);
            }
        }
    }
}

/// It is a job only so that the compiler may use the kernel's wider vectors.
struct SumOfRows<'a> {
    rows: &'a [[u16; COLUMNS]],
    chosen: &'a [usize],
}

impl Job for SumOfRows<'_> {
    type Output = [u32; COLUMNS];

    #[inline(always)]
    fn run<S: Simd>(self, _: S) -> Self::Output {
        let mut sums = [0u32; COLUMNS];
        for &row in self.chosen {
            for (sum, &term) in sums.iter_mut().zip(&self.rows[row]) {
                *sum = sum.wrapping_add(term.into());
            }
        }
        sums
    }
}

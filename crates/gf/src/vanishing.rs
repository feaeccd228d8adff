//! The values of many polynomials whose roots all lie among the points.
//!
//! Each value is a product of differences of points. Where the field has tables of logarithms, the
//! logarithms of all differences are looked up once. A product is then a sum of small integers,
//! which the compiler turns into vector code.

use ndarray::Array2;

use crate::field::{Field, Logarithms};

/// The points that are evaluated together: few enough for their sums to stay in registers.
const COLUMNS: usize = 32;

/// Below this many roots for each point, the table of differences is not worth making.
const FEWEST_ROOTS: usize = 4;

/// A row for each list of roots, which are places among the distinct `points`.
/// Its entry j is the product of `points[j] - points[root]` over the list. It takes O(n) steps for
/// each root, with n points.
///
/// ```
/// use gf::{Field, ndarray::array, vanishing_values};
///
/// let values = vanishing_values(&Field::prime(7)?, &[1, 2, 4], &[vec![0], vec![0, 1]]);
/// assert_eq!(values, array![[0, 1, 3], [0, 0, 6]]);
/// # Ok::<(), gf::FieldError>(())
/// ```
///
/// # Panics
/// If a root is no place among the points.
pub fn vanishing_values(field: &Field, points: &[u64], roots: &[Vec<usize>]) -> Array2<u64> {
    let all_roots: usize = roots.iter().map(Vec::len).sum();
    let fit_a_sum = roots.iter().all(|own| own.len() <= u16::MAX.into());
    let mut values = Array2::ones((roots.len(), points.len()));
    for (row, own) in roots.iter().enumerate() {
        for &root in own {
            values[[row, root]] = 0;
        }
    }
    match field.logarithms() {
        Some(tables) if fit_a_sum && all_roots >= FEWEST_ROOTS * points.len() => {
            by_logarithms(tables, points, roots, &mut values);
        }
        _ => by_products(field, points, roots, &mut values),
    }
    values
}

fn by_products(field: &Field, points: &[u64], roots: &[Vec<usize>], values: &mut Array2<u64>) {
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
    values: &mut Array2<u64>,
) {
    let mut differences = vec![[0; COLUMNS]; points.len()];
    for (block, columns) in points.chunks(COLUMNS).enumerate() {
        for (logarithms, &root) in differences.iter_mut().zip(points) {
            for (logarithm, &point) in logarithms.iter_mut().zip(columns) {
                *logarithm = tables.logarithm(point ^ root).unwrap_or(0);
            }
        }
        for (mut row, own) in values.outer_iter_mut().zip(roots) {
            let sums = sum_of_rows(&differences, own);
            for (column, &sum) in sums[..columns.len()].iter().enumerate() {
                let value = &mut row[block * COLUMNS + column];
                if *value != 0 {
                    *value = tables.power(sum);
                }
            }
        }
    }
}

fn sum_of_rows(rows: &[[u32; COLUMNS]], chosen: &[usize]) -> [u32; COLUMNS] {
    let mut sums = [0u32; COLUMNS];
    for &row in chosen {
        for (sum, &term) in sums.iter_mut().zip(&rows[row]) {
            *sum = sum.wrapping_add(term);
        }
    }
    sums
}

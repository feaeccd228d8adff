//! Each part of `gf` against a twin written from the definition.

mod algebra;
mod any_field;
mod fields;
mod kernels;
mod minors;
mod near;

use gf::{Field, ndarray::Array2};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn rng(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

/// One field for each arithmetic and each kind of lanes, and the edges between them.
fn sample_fields() -> Vec<Field> {
    let binary = [1, 2, 3, 4, 8, 12, 16, 17, 32, 63, 64].map(Field::binary);
    let other_moduli = [0x19, 0x11b, 0x1100b, 1 << 64 | 0x1b].map(Field::with_modulus);
    let primes = [
        3,
        7,
        257,
        2_130_706_433,
        (1 << 31) - 1,
        (1 << 31) + 11,
        (1 << 32) - 5,
        (1 << 32) + 15,
    ];
    let wide_primes = [(1 << 61) - 1, 0xffff_ffff_0000_0001, u64::MAX - 58];
    let primes = primes.into_iter().chain(wide_primes).map(Field::prime);
    binary
        .into_iter()
        .chain(other_moduli)
        .chain(primes)
        .map(Result::unwrap)
        .collect()
}

/// A random element; one in eight is among the largest, where carries go wrong.
fn element(field: &Field, rng: &mut impl Rng) -> u64 {
    let order = field.order();
    let value = u128::from(rng.next_u64());
    (if rng.next_u32().is_multiple_of(8) {
        order - 1 - value % order.min(4)
    } else {
        value % order
    }) as u64
}

fn random_matrix(field: &Field, shape: (usize, usize), rng: &mut impl Rng) -> Array2<u64> {
    Array2::from_shape_simple_fn(shape, || element(field, rng))
}

/// Laplace's expansion along the first row.
fn determinant(field: &Field, matrix: &Array2<u64>, rows: &[usize], columns: &[usize]) -> u64 {
    let Some((&row, other_rows)) = rows.split_first() else {
        return 1;
    };
    (0..columns.len()).rev().fold(0, |alternating, place| {
        let others = [&columns[..place], &columns[place + 1..]].concat();
        let term = field.mul(
            matrix[[row, columns[place]]],
            determinant(field, matrix, other_rows, &others),
        );
        field.sub(term, alternating)
    })
}

/// Every minor of the given size.
fn minors(field: &Field, matrix: &Array2<u64>, size: usize) -> Vec<u64> {
    use itertools::Itertools;
    let rows = (0..matrix.nrows()).combinations(size);
    rows.cartesian_product((0..matrix.ncols()).combinations(size))
        .map(|(rows, columns)| determinant(field, matrix, &rows, &columns))
        .collect()
}

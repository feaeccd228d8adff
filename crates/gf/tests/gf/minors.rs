use gf::{
    Field, Kernel, MinorScreen,
    ndarray::{Array2, Axis, stack},
};
use rand::{Rng, RngExt, seq::index::sample};

use crate::{determinant, minors, random_matrix, rng, sample_fields};

/// Changes one entry so that a random square submatrix is singular: in a large field, no other is.
fn plant_zero_minor(field: &Field, matrix: &mut Array2<u64>, rng: &mut impl Rng) {
    let size = rng.random_range(1..=matrix.nrows().min(matrix.ncols()));
    let rows = sample(rng, matrix.nrows(), size).into_vec();
    let columns = sample(rng, matrix.ncols(), size).into_vec();
    matrix[[rows[0], columns[0]]] = 0;
    let cofactor = determinant(field, matrix, &rows[1..], &columns[1..]);
    let rest = determinant(field, matrix, &rows, &columns);
    matrix[[rows[0], columns[0]]] = field.div(field.neg(rest), cofactor).unwrap_or(0);
}

#[test]
fn the_screen_finds_exactly_the_matrices_with_a_zero_minor() {
    let mut rng = rng(8);
    for field in sample_fields() {
        let mut screens: Vec<_> = Kernel::available()
            .into_iter()
            .map(|kernel| MinorScreen::new(kernel, &field))
            .collect();
        for shape in [
            (1, 1),
            (1, 6),
            (5, 1),
            (2, 2),
            (2, 7),
            (6, 3),
            (4, 4),
            (5, 5),
        ] {
            let batch: Vec<Array2<u64>> = (0..rng.random_range(60..100))
                .map(|_| {
                    let mut matrix = random_matrix(&field, shape, &mut rng);
                    if rng.random_bool(0.5) {
                        plant_zero_minor(&field, &mut matrix, &mut rng);
                    }
                    matrix
                })
                .collect();
            let has_zero = |&index: &usize| {
                (1..=5).any(|size| minors(&field, &batch[index], size).contains(&0))
            };
            let expected: Vec<usize> = (0..batch.len()).filter(has_zero).collect();
            let stacked = stack(
                Axis(0),
                &batch.iter().map(|matrix| matrix.view()).collect::<Vec<_>>(),
            )
            .unwrap();
            for (screen, kernel) in screens.iter_mut().zip(Kernel::available()) {
                assert_eq!(
                    screen.singular(stacked.view()),
                    expected,
                    "{field}, {kernel}, {shape:?}"
                );
            }
        }
    }
}

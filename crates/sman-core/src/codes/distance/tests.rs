//! Each kind of round against the list of all codewords. The search uses some kinds only on
//! codes that are too large for such a list, so they are run here by themselves.

use gf::{AnyField, Arithmetic, FieldJob, Natural};
use itertools::Itertools;
use ndarray::Array2;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{
    columns::Columns,
    information::InformationSet,
    packed::Packing,
    round::{Cursor, Round},
    structure::weight,
    sums::Sums,
    zeros::Zeros,
};
use crate::base::budget::Budget;

struct Trial {
    seed: u64,
    rank: usize,
}

impl FieldJob for Trial {
    type Output = ();

    fn run<F: Arithmetic>(self, field: &F) {
        let mut rng = ChaCha8Rng::seed_from_u64(self.seed);
        let numbers = 0..field.size().to_u64().unwrap();
        let elements = numbers.map(|number| field.element(&Natural::from(number)).unwrap());
        let elements = elements.collect_vec();
        let spare = [1, 3, 6, 9, 64, 70][self.seed as usize % 6];
        let density = rng.random_range(0.5..1.0);
        let entry = |(row, column): (usize, usize)| {
            if column == row {
                field.one()
            } else if column >= self.rank && rng.random_bool(density) {
                elements[rng.random_range(0..elements.len())]
            } else {
                F::ZERO
            }
        };
        let generator = Array2::from_shape_fn((self.rank, self.rank + spare), entry);
        let order = (0..generator.ncols()).collect_vec();
        let set = InformationSet::new(field, generator.view(), &order);

        let lightest = lightest_by_rows(field, &set, &elements);
        let packing = Packing::new(field, spare).unwrap();
        for (rows, &weight) in lightest.iter().enumerate().skip(1) {
            // With fewer rows a round may meet lighter words too, but it need not.
            let floor = *lightest[1..=rows].iter().min().unwrap();
            let set = &set;
            check(field, set, &Zeros { field, set, rows }, weight, floor);
            if rows >= 2 {
                let sums = Sums::new(field, set, packing, rows);
                check(field, set, &sums, weight, weight);
            }
        }
        let distance = *lightest[1..].iter().min().unwrap();
        for size in (2..=distance.min(spare)).filter(|_| spare < 10) {
            let found = find(field, &set, &Columns::new(field, &set, size), size);
            assert_eq!(found, (size == distance).then_some(size));
        }
    }
}

/// For each number of rows, the weight of the lightest combination of exactly so many.
fn lightest_by_rows<F: Arithmetic>(
    field: &F,
    set: &InformationSet<F>,
    elements: &[F::Element],
) -> Vec<usize> {
    let rows = (0..set.rank()).collect_vec();
    let mut lightest = vec![usize::MAX; set.rank() + 1];
    let choices = rows.iter().map(|_| elements.iter().copied());
    for message in choices.multi_cartesian_product() {
        let least = &mut lightest[weight::<F>(&message)];
        *least = weight::<F>(&set.combine(field, &rows, &message)).min(*least);
    }
    lightest
}

/// The round finds a word of at most `weight`, and none below `floor`.
fn check<F: Arithmetic>(
    field: &F,
    set: &InformationSet<F>,
    round: &dyn Round,
    weight: usize,
    floor: usize,
) {
    // On long words the search by zeros would take too long.
    if round.subsets().size > 3 && weight > 16 {
        return;
    }
    assert!(find(field, set, round, weight).is_some_and(|found| found <= weight));
    assert_eq!(find(field, set, round, floor - 1), None);
}

/// The weight of what a round finds, which must not depend on how it is cut into tasks.
fn find<F: Arithmetic>(
    field: &F,
    set: &InformationSet<F>,
    round: &dyn Round,
    heaviest: usize,
) -> Option<usize> {
    let [whole, cut] = [0.0, f64::INFINITY].map(|cost| {
        let reached = Cursor::new(round, cost).advance(heaviest, "", &Budget::unlimited());
        let codeword = set.solve(field, &reached.clue?).unwrap();
        Some(weight::<F>(&codeword))
    });
    assert_eq!(whole.is_some(), cut.is_some());
    whole.max(cut)
}

#[test]
fn each_kind_of_round_agrees_with_the_list_of_all_codewords() {
    let sizes = [
        (2, 12),
        (3, 8),
        (4, 6),
        (5, 5),
        (7, 4),
        (8, 4),
        (9, 4),
        (25, 3),
        (131, 2),
    ];
    for (size, rank) in sizes {
        let field: AnyField = size.to_string().parse().unwrap();
        for seed in 0..18 {
            field.run(Trial { seed, rank });
        }
    }
}

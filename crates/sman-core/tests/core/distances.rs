//! Distances and branch numbers against their definitions, and against codes of known distance.

use std::time::Duration;

use itertools::Itertools;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use sman_core::{
    AnyCode, AnyField, Budget, CodeProof, Distance, DistanceProof, MdsFact, Method, Natural,
    Question, Subject, branch_numbers, minimum_distance,
    ndarray::{Array2, ArrayView2, Axis, concatenate},
    verify,
};

use crate::{any_audits::naive_rank, seeded};

fn field(name: &str) -> AnyField {
    name.parse().unwrap()
}

fn weight(word: &[Natural]) -> usize {
    word.iter().filter(|entry| !entry.is_zero()).count()
}

/// The sum of `coefficients[i]` times row i.
fn combine(field: &AnyField, coefficients: &[Natural], rows: ArrayView2<Natural>) -> Vec<Natural> {
    let mut sum = vec![Natural::ZERO; rows.ncols()];
    for ((row, column), entry) in rows.indexed_iter() {
        sum[column] = field.add(&sum[column], &field.mul(&coefficients[row], entry));
    }
    sum
}

/// Every vector of this length over a small field.
fn all_vectors(field: &AnyField, length: usize) -> impl Iterator<Item = Vec<Natural>> {
    let elements = (0..field.order().to_u64().unwrap()).map(Natural::from);
    std::iter::repeat_n(elements, length).multi_cartesian_product()
}

/// The least weight in the list of all nonzero codewords, or 0 if that is empty.
fn distance_by_codewords(code: &AnyCode) -> usize {
    let messages = all_vectors(code.field(), code.sources());
    let weights = messages.map(|message| weight(&combine(code.field(), &message, code.matrix())));
    weights.filter(|&weight| weight > 0).min().unwrap_or(0)
}

/// The fewest columns whose loss lowers the rank, or 0 if the rank is 0.
fn distance_by_losses(code: &AnyCode) -> usize {
    let rank_of = |kept: Vec<usize>| {
        let columns = code.matrix().select(Axis(1), &kept);
        naive_rank(code.field(), columns.view())
    };
    let (length, rank) = (code.relays(), naive_rank(code.field(), code.matrix()));
    let lowers_rank = |&lost: &usize| {
        let mut choices = (0..length).combinations(length - lost);
        choices.any(|kept| rank_of(kept) < rank)
    };
    (1..=length).find(lowers_rank).unwrap_or(0)
}

/// The codeword is one, and has the weight claimed.
#[track_caller]
fn check_witness(code: &AnyCode, distance: &Distance) {
    let codeword = Array2::from_shape_vec((1, code.relays()), distance.codeword.clone()).unwrap();
    let with_codeword = concatenate(Axis(0), &[code.matrix(), codeword.view()]).unwrap();
    assert_eq!(distance.rank, naive_rank(code.field(), code.matrix()));
    assert_eq!(
        distance.rank,
        naive_rank(code.field(), with_codeword.view())
    );
    assert_eq!(weight(&distance.codeword), distance.upper);
}

#[track_caller]
fn exact_distance(code: &AnyCode) -> Distance {
    let distance = minimum_distance(code, MdsFact::Unknown, &Budget::unlimited());
    check_witness(code, &distance);
    assert_eq!(distance.lower, distance.upper);
    distance
}

/// Entries are 0 now and then, and otherwise below `bound`. Small ones make minors vanish.
fn random_matrix(rng: &mut ChaCha8Rng, shape: (usize, usize), bound: u64) -> Array2<Natural> {
    let density = f64::min(rng.random_range(0.2..1.5), 1.0);
    let entry = |_| {
        let number = rng.random_range(0..bound);
        Natural::from(if rng.random_bool(density) { number } else { 0 })
    };
    Array2::from_shape_fn(shape, entry)
}

/// The quadratic residue code of prime length over GF(2) or GF(3), as all n shifts of one word.
fn residue_code(characteristic: u64, length: usize, is_extended: bool) -> AnyCode {
    let field = field(&characteristic.to_string());
    let is_square = |number| (1..length).any(|root| root * root % length == number);
    let shifts = |[at_zero, at_square, elsewhere]: [u64; 3]| {
        let entry = |(row, column): (usize, usize)| match (column + length - row) % length {
            0 => at_zero,
            place if is_square(place) => at_square,
            _ => elsewhere,
        };
        Array2::from_shape_fn((length, length), entry)
    };
    // The code's idempotent is constant on the squares and on the other nonzero places.
    let has_dimension = |shifts: &Array2<u64>| {
        naive_rank(&field, shifts.mapv(Natural::from).view()) == length.div_ceil(2)
    };
    let values = (0..characteristic).cartesian_product(0..characteristic);
    let mut candidates = values.map(|(at_zero, elsewhere)| shifts([at_zero, 1, elsewhere]));
    let mut matrix = candidates.find(has_dimension).unwrap();
    if is_extended {
        let check = |sum: u64| (characteristic - sum % characteristic) % characteristic;
        let checks = matrix.sum_axis(Axis(1)).mapv(check);
        matrix.push_column(checks.view()).unwrap();
    }
    AnyCode::new(field, matrix.mapv(Natural::from)).unwrap()
}

#[test]
fn the_distance_is_the_least_weight_of_all_codewords() {
    let mut rng = seeded(1);
    let most_rows = [(2, 10), (3, 6), (4, 5), (5, 4), (7, 3), (9, 3), (16, 3)];
    for (order, most_rows) in most_rows {
        let field = field(&order.to_string());
        for _ in 0..60 {
            let rows = rng.random_range(1..=most_rows);
            let spare = [0, 1, 2, 5, 9, 14, 30, 70][rng.random_range(0..8)];
            let matrix = random_matrix(&mut rng, (rows, rows + spare), order);
            let code = AnyCode::new(field.clone(), matrix).unwrap();
            let expected = distance_by_codewords(&code);
            assert_eq!(exact_distance(&code).upper, expected, "{code:?}");
        }
    }
}

#[test]
fn the_distance_is_the_fewest_losses_that_lower_the_rank() {
    let mut rng = seeded(2);
    for name in ["2^8", "3^5", "257", "2^64", "2^61-1", "2^255-19"] {
        for _ in 0..30 {
            let rows = rng.random_range(1..=7);
            let shape = (rows, rng.random_range(rows..=10));
            let bound = [2, 4, 200][rng.random_range(0..3)];
            let code = AnyCode::new(field(name), random_matrix(&mut rng, shape, bound)).unwrap();
            let (distance, expected) = (exact_distance(&code), distance_by_losses(&code));
            assert_eq!(distance.upper, expected, "{code:?}");
            let survived = (distance.rank == rows).then(|| expected - 1);
            assert_eq!(distance.losses_survived(), survived);
        }
    }
}

#[test]
fn cyclic_codes_agree_with_all_their_codewords() {
    let mut rng = seeded(3);
    let mut proved_as_cyclic = 0;
    for (order, length) in [(2, 15), (2, 21), (2, 31), (3, 13), (3, 20), (4, 15)] {
        let field = field(&order.to_string());
        let most_rows = 2048u64.ilog(order) as usize;
        for _ in 0..400 {
            // A word that obeys a recurrence, and repeats, spans a cyclic code with its shifts.
            let rows = rng.random_range(2..=most_rows);
            let rule = random_matrix(&mut rng, (rows, 1), order);
            let mut word = vec![Natural::ZERO; rows - 1];
            word.push(1.into());
            for start in 0..length {
                word.extend(combine(&field, &word[start..], rule.view()));
            }
            if word[..rows] != word[length..] {
                continue;
            }
            let shifts = Array2::from_shape_fn((rows, length), |(i, j)| word[i + j].clone());
            let code = AnyCode::new(field.clone(), shifts).unwrap();
            let distance = exact_distance(&code);
            assert_eq!(distance.upper, distance_by_codewords(&code), "{code:?}");
            proved_as_cyclic += usize::from(distance.proof == DistanceProof::Cyclic);
        }
    }
    assert!(proved_as_cyclic > 10, "{proved_as_cyclic}");
}

#[test]
fn quadratic_residue_codes_have_their_published_distances() {
    let known = [(2, 7, 3), (2, 17, 5), (2, 23, 7), (2, 47, 11), (2, 71, 11)];
    let ternary = [(3, 11, 5), (3, 23, 8), (3, 47, 14)];
    for (characteristic, length, distance) in known.into_iter().chain(ternary) {
        for is_extended in [false, true] {
            let found = exact_distance(&residue_code(characteristic, length, is_extended));
            assert_eq!(found.upper, distance + usize::from(is_extended));
            assert_eq!(found.rank, length.div_ceil(2));
        }
    }
}

#[test]
fn a_long_storage_code_is_searched_by_its_columns() {
    // Four rows of a Vandermonde matrix as parities survive only three losses.
    let field = field("2^8");
    let parity = |(row, column): (usize, usize)| field.pow(&2.into(), (row * column) as u128);
    let parities = Array2::from_shape_fn((40, 4), parity);
    let code = AnyCode::systematic(field.clone(), parities.view()).unwrap();
    let distance = exact_distance(&code);
    assert_eq!(distance.losses_survived(), Some(3));

    // Any three columns of the parity-check matrix are independent.
    let unit = |(row, column): (usize, usize)| Natural::from(u64::from(row == column));
    let units = Array2::from_shape_fn((4, 4), unit);
    let checks = concatenate(Axis(0), &[parities.view(), units.view()]).unwrap();
    for three in (0..44).combinations(3) {
        assert_eq!(naive_rank(&field, checks.select(Axis(0), &three).view()), 3);
    }
}

#[test]
fn out_of_time_the_bounds_still_hold() {
    let code = residue_code(2, 71, false);
    for microseconds in [0, 30, 300, 3000] {
        let budget = Budget::within(Duration::from_micros(microseconds));
        let distance = minimum_distance(&code, MdsFact::Unknown, &budget);
        check_witness(&code, &distance);
        assert!((1..=11).contains(&distance.lower) && distance.upper >= 11);
        assert!(microseconds > 0 || distance.exact().is_none());
    }
    // No machine could finish this one.
    let mut rng = seeded(4);
    let matrix = Array2::from_shape_fn((200, 400), |_| rng.random_range(0..2u64).into());
    let code = AnyCode::new(field("2"), matrix).unwrap();
    let budget = Budget::within(Duration::from_millis(200));
    let distance = minimum_distance(&code, MdsFact::Unknown, &budget);
    assert!(distance.lower < distance.upper && weight(&distance.codeword) == distance.upper);
}

#[test]
fn the_codeword_does_not_depend_on_the_threads() {
    let mut rng = seeded(5);
    for (order, rows, length) in [(2, 45, 100), (3, 22, 46), (256, 9, 19), (256, 30, 35)] {
        let entry = |_| rng.random_range(0..order).into();
        let matrix = Array2::from_shape_fn((rows, length), entry);
        let code = AnyCode::new(field(&u64::to_string(&order)), matrix).unwrap();
        let [one, five] = [1, 5].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
            pool.unwrap().install(|| exact_distance(&code))
        });
        assert_eq!(one, five);
    }
}

#[test]
fn what_an_audit_found_changes_no_answer() {
    let mut rng = seeded(6);
    let field = field("11");
    for _ in 0..200 {
        let shape = (rng.random_range(1..=3), rng.random_range(1..=4));
        let matrix = random_matrix(&mut rng, shape, 11);
        let code = AnyCode::systematic(field.clone(), matrix.view()).unwrap();
        let is_dependent = |columns: &Vec<usize>| {
            naive_rank(&field, code.matrix().select(Axis(1), columns).view()) < shape.0
        };
        let dependent = (0..code.relays()).combinations(shape.0).find(is_dependent);
        let known = dependent
            .as_deref()
            .map_or(MdsFact::Proved, MdsFact::Dependent);
        let first_columns = (0..shape.0).collect_vec();
        let false_claim = MdsFact::Dependent(&first_columns);

        let numbers = [MdsFact::Unknown, known, false_claim].map(|known| {
            let branch = branch_numbers(&code, known, &Budget::unlimited()).unwrap();
            check_witness(&code, &branch.linear);
            (branch.differential.exact(), branch.linear.exact())
        });
        assert!(numbers.iter().all_equal(), "{code:?}");
    }
}

#[test]
fn branch_numbers_follow_their_definitions() {
    let mut rng = seeded(7);
    for (order, most) in [(2, 7), (3, 5), (4, 4), (9, 3)] {
        let field = field(&order.to_string());
        for _ in 0..40 {
            let shape = (rng.random_range(1..=most), rng.random_range(1..=most));
            let matrix = random_matrix(&mut rng, shape, order);
            let code = AnyCode::systematic(field.clone(), matrix.view()).unwrap();
            let branch = branch_numbers(&code, MdsFact::Unknown, &Budget::unlimited()).unwrap();
            // A x combines the columns of A, and A^T b its rows.
            for (number, terms) in [
                (branch.differential, matrix.t()),
                (branch.linear, matrix.view()),
            ] {
                let inputs = all_vectors(&field, terms.nrows()).skip(1);
                let branches = inputs.map(|x| weight(&x) + weight(&combine(&field, &x, terms)));
                assert_eq!(number.exact(), branches.min());
                let (input, output) = number.codeword.split_at(terms.nrows());
                assert_eq!(combine(&field, input, terms), output);
                assert_eq!(weight(&number.codeword), number.upper);
            }
        }
    }
}

#[test]
fn a_code_that_is_not_systematic_has_no_branch_numbers() {
    let code = residue_code(2, 7, true);
    assert_eq!(
        branch_numbers(&code, MdsFact::Unknown, &Budget::unlimited()),
        None
    );
}

#[test]
fn the_distance_proves_mds_where_the_minors_ran_out_of_time() {
    // With one parity of ones, no search is needed for the distance, and so no time.
    let ones = Array2::from_elem((5, 1), Natural::from(1));
    let code = AnyCode::systematic("2".parse().unwrap(), ones.view()).unwrap();
    let mut question = Question::default();
    question.method = Method::Exhaustive;
    let mds = |question: &Question| {
        let no_time = Budget::within(Duration::ZERO);
        let found = verify(Subject::Systematic(&code), question, &no_time).unwrap();
        found.levels.unwrap().mds
    };
    assert_eq!(mds(&question).holds(), None);
    question.distance = true;
    assert_eq!(mds(&question).proof(), Some(&CodeProof::Distance));
}

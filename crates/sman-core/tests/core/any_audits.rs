//! Audits over large primes and odd prime powers, beside ranks found on the integers as written.

use std::time::Duration;

use itertools::Itertools;
use rand::{RngExt, seq::index::sample};
use rand_chacha::ChaCha8Rng;
use sman_core::{
    AnyCode, AnyField, AnyShareResult, BlockLevel, Budget, CodeProof, Flaw, Method, Natural,
    Requirement, ShareResult, audit_any, audit_share_any, eavesdrop_any, merge_any,
    ndarray::{Array2, ArrayView2, Axis},
};

use crate::{audits::block_level, seeded};

fn fields() -> Vec<AnyField> {
    let names = ["9", "27", "7^2", "3^10", "2^64+13", "bn254", "2^521-1"];
    names.map(|name| name.parse().unwrap()).to_vec()
}

/// An element from all over the field, if not a uniform one.
pub fn element(rng: &mut ChaCha8Rng, field: &AnyField) -> Natural {
    let bound = field.order().to_u64().unwrap_or(u64::MAX);
    let word = Natural::from(rng.random_range(0..bound));
    field.pow(&word, if field.is_wide() { 17 } else { 1 })
}

/// Few values, of both signs, so that minors vanish in a large field too.
fn small_code(rng: &mut ChaCha8Rng, field: &AnyField, shape: (usize, usize)) -> AnyCode {
    let mut matrix = Array2::from_shape_simple_fn(shape, || {
        let [a, b] = [(); 2].map(|()| Natural::from(rng.random_range(0..9u64)));
        field.sub(&a, &b)
    });
    for mut row in matrix.rows_mut() {
        let scale = element(rng, field);
        row.map_inplace(|entry| *entry = field.mul(entry, &scale));
    }
    AnyCode::new(field.clone(), matrix).unwrap()
}

/// The rank, by elimination on the integers as they are written.
pub fn naive_rank(field: &AnyField, matrix: ArrayView2<Natural>) -> usize {
    let mut rows = matrix.outer_iter().map(|row| row.to_vec()).collect_vec();
    let mut rank = 0;
    while let Some(top) = rows.pop() {
        let Some(pivot) = top.iter().position(|entry| !entry.is_zero()) else {
            continue;
        };
        rank += 1;
        for row in &mut rows {
            let left = row[pivot].clone();
            for (entry, above) in row.iter_mut().zip(&top) {
                *entry = field.sub(&field.mul(entry, &top[pivot]), &field.mul(above, &left));
            }
        }
    }
    rank
}

/// The rank of some columns without some rows.
pub fn rank_of(code: &AnyCode, relays: &[usize], hidden: &[usize]) -> usize {
    let shown = (0..code.sources()).filter(|source| !hidden.contains(source));
    let columns = code.matrix().select(Axis(1), relays);
    naive_rank(
        code.field(),
        columns.select(Axis(0), &shown.collect_vec()).view(),
    )
}

pub fn is_mds(code: &AnyCode) -> bool {
    let mut sets = (0..code.relays()).combinations(code.sources());
    sets.all(|relays| rank_of(code, &relays, &[]) == code.sources())
}

fn leaks(code: &AnyCode, relays: &[usize], group: &[usize]) -> bool {
    rank_of(code, relays, group) < rank_of(code, relays, &[])
}

fn has_level(code: &AnyCode, level: BlockLevel) -> bool {
    let links = (0..code.relays()).combinations(level.strength);
    let groups = (0..code.sources()).combinations(level.level);
    let mut cases = links.cartesian_product(groups);
    !cases.any(|(relays, group)| leaks(code, &relays, &group))
}

/// Whether the flaw's combination of relays really yields just what it says.
pub fn is_equation(code: &AnyCode, flaw: &Flaw<Natural>) -> bool {
    let field = code.field();
    let is_right = |source: usize| {
        let mut sum = Natural::ZERO;
        for (&relay, factor) in flaw.relays.iter().zip_eq(&flaw.combination) {
            sum = field.add(&sum, &field.mul(factor, &code.matrix()[[source, relay]]));
        }
        match flaw.sources.iter().position(|&other| other == source) {
            Some(place) => !sum.is_zero() && sum == flaw.yields[place],
            None => sum.is_zero(),
        }
    };
    flaw.combination.iter().any(|factor| !factor.is_zero()) && (0..code.sources()).all(is_right)
}

#[test]
fn verdicts_follow_the_definitions_over_every_field() {
    let mut rng = seeded(30);
    let mut outcomes = Vec::new();
    for field in fields().iter().cycle().take(210) {
        let k = rng.random_range(2..=4);
        let shape = (k, rng.random_range(k..=6));
        let code = small_code(&mut rng, field, shape);
        let weak = block_level(k - 1, 1);
        let level = block_level(rng.random_range(1..k), rng.random_range(1..=2));
        let requirement = Requirement::weak().with_block(level);
        let expected = [
            is_mds(&code),
            has_level(&code, weak),
            has_level(&code, level),
        ];
        for method in [Method::Shortest, Method::Exhaustive] {
            let report = audit_any(&code, &requirement, method, &Budget::unlimited());
            let verdicts = [&report.mds, &report.weak, &report.block[0].1];
            assert_eq!(verdicts.map(|v| v.holds()), expected.map(Some), "{code:?}");
            let mut flaws = verdicts.iter().filter_map(|verdict| verdict.witness());
            assert!(flaws.all(|flaw| is_equation(&code, flaw)), "{code:?}");
        }
        outcomes.extend(expected.into_iter().enumerate());
    }
    // Each of the three properties both held and failed, often.
    assert!(outcomes.iter().counts().values().all(|&count| count > 20));
    assert_eq!(outcomes.iter().unique().count(), 6);
}

#[test]
fn an_eavesdropper_learns_what_the_ranks_say_over_every_field() {
    let mut rng = seeded(31);
    for field in fields().iter().cycle().take(140) {
        let k = rng.random_range(1..=6);
        let code = small_code(&mut rng, field, (k, 7));
        let count = rng.random_range(0..=k);
        let relays = sample(&mut rng, 7, count).into_vec();
        let tap = eavesdrop_any(&code, &relays, &Budget::unlimited()).unwrap();
        let smallest = (0..k).powerset().find(|group| leaks(&code, &relays, group));
        assert_eq!(tap.level(), Some(smallest.map_or(k, |g| g.len() - 1)));
        assert_eq!(tap.rank, rank_of(&code, &relays, &[]));
        let mut flaws = tap.exposed.iter().chain(&tap.smallest);
        assert!(flaws.all(|flaw| is_equation(&code, flaw)));
    }
}

#[test]
fn a_cauchy_matrix_over_a_large_prime_needs_no_search() {
    let field: AnyField = "bls12-381".parse().unwrap();
    let entry = |(i, j): (usize, usize)| field.inv(&((i + 24 + j) as u64).into()).unwrap();
    let mut matrix = Array2::from_shape_fn((24, 24), entry);
    let verdict = |matrix: &Array2<Natural>| {
        let code = AnyCode::systematic(field.clone(), matrix.view()).unwrap();
        let no_time = Budget::within(Duration::ZERO);
        audit_any(&code, &Requirement::mds(), Method::Shortest, &no_time).mds
    };
    assert_eq!(verdict(&matrix).proof(), Some(&CodeProof::Structure));
    matrix[[20, 9]] = 5.into();
    assert_eq!(verdict(&matrix).holds(), None);
}

#[test]
fn shares_over_every_field_give_the_verdict_of_one_run() {
    let (mut rng, budget) = (seeded(32), Budget::unlimited());
    let (requirement, method) = (Requirement::weak(), Method::Exhaustive);
    for (field, is_flawed) in fields().iter().cartesian_product([false, true]) {
        let mut matrix = Array2::from_shape_simple_fn((6, 13), || element(&mut rng, field));
        if is_flawed {
            for mut row in matrix.rows_mut() {
                row[11] = field.sub(&field.add(&row[2], &row[7]), &row[9]);
            }
        }
        let code = AnyCode::new(field.clone(), matrix).unwrap();
        let shares = ["3/3", "1/3", "2/3"].map(|share| {
            let share = share.parse().unwrap();
            let text = audit_share_any(&code, &requirement, method, share, &budget).to_json();
            assert!(text.contains("\"version\": 2"));
            assert!(ShareResult::from_json(text.as_bytes()).is_err());
            AnyShareResult::from_json(text.as_bytes()).unwrap()
        });
        let whole = audit_any(&code, &requirement, method, &budget);
        if field.is_wide() && !is_flawed {
            let every_set = CodeProof::Exhaustive { minors: 1716 };
            assert_eq!(whole.mds.proof(), Some(&every_set));
        }
        assert!(!is_flawed || is_equation(&code, whole.mds.witness().unwrap()));
        assert_eq!(merge_any(&shares), Ok(whole));
    }
}

/// A of `[I | A]`, in which the last of these rows is the sum of the others on these columns.
fn with_singular_square(
    field: &AnyField,
    size: usize,
    rows: &[usize],
    columns: &[usize],
) -> AnyCode {
    let mut rng = seeded(size as u64);
    let mut matrix = Array2::from_shape_simple_fn((size, size), || element(&mut rng, field));
    let (&last, others) = rows.split_last().unwrap();
    for &column in columns {
        let mut sum = Natural::ZERO;
        for &row in others {
            sum = field.add(&sum, &matrix[[row, column]]);
        }
        matrix[[last, column]] = sum;
    }
    AnyCode::systematic(field.clone(), matrix.view()).unwrap()
}

/// How many of the columns of `[I | A]` are A's, which is the size of their submatrix.
fn size_of_square(code: &AnyCode, relays: &[usize]) -> usize {
    let in_block = relays.iter().filter(|&&relay| relay >= code.sources());
    in_block.count()
}

#[test]
fn the_witness_is_a_smallest_singular_submatrix() {
    let (mut rng, mut sizes) = (seeded(11), Vec::new());
    for round in 0..200 {
        let field: AnyField = ["81", "251", "2^9", "7^3"][round % 4].parse().unwrap();
        let shape = (rng.random_range(1..=5), rng.random_range(1..=6));
        let matrix = Array2::from_shape_simple_fn(shape, || element(&mut rng, &field));
        let code = AnyCode::systematic(field, matrix.view()).unwrap();
        let sets = (0..code.relays()).combinations(code.sources());
        let dependent = sets.filter(|relays| rank_of(&code, relays, &[]) < code.sources());
        let smallest = dependent.map(|set| size_of_square(&code, &set)).min();

        let budget = Budget::unlimited();
        let report = audit_any(&code, &Requirement::mds(), Method::Shortest, &budget);
        let witness = report.mds.witness();
        assert!(witness.is_none_or(|flaw| is_equation(&code, flaw)));
        let size = witness.map(|flaw| size_of_square(&code, &flaw.relays));
        assert_eq!(size, smallest);
        sizes.extend(size);
    }
    assert!((1..=3).all(|size| sizes.contains(&size)));
}

#[test]
fn a_small_flaw_is_found_in_a_matrix_too_large_to_sweep() {
    let code = with_singular_square(&"bn254".parse().unwrap(), 30, &[3, 17], &[8, 21]);
    let no_time = Budget::within(Duration::ZERO);
    let report = audit_any(&code, &Requirement::mds(), Method::Shortest, &no_time);
    let flaw = report.mds.witness().unwrap();
    assert!(is_equation(&code, flaw));
    assert_eq!(flaw.relays[28..], [30 + 8, 30 + 21]);
}

#[test]
fn shares_agree_with_one_run_on_the_small_witness() {
    let field = "2^61-1".parse().unwrap();
    let code = with_singular_square(&field, 9, &[1, 4, 6], &[0, 2, 7]);
    let (mds, method, budget) = (Requirement::mds(), Method::Shortest, Budget::unlimited());
    let run = |share: &str| audit_share_any(&code, &mds, method, share.parse().unwrap(), &budget);
    let merged = merge_any(&["1/3", "2/3", "3/3"].map(run)).unwrap();
    assert_eq!(merged, audit_any(&code, &mds, method, &budget));
    assert_eq!(
        size_of_square(&code, &merged.mds.witness().unwrap().relays),
        3
    );
}

#[test]
fn dependent_rows_are_judged_without_a_search() {
    let (field, mut rng): (AnyField, _) = ("2^61-1".parse().unwrap(), seeded(12));
    let mut matrix = Array2::from_shape_simple_fn((40, 80), || element(&mut rng, &field));
    let weak = |matrix: &Array2<Natural>| {
        let code = AnyCode::new(field.clone(), matrix.clone()).unwrap();
        let no_time = Budget::within(Duration::ZERO);
        audit_any(&code, &Requirement::weak(), Method::Shortest, &no_time).weak
    };
    // Two equal rows hide each other, so only the last two sources are ever given away.
    for pair in 0..19 {
        let first = matrix.row(2 * pair).to_owned();
        matrix.row_mut(2 * pair + 1).assign(&first);
    }
    assert_eq!(weak(&matrix).witness().unwrap().sources, [38]);
    let first = matrix.row(38).to_owned();
    matrix.row_mut(39).assign(&first);
    assert_eq!(weak(&matrix).proof(), Some(&CodeProof::Structure));
}

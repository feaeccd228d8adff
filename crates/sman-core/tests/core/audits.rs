//! Audits over word-sized fields, beside the definitions.
//!
//! A random matrix over a large field has no flaw, and one over a small field has too many to show
//! a search that skips cases. So the larger tests plant a single one.

use std::time::Duration;

use itertools::Itertools;
use rand::{RngExt, seq::index::sample};
use rand_chacha::ChaCha8Rng;
use sman_core::{
    BlockLevel, Budget, Code, CodeError, CodeProof, CodeReport, Field, MergeError, Method,
    Requirement, ShareResult, audit, audit_share, eavesdrop, merge,
    ndarray::{Array2, array},
};

use crate::{naive, random_element, seeded};

fn fields() -> Vec<Field> {
    let names = [
        "2",
        "3",
        "7",
        "4",
        "8",
        "16",
        "31",
        "256",
        "2^9",
        "65537",
        "2^16",
        "2^31-1",
        "2^32",
        "2^64",
        "18446744069414584321",
    ];
    names.iter().map(|name| name.parse().unwrap()).collect()
}

pub fn block_level(strength: usize, level: usize) -> BlockLevel {
    BlockLevel { strength, level }
}

fn random_code(rng: &mut ChaCha8Rng, field: &Field, shape: (usize, usize), zeros: f64) -> Code {
    let entry = || {
        if rng.random_bool(zeros) {
            0
        } else {
            random_element(rng, field)
        }
    };
    Code::new(field.clone(), Array2::from_shape_simple_fn(shape, entry)).unwrap()
}

/// Makes one column a combination of others, on all rows but the hidden ones.
fn plant(rng: &mut ChaCha8Rng, code: &Code, columns: usize, hidden: &[usize]) -> Code {
    let (field, mut matrix) = (code.field(), code.matrix().to_owned());
    let chosen = sample(rng, code.relays(), columns).into_vec();
    let (&target, others) = chosen.split_first().unwrap();
    let factors = others
        .iter()
        .map(|_| random_element(rng, field))
        .collect_vec();
    for source in (0..code.sources()).filter(|source| !hidden.contains(source)) {
        let terms = others.iter().map(|&relay| matrix[[source, relay]]);
        matrix[[source, target]] = field.dot(&factors, &terms.collect_vec());
    }
    Code::new(field.clone(), matrix).unwrap()
}

fn exhaustive(code: &Code, requirement: &Requirement) -> CodeReport {
    audit(code, requirement, Method::Exhaustive, &Budget::unlimited())
}

fn assert_witnesses(code: &Code, report: &CodeReport) {
    let k = code.sources();
    if let Some(flaw) = report.mds.witness() {
        assert!(naive::is_equation(code, flaw) && flaw.sources.is_empty());
        assert_eq!(flaw.relays.len(), k);
        assert!(naive::rank_of(code, &flaw.relays, &[]) < k);
    }
    let weak = (block_level(k - 1, 1), report.weak.clone());
    for (level, verdict) in report.block.iter().chain([&weak]) {
        let Some(flaw) = verdict.witness() else {
            continue;
        };
        assert!(naive::is_equation(code, flaw) && naive::leaks(code, &flaw.relays, &flaw.sources));
        assert!(flaw.relays.len() <= level.strength && flaw.sources.len() <= level.level);
    }
}

#[test]
fn verdicts_follow_the_definitions_for_any_matrix() {
    let (mut rng, fields) = (seeded(1), fields());
    let mut secure_without_mds = 0;
    for round in 0..1500 {
        let k = rng.random_range(1..=5);
        let n = rng.random_range(k..=7);
        let (field, zeros) = (
            &fields[round % fields.len()],
            [0.0, 0.0, 0.1, 0.4][round % 4],
        );
        let mut code = random_code(&mut rng, field, (k, n), zeros);
        if rng.random_bool(0.4) {
            let columns = rng.random_range(1..=k);
            let hidden = sample(&mut rng, k, (round % 3).min(k)).into_vec();
            code = plant(&mut rng, &code, columns, &hidden);
        }
        let level = block_level(rng.random_range(1..=k), rng.random_range(1..=3));
        let is_mds = naive::is_mds(&code);
        let is_weak = naive::has_level(&code, block_level(k - 1, 1));
        let expected = [is_mds, is_weak, naive::has_level(&code, level)];
        let rank = naive::rank_of(&code, &(0..n).collect_vec(), &[]);
        secure_without_mds += usize::from(!is_mds && is_weak && k > 2);

        let requirement = Requirement::weak().with_block(level);
        for method in [Method::Shortest, Method::Exhaustive] {
            let report = audit(&code, &requirement, method, &Budget::unlimited());
            let verdicts = [&report.mds, &report.weak, &report.block[0].1];
            let found = verdicts.map(|verdict| verdict.holds());
            assert_eq!(found, expected.map(Some), "{level} {code:?}");
            assert_eq!(report.rank, rank);
            assert_witnesses(&code, &report);
        }
    }
    assert!(secure_without_mds > 10);
}

#[test]
fn every_minor_is_counted_and_one_planted_flaw_is_found() {
    let mut rng = seeded(2);
    let choose =
        |n: usize, k: usize| (0..k).fold(1, |product, i| product * (n - i) as u64 / (i + 1) as u64);
    let shapes = [
        (8, 16),
        (9, 19),
        (3, 60),
        (37, 40),
        (2, 700),
        (12, 17),
        (5, 24),
    ];
    let names = ["2^64", "2^61-1", "2^40", "18446744069414584321"];
    for round in 0..42 {
        let (k, n) = shapes[round % shapes.len()];
        let field: Field = names[round % names.len()].parse().unwrap();
        let code = random_code(&mut rng, &field, (k, n), 0.0);
        let sound = exhaustive(&code, &Requirement::mds());
        let minors = choose(n, k.min(n - k));
        assert_eq!(sound.mds.proof(), Some(&CodeProof::Exhaustive { minors }));

        let flawed = plant(&mut rng, &code, k, &[]);
        let report = exhaustive(&flawed, &Requirement::mds());
        assert_eq!(report.mds.holds(), Some(false));
        assert_witnesses(&flawed, &report);
    }
}

#[test]
fn one_planted_leak_is_found_among_harmless_dependencies() {
    let mut rng = seeded(3);
    let cases = [
        (7, 14, block_level(6, 1)),
        (7, 14, block_level(5, 2)),
        (8, 15, block_level(4, 2)),
        (24, 26, block_level(2, 9)),
    ];
    for round in 0..40 {
        let field: Field = ["2^32", "2^61-1"][round % 2].parse().unwrap();
        let (k, n, level) = cases[round / 2 % cases.len()];
        let requirement = Requirement::mds().with_block(level);
        // Two parallel columns raise the screen's alarm, and leak nothing.
        let random = random_code(&mut rng, &field, (k, n), 0.0);
        let code = plant(&mut rng, &random, 2, &[]);
        let harmless = exhaustive(&code, &requirement);
        assert_eq!(harmless.block[0].1.holds(), Some(true));

        let hidden = sample(&mut rng, k, level.level).into_vec();
        let leaky = plant(&mut rng, &code, level.strength, &hidden);
        let report = exhaustive(&leaky, &requirement);
        assert_eq!(report.block[0].1.holds(), Some(false));
        assert_witnesses(&leaky, &report);
    }
}

/// All the shares of an audit, the last first, as they come back from their files.
fn shares(code: &Code, requirement: &Requirement, count: usize) -> Vec<ShareResult> {
    let (method, budget) = (Method::Exhaustive, Budget::unlimited());
    let mut results = Vec::new();
    for number in (1..=count).rev() {
        let share = format!("{number}/{count}").parse().unwrap();
        let file = audit_share(code, requirement, method, share, &budget).to_json();
        results.push(ShareResult::from_json(file.as_bytes()).unwrap());
    }
    results
}

#[test]
fn threads_and_shares_change_nothing() {
    let mut rng = seeded(4);
    for field in ["65537", "2^16", "2^32", "1000003"] {
        let code = random_code(&mut rng, &field.parse().unwrap(), (10, 20), 0.0);
        let requirement = Requirement::weak();
        let on_threads = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
            pool.unwrap().install(|| exhaustive(&code, &requirement))
        };
        let whole = on_threads(1);
        assert_eq!(on_threads(5), whole);
        assert_eq!(merge(&shares(&code, &requirement, 7)), Ok(whole));
    }
}

#[test]
fn only_all_the_shares_of_one_audit_merge() {
    let (mut rng, field) = (seeded(5), Field::prime(65537).unwrap());
    let [code, other] = [(); 2].map(|()| random_code(&mut rng, &field, (4, 8), 0.0));
    let ours = shares(&code, &Requirement::weak(), 3);
    assert_eq!(
        merge(&[ours[0].clone(), ours[0].clone(), ours[2].clone()]),
        Err(MergeError::Missing {
            shares: vec![1],
            count: 3
        })
    );
    for mut foreign in [
        shares(&other, &Requirement::weak(), 3),
        shares(&code, &Requirement::mds(), 3),
        shares(&code, &Requirement::weak(), 4),
    ] {
        let mixed = [ours[0].clone(), ours[1].clone(), foreign.pop().unwrap()];
        assert!(matches!(
            merge(&mixed),
            Err(MergeError::Foreign { position: 2, .. })
        ));
    }
    assert!(ShareResult::from_json(ours[0].to_json().replace("3/3", "2/3").as_bytes()).is_err());
}

#[test]
fn reed_solomon_codes_are_recognised_at_any_size() {
    let mut rng = seeded(6);
    for field in ["2^8", "257", "2^16"].map(|name| name.parse::<Field>().unwrap()) {
        let scales: Vec<u64> = (0..200).map(|_| rng.random_range(1..256)).collect();
        // The last column is the point at infinity.
        let entry = |(i, j): (usize, usize)| {
            let value = match j {
                199 => u64::from(i == 89),
                _ => field.pow(j as u64, i as u128),
            };
            field.mul(scales[j], value)
        };
        let mut matrix = Array2::from_shape_fn((90, 200), entry);
        let verdict = |matrix: &Array2<u64>| {
            let code = Code::new(field.clone(), matrix.clone()).unwrap();
            let no_time = Budget::within(Duration::ZERO);
            audit(&code, &Requirement::mds(), Method::Shortest, &no_time).mds
        };
        assert_eq!(verdict(&matrix).proof(), Some(&CodeProof::Structure));
        matrix[[50, 150]] ^= 1;
        assert_ne!(verdict(&matrix).holds(), Some(true));
    }
}

#[test]
fn matrices_that_broke_other_tools() {
    let is_mds = |field: &Field, matrix: Array2<u64>| {
        let code = Code::systematic(field.clone(), matrix.view()).unwrap();
        exhaustive(&code, &Requirement::mds()).holds().unwrap()
    };
    // The answer depends on the modulus.
    let [aes, conway] = [0x11b, 0x11d].map(|modulus| Field::with_modulus(modulus).unwrap());
    assert!(!is_mds(&aes, array![[0x80, 0x1b], [1, 2]]));
    assert!(is_mds(&conway, array![[0x80, 0x1b], [1, 2]]));

    // Sums and products overflow a word.
    let p = u64::MAX - 58;
    let largest = Field::prime(p).unwrap();
    assert!(!is_mds(&largest, array![[p - 1, p - 2], [1, 2]]));
    assert!(is_mds(&largest, array![[p - 1, p - 3], [1, 2]]));

    // An entry is not reduced in silence.
    let outside = Code::new(Field::prime(7).unwrap(), array![[1, 7]]);
    assert!(matches!(
        outside,
        Err(CodeError::Entry {
            row: 0,
            column: 1,
            ..
        })
    ));
}

#[test]
fn an_eavesdropper_learns_what_the_ranks_say() {
    let (mut rng, fields) = (seeded(7), fields());
    for round in 0..1500 {
        let k = rng.random_range(1..=8);
        let zeros = [0.0, 0.2, 0.5][round % 3];
        let code = random_code(&mut rng, &fields[round % 8], (k, 9), zeros);
        let count = rng.random_range(0..=k);
        let relays = sample(&mut rng, 9, count).into_vec();
        let tap = eavesdrop(&code, &relays, &Budget::unlimited()).unwrap();
        assert_eq!(tap.rank, naive::rank_of(&code, &relays, &[]));

        let leaks = |group: &[usize]| naive::leaks(&code, &relays, group);
        let smallest = (0..k).powerset().find(|group| leaks(group));
        let level = smallest.map_or(k, |group| group.len() - 1);
        assert_eq!(tap.level(), Some(level), "{relays:?} {code:?}");

        let exposed = (0..k).filter(|&source| leaks(&[source]));
        assert!(exposed.eq(tap.exposed.iter().flat_map(|flaw| flaw.sources.clone())));
        for flaw in tap.exposed.iter().chain(&tap.smallest) {
            assert!(naive::is_equation(&code, flaw));
        }
    }
}

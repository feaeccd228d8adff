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
    let factors: Vec<u64> = chosen[1..]
        .iter()
        .map(|_| random_element(rng, field))
        .collect();
    for source in (0..code.sources()).filter(|source| !hidden.contains(source)) {
        matrix[[source, chosen[0]]] = field.dot(
            &factors,
            &chosen[1..]
                .iter()
                .map(|&relay| matrix[[source, relay]])
                .collect_vec(),
        );
    }
    Code::new(field.clone(), matrix).unwrap()
}

fn exhaustive(code: &Code, requirement: &Requirement) -> CodeReport {
    audit(code, requirement, Method::Exhaustive, &Budget::unlimited())
}

fn assert_witnesses(code: &Code, report: &CodeReport) {
    if let Some(flaw) = report.mds.witness() {
        assert!(naive::is_equation(code, flaw) && flaw.sources.is_empty());
        assert!(
            flaw.relays.len() == code.sources()
                && naive::rank_of(code, &flaw.relays, &[]) < code.sources()
        );
    }
    let weak = (
        BlockLevel {
            strength: code.sources() - 1,
            level: 1,
        },
        report.weak.clone(),
    );
    for (level, flaw) in report
        .block
        .iter()
        .chain([&weak])
        .filter_map(|(level, verdict)| Some((level, verdict.witness()?)))
    {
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
        let shape = (k, rng.random_range(k..=7));
        let mut code = random_code(
            &mut rng,
            &fields[round % fields.len()],
            shape,
            [0.0, 0.0, 0.1, 0.4][round % 4],
        );
        if rng.random_bool(0.4) {
            let (columns, hidden) = (
                rng.random_range(1..=k),
                sample(&mut rng, k, (round % 3).min(k)).into_vec(),
            );
            code = plant(&mut rng, &code, columns, &hidden);
        }
        let level = BlockLevel {
            strength: rng.random_range(1..=k),
            level: rng.random_range(1..=3),
        };
        let expected = [
            naive::is_mds(&code),
            naive::has_level(
                &code,
                BlockLevel {
                    strength: k - 1,
                    level: 1,
                },
            ),
            naive::has_level(&code, level),
        ];
        secure_without_mds += usize::from(!expected[0] && expected[1] && k > 2);
        for method in [Method::Shortest, Method::Exhaustive] {
            let report = audit(
                &code,
                &Requirement::weak().with_block(level),
                method,
                &Budget::unlimited(),
            );
            assert_eq!(
                [&report.mds, &report.weak, &report.block[0].1].map(|verdict| verdict.holds()),
                expected.map(Some),
                "{level} {code:?}"
            );
            assert_eq!(
                report.rank,
                naive::rank_of(&code, &(0..shape.1).collect_vec(), &[])
            );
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
    for (round, (k, n)) in [
        (8, 16),
        (9, 19),
        (3, 60),
        (37, 40),
        (2, 700),
        (12, 17),
        (5, 24),
    ]
    .into_iter()
    .cycle()
    .take(42)
    .enumerate()
    {
        let field: Field = ["2^64", "2^61-1", "2^40", "18446744069414584321"][round % 4]
            .parse()
            .unwrap();
        let code = random_code(&mut rng, &field, (k, n), 0.0);
        let sound = exhaustive(&code, &Requirement::mds());
        assert_eq!(
            sound.mds.proof(),
            Some(&CodeProof::Exhaustive {
                minors: choose(n, k.min(n - k))
            })
        );
        let flawed = plant(&mut rng, &code, k, &[]);
        let report = exhaustive(&flawed, &Requirement::mds());
        assert_eq!(report.mds.holds(), Some(false));
        assert_witnesses(&flawed, &report);
    }
}

#[test]
fn one_planted_leak_is_found_among_harmless_dependencies() {
    let mut rng = seeded(3);
    for round in 0..40 {
        let field: Field = ["2^32", "2^61-1"][round % 2].parse().unwrap();
        let (k, n, level) = [
            (7, 14, (6, 1)),
            (7, 14, (5, 2)),
            (8, 15, (4, 2)),
            (24, 26, (2, 9)),
        ][round / 2 % 4];
        let level = BlockLevel {
            strength: level.0,
            level: level.1,
        };
        let code = random_code(&mut rng, &field, (k, n), 0.0);
        let (code, requirement) = (
            plant(&mut rng, &code, 2, &[]),
            Requirement::mds().with_block(level),
        );
        assert_eq!(
            exhaustive(&code, &requirement).block[0].1.holds(),
            Some(true)
        );
        let hidden = sample(&mut rng, k, level.level).into_vec();
        let leaky = plant(&mut rng, &code, level.strength, &hidden);
        let report = exhaustive(&leaky, &requirement);
        assert_eq!(report.block[0].1.holds(), Some(false));
        assert_witnesses(&leaky, &report);
    }
}

fn shares(code: &Code, requirement: &Requirement, count: usize) -> Vec<ShareResult> {
    let share = |number| {
        audit_share(
            code,
            requirement,
            Method::Exhaustive,
            format!("{number}/{count}").parse().unwrap(),
            &Budget::unlimited(),
        )
    };
    (1..=count)
        .rev()
        .map(|number| ShareResult::from_json(share(number).to_json().as_bytes()).unwrap())
        .collect()
}

#[test]
fn threads_and_shares_change_nothing() {
    let mut rng = seeded(4);
    for field in ["65537", "2^16", "2^32", "1000003"] {
        let (code, requirement) = (
            random_code(&mut rng, &field.parse().unwrap(), (10, 20), 0.0),
            Requirement::weak(),
        );
        let on_threads = |threads| {
            rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap()
                .install(|| exhaustive(&code, &requirement))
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
            field.mul(
                scales[j],
                if j == 199 {
                    u64::from(i == 89)
                } else {
                    field.pow(j as u64, i as u128)
                },
            )
        };
        let mut matrix = Array2::from_shape_fn((90, 200), entry);
        let verdict = |matrix: &Array2<u64>| {
            audit(
                &Code::new(field.clone(), matrix.clone()).unwrap(),
                &Requirement::mds(),
                Method::Shortest,
                &Budget::within(Duration::ZERO),
            )
            .mds
        };
        assert_eq!(verdict(&matrix).proof(), Some(&CodeProof::Structure));
        matrix[[50, 150]] ^= 1;
        assert_ne!(verdict(&matrix).holds(), Some(true));
    }
}

#[test]
fn matrices_that_broke_other_tools() {
    let is_mds = |field: Field, matrix: Array2<u64>| {
        exhaustive(
            &Code::systematic(field, matrix.view()).unwrap(),
            &Requirement::mds(),
        )
        .holds()
    };
    assert_eq!(
        is_mds(
            Field::with_modulus(0x11b).unwrap(),
            array![[0x80, 0x1b], [1, 2]]
        ),
        Some(false)
    );
    assert_eq!(
        is_mds(
            Field::with_modulus(0x11d).unwrap(),
            array![[0x80, 0x1b], [1, 2]]
        ),
        Some(true)
    );
    let p = u64::MAX - 58;
    assert_eq!(
        is_mds(Field::prime(p).unwrap(), array![[p - 1, p - 2], [1, 2]]),
        Some(false)
    );
    assert_eq!(
        is_mds(Field::prime(p).unwrap(), array![[p - 1, p - 3], [1, 2]]),
        Some(true)
    );
    assert!(matches!(
        Code::new(Field::prime(7).unwrap(), array![[1, 7]]),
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
        let code = random_code(
            &mut rng,
            &fields[round % 8],
            (k, 9),
            [0.0, 0.2, 0.5][round % 3],
        );
        let count = rng.random_range(0..=k);
        let relays = sample(&mut rng, 9, count).into_vec();
        let tap = eavesdrop(&code, &relays, &Budget::unlimited()).unwrap();
        let smallest = (1..=k).find(|&size| {
            (0..k)
                .combinations(size)
                .any(|group| naive::leaks(&code, &relays, &group))
        });
        assert_eq!(
            (tap.rank, tap.level()),
            (
                naive::rank_of(&code, &relays, &[]),
                Some(smallest.map_or(k, |size| size - 1))
            ),
            "{relays:?} {code:?}"
        );
        let exposed = (0..k).filter(|&source| naive::leaks(&code, &relays, &[source]));
        assert!(exposed.eq(tap.exposed.iter().flat_map(|flaw| flaw.sources.clone())));
        assert!(
            tap.exposed
                .iter()
                .chain(&tap.smallest)
                .all(|flaw| naive::is_equation(&code, flaw))
        );
    }
}

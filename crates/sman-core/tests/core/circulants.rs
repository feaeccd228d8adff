//! One minor for each orbit, beside all of them.

use itertools::Itertools;
use rand::{RngExt, seq::index::sample};
use rand_chacha::ChaCha8Rng;
use sman_core::{
    AnyCode, AnyField, AnyShareResult, AuditOptions, Budget, CodeProof, CodeReport, MergeError,
    Method, Natural, Requirement, audit_any, audit_share_any, merge_any,
    ndarray::{Array2, Axis, concatenate},
};

use crate::{
    any_audits::{element, is_equation, is_mds},
    seeded,
};

/// Each row is the one above, turned right by `turn`.
fn circulant(rng: &mut ChaCha8Rng, field: &AnyField, k: usize, turn: usize) -> Array2<Natural> {
    let first = (0..k).map(|_| element(rng, field)).collect_vec();
    Array2::from_shape_fn((k, k), |(i, j)| first[(j + (k - turn) * i) % k].clone())
}

fn options(ignore_symmetry: bool) -> AuditOptions {
    let mut options = AuditOptions::from(Method::Exhaustive);
    options.ignore_symmetry = ignore_symmetry;
    options
}

fn audit(code: &AnyCode, ignore_symmetry: bool) -> CodeReport<Natural> {
    let (mds, budget) = (Requirement::mds(), Budget::unlimited());
    audit_any(code, &mds, options(ignore_symmetry), &budget)
}

fn systematic(field: &AnyField, block: &Array2<Natural>) -> AnyCode {
    AnyCode::systematic(field.clone(), block.view()).unwrap()
}

#[test]
fn small_circulants_follow_the_definition() {
    let mut rng = seeded(40);
    let mut sound = 0;
    for name in ["101", "2^8", "3^5"].iter().cycle().take(60) {
        let field: AnyField = name.parse().unwrap();
        let code = systematic(&field, &circulant(&mut rng, &field, 6, 1));
        assert_eq!(audit(&code, false).mds.holds(), Some(is_mds(&code)));
        sound += usize::from(is_mds(&code));
    }
    assert!((10..50).contains(&sound), "{sound}");
}

/// Each field has about as many elements as the circulant has orbits of minors. So a flawed one
/// has few flaws, anywhere, and an orbit left out would show.
#[test]
fn one_minor_of_each_orbit_gives_the_verdict_of_all() {
    let mut rng = seeded(41);
    for (k, name) in [
        (7, "2^8"),
        (8, "1009"),
        (9, "3^7"),
        (10, "10007"),
        (12, "131071"),
    ] {
        let field: AnyField = name.parse().unwrap();
        let mut sound = 0;
        for turn in [1, k - 1].into_iter().cycle().take(80) {
            let code = systematic(&field, &circulant(&mut rng, &field, k, turn));
            let (by_orbits, by_all) = (audit(&code, false), audit(&code, true));
            assert_eq!(by_orbits.mds.proof(), by_all.mds.proof(), "{code:?}");
            assert_eq!(by_all.computed_minors, None);
            match by_orbits.mds.witness() {
                Some(flaw) => assert!(flaw.relays.len() == k && is_equation(&code, flaw)),
                None => assert!(by_orbits.computed_minors.is_some()),
            }
            sound += usize::from(by_orbits.mds.proof().is_some());
        }
        assert!((5..75).contains(&sound), "{k}: {sound}");
    }
}

#[test]
fn the_minors_computed_are_those_on_one_set_of_rows_from_each_orbit() {
    let (mut rng, field) = (seeded(42), "2^61-1".parse().unwrap());
    for (k, blocks) in [(6, 1), (9, 1), (12, 1), (6, 2), (7, 3)] {
        let mut block = Array2::default((k, 0));
        for _ in 0..blocks {
            block = concatenate![Axis(1), block, circulant(&mut rng, &field, k, 1)];
        }
        let (mut all, mut computed) = (0, 0);
        for rows in (0..k).powerset() {
            let turned = |steps| {
                rows.iter()
                    .map(|row| (row + steps) % k)
                    .sorted()
                    .collect_vec()
            };
            let minors = (0..k * blocks).combinations(rows.len()).count() as u64;
            all += minors;
            computed += minors * u64::from((0..k).all(|steps| rows <= turned(steps)));
        }
        let report = audit(&systematic(&field, &block), false);
        let every_set = CodeProof::Exhaustive { minors: all };
        assert_eq!(report.mds.proof(), Some(&every_set));
        assert_eq!(report.computed_minors, Some(computed));
    }
}

#[test]
fn one_changed_entry_ends_the_symmetry() {
    let (mut rng, field) = (seeded(43), "2^61-1".parse::<AnyField>().unwrap());
    for _ in 0..50 {
        let k = rng.random_range(6..=8);
        let mut block = circulant(&mut rng, &field, k, 1);
        let [rows, columns] = [(); 2].map(|()| sample(&mut rng, k, 2).into_vec());
        let entry = |i: usize, j: usize| &block[[rows[i], columns[j]]];
        let product = field.mul(entry(0, 1), entry(1, 0));
        let singular = field.mul(&product, &field.inv(entry(0, 0)).unwrap());
        block[[rows[1], columns[1]]] = singular;
        assert_eq!(
            audit(&systematic(&field, &block), false).holds(),
            Some(false)
        );
    }
}

#[test]
fn shares_merge_only_if_they_divide_the_minors_alike() {
    let (mut rng, mds, budget) = (seeded(44), Requirement::mds(), Budget::unlimited());
    for name in ["goldilocks", "1009", "2^16", "pallas"] {
        let field: AnyField = name.parse().unwrap();
        let code = systematic(&field, &circulant(&mut rng, &field, 10, 1));
        let run = |share: &str, ignore_symmetry| {
            let (options, share) = (options(ignore_symmetry), share.parse().unwrap());
            let text = audit_share_any(&code, &mds, options, share, &budget).to_json();
            let is_first_version = ignore_symmetry && field.word().is_some();
            assert_eq!(text.contains("\"version\": 1"), is_first_version);
            AnyShareResult::from_json(text.as_bytes()).unwrap()
        };
        for ignore_symmetry in [false, true] {
            let shares = ["2/3", "3/3", "1/3"].map(|share| run(share, ignore_symmetry));
            assert_eq!(merge_any(&shares), Ok(audit(&code, ignore_symmetry)));
        }
        let mixed = merge_any(&[run("1/2", true), run("2/2", false)]);
        assert_eq!(mixed, Err(MergeError::OtherDivision { by_orbits: 1 }));
    }
}

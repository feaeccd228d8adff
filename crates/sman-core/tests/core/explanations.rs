//! What an audit says beside its verdicts: why a matrix fails, and what is left to do.

use std::time::Duration;

use itertools::Itertools;
use rand::RngExt;
use sman_core::{
    AnyCode, AnyShareResult, Budget, Code, Field, Method, Question, Requirement, Share, Subject,
    VerifyError, audit, audit_share_any,
    ndarray::{Array2, Axis},
    verify, verify_share,
};

use crate::{random_element, seeded, sparse_scheme};

#[test]
fn a_broken_scheme_has_the_verdicts_of_its_matrix_and_never_passes() {
    let code = AnyCode::from(sparse_scheme(3, 5, None).code());
    let (question, budget) = (Question::default(), Budget::unlimited());
    let plain = verify(Subject::Matrix(&code), &question, &budget).unwrap();
    let broken = verify(Subject::BrokenScheme(&code), &question, &budget).unwrap();
    assert_eq!(broken.levels, plain.levels);
    assert_eq!((plain.holds(), broken.holds()), (Some(true), Some(false)));

    let share = "1/2".parse().unwrap();
    let result = verify_share(Subject::BrokenScheme(&code), &question, share, &budget);
    assert_eq!(result, Err(VerifyError::BrokenCertificate));
}

#[test]
fn a_flaw_of_a_systematic_code_is_a_singular_square_submatrix() {
    let (mut rng, field) = (seeded(1), Field::prime(7).unwrap());
    let (mds, budget) = (Requirement::mds(), Budget::unlimited());
    let mut sizes = Vec::new();
    for _ in 0..200 {
        let (k, width) = (rng.random_range(1..5), rng.random_range(1..5));
        let a = Array2::from_shape_simple_fn((k, width), || random_element(&mut rng, &field));
        let code = Code::systematic(field.clone(), a.view()).unwrap();
        let report = audit(&code, &mds, Method::Shortest, &budget);
        let Some(flaw) = report.mds.witness() else {
            continue;
        };
        let rows = flaw.singular_rows(k);
        let (columns, factors): (Vec<usize>, Vec<u64>) =
            flaw.singular_columns(k).into_iter().unzip();
        assert_eq!(rows.len(), columns.len());
        assert!(factors.iter().any(|&factor| factor != 0));
        let submatrix = a.select(Axis(0), &rows).select(Axis(1), &columns);
        for row in submatrix.outer_iter() {
            assert_eq!(field.dot(&row.to_vec(), &factors), 0);
        }
        sizes.push(rows.len());
    }
    assert!(sizes.contains(&1) && sizes.contains(&2));
}

/// For up to two rows the bound is exact, so it can be held against every matrix.
#[test]
fn a_code_is_too_long_just_if_no_matrix_of_its_shape_is_mds() {
    let field = Field::prime(3).unwrap();
    let (mds, budget) = (Requirement::mds(), Budget::unlimited());
    for (k, width) in itertools::iproduct!(1..=2, 1..=4) {
        let is_mds = |entries| {
            let a = Array2::from_shape_vec((k, width), entries).unwrap();
            let code = Code::systematic(field.clone(), a.view()).unwrap();
            audit(&code, &mds, Method::Shortest, &budget).holds() == Some(true)
        };
        // A matrix with a zero is not MDS.
        let mut matrices = std::iter::repeat_n(1..3, k * width).multi_cartesian_product();
        let is_too_long = AnyCode::is_too_long_for_mds(&field.clone().into(), k, k + width);
        assert_eq!(is_too_long, !matrices.any(is_mds), "{k} x {width}");
    }
}

#[test]
fn a_share_is_unfinished_until_some_copy_of_it_is_finished() {
    let code = AnyCode::from(sparse_scheme(10, 20, None).code());
    let shares: [Share; 3] = ["1/3", "2/3", "3/3"].map(|share| share.parse().unwrap());
    let run = |index: usize, budget| {
        audit_share_any(
            &code,
            &Requirement::mds(),
            Method::Exhaustive,
            shares[index],
            budget,
        )
    };
    let (none, enough) = (Budget::within(Duration::ZERO), Budget::unlimited());
    let results = [
        run(2, &none),
        run(1, &enough),
        run(1, &none),
        run(0, &none),
        run(0, &none),
    ];
    assert_eq!(AnyShareResult::unfinished(&results), [shares[0], shares[2]]);
}

//! The paper's entropy, by full enumeration.

use std::collections::HashMap;

use itertools::Itertools;
use rand::RngExt;
use sman_core::{Budget, Code, Field, eavesdrop, ndarray::Array2};

use crate::{naive, seeded};

/// H(hidden sources | tapped symbols), in symbols, over all messages.
fn conditional_entropy(code: &Code, relays: &[usize], hidden: &[usize]) -> f64 {
    let field = code.field();
    let mut joint: HashMap<(Vec<u64>, Vec<u64>), f64> = HashMap::new();
    let mut seen: HashMap<Vec<u64>, f64> = HashMap::new();
    for message in
        std::iter::repeat_n(0..field.order() as u64, code.sources()).multi_cartesian_product()
    {
        let tapped = relays
            .iter()
            .map(|&relay| field.dot(&code.matrix().column(relay).to_vec(), &message))
            .collect_vec();
        *seen.entry(tapped.clone()).or_default() += 1.0;
        *joint
            .entry((
                tapped,
                hidden.iter().map(|&source| message[source]).collect(),
            ))
            .or_default() += 1.0;
    }
    let total: f64 = seen.values().sum();
    joint
        .iter()
        .map(|((tapped, _), count)| {
            count / total * (seen[tapped] / count).log(field.order() as f64)
        })
        .sum()
}

#[test]
fn the_rank_test_is_the_papers_conditional_entropy() {
    let mut rng = seeded(1);
    for field in ["2", "3", "4", "5"]
        .map(|name| name.parse::<Field>().unwrap())
        .into_iter()
        .cycle()
        .take(40)
    {
        let matrix =
            Array2::from_shape_simple_fn((4, 4), || rng.random_range(0..field.order() as u64));
        let code = Code::new(field, matrix).unwrap();
        for relays in (1..=3).map(|count| (0..count).collect_vec()) {
            let mut level = 4;
            for hidden in (0..4).powerset().skip(1) {
                let learnt = hidden.len() as f64 - conditional_entropy(&code, &relays, &hidden);
                let lost_rank =
                    naive::rank_of(&code, &relays, &[]) - naive::rank_of(&code, &relays, &hidden);
                assert!((learnt - lost_rank as f64).abs() < 1e-9);
                level = if learnt > 0.5 {
                    level.min(hidden.len() - 1)
                } else {
                    level
                };
            }
            assert_eq!(
                eavesdrop(&code, &relays, &Budget::unlimited())
                    .unwrap()
                    .level(),
                Some(level)
            );
        }
    }
}

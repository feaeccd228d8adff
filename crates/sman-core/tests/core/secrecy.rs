//! The paper's entropy, by full enumeration.

use std::collections::HashMap;

use itertools::Itertools;
use rand::RngExt;
use sman_core::{Budget, Code, Field, eavesdrop, ndarray::Array2};

use crate::{naive, seeded};

/// H(hidden sources | tapped symbols), in symbols, over all messages.
fn conditional_entropy(code: &Code, relays: &[usize], hidden: &[usize]) -> f64 {
    let field = code.field();
    // For each thing that may be tapped, how often the hidden sources have each value.
    let mut counts: HashMap<Vec<u64>, HashMap<Vec<u64>, f64>> = HashMap::new();
    let symbols = std::iter::repeat_n(0..field.order() as u64, code.sources());
    for message in symbols.multi_cartesian_product() {
        let sent_by = |&relay: &usize| field.dot(&code.matrix().column(relay).to_vec(), &message);
        let tapped = relays.iter().map(sent_by).collect();
        let secret = hidden.iter().map(|&source| message[source]).collect();
        *counts.entry(tapped).or_default().entry(secret).or_default() += 1.0;
    }
    let order = field.order() as f64;
    let messages = order.powi(code.sources() as i32);
    let mut entropy = 0.0;
    for secrets in counts.values() {
        let alike: f64 = secrets.values().sum();
        for count in secrets.values() {
            entropy += count / messages * (alike / count).log(order);
        }
    }
    entropy
}

#[test]
fn the_rank_test_is_the_papers_conditional_entropy() {
    let mut rng = seeded(1);
    for order in [2u64, 3, 4, 5].into_iter().cycle().take(40) {
        let matrix = Array2::from_shape_simple_fn((4, 4), || rng.random_range(0..order));
        let code = Code::new(Field::of_order(order.into()).unwrap(), matrix).unwrap();
        for relays in [&[0][..], &[0, 1], &[0, 1, 2]] {
            let rank = naive::rank_of(&code, relays, &[]);
            let mut level = 4;
            for hidden in (0..4).powerset().skip(1) {
                let learnt = hidden.len() as f64 - conditional_entropy(&code, relays, &hidden);
                let lost_rank = rank - naive::rank_of(&code, relays, &hidden);
                assert!((learnt - lost_rank as f64).abs() < 1e-9);
                if learnt > 0.5 {
                    level = level.min(hidden.len() - 1);
                }
            }
            let tap = eavesdrop(&code, relays, &Budget::unlimited()).unwrap();
            assert_eq!(tap.level(), Some(level));
        }
    }
}

//! The paper's conditions and block levels, against brute force and against each other.

use std::time::Duration;

use rand::RngExt;
use sman_core::{BlockLevel, Budget, Network, Requirement, check, check_by_flows, profile};

use crate::{naive, random_network, seeded};

#[test]
fn both_methods_agree_with_brute_force() {
    let mut rng = seeded(1);
    let mut seen = [0; 3];
    for _ in 0..1500 {
        let network = random_network(&mut rng, 6, 9);
        let k = network.sources();
        let expected =
            [Requirement::mds(), Requirement::weak()].map(|wanted| naive::meets(&network, &wanted));
        seen[expected.iter().filter(|&&holds| holds).count()] += 1;
        for method in [check, check_by_flows] {
            let report = method(&network, &Requirement::weak(), &Budget::unlimited());
            assert_eq!(
                [report.mds.holds(), report.weak.holds()],
                expected.map(Some),
                "{network}"
            );
            if let Some(witness) = report.mds.witness() {
                assert!(naive::refutes(&network, witness, k, 0));
            }
            if let Some(witness) = report.weak.witness() {
                let (strength, level) = if k == 1 { (1, 0) } else { (k - 1, 1) };
                assert!(naive::refutes(&network, witness, strength, level));
            }
        }
    }
    assert!(seen.iter().all(|&count| count > 50), "{seen:?}");
}

#[test]
fn both_methods_agree_past_one_word_of_bits() {
    let mut rng = seeded(2);
    for density in [0.72, 0.78, 0.82, 0.86] {
        let network = Network::from_fn(20, 70, |_, _| rng.random_bool(density)).unwrap();
        let [fast, paper] = [check, check_by_flows]
            .map(|method| method(&network, &Requirement::weak(), &Budget::unlimited()));
        assert_eq!(
            (fast.mds.holds(), fast.weak.holds()),
            (paper.mds.holds(), paper.weak.holds())
        );
    }
}

#[test]
fn profiles_and_block_levels_agree_with_brute_force() {
    let mut rng = seeded(3);
    for _ in 0..600 {
        let network = random_network(&mut rng, 9, 11);
        let k = network.sources();
        let levels = profile(&network, &Budget::unlimited());
        assert_eq!(levels.len(), k - 1);
        for bounds in levels {
            let expected = naive::surplus(&network, bounds.strength);
            assert_eq!(
                (bounds.lower, bounds.upper),
                (expected, expected),
                "{network}"
            );
            assert!(naive::refutes(
                &network,
                &bounds.witness,
                bounds.strength,
                expected + 1
            ));
        }
        let level = BlockLevel {
            strength: rng.random_range(1..=k + 1),
            level: rng.random_range(1..=k + 1),
        };
        let requirement = Requirement::mds().with_block(level);
        let report = check(&network, &requirement, &Budget::unlimited());
        assert_eq!(
            report.block[0].1.holds(),
            Some(naive::meets(&network, &requirement)),
            "{level}\n{network}"
        );
        if let (Some(true), Some(witness)) = (report.mds.holds(), report.block[0].1.witness()) {
            assert!(naive::refutes(
                &network,
                witness,
                level.strength,
                level.level as isize
            ));
        }
    }
}

/// The smallest set with the least surplus is relays 1 to 3. It has too many relays to be the
/// witness, and the witness hears all the sources that it hears.
#[test]
fn a_witness_may_miss_no_source_of_the_set_that_holds_it() {
    let network: Network = "11111 / 11111 / 11111 / 00011 / 00011".parse().unwrap();
    let requirement = Requirement::mds().with_block("2:2".parse().unwrap());
    let report = check(&network, &requirement, &Budget::unlimited());
    let witness = report.block[0].1.witness().unwrap();
    assert_eq!(witness.sources, [0, 1, 2]);
    assert!(naive::refutes(&network, witness, 2, 2));
}

#[test]
fn relays_that_hear_everything_change_no_level() {
    let mut rng = seeded(4);
    for _ in 0..20 {
        let small = Network::from_fn(16, 24, |_, _| rng.random_bool(0.55)).unwrap();
        // Past 128 relays the search keeps its sets on the heap.
        let large = Network::from_fn(16, 150, |source, relay| {
            relay < 126 || small.linked(source, relay - 126)
        })
        .unwrap();
        let levels = |network| {
            profile(network, &Budget::unlimited())
                .iter()
                .map(|bounds| bounds.lower)
                .collect::<Vec<_>>()
        };
        assert_eq!(levels(&small), levels(&large));
    }
}

#[test]
fn bounds_without_time_enclose_the_level() {
    let mut rng = seeded(5);
    for round in 0..300 {
        let network = random_network(&mut rng, 9, 11);
        let budget = Budget::within(Duration::from_micros(round % 3 * 40));
        for bounds in profile(&network, &budget) {
            assert!(
                (bounds.lower..=bounds.upper).contains(&naive::surplus(&network, bounds.strength)),
                "{network}"
            );
            assert!(naive::refutes(
                &network,
                &bounds.witness,
                bounds.strength,
                bounds.upper + 1
            ));
        }
    }
}

/// The reduction that makes block security coNP-complete.
#[test]
fn a_level_fails_exactly_if_the_encoded_graph_has_a_clique() {
    let clique = [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3), (3, 4)];
    let none = [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 4), (3, 4)];
    for (edges, holds) in [(clique, false), (none, true)] {
        let (vertices, m, t, l) = (5, edges.len(), 4, 6);
        let k = vertices + m + l;
        let linked = |source: usize, relay: usize| {
            edges.get(relay).is_none_or(|&(u, v)| {
                source == u || source == v || (vertices..vertices + m).contains(&source)
            })
        };
        let requirement = Requirement::mds().with_block(BlockLevel {
            strength: l,
            level: m + t - l + 1,
        });
        let report = check(
            &Network::from_fn(k, k, linked).unwrap(),
            &requirement,
            &Budget::unlimited(),
        );
        assert_eq!(
            (report.mds.holds(), report.holds()),
            (Some(true), Some(holds))
        );
    }
}

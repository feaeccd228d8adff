//! Trims, repairs and new networks for the paper's requirements, without costs.

use itertools::Itertools;
use rand::{RngExt, seq::SliceRandom};
use sman_core::{Budget, Network, Requirement, ShapeError, Shaped, check, generate, repair, trim};

use crate::{naive, random_network, random_requirement, seeded};

fn assert_sparsest(shaped: &Shaped, floor: &Network, ceiling: &Network, requirement: &Requirement) {
    let network = &shaped.network;
    assert!(naive::meets(network, requirement));
    assert!(network.links_not_in(ceiling).is_empty() && floor.links_not_in(network).is_empty());
    let fewest = naive::sparsest(floor, ceiling, requirement);
    assert_eq!(
        (network.links(), shaped.lower_bound),
        (fewest, fewest),
        "{requirement:?}\n{floor}\n{ceiling}"
    );
}

fn uniform(like: &Network, linked: bool) -> Network {
    Network::from_fn(like.sources(), like.relays(), |_, _| linked).unwrap()
}

fn holds(network: &Network, requirement: &Requirement) -> bool {
    check(network, requirement, &Budget::unlimited()).holds() == Some(true)
}

#[test]
fn trimming_agrees_with_brute_force() {
    let mut rng = seeded(1);
    let mut trimmed = 0;
    while trimmed < 250 {
        let network = random_network(&mut rng, 6, 6);
        let requirement = random_requirement(&mut rng, network.sources());
        if network.links() > 19 {
            continue;
        }
        match trim(&network, &requirement, &Budget::unlimited()) {
            Ok(shaped) => {
                assert_sparsest(&shaped, &uniform(&network, false), &network, &requirement)
            }
            Err(error) => {
                assert!(
                    matches!(error, ShapeError::Fails(_)) && !naive::meets(&network, &requirement)
                );
                continue;
            }
        }
        trimmed += usize::from(network.sources() > 2);
    }
}

#[test]
fn repair_agrees_with_brute_force() {
    let mut rng = seeded(2);
    for _ in 0..400 {
        let network = random_network(&mut rng, 5, 6);
        let requirement = random_requirement(&mut rng, network.sources());
        if network.sources() * network.relays() - network.links() <= 12 {
            let shaped = repair(&network, &requirement, &Budget::unlimited()).unwrap();
            assert_sparsest(&shaped, &network, &uniform(&network, true), &requirement);
        }
    }
}

#[test]
fn the_papers_example_needs_four_links() {
    let network = "111000 / 100110 / 010101 / 001011".parse().unwrap();
    let shaped = repair(&network, &Requirement::weak(), &Budget::unlimited()).unwrap();
    let added = shaped.network.links_not_in(&network);
    assert_eq!((added.len(), shaped.is_sparsest()), (4, true));
}

#[test]
fn no_link_of_a_large_repair_is_needless() {
    let mut rng = seeded(3);
    let network = Network::from_fn(18, 22, |_, _| rng.random_bool(0.2)).unwrap();
    let mut repaired = repair(&network, &Requirement::weak(), &Budget::unlimited())
        .unwrap()
        .network;
    assert!(holds(&repaired, &Requirement::weak()));
    for (source, relay) in repaired.links_not_in(&network) {
        repaired.set_link(source, relay, false);
        assert!(!holds(&repaired, &Requirement::weak()));
        repaired.set_link(source, relay, true);
    }
}

#[test]
fn theorem_2_fails_on_a_family_up_to_2k_minus_4_relays() {
    for (k, n) in (4..9).flat_map(|k| (k..=2 * k - 4).map(move |n| (k, n))) {
        let linked = |source, relay| {
            if source == 0 {
                relay < k - 1
            } else {
                relay == source - 1 || relay >= k - 1
            }
        };
        let network = Network::from_fn(k, n, linked).unwrap();
        let shaped = trim(&network, &Requirement::weak(), &Budget::unlimited()).unwrap();
        assert!(shaped.network == network && shaped.is_sparsest() && k - 1 > n - k + 2);
    }
}

#[test]
fn from_2k_minus_3_relays_every_source_reaches_the_bound() {
    let mut rng = seeded(4);
    for k in (2..30).chain([70]) {
        let n = (2 * k - 3).max(k) + rng.random_range(0..3);
        let network = Network::from_fn(k, n, |_, _| rng.random_bool(0.6)).unwrap();
        let network = repair(&network, &Requirement::weak(), &Budget::unlimited())
            .unwrap()
            .network;
        let shaped = trim(&network, &Requirement::weak(), &Budget::unlimited()).unwrap();
        assert!(holds(&shaped.network, &Requirement::weak()) && shaped.is_sparsest());
        assert!((0..k).all(|source| shaped.network.relays_of(source).len() == n - k + 2));
    }
}

#[test]
fn a_hidden_hamiltonian_cycle_is_found() {
    let mut rng = seeded(5);
    for density in [0.02, 0.04, 0.08, 0.3] {
        let mut network = Network::from_fn(40, 40, |_, _| rng.random_bool(density)).unwrap();
        let (mut sources, mut relays) = ((0..40).collect_vec(), (0..40).collect_vec());
        sources.shuffle(&mut rng);
        relays.shuffle(&mut rng);
        for (place, &source) in sources.iter().enumerate() {
            network.set_link(source, relays[place], true);
            network.set_link(source, relays[(place + 1) % 40], true);
        }
        let shaped = trim(&network, &Requirement::weak(), &Budget::unlimited()).unwrap();
        assert_eq!((shaped.network.links(), shaped.is_sparsest()), (80, true));
        assert!(holds(&shaped.network, &Requirement::weak()));
    }
}

fn load_spread(network: &Network) -> usize {
    let loads = (0..network.relays()).map(|relay| network.sources_of(relay).len());
    loads
        .minmax()
        .into_option()
        .map_or(0, |(least, most)| most - least)
}

#[test]
fn generated_networks_are_sparsest_and_balanced() {
    for (k, n) in (1..=24).flat_map(|k| (k..=40).map(move |n| (k, n))) {
        for requirement in [Requirement::mds(), Requirement::weak()] {
            let network = generate(k, n, &requirement, &Budget::unlimited())
                .unwrap()
                .network;
            assert_eq!(
                network.links(),
                k * (n - k + 1 + usize::from(requirement.weak)).min(n)
            );
            assert!(
                holds(&network, &requirement) && load_spread(&network) <= 1,
                "{network}"
            );
        }
    }
}

#[test]
fn trimming_a_complete_network_evens_out_the_load() {
    for (k, n) in [(4, 6), (10, 14), (8, 20), (20, 40), (32, 48)] {
        let complete = Network::from_fn(k, n, |_, _| true).unwrap();
        let shaped = trim(&complete, &Requirement::weak(), &Budget::unlimited()).unwrap();
        assert!(
            shaped.is_sparsest() && load_spread(&shaped.network) <= 1,
            "{}",
            shaped.network
        );
    }
}

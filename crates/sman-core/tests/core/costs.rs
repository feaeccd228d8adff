//! The cheapest trims and repairs, against a search through all sets of links.

use itertools::Itertools;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use sman_core::{
    Amount, Budget, Costs, Demand, FixedStripes, Guarantee, Network, Requirement, ShapeError,
    Shaped, Shaping, check_demand,
};

use crate::{naive, naive_plans, random_requirement, seeded};

enum Aim {
    Paper(Requirement),
    Demand(Guarantee, FixedStripes),
}

fn exactly(guarantee: Guarantee, stripes: &FixedStripes) -> Demand {
    let demand = Demand::new(
        Amount::Exactly(guarantee.survive),
        Amount::Exactly(guarantee.taps),
    );
    demand.with_stripes(stripes.clone())
}

impl Aim {
    fn random(rng: &mut ChaCha8Rng, sources: usize) -> Self {
        if rng.random_bool(0.3) {
            return Self::Paper(random_requirement(rng, sources));
        }
        let guarantee = Guarantee {
            survive: rng.random_range(0..=2),
            taps: rng.random_range(0..=sources.min(3) - 1),
        };
        let first = if rng.random_bool(0.25) { 2 } else { 1 };
        Self::Demand(guarantee, FixedStripes::all(1).with(0, first))
    }

    fn shaping<'a>(&self, costs: Option<&'a Costs>) -> Shaping<'a> {
        let shaping = match self {
            Self::Paper(requirement) => Shaping::for_requirement(requirement),
            Self::Demand(guarantee, stripes) => Shaping::for_demand(&exactly(*guarantee, stripes)),
        };
        match costs {
            Some(costs) => shaping.with_costs(costs),
            None => shaping,
        }
    }

    fn is_met(&self, network: &Network) -> bool {
        match self {
            Self::Paper(requirement) => naive::meets(network, requirement),
            Self::Demand(guarantee, stripes) => {
                let mut layouts = naive_plans::layouts(network, stripes).into_iter();
                layouts.any(|layout| naive_plans::has(network, &layout, *guarantee))
            }
        }
    }
}

fn price(network: &Network, floor: &Network, costs: Option<&Costs>) -> f64 {
    let cost = |(source, relay)| costs.map_or(1.0, |costs| costs.of(source, relay).unwrap());
    network.links_not_in(floor).into_iter().map(cost).sum()
}

/// Takes away every set of the `free` links that can go.
fn cheapest(
    network: &mut Network,
    free: &[(usize, usize)],
    aim: &Aim,
    price: &dyn Fn(&Network) -> f64,
) -> f64 {
    let mut best = price(network);
    for (index, &(source, relay)) in free.iter().enumerate() {
        network.set_link(source, relay, false);
        if aim.is_met(network) {
            best = best.min(cheapest(network, &free[index + 1..], aim, price));
        }
        network.set_link(source, relay, true);
    }
    best
}

fn assert_cheapest(
    shaped: &Shaped,
    [floor, ceiling]: [&Network; 2],
    aim: &Aim,
    costs: Option<&Costs>,
) {
    let network = &shaped.network;
    assert!(network.links_not_in(ceiling).is_empty() && floor.links_not_in(network).is_empty());
    assert!(aim.is_met(network) && shaped.minimal);
    for (source, relay) in network.links_not_in(floor) {
        let mut less = network.clone();
        less.set_link(source, relay, false);
        assert!(!aim.is_met(&less), "a needless link in\n{network}");
    }
    if let Some(guarantee) = shaped.guarantee {
        assert!(naive_plans::has(network, &shaped.layout, guarantee));
    }
    let price = |network: &Network| price(network, floor, costs);
    let least = cheapest(
        &mut ceiling.clone(),
        &ceiling.links_not_in(floor),
        aim,
        &price,
    );
    assert!(
        (price(network) - least).abs() < 1e-9,
        "{floor}\n{ceiling}\n{shaped:?} {least}"
    );
    match shaped.price {
        Some(found) => assert!(found.is_cheapest() && (found.cost - least).abs() < 1e-9),
        None => assert!(shaped.is_sparsest()),
    }
}

/// Whole numbers with ties and zeros, decimals, or numbers that no power of ten makes whole.
fn random_costs(rng: &mut ChaCha8Rng, possible: &Network) -> Costs {
    let divisor = [1.0, 100.0, 7.0][rng.random_range(0..3)];
    let most = [4, 500][rng.random_range(0..2)];
    let mut costs = Costs::default();
    for source in 0..possible.sources() {
        for relay in possible.relays_of(source) {
            costs
                .set(
                    source,
                    relay,
                    f64::from(rng.random_range(0..most)) / divisor,
                )
                .unwrap();
        }
    }
    costs
}

fn uniform(k: usize, n: usize, linked: bool) -> Network {
    Network::from_fn(k, n, |_, _| linked).unwrap()
}

#[test]
fn trims_are_the_cheapest() {
    let mut rng = seeded(1);
    let mut trimmed = 0;
    while trimmed < 200 {
        let (k, n) = (rng.random_range(2..=4), rng.random_range(4..=5));
        let network = Network::from_fn(k, n, |_, _| rng.random_bool(0.65)).unwrap();
        let aim = Aim::random(&mut rng, k);
        let costs = rng
            .random_bool(0.7)
            .then(|| random_costs(&mut rng, &network));
        if network.links() > 12 {
            continue;
        }
        let Ok(shaped) = aim
            .shaping(costs.as_ref())
            .trim(&network, &Budget::unlimited())
        else {
            assert!(!aim.is_met(&network));
            continue;
        };
        assert_cheapest(
            &shaped,
            [&uniform(k, n, false), &network],
            &aim,
            costs.as_ref(),
        );
        trimmed += 1;
    }
}

#[test]
fn repairs_are_the_cheapest_or_there_is_none() {
    let mut rng = seeded(2);
    let (mut repaired, mut refused) = (0, 0);
    while repaired < 200 {
        let k = rng.random_range(2..=4);
        let n = rng.random_range(k..=6);
        let network = Network::from_fn(k, n, |_, _| rng.random_bool(0.4)).unwrap();
        let has_costs = rng.random_bool(0.8);
        let is_possible = |i, j| network.linked(i, j) || !has_costs || rng.random_bool(0.6);
        let possible = Network::from_fn(k, n, is_possible).unwrap();
        let aim = Aim::random(&mut rng, k);
        let costs = has_costs.then(|| random_costs(&mut rng, &possible));
        if possible.links() - network.links() > 9 {
            continue;
        }
        match aim
            .shaping(costs.as_ref())
            .repair(&network, &Budget::unlimited())
        {
            Ok(shaped) => {
                assert_cheapest(&shaped, [&network, &possible], &aim, costs.as_ref());
                repaired += usize::from(shaped.network != network);
            }
            Err(ShapeError::Impasse(impasse)) => {
                assert!(impasse.possible == possible && !aim.is_met(&possible));
                let stripes = match aim {
                    Aim::Demand(_, stripes) => stripes,
                    Aim::Paper(_) => FixedStripes::all(1),
                };
                for &reached in &impasse.reach {
                    assert!(Aim::Demand(reached, stripes.clone()).is_met(&possible));
                }
                refused += 1;
            }
            Err(error) => panic!("{error}"),
        }
    }
    assert!(refused > 50);
}

/// Sources and relays in a square, where a link costs its length and only short ones are possible.
fn site(rng: &mut ChaCha8Rng, k: usize, n: usize) -> (Network, Costs) {
    let places = (0..k + n)
        .map(|_| (rng.random::<f64>(), rng.random::<f64>()))
        .collect_vec();
    let length = |source: usize, relay: usize| {
        let (a, b) = (places[source], places[k + relay]);
        (1000.0 * (a.0 - b.0).hypot(a.1 - b.1)).round()
    };
    let mut costs = Costs::default();
    for (source, relay) in (0..k).cartesian_product(0..n) {
        if length(source, relay) < 750.0 {
            costs.set(source, relay, length(source, relay)).unwrap();
        }
    }
    (
        Network::from_fn(k, n, |i, j| length(i, j) < 200.0).unwrap(),
        costs,
    )
}

#[test]
fn a_search_without_time_still_gives_an_answer_and_a_true_bound() {
    let (network, costs) = site(&mut seeded(3), 20, 32);
    for taps in [0, 1] {
        let demand = exactly(Guarantee { survive: 3, taps }, &FixedStripes::all(1));
        let shaping = Shaping::for_demand(&demand).with_costs(&costs);
        let exact = shaping
            .repair(&network, &Budget::unlimited())
            .unwrap()
            .price
            .unwrap();
        assert!(exact.is_cheapest());
        for micros in [0, 300, 3000, 30_000] {
            let budget = Budget::within(std::time::Duration::from_micros(micros));
            let Ok(rushed) = shaping.repair(&network, &budget) else {
                assert!(taps > 0, "losses alone take no search");
                continue;
            };
            let price = rushed.price.unwrap();
            assert!(price.bound <= exact.cost && exact.cost <= price.cost);
            let checked = check_demand(&rushed.network, &demand, &Budget::unlimited());
            assert_eq!(checked.holds(), Some(true));
        }
    }
}

#[test]
fn a_trim_needs_the_cost_of_every_link() {
    let mut costs = Costs::default();
    costs.set(0, 1, 1.0).unwrap();
    let shaping = Shaping::for_requirement(&Requirement::mds()).with_costs(&costs);
    let error = shaping.trim(&"111".parse().unwrap(), &Budget::unlimited());
    assert!(matches!(
        error,
        Err(ShapeError::NoCost {
            relay: 0,
            links: 2,
            ..
        })
    ));
}

#[test]
fn networks_generated_for_losses_and_taps_are_balanced() {
    let sizes = [
        (1, 4),
        (2, 2),
        (3, 7),
        (4, 6),
        (5, 16),
        (8, 10),
        (10, 14),
        (12, 30),
    ];
    for ((k, n), survive, taps, first) in itertools::iproduct!(sizes, [0, 1, 2, 4], 0..4, 1..=2) {
        let stripes = FixedStripes::all(1).with(0, first);
        let demand = exactly(Guarantee { survive, taps }, &stripes);
        let generated = Shaping::for_demand(&demand).generate(k, n, &Budget::unlimited());
        let rows = k - 1 + first;
        assert_eq!(generated.is_ok(), rows + survive <= n && taps < rows);
        let Ok(shaped) = generated else { continue };
        let network = &shaped.network;
        let loads = (0..n).map(|relay| network.sources_of(relay).len());
        assert!(
            loads.clone().max() <= loads.min().map(|least| least + 1),
            "{network}"
        );
        assert_eq!(
            check_demand(network, &demand, &Budget::unlimited()).holds(),
            Some(true)
        );
        assert!(shaped.lower_bound <= network.links());
        if first == 1 && taps <= 1 {
            assert_eq!(
                network.links(),
                (k * (1 + survive)).max(2 * n * taps),
                "{demand:?}"
            );
        }
    }
}

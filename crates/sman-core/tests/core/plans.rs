//! The planner against a search through all stripes and relays.

use itertools::Itertools;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use sman_core::{
    Amount, Budget, Demand, FixedStripes, Guarantee, Layout, Network, Obstacle, Requirement,
    Shortage, best_plan, check, check_by_flows, check_demand, plan, profile,
};

use crate::{naive_plans as naive, seeded};

/// Often far from MDS, and now and then with more sources than relays.
pub fn sparse_network(rng: &mut ChaCha8Rng, most_sources: usize, most_relays: usize) -> Network {
    let sources = rng.random_range(1..=most_sources);
    let relays = rng.random_range(sources - 1..=most_relays);
    let density = rng.random_range(0.3..0.9);
    Network::of_any_shape(sources, relays, |_, _| rng.random_bool(density)).unwrap()
}

pub fn random_stripes(rng: &mut ChaCha8Rng) -> FixedStripes {
    match rng.random_range(0..6) {
        0 | 1 => FixedStripes::all(1),
        2 => FixedStripes::all(1).with(0, 2),
        3 => FixedStripes::default().with(0, rng.random_range(1..=2)),
        _ => FixedStripes::default(),
    }
}

fn assert_short(network: &Network, fixed: &FixedStripes, shortage: &Shortage, lost: usize) {
    let hears = |relay: &usize| {
        shortage
            .sources
            .iter()
            .any(|&at| network.linked(at, *relay))
    };
    let stripes = shortage.sources.iter().map(|&at| fixed.of(at).unwrap_or(1));
    assert_eq!(
        shortage.relays,
        (0..network.relays()).filter(hears).collect_vec()
    );
    assert_eq!(shortage.stripes, stripes.sum::<usize>());
    assert!(!shortage.sources.is_empty() && shortage.relays.len() < shortage.stripes + lost);
}

#[test]
fn plans_have_the_most_taps_and_the_least_traffic() {
    let mut rng = seeded(1);
    for _ in 0..250 {
        let (network, fixed) = (sparse_network(&mut rng, 4, 7), random_stripes(&mut rng));
        let front = plan(&network, &fixed, &Budget::unlimited());
        let optima = naive::front(&network, &fixed);
        assert_eq!(front.plans.len(), optima.len(), "{network}{fixed:?}");
        for (survive, (plan, optimum)) in front.plans.iter().zip(optima).enumerate() {
            let taps = optimum.taps;
            assert_eq!(
                plan.guarantee,
                Guarantee { survive, taps },
                "{network}{fixed:?}"
            );
            assert!(plan.optimal && naive::has(&network, &plan.layout, plan.guarantee));
            assert!(naive::is_crowd(&network, &plan.layout, &plan.limiting));
            assert!(
                plan.traffic < optimum.traffic + 1e-9,
                "{network}{plan:?} {optimum:?}"
            );
        }
        assert_short(&network, &fixed, &front.shortage, front.plans.len());
        let best = best_plan(&network, &Budget::unlimited()).map(|plan| plan.guarantee);
        if fixed == FixedStripes::default() {
            assert_eq!(best, front.best().map(|plan| plan.guarantee));
        }
    }
}

/// Only where some stripes are fixed and others free can a crowd be mended both by more stripes and
/// by fewer relays. The program then has a variable that is neither.
#[test]
fn some_stripes_may_be_fixed_and_others_free() {
    let mut rng = seeded(6);
    let mut networks = vec!["11110 / 01101 / 11011".parse().unwrap()];
    for _ in 0..100 {
        networks.push(Network::from_fn(3, 7, |_, _| rng.random_bool(0.7)).unwrap());
    }
    let fixed = FixedStripes::default().with(0, 2).with(2, 1);
    for network in networks {
        let front = plan(&network, &fixed, &Budget::unlimited());
        let optima = naive::front(&network, &fixed);
        assert_eq!(front.plans.len(), optima.len(), "{network}");
        for (plan, optimum) in front.plans.iter().zip(optima) {
            assert_eq!(plan.guarantee.taps, optimum.taps, "{network}");
            assert!(naive::has(&network, &plan.layout, plan.guarantee));
            let relays = plan.layout.used().len() + plan.layout.unused().len();
            assert_eq!(relays, network.relays());
        }
    }
}

#[test]
fn tolerances_and_the_smallest_blocking_set_follow_the_definition() {
    let mut rng = seeded(2);
    let mut blocked = 0;
    for _ in 0..400 {
        let (k, n) = (rng.random_range(1..=8), rng.random_range(0..=9));
        let density = rng.random_range(0.15..0.5);
        let network = Network::of_any_shape(k, n, |_, _| rng.random_bool(density)).unwrap();
        let plain = Layout::plain(k, n);
        let front = plan(&network, &FixedStripes::all(1), &Budget::unlimited());
        let tolerances = (0..k).map(|source| naive::tolerance(&network, &plain, source));
        assert_eq!(front.tolerance, tolerances.collect_vec(), "{network}");
        let mut sets = (0..k).powerset();
        if let Some(smallest) = sets.find(|set| naive::surplus(&network, &plain, set) < 0) {
            assert_eq!(front.shortage.sources.len(), smallest.len(), "{network}");
            blocked += 1;
        }
    }
    assert!(blocked > 100);
}

#[test]
fn demands_are_met_exactly_when_some_layout_meets_them() {
    let mut rng = seeded(3);
    let mut isolated = 0;
    for _ in 0..400 {
        let (network, fixed) = (sparse_network(&mut rng, 4, 6), random_stripes(&mut rng));
        let (survive, taps) = (rng.random_range(0..3), rng.random_range(0..4));
        let demand = Demand::new(Amount::Exactly(survive), Amount::Exactly(taps));
        let demand = demand.with_stripes(fixed.clone());
        let report = check_demand(&network, &demand, &Budget::unlimited());
        let optimum = naive::front(&network, &fixed).get(survive).copied();
        assert_eq!(report.survive.holds(), Some(optimum.is_some()));
        assert_eq!(
            report.holds(),
            Some(optimum.is_some_and(|best| best.taps >= taps))
        );
        if let Some(plan) = &report.plan {
            assert!(naive::has(
                &network,
                &plan.layout,
                Guarantee { survive, taps }
            ));
        }
        match report.taps.witness() {
            Some(Obstacle::Shortage(shortage)) => assert_short(&network, &fixed, shortage, survive),
            Some(Obstacle::Isolated {
                sources,
                shared,
                stripes,
                ..
            }) => {
                let is_shared = |&relay: &usize| {
                    let heard = network.sources_of(relay);
                    let inside = heard.iter().filter(|at| sources.contains(at)).count();
                    0 < inside && inside < heard.len()
                };
                assert_eq!(
                    *shared,
                    (0..network.relays()).filter(is_shared).collect_vec()
                );
                assert!(shared.len() <= survive && *stripes <= taps);
                isolated += 1;
            }
            _ => {}
        }
    }
    assert!(isolated > 20);
}

#[test]
fn best_is_the_most_and_never_drops_secrecy() {
    let mut rng = seeded(4);
    for _ in 0..150 {
        let network = sparse_network(&mut rng, 4, 6);
        let optima = naive::front(&network, &FixedStripes::default());
        let reached = |survive, taps| {
            let report = check_demand(&network, &Demand::new(survive, taps), &Budget::unlimited());
            report
                .plan
                .map(|plan| (plan.guarantee.survive, plan.guarantee.taps))
        };
        let last_with = |taps| optima.iter().rposition(|best| best.taps >= taps);
        let at_its_best = |survive: usize| (survive, optima[survive].taps);
        assert_eq!(
            reached(Amount::Best, Amount::Best),
            last_with(1).map(at_its_best)
        );
        assert_eq!(
            reached(Amount::Best, Amount::Exactly(2)),
            last_with(2).map(|at| (at, 2))
        );
        assert_eq!(
            reached(Amount::Exactly(0), Amount::Best),
            last_with(1).map(|_| at_its_best(0))
        );
    }
}

#[test]
fn more_sources_than_relays_is_a_no_with_a_witness() {
    let mut rng = seeded(5);
    for _ in 0..100 {
        let k = rng.random_range(1..=7);
        let n = rng.random_range(0..k);
        let network = Network::of_any_shape(k, n, |_, _| rng.random_bool(0.6)).unwrap();
        for method in [check, check_by_flows] {
            let report = method(&network, &Requirement::weak(), &Budget::unlimited());
            let witness = report.bottleneck().unwrap();
            assert!(naive::surplus(&network, &Layout::plain(k, n), &witness.sources) < 0);
        }
        assert!(profile(&network, &Budget::unlimited()).is_empty());
    }
}

/// The taps need all the relays, so no room is spare, and the least traffic has even stripes.
#[test]
fn stripes_are_evened_out_where_the_taps_need_them_all() {
    let network = Network::from_fn(3, 24, |source, relay| (relay + 24 - 8 * source) % 24 < 20);
    let front = plan(
        &network.unwrap(),
        &FixedStripes::default(),
        &Budget::unlimited(),
    );
    assert_eq!(front.plans[0].guarantee.taps, 23);
    assert_eq!(front.plans[0].layout.stripes(), [8, 8, 8]);
}

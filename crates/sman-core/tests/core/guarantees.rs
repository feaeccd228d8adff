//! Codes for plans, and the verdicts on losses and taps, against the ranks of all sets of links.

use itertools::Itertools;
use rand::{RngExt, seq::IteratorRandom};
use sman_core::{
    Amount, Budget, Code, Demand, DesignError, DesignOptions, Field, FixedStripes, Network,
    Question, Scheme, SchemeError, Subject, TapProof, check_demand, design_plan, ndarray::Array2,
    plan, verify,
};

use crate::{
    naive::{is_equation, rank_of},
    naive_plans as naive,
    plans::{random_stripes, sparse_network},
    seeded,
};

fn designed(network: &str, survive: usize, taps: usize, options: &DesignOptions) -> Scheme {
    let (network, budget) = (network.parse().unwrap(), Budget::unlimited());
    let demand = Demand::new(Amount::Exactly(survive), Amount::Exactly(taps));
    let plan = check_demand(&network, &demand, &budget).plan.unwrap();
    design_plan(&network, &plan, options, &budget).unwrap().0
}

#[test]
fn designs_for_plans_meet_the_definitions() {
    let mut rng = seeded(1);
    let budget = Budget::unlimited();
    for _ in 0..120 {
        let (network, fixed) = (sparse_network(&mut rng, 5, 9), random_stripes(&mut rng));
        for plan in plan(&network, &fixed, &budget).plans {
            let options = DesignOptions::default().with_seed(rng.random());
            let (scheme, report) = design_plan(&network, &plan, &options, &budget).unwrap();
            let (code, layout) = (scheme.code(), scheme.layout());
            assert_eq!(
                (report.guarantee, report.holds()),
                (plan.guarantee, Some(true))
            );
            assert_eq!(code.field().order(), 256);
            assert!(naive::code_survives(code, plan.guarantee.survive));
            assert!(naive::code_resists(code, layout, plan.guarantee.taps, &[]));
            for ((row, relay), &entry) in code.matrix().indexed_iter() {
                let may_use = layout.is_used(relay) && network.linked(layout.source_of(row), relay);
                assert!(may_use || entry == 0);
            }
            let reread = Scheme::from_json(scheme.to_json().as_bytes()).unwrap();
            let found = verify(Subject::Scheme(&reread), &Question::default(), &budget).unwrap();
            assert_eq!(found.guarantee.as_ref().unwrap().guarantee, plan.guarantee);
            assert!(reread == scheme && found.holds() == Some(true));

            let absent = (0..network.sources()).sample(&mut rng, network.sources() / 3);
            let resisted = scheme.resisted_taps(&absent, usize::MAX, &budget).taps;
            assert!(naive::code_resists(code, layout, resisted, &absent));
            assert!(!naive::code_resists(code, layout, resisted + 1, &absent));

            let relays = (0..network.relays()).filter(|_| rng.random()).collect_vec();
            let learnt = (0..network.sources()).map(|at| naive::learnt(code, layout, &relays, at));
            assert_eq!(scheme.tap(&relays).unwrap().learnt, learnt.collect_vec());
        }
    }
}

#[test]
fn verdicts_on_losses_and_taps_follow_the_definitions_for_any_matrix() {
    let mut rng = seeded(2);
    let mut searched = 0;
    for _ in 0..1500 {
        let order = [2, 3, 5, 13][rng.random_range(0..4)];
        let stripes = (0..rng.random_range(1..=4))
            .map(|_| rng.random_range(1..=2))
            .collect_vec();
        let rows = stripes.iter().sum();
        let shape = (rows, rng.random_range(rows..=9));
        let density = rng.random_range(0.5..1.0);
        let entry = |_| u64::from(rng.random_bool(density)) * rng.random_range(0..order);
        let matrix = Array2::from_shape_fn(shape, entry);
        let code = Code::new(Field::prime(order).unwrap(), matrix).unwrap();

        let (survive, taps) = (rng.random_range(0..3), rng.random_range(0..5));
        let mut fixed = FixedStripes::default();
        for (source, &count) in stripes.iter().enumerate() {
            fixed = fixed.with(source, count);
        }
        let demand = Demand::new(Amount::Exactly(survive), Amount::Exactly(taps));
        let mut question = Question::default();
        question.demand = Some(demand.with_stripes(fixed));
        let written = (&code).into();
        let found = verify(Subject::Matrix(&written), &question, &Budget::unlimited()).unwrap();
        let (report, layout) = (found.guarantee.unwrap(), found.layout);
        let report = report.map(|number| number.to_u64().unwrap());
        assert_eq!(
            report.survive.holds(),
            Some(naive::code_survives(&code, survive)),
            "{code:?}"
        );
        let resists = naive::code_resists(&code, &layout, taps, &[]);
        assert_eq!(
            report.taps.holds(),
            Some(resists),
            "{code:?} {stripes:?} {taps}"
        );

        if let Some(loss) = report.survive.witness() {
            let left = (0..code.relays()).filter(|relay| !loss.relays.contains(relay));
            assert!(loss.relays.len() <= survive && loss.message.iter().any(|&symbol| symbol != 0));
            assert!(rank_of(&code, &left.clone().collect_vec(), &[]) < rows);
            for relay in left {
                let column = code.matrix().column(relay).to_vec();
                assert_eq!(code.field().dot(&column, &loss.message), 0);
            }
        }
        if let Some(leak) = report.taps.witness() {
            let given = leak
                .recipes
                .iter()
                .flat_map(|recipe| recipe.sources.clone());
            assert!(leak.relays.len() <= taps && given.sorted().eq(layout.rows_of(leak.source)));
            assert!(leak.recipes.iter().all(|recipe| is_equation(&code, recipe)));
        }
        searched += usize::from(matches!(
            report.taps.proof(),
            Some(TapProof::Exhaustive { .. })
        ));
    }
    assert!(searched > 100);
}

#[test]
fn what_version_1_can_express_is_written_as_version_1() {
    let options = DesignOptions::default();
    let version = |scheme: Scheme| {
        serde_json::from_str::<serde_json::Value>(&scheme.to_json()).unwrap()["version"].clone()
    };
    let mds = designed("111100 / 011110 / 100111 / 110011", 2, 3, &options);
    assert_eq!(version(mds), 1);
    assert_eq!(version(designed("111100 / 001111", 2, 1, &options)), 2);
}

#[test]
fn any_edited_number_of_a_striped_scheme_is_caught() {
    let options = DesignOptions::default().with_field(Field::binary(64).unwrap());
    let scheme = designed("1111100 / 0011111", 1, 2, &options);
    let file: serde_json::Value = serde_json::from_str(&scheme.to_json()).unwrap();
    assert!(file["matrix"][0][0].is_string());
    let edits: [(&str, serde_json::Value); 5] = [
        ("/matrix/0/0", "1".into()),
        ("/stripes/0", 1.into()),
        ("/unused", [3].into()),
        ("/network/0/0", 0.into()),
        ("/certificate/dimension", 7.into()),
    ];
    for (place, value) in edits {
        let mut edited = file.clone();
        *edited.pointer_mut(place).unwrap() = value;
        let error = Scheme::from_json(edited.to_string().as_bytes()).unwrap_err();
        assert_ne!(error, SchemeError::Rounded, "{place}");
    }
    for place in ["/requirement/survive", "/requirement/taps"] {
        let mut boastful = file.clone();
        *boastful.pointer_mut(place).unwrap() = 6.into();
        let scheme = Scheme::from_json(boastful.to_string().as_bytes()).unwrap();
        let found = verify(
            Subject::Scheme(&scheme),
            &Question::default(),
            &Budget::unlimited(),
        );
        assert_eq!(found.unwrap().holds(), Some(false), "{place}");
        assert!(scheme.check_claim(&Budget::unlimited()).is_err(), "{place}");
    }
}

#[test]
fn a_plan_serves_only_its_own_network() {
    let (network, budget): (Network, _) = ("11110 / 01111".parse().unwrap(), Budget::unlimited());
    let plan = plan(&network, &FixedStripes::default(), &budget)
        .plans
        .remove(1);
    for other in ["11000 / 00011", "1111 / 1111", "11111"] {
        let design = design_plan(&other.parse().unwrap(), &plan, &Default::default(), &budget);
        assert_eq!(design.unwrap_err(), DesignError::OtherNetwork);
    }
}

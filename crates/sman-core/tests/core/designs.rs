use serde_json::Value;
use sman_core::{
    BlockLevel, Budget, CodeProof, DesignError, DesignOptions, Field, FormatError, Method, Network,
    Requirement, Scheme, SchemeError, best_levels, design, generate,
};

use crate::{naive, random_network, random_requirement, seeded, sparse_scheme};

fn complete(sources: usize, relays: usize) -> Network {
    Network::from_fn(sources, relays, |_, _| true).unwrap()
}

#[test]
fn designs_meet_the_definitions() {
    let mut rng = seeded(1);
    let mut designed = 0;
    for round in 0..900 {
        let network = random_network(&mut rng, 5, 7);
        let mut options =
            DesignOptions::new(random_requirement(&mut rng, network.sources())).with_seed(round);
        options.field = [
            None,
            None,
            Some("1009"),
            Some("2^11"),
            Some("2^12"),
            Some("2^64"),
        ][round as usize % 6]
            .map(|name| name.parse().unwrap());
        let (scheme, report) = match design(&network, &options, &Budget::unlimited()) {
            Err(DesignError::Network(_)) if !naive::meets(&network, &options.requirement) => {
                continue;
            }
            designed => designed.unwrap(),
        };
        let (code, weak) = (
            scheme.code(),
            BlockLevel {
                strength: network.sources() - 1,
                level: 1,
            },
        );
        assert!(
            report.holds() == Some(true)
                && naive::is_mds(code)
                && code.links_outside(&network).unwrap().is_empty()
        );
        assert_eq!(report.weak.holds(), Some(naive::has_level(code, weak)));
        assert!(
            options
                .requirement
                .block
                .iter()
                .all(|&level| naive::has_level(code, level))
        );
        assert_eq!(Scheme::from_json(scheme.to_json().as_bytes()), Ok(scheme));
        designed += 1;
    }
    assert!(designed > 300);
}

#[test]
fn certificates_use_the_smallest_field() {
    for (k, n, degree) in [
        (2, 2, 8),
        (10, 14, 8),
        (8, 16, 8),
        (16, 16, 8),
        (3, 17, 16),
        (128, 256, 16),
        (20, 257, 32),
        (8, 1024, 32),
    ] {
        let scheme = sparse_scheme(k, n, None);
        let report = scheme.audit(&Requirement::weak(), Method::Shortest, &Budget::unlimited());
        assert_eq!(
            (scheme.code().field().degree(), report.weak.proof()),
            (degree, Some(&CodeProof::Certificate)),
            "{k} {n}"
        );
    }
    let mds = design(
        &complete(9, 256),
        &DesignOptions::new(Requirement::mds()),
        &Budget::unlimited(),
    )
    .unwrap()
    .0;
    assert_eq!(mds.code().field().degree(), 8);
}

#[test]
fn certified_codes_pass_an_exhaustive_audit() {
    for (k, n) in [(10, 14), (8, 16), (9, 20), (2, 300)] {
        assert_eq!(
            sparse_scheme(k, n, None)
                .audit(
                    &Requirement::weak(),
                    Method::Exhaustive,
                    &Budget::unlimited()
                )
                .holds(),
            Some(true)
        );
    }
    for level in 2..5 {
        let requirement = Requirement::mds().with_block(BlockLevel {
            strength: 8 - level,
            level,
        });
        let network = generate(8, 13, &requirement, &Budget::unlimited())
            .unwrap()
            .network;
        let (scheme, report) = design(
            &network,
            &DesignOptions::new(requirement.clone()),
            &Budget::unlimited(),
        )
        .unwrap();
        assert_eq!(report.block[0].1.proof(), Some(&CodeProof::Certificate));
        assert_eq!(
            scheme
                .audit(&requirement, Method::Exhaustive, &Budget::unlimited())
                .holds(),
            Some(true)
        );
    }
}

#[test]
fn one_code_reaches_a_whole_profile() {
    let mut rng = seeded(2);
    for network in (0..200)
        .map(|_| random_network(&mut rng, 6, 8))
        .filter(|network| naive::meets(network, &Requirement::mds()))
    {
        let mut requirement = Requirement::mds();
        requirement.block = best_levels(&network, &Budget::unlimited()).unwrap();
        let (scheme, _) = design(
            &network,
            &DesignOptions::new(requirement),
            &Budget::unlimited(),
        )
        .unwrap();
        for strength in 1..network.sources() {
            let level = naive::surplus(&network, strength) as usize;
            assert!(naive::has_level(
                scheme.code(),
                BlockLevel { strength, level }
            ));
        }
    }
}

#[test]
fn too_many_minors_give_a_probability_or_a_refusal() {
    let requirement = Requirement::weak().with_block(BlockLevel {
        strength: 15,
        level: 3,
    });
    let (scheme, report) = design(
        &complete(20, 38),
        &DesignOptions::new(requirement.clone()),
        &Budget::unlimited(),
    )
    .unwrap();
    // C(20, 3) C(38, 15) cases, each of degree 15 * 19.
    let expected = 1140.0 * 15_471_286_560.0 * 285.0 / 2f64.powi(64);
    let Some(CodeProof::Probabilistic { bound }) = report.block[0].1.proof() else {
        panic!("{report:?}");
    };
    assert!((bound / expected - 1.0).abs() < 1e-9);
    let mut file: Value = serde_json::from_str(&scheme.to_json()).unwrap();
    assert_eq!(Scheme::from_json(file.to_string().as_bytes()), Ok(scheme));
    file["certificate"]["draw"]["seed"] = 1.into();
    assert!(matches!(
        Scheme::from_json(file.to_string().as_bytes()),
        Err(SchemeError::Certificate(_))
    ));
    assert_eq!(
        design(
            &complete(20, 120),
            &DesignOptions::new(requirement),
            &Budget::unlimited()
        ),
        Err(DesignError::OutOfReach)
    );
}

#[test]
fn a_small_field_is_answered_with_one_that_works() {
    for (k, n, field) in [
        (4, 6, "5"),
        (6, 12, "13"),
        (10, 20, "16"),
        (30, 60, "65537"),
    ] {
        let in_field = |field| {
            design(
                &complete(k, n),
                &DesignOptions::default().with_field(field),
                &Budget::unlimited(),
            )
        };
        let Err(DesignError::Field { enough, .. } | DesignError::Unprovable { enough, .. }) =
            in_field(field.parse().unwrap())
        else {
            panic!("({n}, {k}) fits in GF({field})")
        };
        assert!(in_field(enough).is_ok());
    }
}

#[test]
fn any_edited_number_is_caught() {
    fn pointers(value: &Value, at: String) -> Vec<String> {
        match value {
            Value::Array(items) => items
                .iter()
                .enumerate()
                .flat_map(|(index, item)| pointers(item, format!("{at}/{index}")))
                .collect(),
            Value::Object(keys) => keys
                .iter()
                .flat_map(|(key, item)| pointers(item, format!("{at}/{key}")))
                .collect(),
            Value::Number(_) => vec![at],
            _ => Vec::new(),
        }
    }
    let network = "111110 / 011110 / 101111 / 110011".parse().unwrap();
    for field in [Field::binary(8), Field::binary(16), Field::prime(257)] {
        let (scheme, _) = design(
            &network,
            &DesignOptions::default().with_field(field.unwrap()),
            &Budget::unlimited(),
        )
        .unwrap();
        let file: Value = serde_json::from_str(&scheme.to_json()).unwrap();
        for pointer in pointers(&file, String::new()) {
            let mut edited = file.clone();
            let number = edited.pointer_mut(&pointer).unwrap();
            *number = (number.as_u64().unwrap() ^ 1).into();
            assert!(
                Scheme::from_json(edited.to_string().as_bytes()).is_err(),
                "{pointer}"
            );
        }
    }
}

#[test]
fn a_certificate_must_pass_each_step_of_the_proof() {
    let file = |theta: u64, cofactors: &str| {
        let certificate = format!(
            r#"{{"level": 1, "subfield_degree": 4, "theta": {theta},
                 "points": [0, 1, 10], "cofactors": {cofactors}}}"#
        );
        let body = r#""network": [[1,1,1],[1,1,1],[1,1,1]], "matrix": [[0,0,0],[0,0,0],[0,0,0]]"#;
        let field = r#"{"characteristic": 2, "degree": 8, "modulus": "0x11d"}"#;
        Scheme::from_json(
            format!(
                r#"{{"format": "sman-scheme", "version": 1, "field": {field}, {body},
                     "certificate": {certificate}}}"#
            )
            .as_bytes(),
        )
    };
    assert!(matches!(
        file(2, "[[0], [1], [10]]"),
        Err(SchemeError::Entry { .. })
    ));
    for (theta, cofactors, step) in [
        (10, "[[0], [1], [10]]", "theta"),
        (2, "[[0], [1], [1]]", "dependent"),
        (2, "[[0], [1], [2]]", "subfield"),
    ] {
        let refusal = file(theta, cofactors);
        assert!(matches!(refusal, Err(SchemeError::Certificate(why)) if why.contains(step)));
    }
    let newer =
        Scheme::from_json(br#"{"format": "sman-scheme", "version": 3, "matrix": "elsewhere"}"#);
    assert_eq!(newer, Err(FormatError::Newer { found: 3, known: 2 }.into()));
}

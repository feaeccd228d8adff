//! Designed codes against the definitions, and their files against edits.

use serde_json::Value;
use sman_core::{
    Budget, CodeProof, CodeReport, DesignError, DesignOptions, Field, FormatError, Method, Network,
    Requirement, Scheme, SchemeError, best_levels, design, generate,
};

use crate::{
    audits::block_level, naive, random_network, random_requirement, seeded, sparse_scheme,
};

fn complete(sources: usize, relays: usize) -> Network {
    Network::from_fn(sources, relays, |_, _| true).unwrap()
}

fn designed(
    network: &Network,
    options: DesignOptions,
) -> Result<(Scheme, CodeReport), DesignError> {
    design(network, &options, &Budget::unlimited())
}

fn passes_every_minor(scheme: &Scheme, requirement: &Requirement) -> bool {
    let report = scheme.audit(requirement, Method::Exhaustive, &Budget::unlimited());
    report.holds() == Some(true)
}

#[test]
fn designs_meet_the_definitions() {
    let mut rng = seeded(1);
    // The design chooses where there is no name.
    let fields = ["", "", "1009", "2^11", "2^12", "2^64"].map(|name| name.parse::<Field>().ok());
    let mut successes = 0;
    for round in 0..900 {
        let network = random_network(&mut rng, 5, 7);
        let requirement = random_requirement(&mut rng, network.sources());
        let mut options = DesignOptions::new(requirement.clone()).with_seed(round);
        options.field = fields[round as usize % fields.len()].clone();
        let (scheme, report) = match designed(&network, options) {
            Err(DesignError::Network(_)) if !naive::meets(&network, &requirement) => continue,
            outcome => outcome.unwrap(),
        };
        let code = scheme.code();
        assert_eq!(report.holds(), Some(true));
        assert!(naive::is_mds(code));
        assert_eq!(code.links_outside(&network).unwrap(), []);
        let weak = block_level(network.sources() - 1, 1);
        assert_eq!(report.weak.holds(), Some(naive::has_level(code, weak)));
        for &level in &requirement.block {
            assert!(naive::has_level(code, level));
        }
        assert_eq!(Scheme::from_json(scheme.to_json().as_bytes()), Ok(scheme));
        successes += 1;
    }
    assert!(successes > 300);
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
    let (mds, _) = designed(&complete(9, 256), DesignOptions::new(Requirement::mds())).unwrap();
    assert_eq!(mds.code().field().degree(), 8);
}

#[test]
fn certified_codes_pass_an_exhaustive_audit() {
    for (k, n) in [(10, 14), (8, 16), (9, 20), (2, 300)] {
        let scheme = sparse_scheme(k, n, None);
        assert!(passes_every_minor(&scheme, &Requirement::weak()));
    }
    for level in 2..5 {
        let requirement = Requirement::mds().with_block(block_level(8 - level, level));
        let shaped = generate(8, 13, &requirement, &Budget::unlimited()).unwrap();
        let options = DesignOptions::new(requirement.clone());
        let (scheme, report) = designed(&shaped.network, options).unwrap();
        assert_eq!(report.block[0].1.proof(), Some(&CodeProof::Certificate));
        assert!(passes_every_minor(&scheme, &requirement));
    }
}

#[test]
fn one_code_reaches_a_whole_profile() {
    let mut rng = seeded(2);
    for _ in 0..200 {
        let network = random_network(&mut rng, 6, 8);
        let mut requirement = Requirement::mds();
        if !naive::meets(&network, &requirement) {
            continue;
        }
        requirement.block = best_levels(&network, &Budget::unlimited()).unwrap();
        let (scheme, _) = designed(&network, DesignOptions::new(requirement)).unwrap();
        for strength in 1..network.sources() {
            let best = block_level(strength, naive::surplus(&network, strength) as usize);
            assert!(naive::has_level(scheme.code(), best));
        }
    }
}

#[test]
fn too_many_minors_give_a_probability_or_a_refusal() {
    let options = DesignOptions::new(Requirement::weak().with_block(block_level(15, 3)));
    let (scheme, report) = designed(&complete(20, 38), options.clone()).unwrap();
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
    let too_large = designed(&complete(20, 120), options);
    assert_eq!(too_large, Err(DesignError::OutOfReach));
}

#[test]
fn a_small_field_is_answered_with_one_that_works() {
    for (k, n, field) in [
        (4, 6, "5"),
        (6, 12, "13"),
        (10, 20, "16"),
        (30, 60, "65537"),
    ] {
        let in_field =
            |field| designed(&complete(k, n), DesignOptions::default().with_field(field));
        let Err(DesignError::Field { enough, .. } | DesignError::Unprovable { enough, .. }) =
            in_field(field.parse().unwrap())
        else {
            panic!("({n}, {k}) fits in GF({field})")
        };
        assert!(in_field(enough).is_ok());
    }
}

/// The JSON pointers of all the numbers in `value`, which itself lies `at` one.
fn pointers(value: &Value, at: String) -> Vec<String> {
    let mut found = Vec::new();
    match value {
        Value::Number(_) => found.push(at),
        Value::Array(items) => {
            for (index, item) in items.iter().enumerate() {
                found.extend(pointers(item, format!("{at}/{index}")));
            }
        }
        Value::Object(entries) => {
            for (key, item) in entries {
                found.extend(pointers(item, format!("{at}/{key}")));
            }
        }
        _ => {}
    }
    found
}

#[test]
fn any_edited_number_is_caught() {
    let network = "111110 / 011110 / 101111 / 110011".parse().unwrap();
    for field in [Field::binary(8), Field::binary(16), Field::prime(257)] {
        let options = DesignOptions::default().with_field(field.unwrap());
        let (scheme, _) = designed(&network, options).unwrap();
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

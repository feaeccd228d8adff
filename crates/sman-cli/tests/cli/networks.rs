//! The commands that take a network through the paper's steps, from `check` to `simulate`.

use serde_json::json;

use crate::Desk;

#[test]
fn the_errata_are_counterexamples() {
    let desk = Desk::new();
    let trimmed = desk.json("trim fixtures/errata/trimming.txt", 0);
    assert_eq!(
        (
            &trimmed["matrix"][0],
            &trimmed["links"],
            &trimmed["sparsest"]
        ),
        (&json!([1, 1, 1, 0]), &json!(9), &json!(true))
    );
    assert_eq!(
        desk.json("trim fixtures/errata/two-links.txt", 0)["matrix"][0],
        json!([1, 1, 0])
    );
    let block = desk.json("check fixtures/errata/block.txt --block 1:1", 1);
    assert_eq!(
        block["block"][0]["witness"],
        json!({"relays": [1, 2, 3], "sources": [1, 2]})
    );
    assert_eq!(
        desk.json("profile fixtures/errata/block.txt", 1)["profile"][0]["lower"],
        1
    );
    assert_eq!(
        desk.json("check fixtures/errata/one-source.txt", 1)["weak"]["witness"],
        json!({"relays": [3], "sources": []})
    );
    desk.run("check fixtures/errata/errors.txt")
        .exits(0)
        .says("cannot correct it");
}

#[test]
fn a_failing_network_is_refused_by_every_command_and_repaired() {
    let desk = Desk::new();
    for command in [
        "check",
        "check --method paper",
        "trim -o out",
        "design -o out",
        "simulate",
    ] {
        let report = desk.json(&format!("{command} fixtures/networks/paper.txt"), 1);
        assert_eq!(
            (&report["mds"]["holds"], &report["weak"]["holds"]),
            (&json!(true), &json!(false))
        );
        assert!(!desk.path("out").exists());
        desk.run(&format!(
            "{command} fixtures/networks/paper.txt --require mds"
        ))
        .exits(0);
        let _ = std::fs::remove_file(desk.path("out"));
    }
    let repaired = desk.json("repair fixtures/networks/paper.txt -o repaired.json", 0);
    assert_eq!(
        (
            repaired["added"].as_array().unwrap().len(),
            &repaired["lower_bound"]
        ),
        (4, &json!(4))
    );
    desk.run("check repaired.json").exits(0);
}

#[test]
fn names_survive_every_step() {
    let desk = Desk::new();
    desk.run("trim fixtures/networks/stations.csv -o a.txt")
        .exits(0);
    desk.run("repair a.txt --block 1:2 -o b.tex").exits(0);
    desk.run("design b.tex -o c.json").exits(0);
    assert_eq!(desk.json("check c.json", 0)["relay_names"][3], "harbour");
    assert_eq!(
        desk.json("eavesdrop c.json --links harbour,1-2", 0)["links"],
        json!([1, 2, 4])
    );
}

#[test]
fn a_search_without_time_is_undecided_and_says_how_to_go_on() {
    let desk = Desk::new();
    desk.run("generate --sources 60 --relays 90 -o net.txt")
        .exits(0);
    let report = desk
        .run("check net.txt --block 20:12 --time-limit 1e-9 --json")
        .exits(3)
        .json();
    assert_eq!(report["block"][0]["holds"], json!(null));
    desk.run("profile net.txt --time-limit 1e-9")
        .exits(3)
        .says("--time-limit 0");
    let (rushed, exact) = (
        desk.json("profile net.txt --time-limit 1e-9", 3),
        desk.json("profile net.txt", 0),
    );
    let levels = exact["profile"].as_array().unwrap();
    for (bounds, level) in rushed["profile"].as_array().unwrap().iter().zip(levels) {
        let range = bounds["lower"].as_i64()..=bounds["upper"].as_i64();
        assert!(range.contains(&level["lower"].as_i64()));
    }
}

#[test]
fn designs_are_reproducible_until_the_seed_changes() {
    let desk = Desk::with_scheme(5, 9);
    let design = |flags| desk.run(&format!("design net.txt -o - {flags}")).exits(0);
    let first = desk.read("scheme.json");
    assert_eq!(design("--threads 3").stdout.as_bytes(), first);
    assert_ne!(design("--seed 1").stdout.as_bytes(), first);
}

#[test]
fn the_simulation_recovers_keys_and_files_on_any_shape() {
    let desk = Desk::new();
    for (k, n) in [(1, 1), (1, 4), (3, 4), (10, 14), (9, 30)] {
        desk.run(&format!(
            "generate --sources {k} --relays {n} -o net.txt --force"
        ))
        .exits(0);
        for files in ["", "fixtures/files/tile.png"] {
            let report = desk.json(&format!("simulate net.txt {files} --kernel portable"), 0);
            assert_eq!(
                (
                    &report["recovered"],
                    &report["tap"]["exposed"],
                    &report["kernel"]
                ),
                (&json!(true), &json!([]), &json!("portable"))
            );
            for round in report["rounds"].as_array().unwrap() {
                assert_eq!(round["lying"], round["corrupted"]);
            }
        }
    }
}

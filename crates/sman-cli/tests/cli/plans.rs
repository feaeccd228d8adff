//! Networks that are not MDS: `plan`, and the commands that take losses and taps.

use serde_json::{Value, json};

use crate::Desk;

const ORCHARD: &str =
    "fixtures/networks/orchard.csv --at-least 0.5 --source-nodes well,barn,gate,pond";

fn desk_with(rows: &str) -> Desk {
    let desk = Desk::new();
    desk.write("net.txt", rows.replace(" / ", "\n"));
    desk
}

fn column(plans: &Value, key: &str) -> Vec<Value> {
    let plans = plans.as_array().unwrap().iter();
    plans.map(|plan| plan[key].clone()).collect()
}

#[test]
fn one_source_trades_a_tap_for_each_loss() {
    let report = desk_with("1 1 1 1 1").json("plan net.txt", 0);
    let plans = &report["plans"];
    assert_eq!(column(plans, "survive"), [0, 1, 2, 3, 4]);
    assert_eq!(column(plans, "taps"), [4, 3, 2, 1, 0]);
    assert_eq!(column(plans, "optimal"), [true; 5]);
    assert_eq!(plans[1]["stripes"], json!([4]));
    assert_eq!(plans[1]["traffic"], 1.25);
    assert_eq!(report["tolerance"], json!([4]));
}

#[test]
fn each_row_of_a_plan_is_designed_and_one_more_tap_is_refused() {
    let desk = Desk::new();
    let report = desk.json(&format!("plan {ORCHARD}"), 0);
    assert!(report["plans"].as_array().unwrap().len() > 1);
    for plan in report["plans"].as_array().unwrap() {
        let (survive, taps) = (&plan["survive"], plan["taps"].as_u64().unwrap());
        let asked = format!("{ORCHARD} --survive {survive} --taps");
        desk.run(&format!("design {asked} {taps} -o scheme.json --force"))
            .exits(0);
        let verified = desk.json("verify scheme.json", 0);
        assert_eq!(verified["survive"]["lost"], *survive);
        assert_eq!(verified["taps"]["links"], taps);
        assert_ne!(verified["taps"]["proof"], "probabilistic");
        let refused = desk.json(&format!("check {asked} {}", taps + 1), 1);
        assert_eq!(refused["taps"]["holds"], false);
    }
}

#[cfg(unix)]
#[test]
fn the_commands_that_are_suggested_run() {
    let desk = Desk::new();
    let report = desk.json(&format!("plan {ORCHARD}"), 0);
    desk.shell(report["command"].as_str().unwrap()).exits(0);

    let failed = desk.run(&format!("check {ORCHARD}")).exits(1);
    let suggested = failed
        .stdout
        .lines()
        .find(|line| line.contains("sman design"))
        .unwrap();
    let command = &suggested[suggested.find("sman design").unwrap()..];
    desk.shell(&format!("{command} --force")).exits(0);
}

#[test]
fn sources_that_cannot_be_carried_are_named() {
    let desk = desk_with("10000 / 11111 / 10000");
    let report = desk.json("plan net.txt", 1);
    assert_eq!(report["plans"], json!([]));
    assert_eq!(report["witness"]["sources"], json!([1, 3]));
    assert_eq!(report["witness"]["relays"], json!([1]));
}

#[test]
fn secrecy_is_never_dropped_in_silence() {
    let desk = desk_with("1100 / 0011");
    desk.run("design net.txt --survive 1 -o scheme.json")
        .exits(1)
        .says("--taps 0");
    assert!(!desk.path("scheme.json").exists());
    desk.run("design net.txt --survive 1 --taps 0 -o scheme.json")
        .exits(0);
}

#[test]
fn fixed_stripes_are_kept() {
    let desk = desk_with("111100 / 001111");
    let report = desk.json(
        "design net.txt --survive 1 --stripes 2 --stripes 1=3 -o s.json",
        0,
    );
    assert_eq!(report["stripes"], json!([3, 2]));
    let report = desk.json("check net.txt --survive 3 --stripes 2", 1);
    assert_eq!(
        report["survive"]["witness"]["relays"]
            .as_array()
            .unwrap()
            .len(),
        4
    );
    desk.run("check net.txt --stripes 3=2")
        .exits(2)
        .says("no source");
    desk.run("check net.txt --taps 1 --require mds").exits(2);
}

#[test]
fn a_plan_without_time_is_not_called_optimal() {
    let desk = Desk::new();
    let exact = desk.json(&format!("plan {ORCHARD}"), 0);
    let rushed = desk.json(&format!("plan {ORCHARD} --time-limit 0.000001"), 0);
    let exact_taps = column(&exact["plans"], "taps");
    for (plan, best) in rushed["plans"].as_array().unwrap().iter().zip(exact_taps) {
        assert!(plan["taps"].as_u64() <= best.as_u64());
        assert!(plan["optimal"] == false || plan["taps"] == best);
    }
    assert_eq!(rushed["plans"][0]["optimal"], false);
}

#[test]
fn a_tap_tells_parts_of_a_stream_from_the_source() {
    let desk = desk_with("1 1 1 1 1");
    desk.run("design net.txt --survive 2 -o scheme.json")
        .exits(0);
    let two = desk.json("eavesdrop scheme.json --links 1,2", 0);
    assert_eq!(two["exposed"], json!([]));
    desk.run("eavesdrop scheme.json --links 1,2")
        .says("sealed stream");
    assert_eq!(
        desk.json("eavesdrop scheme.json --links 1,2,5", 0)["exposed"],
        json!([1])
    );
}

#[test]
fn a_survey_goes_from_its_plan_to_recovered_files() {
    let desk = Desk::new();
    let report = desk.json(&format!("simulate {ORCHARD} --survive 2 --taps 1"), 0);
    assert_eq!(report["recovered"], true);
    desk.run(&format!("plan {ORCHARD} --svg front.svg"))
        .exits(0);
    assert!(desk.read("front.svg").starts_with(b"<svg"));
}

#[test]
fn a_scheme_is_not_read_in_another_field() {
    let desk = desk_with("111100 / 001111");
    desk.run("design net.txt --survive 2 -o scheme.json")
        .exits(0);
    desk.run("verify scheme.json --field 257")
        .exits(2)
        .says("256 elements");
}

//! Trims and repairs at the least cost, and the files that give the costs.

use serde_json::json;

use crate::Desk;

/// Each source has one relay. One loss needs a second: dam to east, and mill to north.
const NETWORK: &str = ",north,south,east\ndam,1,0,0\nmill,0,1,0\n";
const REPAIR: &str = "repair net.csv --survive 1 --taps 0 --costs costs.csv";

fn desk_with(costs: &str) -> Desk {
    let desk = Desk::new();
    desk.write("net.csv", NETWORK);
    desk.write("costs.csv", costs);
    desk
}

#[test]
fn costs_are_matched_by_name_in_any_order_and_form() {
    for costs in [
        ",north,south,east\ndam,,5,1.5\nmill,2,,4\n",
        ",east,north,south\nmill,4,2,\ndam,1.5,,5\n",
        ",mill,dam\neast,4,1.5\nnorth,2,\nsouth,,5\n",
        ";north;south;east\ndam;;5;1,5\nmill;2;;4\n",
        "source,relay,cost\nmill,east,4\nmill,north,2\ndam,south,5\ndam,east,1.5\n",
        r#"{"mill": {"north": 2, "east": 4}, "dam": {"south": 5, "east": 1.5}}"#,
    ] {
        let run = desk_with(costs).run(&format!("{REPAIR} --json")).exits(0);
        assert_eq!(run.stderr, "", "{costs}");
        let report = run.json();
        assert_eq!(report["added"], json!([[1, 3], [2, 1]]), "{costs}");
        assert_eq!(report["cost"], 3.5);
        assert_eq!(report["cost_bound"], 3.5);
        assert_eq!(report["cheapest"], true);
    }
}

#[test]
fn a_link_that_costs_nothing_can_be_added() {
    for costs in [
        ",north,south,east\ndam,,5,0\nmill,2,,4\n",
        "source,relay,cost\nmill,east,4\nmill,north,2\ndam,south,5\ndam,east,0\n",
    ] {
        assert_eq!(desk_with(costs).json(REPAIR, 0)["cost"], 2, "{costs}");
    }
}

#[test]
fn one_of_several_columns_must_be_chosen() {
    let desk = desk_with(
        "source,relay,metres,euros\nmill,east,4,1\nmill,north,2,9\ndam,south,5,9\ndam,east,1,2\n",
    );
    desk.run(REPAIR).exits(2).says("--cost-column");
    assert_eq!(
        desk.json(&format!("{REPAIR} --cost-column metres"), 0)["cost"],
        3
    );
    assert_eq!(
        desk.json(&format!("{REPAIR} --cost-column euros"), 0)["cost"],
        3
    );
}

#[test]
fn a_refusal_of_costs_quotes_the_file_as_it_stands() {
    desk_with(",north,south,east\ndam,,5,1\nmill,2,,--weight\n")
        .run(REPAIR)
        .exits(2)
        .says("mill,2,,--weight");
}

#[test]
fn costs_without_names_go_by_order_with_a_warning_or_by_number() {
    let desk = desk_with("9,5,1.5\n2,9,4\n");
    desk.run(REPAIR)
        .exits(0)
        .says("in its order")
        .says("cost 3.5");
    desk.write("net.csv", "100\n010\n");
    assert_eq!(desk.run(&format!("{REPAIR} --json")).exits(0).stderr, "");
    desk.write("costs.csv", "source,relay,cost\n2,3,4\n2,1,2\n1,3,1.5\n");
    assert_eq!(desk.json(REPAIR, 0)["added"], json!([[1, 3], [2, 1]]));
}

#[test]
fn bad_costs_are_named_with_their_place() {
    for (costs, words) in [
        (
            ",north,south,east\ndam,,5,1\nmill,-2,,4\n",
            "line 3, column 2: the cost -2 is negative",
        ),
        (
            ",north,south,west\ndam,,5,1\nmill,2,,4\n",
            "line 2, column 4: the network has no relay \"west\"",
        ),
        (
            ",north,south,east\ndam,,5,1\nmil,2,,4\n",
            "no source \"mil\"",
        ),
        (",north,south,east\ndam,,5,1\nmill,2,,dear\n", "line 3"),
        ("2,5\n2,4\n", "for 2 relays and the network has 3"),
    ] {
        desk_with(costs)
            .run(REPAIR)
            .exits(2)
            .says("costs.csv")
            .says(words);
    }
    let desk = desk_with(",north,south,east\ndam,3,5,1\nmill,2,,4\n");
    desk.run("trim net.csv --taps 0 --costs costs.csv")
        .exits(2)
        .says("from source mill to relay south has no cost");
}

#[test]
fn a_repair_out_of_reach_names_the_sources_and_what_can_be_had() {
    let desk = desk_with(",north,south,east\ndam,,5,1\nmill,,3,\n");
    let report = desk.json(REPAIR, 1);
    assert_eq!(report["unhelped"], json!([2]));
    assert_eq!(report["reach"][0]["survive"], 0);
    desk.run(REPAIR)
        .exits(1)
        .says("No possible link can help source mill");
}

#[test]
fn a_survey_is_its_own_file_of_costs() {
    let desk = Desk::new();
    desk.write(
        "survey.csv",
        "from,to,rssi\n1,5,-70\n1,6,-80\n1,7,-93\n2,5,-99\n2,6,-75\n2,7,-91.5\n2,8,-97\n5,6,-60\n",
    );
    let survey = "survey.csv --source-nodes 1,2 --costs survey.csv --taps 0";
    let repair = desk.json(&format!("repair {survey} --at-least -90 --survive 1"), 0);
    // Node 7 was no relay, and is the nearest to being one.
    assert_eq!(repair["relay_names"][2], "n7");
    assert_eq!(repair["added"], json!([[2, 3]]));
    assert_eq!(repair["cost"], 1.5);

    let trim = desk.json(&format!("trim {survey} --at-least -100 --survive 0"), 0);
    assert_eq!(trim["matrix"], json!([[1, 0, 0, 0], [0, 1, 0, 0]]));
    assert_eq!(trim["cost"], 5);
}

#[test]
fn every_kind_of_requirement_takes_costs() {
    let desk = Desk::new();
    let costs = "--costs fixtures/networks/stations-costs.csv";
    for requirement in [
        "",
        "--require mds",
        "--block 1:2",
        "--survive 1",
        "--survive 1 --taps 2",
    ] {
        let network = "fixtures/networks/stations.csv";
        desk.run(&format!(
            "repair {network} {requirement} {costs} -o more.csv --force"
        ))
        .exits(0);
        let trim = desk.json(
            &format!("trim more.csv {requirement} {costs} -o less.csv --force"),
            0,
        );
        assert_eq!(trim["cheapest"], true, "{requirement}");
        desk.run(&format!("check less.csv {requirement}")).exits(0);
    }
}

#[test]
fn proposed_links_are_drawn_with_their_costs() {
    let desk = desk_with(",north,south,east\ndam,,5,1.25\nmill,2.75,,4\n");
    let draw = "draw net.csv --survive 1 --taps 0 --costs costs.csv -o -";
    desk.run(&format!("{draw} --repair"))
        .exits(0)
        .says(">1.25<")
        .says(">2.75<");
    desk.run(draw).exits(2).says("pass --repair or --trim");
}

#[test]
fn stripes_are_offered_before_links_are_added_or_secrecy_is_dropped() {
    let desk = Desk::new();
    desk.write("one.txt", "1 1 1 1 1");
    for command in [
        "trim one.txt",
        "repair one.txt",
        "generate --sources 1 --relays 5",
    ] {
        desk.run(&format!("{command} --survive 2"))
            .exits(1)
            .says("if you add --stripes 2");
        desk.run(&format!("{command} --survive 2 --stripes 2"))
            .exits(0);
    }
    desk.write("two.txt", "111100\n001111");
    desk.run("repair two.txt --survive 2")
        .exits(0)
        .says("no link is needed: sman design two.txt");
}

#[cfg(unix)]
#[test]
fn a_suggested_repair_can_be_done() {
    let desk = Desk::new();
    desk.write("-net.txt", "1110000\n0001111");
    let run = desk.run("check --survive 2 --taps 4 -- -net.txt").exits(1);
    let (_, rest) = run.stdout.split_once("For links to add, run: ").unwrap();
    desk.shell(rest.lines().next().unwrap())
        .exits(0)
        .says("resists 4 taps");
    desk.run("check --survive 2 --taps 5 -- -net.txt")
        .exits(1)
        .says("takes more relays");
}

#[test]
fn a_repair_of_a_survey_is_pointed_to_the_measured_pairs() {
    let desk = Desk::new();
    let survey = "fixtures/networks/orchard.csv --at-least 0.5 --source-nodes well,barn,gate,pond";
    desk.run(&format!("check {survey} --survive 4"))
        .exits(1)
        .says("--costs fixtures/networks/orchard.csv");
    desk.run(&format!("repair {survey} --survive 4"))
        .exits(0)
        .says("never heard");
}

#[test]
fn a_mean_hides_neither_a_negative_cost_nor_a_difference() {
    let with_repeat = |cost: &str| {
        desk_with(&format!(
            "source,relay,cost\nmill,north,2\ndam,east,3\ndam,east,{cost}\n"
        ))
    };
    with_repeat("-1")
        .run(REPAIR)
        .exits(2)
        .says("line 3")
        .says("-1");
    let run = with_repeat("0").run(&format!("{REPAIR} --json")).exits(0);
    assert_eq!(run.json()["cost"], 3.5);
    assert!(
        run.stderr.contains("differing costs for 1 pair"),
        "{}",
        run.stderr
    );
    let run = with_repeat("3").run(&format!("{REPAIR} --json")).exits(0);
    assert_eq!(run.stderr, "");
}

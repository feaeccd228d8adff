//! Striped sources and unused relays.

use itertools::Itertools;
use serde_json::json;

use super::{Kind, Site};
use crate::{Desk, random_bytes, wire::CHUNK};

#[test]
fn striped_files_of_any_lengths_come_through_separate_relays() {
    let site = Site::new(Kind::Striped, 0);
    // With this name, three stripes hold 3 * (CHUNK - 52) - 10 bytes in their first chunk.
    let full = 3 * (CHUNK - 52) - 10;
    for lengths in [
        [0, 0, 0],
        [3 * CHUNK, 1, full - 1],
        [5, 7 * CHUNK, full],
        [5, CHUNK, full + 1],
    ] {
        for (source, len) in (1..).zip(lengths) {
            let name = format!("source-{source}");
            site.desk.write(&name, random_bytes(source, len));
        }
        site.seal("");
        for relay in site.relays() {
            site.relay(relay, &[], "").exits(0);
        }
        assert_eq!(site.recovers("p", &[])["missing"], json!([]));
        site.make_lie(6);
        site.recovers("p", &[6]);
        site.lose(&[2, 6]);
        assert_eq!(site.recovers("p", &[])["missing"], json!([2, 6]));
    }
}

#[test]
fn a_larger_loss_is_survived_if_it_leaves_full_rank() {
    let site = Site::new(Kind::Striped, 100);
    site.encode("p", "").exits(0);
    site.recovers(&site.packets("p", &[1, 2, 5, 7, 8, 9]), &[]);
    let report = site.refuses(&site.packets("p", &[1, 2, 3, 5, 7, 8])).json();
    assert_eq!(report["needed"], 1);
}

#[test]
fn what_does_not_fit_the_stripes_is_refused_with_the_remedy() {
    let site = Site::new(Kind::Striped, 32);
    let run = site.encode("p", "--raw").exits(2);
    run.says("source 2 has 2 stripes").says("--stripes 1");
    assert!(!site.desk.path("p").exists());

    site.seal("");
    let run = site.relay(1, &[], "--raw").exits(2);
    run.says("--stripes 1");
    site.relay(4, &[], "").exits(2).says("relay 4 is unused");
    site.desk.run("seal source-2 -o sealed-2 --force").exits(0);
    site.relay(1, &[], "").exits(2).says("--stripes 2");
    site.desk.run("seal source-2 --stripes 0 -o x").exits(2);
    assert!(site.desk.list("p").is_empty() && !site.desk.path("x").exists());

    let seal = "seal source-2 --stripes 2 -o sealed-2 --force";
    assert_eq!(site.desk.json(seal, 0)["stripes"], 2);
    site.relay(1, &[], "").exits(0);
}

#[test]
fn one_file_comes_from_any_three_of_five_packets_and_from_no_two() {
    let desk = Desk::new();
    desk.write("net.txt", "11111\n");
    desk.run("design net.txt --survive 2 --taps 2 -o scheme.json")
        .exits(0);
    desk.write("file", random_bytes(1, 300_000));
    desk.run("encode scheme.json file -o p").exits(0);
    assert!(desk.read("p/relay-1.packet").len() < 100_500);
    for relays in (1..=5).combinations(3).chain((1..=5).combinations(2)) {
        let path = |relay| format!("p/relay-{relay}.packet");
        let (packets, out) = (relays.iter().map(path).join(" "), relays.iter().join("-"));
        let run = desk.run(&format!("decode scheme.json {packets} -o {out}"));
        if relays.len() == 3 {
            run.exits(0);
            assert!(desk.read(&format!("{out}/file")) == desk.read("file"));
        } else {
            run.exits(1).says("1 more good packet");
        }
    }
}

#[test]
fn a_simulation_takes_stripes_through_lost_and_lying_relays() {
    let desk = Desk::new();
    desk.write("net.txt", "1111000000\n1110110000\n0000011111\n");
    desk.write("file", random_bytes(1, 3 * CHUNK));
    for (seed, files) in (0..6).zip(["", "file", "net.txt file file"].iter().cycle()) {
        let flags = format!("--survive 2 --taps 2 --stripes 1=1 --seed {seed}");
        let report = desk.json(&format!("simulate net.txt {files} {flags}"), 0);
        assert_eq!(report["recovered"], true);
        assert!(report["unused"].as_array().unwrap().contains(&json!(4)));
        let [lossy, lying] = [0, 1].map(|round| &report["rounds"][round]);
        assert_eq!(lossy["lost"].as_array().unwrap().len(), 2);
        assert_eq!(lying["lying"].as_array().unwrap().len(), 1);
        assert_eq!(lying["corrupted"], lying["lying"]);
        assert_eq!(report["tap"]["exposed"], json!([]));
    }
}

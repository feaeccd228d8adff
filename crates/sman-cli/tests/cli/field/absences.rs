//! A source sends nothing, or some relays miss it.

use serde_json::json;

use super::{ALL, Kind, Site};
use crate::wire::CHUNK;

#[test]
fn the_other_sources_get_through() {
    for (kind, absent) in itertools::iproduct!(ALL, [1, 3]) {
        let site = Site::new(kind, CHUNK + 64);
        site.seal("");
        for relay in site.relays() {
            let run = site.relay(relay, &[absent], "--json").exits(0);
            let run = run.says("if no other source is absent");
            assert_eq!(run.says("seal its file anew").json()["taps"], 1);
        }
        let others = if absent == 1 { [2, 3] } else { [1, 2] };
        let check = || {
            let run = site.decode("p").exits(0);
            let report = run.says("nothing came from source").json();
            site.has_delivered(&others);
            assert_eq!(report["absent"], json!([absent]));
            assert_eq!((&report["taps"], &report["lost"]), (&json!(1), &json!([])));
            report["corrupted"].clone()
        };
        assert_eq!(check(), json!([]));
        site.make_lie(2);
        assert_eq!(check(), json!([2]));
        site.lose(&[2, 5]);
        assert_eq!(check(), json!([]));
    }
}

#[test]
fn encode_takes_the_files_of_the_others_or_of_all() {
    for kind in ALL {
        let site = Site::new(kind, 32);
        let run = site.encode("all", "--absent 1").exits(0);
        run.says("source-1 is not read");
        let encode = format!("encode scheme.json {} --absent 1", site.mode_flag());
        let run = site.desk.run(&format!("{encode} source-2 -o p")).exits(2);
        run.says("that is not absent");
        site.desk
            .run(&format!("{encode} source-2 source-3 -o p"))
            .exits(0);
        for folder in ["all", "p"] {
            site.decode(folder).exits(0);
            site.has_delivered(&[2, 3]);
        }
    }
}

#[test]
fn a_source_is_sent_in_the_clear_only_on_request() {
    for kind in ALL {
        let site = Site::new(kind, 32);
        site.seal("");
        let run = site.relay(1, &[2, 3], "").exits(1);
        run.says("would send source 1 in the clear")
            .says("--taps 0");
        site.encode("all", "--absent 2,3").exits(1).says("--taps 0");
        site.relay(1, &[3], "--taps 2").exits(1).says("--taps 1");
        assert!(site.desk.list("p").is_empty() && !site.desk.path("all").exists());

        site.encode("all", "--absent 2,3 --taps 0").exits(0);
        assert_eq!(site.decode("all").exits(0).json()["taps"], 0);
        site.has_delivered(&[1]);
    }
}

/// Relay 7 hears only source 3, so it cannot know by itself what the round has lost.
#[test]
fn the_sink_reports_the_true_figure() {
    let site = Site::new(Kind::Striped, 32);
    site.seal("");
    for relay in site.relays() {
        let absent: &[usize] = if relay <= 3 { &[1] } else { &[] };
        let report = site.relay(relay, absent, "--json").exits(0).json();
        assert_eq!(report["taps"], if relay <= 3 { 1 } else { 2 });
    }
    let report = site.decode("p").exits(0).json();
    assert_eq!(report["taps"], 1);
    assert_eq!(report["leak"]["source"], 2);
}

#[test]
fn a_relay_that_missed_a_source_costs_no_more_than_a_lost_one() {
    for kind in ALL {
        let site = Site::new(kind, CHUNK + 64);
        site.seal("");
        for missing in [&[1][..], &[1, 2]] {
            for relay in site.relays() {
                let absent: &[usize] = if missing.contains(&relay) { &[1] } else { &[] };
                site.relay(relay, absent, "").exits(0);
            }
            let report = site.recovers("p", &[]);
            assert_eq!(report["absent"], json!([]));
            assert_eq!(report["missed"][0], json!({"relay": 1, "sources": [1]}));
            if missing.len() == 1 {
                site.lose(&[3]);
                site.recovers("p", &[]);
            }
        }
    }
}

#[test]
fn one_liar_cannot_bring_a_dead_source_to_life() {
    for kind in ALL {
        let site = Site::new(kind, 32);
        site.seal("");
        for relay in site.relays() {
            let absent: &[usize] = if relay == 2 { &[] } else { &[1] };
            site.relay(relay, absent, "").exits(0);
        }
        site.make_lie(2);
        assert_eq!(site.decode("p").exits(0).json()["absent"], json!([1]));
        site.has_delivered(&[2, 3]);
    }
}

#[test]
fn a_retry_without_sealing_anew_is_told_as_a_leak() {
    let site = Site::new(Kind::Sealed, 32);
    site.seal("");
    site.relay(2, &[1], "").exits(0);
    site.desk
        .write("first.packet", site.desk.read(&site.packet("p", 2)));
    for relay in site.relays() {
        site.relay(relay, &[], "").exits(0);
    }
    let report = site
        .decode("p first.packet")
        .exits(0)
        .says("sent this round twice")
        .json();
    site.has_delivered(&[1, 2, 3]);
    assert_eq!(
        (&report["resent"], &report["taps"]),
        (&json!([2]), &json!(0))
    );
    assert_eq!(report["leak"], json!({"source": 1, "links": [2]}));
}

/// Two relays are too many to be liars, and with the three that missed it they determine it.
#[test]
fn a_source_that_most_relays_missed_is_delivered_if_the_packets_determine_it() {
    let site = Site::new(Kind::Sealed, 32);
    site.seal("");
    for relay in site.relays() {
        let absent: &[usize] = if relay <= 3 { &[1] } else { &[] };
        site.relay(relay, absent, "").exits(0);
    }
    let report = site
        .decode("p")
        .exits(0)
        .says("rests on the word of the others")
        .json();
    assert_eq!(report["doubtful"], json!([1]));
    site.has_delivered(&[1, 2, 3]);
}

#[test]
fn a_rebuilt_packet_that_is_in_the_clear_is_not_to_be_sent() {
    let site = Site::new(Kind::Sealed, 32);
    site.encode("p", "--absent 2,3 --taps 0").exits(0);
    site.lose(&[1]);
    let run = site
        .desk
        .run("rebuild scheme.json p --relay 1 -o again.packet");
    run.exits(0).says("carries source 1 in the clear");
}

#[test]
fn a_round_without_any_source_claims_nothing() {
    let site = Site::new(Kind::Sealed, 32);
    site.encode("p", "--absent 1,2,3 --taps 0").exits(0);
    let run = site
        .desk
        .run("decode scheme.json p -o out")
        .exits(0)
        .says("every source is absent");
    assert!(!run.stdout.contains("tags") && !run.stderr.contains("resists"));
}

//! Labels keep rounds apart, and raw data is called checked only if it was.

use serde_json::json;

use super::{ALL, Kind, Site};
use crate::{Desk, random_bytes};

#[test]
fn packets_of_other_rounds_are_never_combined() {
    for kind in ALL {
        let site = Site::new(kind, 32);
        site.encode("old", "--round monday").exits(0);
        site.encode("bare", "").exits(0);
        site.draw_data(1, 32);
        site.encode("p", "--round tuesday").exits(0);

        // Each half is too small, though together they are a packet for each row.
        let (early, late): (&[usize], &[usize]) = match kind {
            Kind::Striped => (&[1, 2, 5], &[7, 8, 9, 10]),
            _ => (&[1], &[2, 3]),
        };
        for other in ["old", "bare"] {
            let mixed = format!("{} {}", site.packets(other, early), site.packets("p", late));
            assert_eq!(site.refuses(&mixed).json()["round"], "tuesday");
        }
        site.refuses("old p").says("one round");
        site.refuses("old --round tuesday").says("another round");
        site.refuses("bare --round tuesday").says("another round");
        let report = site.decode("bare old p --round tuesday").exits(0).json();
        site.has_delivered(&[1, 2, 3]);
        assert_eq!(report["other_rounds"], json!([null, "monday"]));

        // They cost what a loss does, not what a lie does.
        site.lose(&[1, 2]);
        site.recovers(&format!("p {}", site.packets("old", &[1, 2])), &[1, 2]);
    }
}

#[test]
fn a_packet_keeps_its_round_when_its_manifest_is_damaged() {
    for kind in ALL {
        let site = Site::new(kind, 32);
        site.encode("p", "--round tuesday").exits(0);
        site.lose(&[1, 2]);
        site.edit(3, |packet| packet[35] ^= 1);
        site.recovers("p", &[3]);
    }
}

#[test]
fn a_label_stays_text_and_has_a_limit() {
    let site = Site::new(Kind::Raw, 32);
    site.encode("p", "--round a\u{1b}[2Jb").exits(0);
    let run = site.desk.run("decode scheme.json p --dry-run").exits(0);
    assert!(run.stdout.contains("Round:") && !run.stdout.contains('\u{1b}'));
    let long = format!("--round {}", "x".repeat(256));
    site.encode("q", &long).exits(2).says("1 to 255");
}

#[test]
fn a_correction_that_spends_all_the_redundancy_is_not_called_checked() {
    let site = Site::new(Kind::Raw, 32);
    site.encode("p", "").exits(0);
    site.make_lie(2);
    let report = site.recovers("p", &[2]);
    assert_eq!(report["checked"], false);
    assert_eq!(report["unchecked"], json!([1, 2, 3]));
    let run = site.desk.run("decode scheme.json p --dry-run").exits(0);
    assert!(!run.stdout.contains("consistent"));
    run.says("used up the redundancy");
    site.lose(&[2]);
    assert_eq!(site.recovers("p", &[])["checked"], true);
}

#[test]
fn spare_packets_check_only_their_own_sources() {
    let desk = Desk::new();
    desk.write("net.txt", "11000\n00111\n");
    let flags = "--survive 1 --taps 0 --stripes 1";
    desk.run(&format!("design net.txt {flags} -o scheme.json"))
        .exits(0);
    desk.write("a", random_bytes(1, 32));
    desk.write("b", random_bytes(2, 32));
    desk.run("encode scheme.json a b --raw -o p").exits(0);
    let decode = "decode scheme.json p --dry-run";
    assert_eq!(desk.json(decode, 0)["checked"], true);
    std::fs::remove_file(desk.path("p/relay-1.packet")).unwrap();
    let report = desk.json(decode, 0);
    assert_eq!(report["checked"], false);
    assert_eq!(report["unchecked"], json!([1]));
    desk.run(decode)
        .says("raw data of source 1 cannot be checked");
}

#[test]
fn short_text_is_no_key() {
    let site = Site::new(Kind::Raw, 0);
    for text in ["pw", "hunter22", "geheim äöü\n"] {
        site.draw_data(1, text.len());
        site.desk.write("source-2", text);
        let run = site.encode("p", "--force").exits(0);
        run.says("source-2 is not random: it is text");
    }
}

//! `decode --partial`, `decode --dry-run` and `rebuild`, each as strict as `decode`.

use serde_json::json;

use super::{ALL, Kind, Site};
use crate::{random_bytes, wire::CHUNK};

#[test]
fn a_partial_decode_writes_just_what_the_packets_determine() {
    let site = Site::new(Kind::Striped, 3 * CHUNK);
    site.encode("p", "").exits(0);
    assert_eq!(site.recovers("p --partial", &[])["lost"], json!([]));
    for (relays, found, lost) in [
        (&[7, 8, 9][..], &[3][..], &[1, 2][..]),
        (&[1, 2, 5, 7], &[1, 2], &[3]),
        (&[5, 6, 7, 8, 9], &[2, 3], &[1]),
    ] {
        let packets = site.packets("p", relays);
        site.refuses(&packets);
        let report = site.decode(&format!("{packets} --partial")).exits(1).json();
        assert_eq!(report["lost"], json!(lost));
        site.has_delivered(found);
    }
    let none = site.refuses(&format!("{} --partial", site.packets("p", &[1, 7])));
    assert_eq!(none.json()["lost"], json!([1, 2, 3]));
}

#[test]
fn a_source_that_breaks_off_or_is_forged_leaves_no_file() {
    let site = Site::new(Kind::Striped, 3 * CHUNK);
    site.encode("p", "").exits(0);
    site.lose(&[6, 10]);
    site.edit(9, |packet| packet.truncate(2 * CHUNK));
    assert_eq!(
        site.decode("p --partial").exits(1).json()["lost"],
        json!([3])
    );
    site.has_delivered(&[1, 2]);

    site.make_lie(5);
    site.lose(&[3]);
    site.refuses("p --partial");
}

#[test]
fn a_dry_run_gives_the_verdict_of_a_real_one_and_writes_nothing() {
    for kind in ALL {
        let site = Site::new(kind, 2 * CHUNK);
        site.encode("p", "").exits(0);
        site.make_lie(1);
        let before = site.desk.list("");
        let dry = site.desk.json("decode scheme.json p --dry-run", 0);
        site.desk.json("decode scheme.json p --dry-run -o out", 0);
        assert_eq!(site.desk.list(""), before);
        let real = site.recovers("p", &[1]);
        for key in ["corrupted", "checked", "packets"] {
            assert_eq!(dry[key], real[key]);
        }
        assert_eq!(dry["files"][2]["bytes"], real["files"][2]["bytes"]);

        site.make_lie(2);
        site.desk.run("decode scheme.json p --dry-run").exits(1);
        site.desk
            .run("decode scheme.json p")
            .exits(2)
            .says("--output");
    }
}

#[test]
fn a_dry_run_is_refused_wherever_a_real_one_is() {
    let site = Site::new(Kind::Sealed, 32);
    let desk = &site.desk;
    site.encode("p", "").exits(0);
    desk.write("out/source-2", "precious");
    desk.write("nested/source-3/file", "");
    let before = desk.list("");
    for (output, words) in [
        ("out", "out/source-2: the file exists"),
        ("nested --force", "this is a folder"),
        ("net.txt", "this is not a folder"),
        ("-", "takes a folder"),
    ] {
        let decode = format!("decode scheme.json p -o {output}");
        let dry = desk.run(&format!("{decode} --dry-run"));
        assert_eq!(dry.exits(2).says(words).stderr, desk.run(&decode).stderr);
    }
    let forced = desk.json("decode scheme.json p -o out --force --dry-run", 0);
    assert_eq!(forced["files"][1]["path"], "out/source-2");
    // Without a folder there is nothing to clash with, though these names exist here.
    desk.run("decode scheme.json p --dry-run").exits(0);
    assert_eq!(desk.list(""), before);
    assert_eq!(desk.list("out"), ["source-2"]);
    assert_eq!(desk.read("out/source-2"), b"precious");
}

#[test]
fn every_packet_is_rebuilt_byte_for_byte() {
    for (kind, flags) in itertools::iproduct!(ALL, ["", "--round r --absent 3"]) {
        let site = Site::new(kind, 2 * CHUNK);
        if kind != Kind::Raw {
            site.desk.write("source-2", random_bytes(1, 77));
        }
        site.encode("p", flags).exits(0);
        for relay in site.relays() {
            let mut others = site.relays();
            others.retain(|&other| other != relay);
            let packets = site.packets("p", &others[1..]);
            let rebuild = format!("rebuild scheme.json {packets} --relay {relay} -o again --force");
            assert_eq!(site.desk.json(&rebuild, 0)["path"], "again");
            let sent = site.desk.read(&site.packet("p", relay));
            assert!(site.desk.read("again") == sent, "{kind:?} {flags}: {relay}");
        }
    }
}

#[test]
fn a_rebuild_corrects_a_lie_or_refuses() {
    for kind in ALL {
        let site = Site::new(kind, 1000);
        site.encode("p", "").exits(0);
        let honest = site.desk.read(&site.packet("p", 2));
        site.make_lie(2);
        let report = site
            .desk
            .json("rebuild scheme.json p --relay 2 -o again", 0);
        assert_eq!(report["corrupted"], json!([2]));
        assert!(site.desk.read("again") == honest);

        let rebuild = "rebuild scheme.json p --relay 1 -o never";
        site.desk.run(&format!("{rebuild} --detect-only")).exits(1);
        site.lose(&[1]);
        site.desk.run(rebuild).exits(1);
        if kind != Kind::Raw {
            site.lose(&[3]);
            site.desk.run(rebuild).exits(1).says("fails its tags");
        }
        assert!(!site.desk.path("never").exists());
    }
}

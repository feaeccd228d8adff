//! Files that earlier releases wrote still open, whole.

use itertools::Itertools;
use serde_json::json;

use crate::Desk;

#[test]
fn frozen_packets_decode_to_their_files() {
    let desk = Desk::new();
    let samples = desk
        .list("fixtures/frozen/v1")
        .into_iter()
        .filter(|name| name.starts_with("gf"))
        .collect_vec();
    assert_eq!(
        samples,
        ["gf2_16", "gf2_32", "gf2_4_sparse", "gf2_64", "gf2_8"]
    );
    for (sample, mode) in samples.iter().cartesian_product(["sealed", "raw"]) {
        let folder = format!("fixtures/frozen/v1/{sample}");
        let out = format!("{sample}-{mode}");
        desk.run(&format!("verify {folder}/scheme.json")).exits(0);
        let decode = format!("decode {folder}/scheme.json {folder}/{mode} -o {out}");
        assert_eq!(desk.json(&decode, 0)["corrupted"], json!([]));
        let names = desk.list(&out);
        assert_eq!(names.len(), if sample.ends_with("sparse") { 3 } else { 2 });
        for name in names {
            let sent = desk.read(&format!("fixtures/frozen/v1/data/{name}"));
            assert!(desk.read(&format!("{out}/{name}")) == sent, "{out}/{name}");
        }
    }
}

#[test]
fn frozen_source_packets_go_through_a_relay() {
    let desk = Desk::new();
    let inputs =
        "-i 1=fixtures/frozen/v1/sources/1.packet -i 2=fixtures/frozen/v1/sources/2.packet";
    desk.run(&format!(
        "relay fixtures/frozen/v1/gf2_8/scheme.json --relay 1 {inputs} -o relayed"
    ))
    .exits(0);
    assert!(desk.read("relayed") == desk.read("fixtures/frozen/v1/gf2_8/sealed/relay-1.packet"));
}

#[test]
fn frozen_schemes_and_shares_keep_their_verdicts() {
    let desk = Desk::new();
    assert_eq!(
        desk.json("verify fixtures/frozen/v1/prime.json", 0)["weak"]["proof"],
        "exhaustive"
    );
    assert_eq!(
        desk.json("verify fixtures/frozen/v1/probable.json --require mds", 0)["block"][0]["proof"],
        "probabilistic"
    );
    // Its prime could have been chosen after its draw, so it earns no probability.
    let loose = desk.json("verify fixtures/frozen/v1/probable-prime.json", 3);
    assert_eq!(loose["mds"]["proof"], "certificate");
    assert!(loose["weak"]["holds"].is_null());
    // A share written now must fit those written then, or the chunks have moved.
    let verify = "verify fixtures/frozen/v1/probable.json --require mds --block 3:1";
    desk.run(&format!("{verify} --shard 2/2 -o share.json"))
        .exits(0);
    assert_eq!(
        desk.json("merge fixtures/frozen/v1/share-1-of-2.json share.json", 0)["block"][0]["minors"],
        11 * 34_220
    );
}

#[test]
fn frozen_packets_of_version_2_decode_to_their_files() {
    let desk = Desk::new();
    let data = |name: &str| desk.read(&format!("fixtures/frozen/v1/data/{name}"));
    let samples: [(&str, &str, &[&str]); 4] = [
        (
            "v2/striped",
            "striped/sealed",
            &["empty", "note.txt", "source-3"],
        ),
        ("v2/striped", "striped/absent", &["empty", "note.txt"]),
        ("v2/one-source", "one-source/sealed", &["twice.txt"]),
        ("v1/gf2_8", "labelled-raw", &["source-1", "source-2"]),
    ];
    for (place, (scheme, packets, names)) in samples.into_iter().enumerate() {
        let scheme = format!("fixtures/frozen/{scheme}/scheme.json");
        desk.run(&format!("verify {scheme}")).exits(0);
        let decode = format!("decode {scheme} fixtures/frozen/v2/{packets} -o {place}");
        assert_eq!(desk.json(&decode, 0)["corrupted"], json!([]));
        assert_eq!(desk.list(&place.to_string()), names);
        for &name in names {
            let due = match name {
                "twice.txt" => data("count.txt").repeat(2),
                _ => data(name),
            };
            assert!(desk.read(&format!("{place}/{name}")) == due);
        }
    }
}

#[test]
fn frozen_striped_sources_go_through_a_relay() {
    let (desk, folder) = (Desk::new(), "fixtures/frozen/v2/striped");
    let relay = format!("relay {folder}/scheme.json --relay 6 -i 2={folder}/sources/2.packet");
    desk.run(&format!("{relay} -i 3={folder}/sources/3.packet -o whole"))
        .exits(0);
    assert!(desk.read("whole") == desk.read(&format!("{folder}/sealed/relay-6.packet")));
    let mut without = desk.command(crate::SMAN);
    without.args(relay.split(' '));
    without.args(["--absent", "3", "--armor", "--round", "día 2"]);
    let text = without.output().unwrap().stdout;
    assert!(text == desk.read(&format!("{folder}/absent/relay-6.txt")));
}

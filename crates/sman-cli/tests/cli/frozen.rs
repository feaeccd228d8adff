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
        let (folder, out) = (
            format!("fixtures/frozen/v1/{sample}"),
            format!("{sample}-{mode}"),
        );
        desk.run(&format!("verify {folder}/scheme.json")).exits(0);
        assert_eq!(
            desk.json(
                &format!("decode {folder}/scheme.json {folder}/{mode} -o {out}"),
                0
            )["corrupted"],
            json!([])
        );
        let names = desk.list(&out);
        assert!(
            names.len() == 2 + usize::from(sample.ends_with("sparse"))
                && names.iter().all(|name| desk.read(&format!("{out}/{name}"))
                    == desk.read(&format!("fixtures/frozen/v1/data/{name}")))
        );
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

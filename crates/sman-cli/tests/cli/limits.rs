//! Past the limits a refusal comes under a cap on memory and processor time.

use itertools::Itertools;

use crate::{Desk, random_bytes, wire};

const CAPS: &str = "ulimit -v 700000; ulimit -t 20;";

/// No system has room for a stack of this size, so no thread can start.
pub const NO_THREADS: &str = "export RUST_MIN_STACK=1000000000000000000 RAYON_NUM_THREADS=4;";

#[test]
fn oversized_input_is_refused_under_caps() {
    let desk = Desk::new();
    let inputs = [
        (
            "%%MatrixMarket matrix coordinate pattern general\n4000000000 4000000000 1\n1 1\n"
                .to_owned(),
            "limit of 8192",
        ),
        (
            "%%MatrixMarket matrix array integer general\n8000 8000\n1\n".to_owned(),
            "ends before",
        ),
        ("1".repeat(5_000_000), "limit of 8192"),
        ("1,".repeat(5_000_000), "limit of 8192"),
        ("1 1 1 1\n".repeat(500_000), "limit of 8192"),
        (
            (0..50_000)
                .map(|node| format!("s{node} r{node}"))
                .join("\n"),
            "limit of 8192",
        ),
        ("[".repeat(5_000_000), "too deeply"),
        ("{\"a\":".repeat(1_000_000), "too deeply"),
        (
            r#"{"sources": 99999999999, "relays": 99999999999, "edges": [[1, 1]]}"#.to_owned(),
            "limit of 8192",
        ),
    ];
    for (text, words) in inputs {
        desk.write("input", text);
        desk.shell(&format!("{CAPS} sman check input"))
            .exits(2)
            .says(words);
    }
    desk.shell(&format!("{CAPS} sman check /dev/zero"))
        .exits(2)
        .says("256 MiB");
    desk.shell(&format!(
        "{CAPS} sman generate --sources 9 --relays 99999999999"
    ))
    .exits(2)
    .says("limit of 8192");
}

#[test]
fn a_packet_cannot_claim_memory_or_disk() {
    let desk = Desk::with_scheme(1, 1);
    desk.run("encode scheme.json net.txt --raw -o p").exits(0);
    let huge = |frames: &mut Vec<wire::Frame>| {
        (frames[0].claimed_len, frames[0].index) = (Some(u32::MAX), u32::MAX)
    };
    desk.write("huge", wire::forge(&desk.read("p/relay-1.packet"), huge));
    desk.shell(&format!(
        "{CAPS} ulimit -f 1; sman decode scheme.json huge /dev/zero -o out --threads 2"
    ))
    .exits(1);
}

#[test]
fn four_thousand_relays_are_analysed() {
    let desk = Desk::new();
    desk.run("generate --sources 100 --relays 4096 -o net.txt")
        .exits(0);
    desk.run("check net.txt").exits(0).says("4,096 relays");
}

#[test]
fn many_relays_work_under_the_usual_limit_on_files_or_say_how() {
    let desk = Desk::with_scheme(2, 1030);
    for key in 1..=2 {
        desk.write(&format!("k{key}"), random_bytes(key, 32));
    }
    desk.shell("ulimit -n 1024; sman encode scheme.json k1 k2 --raw -o p")
        .exits(2)
        .says("ulimit -n");
    if desk.shell("ulimit -n 2048").status == 0 {
        desk.shell(
            "ulimit -S -n 1024; sman encode scheme.json k1 k2 --raw -o p && \
             sman decode scheme.json p -o out",
        )
        .exits(0);
        assert_eq!(desk.read("out/source-2"), desk.read("k2"));
    }
}

#[test]
fn one_thread_does_the_work_if_no_other_can_start() {
    let desk = Desk::with_scheme(1, 3);
    for command in [
        "verify scheme.json --exhaustive",
        "profile net.txt --threads 8",
        "encode scheme.json net.txt -o p",
        "decode scheme.json p -o out",
    ] {
        desk.shell(&format!("{NO_THREADS} sman {command}"))
            .exits(0)
            .says("going on with one");
    }
    assert_eq!(desk.read("out/net.txt"), desk.read("net.txt"));
}

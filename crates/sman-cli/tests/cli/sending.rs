//! What sources and relays take, and what they refuse.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::{Desk, random_bytes, wire::CHUNK};

/// Runs one relay alone, on the inputs of the sources that it hears.
pub fn run_relay(desk: &Desk, relay: usize, input: impl Fn(usize) -> String, rest: &str) {
    let scheme: Value = serde_json::from_slice(&desk.read("scheme.json")).unwrap();
    let heard = scheme["network"]
        .as_array()
        .unwrap()
        .iter()
        .positions(|row| row[relay - 1] == 1);
    let inputs = heard
        .map(|source| format!("-i {}={}", source + 1, input(source + 1)))
        .join(" ");
    desk.run(&format!(
        "relay scheme.json --relay {relay} {inputs} {rest}"
    ))
    .exits(0);
}

#[test]
fn files_of_any_lengths_come_back_through_separate_relays() {
    // The first chunk has 56 bytes of overhead with these names, and later ones 20.
    let edges = [
        0,
        1,
        CHUNK - 57,
        CHUNK - 56,
        CHUNK - 55,
        CHUNK,
        2 * CHUNK - 76,
        9 * CHUNK + 5,
    ];
    for (k, n, flags) in [
        (8, 10, ""),
        (4, 18, ""),
        (3, 5, "--field 2^32"),
        (4, 6, "--block best --field 2^64"),
        (2, 4, "--field 16"),
    ] {
        let desk = Desk::with_scheme(k, n);
        desk.run(&format!("design net.txt -o scheme.json --force {flags}"))
            .exits(0);
        for source in 1..=k {
            desk.write(
                &format!("in/f{source}"),
                random_bytes(source as u64, edges[(source + n) % 8]),
            );
            desk.run(&format!("seal in/f{source} -o s{source}"))
                .exits(0);
        }
        for relay in 1..=n {
            let sealed = |source| format!("s{source}");
            run_relay(&desk, relay, sealed, &format!("-o r{relay}"));
        }
        let last = (n - k + 1..=n).map(|relay| format!("r{relay}")).join(" ");
        let report = desk.json(&format!("decode scheme.json {last} -o out"), 0);
        assert_eq!(report["missing"], json!((1..=n - k).collect_vec()));
        assert_eq!(report["corrupted"], json!([]));
        for source in 1..=k {
            assert!(desk.read(&format!("out/f{source}")) == desk.read(&format!("in/f{source}")));
        }
    }
}

#[test]
fn raw_packets_are_the_same_from_a_relay_and_add_no_payload() {
    let desk = Desk::with_scheme(3, 17);
    for source in 1..=3 {
        desk.write(&format!("k{source}"), random_bytes(source, 32));
    }
    assert_eq!(
        desk.json("encode scheme.json k1 k2 k3 --raw -o p", 0)["warnings"],
        json!([])
    );
    run_relay(&desk, 2, |source| format!("k{source}"), "--raw -o alone");
    assert_eq!(
        (desk.read("alone"), desk.read("alone").len()),
        (desk.read("p/relay-02.packet"), 32 + 32)
    );
    let three = "decode scheme.json p/relay-04.packet p/relay-09.packet alone";
    desk.run(&format!("{three} -o out"))
        .exits(0)
        .says("cannot be checked");
    assert_eq!(desk.read("out/source-3"), desk.read("k3"));
    assert_eq!(
        desk.json(&format!("{three} p/relay-17.packet -o checked"), 0)["checked"],
        true
    );
}

#[test]
fn raw_input_is_never_padded_and_is_watched() {
    let desk = Desk::with_scheme(2, 17);
    let lengths = [32, 34, 33, 33, CHUNK, CHUNK + 2];
    for (seed, (name, len)) in (0..).zip(('a'..).zip(lengths)) {
        desk.write(&name.to_string(), random_bytes(seed, len));
    }
    desk.run("encode scheme.json b a --raw -o p")
        .exits(2)
        .says("a is shorter than b");
    desk.run("encode scheme.json e f --raw -o p")
        .exits(2)
        .says("e is shorter than f");
    desk.run("encode scheme.json c d --raw -o p")
        .exits(2)
        .says("multiple of 2 bytes");
    assert!(!desk.path("p").exists());
    desk.write("text", "0123456789abcdef0123456789abcdef");
    desk.write("zeros", [0; 32]);
    for (file, reason) in [
        ("text", "it is text"),
        ("zeros", "far too common"),
        ("a", "repeats another"),
    ] {
        desk.run(&format!("encode scheme.json a {file} --raw -o p --force"))
            .exits(0)
            .says(reason);
    }
}

#[test]
fn a_relay_takes_exactly_its_own_sound_packets() {
    let desk = Desk::with_scheme(2, 3);
    desk.run("seal net.txt -o a").exits(0);
    desk.run("seal net.txt -o b").exits(0);
    assert_ne!(desk.read("a"), desk.read("b"));
    desk.write("cut", &desk.read("b")[..60]);
    desk.write("twice", desk.read("b").repeat(2));
    let misuses = [
        ("-i 1=a", "hears sources 1, 2, and was given source 1"),
        ("-i 1=a -i 1=b", "once for each source"),
        ("-i 1=a -i 3=b", "no source \"3\""),
        ("-i 1=a -i b", "SOURCE=PACKET"),
        ("-i 1=a -i 2=a", "the same packet"),
        ("-i 1=a -i 2=net.txt", "sman seal"),
        ("-i 1=a -i 2=cut", "cut: the packet is damaged"),
        ("-i 1=a -i 2=twice", "twice: the packet is damaged"),
        ("-i 1=a -i 2=b --raw", "do not use raw mode"),
    ];
    for (inputs, words) in misuses {
        desk.run(&format!("relay scheme.json --relay 1 {inputs} -o out"))
            .exits(2)
            .says(words);
        assert!(!desk.path("out").exists());
    }
    desk.run("design net.txt --field 257 -o prime.json")
        .exits(0);
    desk.run("encode prime.json a b -o out")
        .exits(2)
        .says("cannot carry bytes");
}

#[cfg(unix)]
#[test]
fn everything_works_in_pipes() {
    let desk = Desk::new();
    desk.write("data", random_bytes(1, 5 * CHUNK));
    let script = "
        sman generate --sources 1 --relays 2 | sman trim - | sman design - -o scheme.json &&
        cat data | sman seal - --name piped | sman relay scheme.json --relay 2 -i 1=- |
            sman decode scheme.json - -o out";
    desk.shell(script).exits(0);
    assert!(desk.read("out/piped") == desk.read("data"));
}

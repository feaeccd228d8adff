//! `verify`, `merge` and `eavesdrop`, on schemes and on plain matrices.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::{Desk, random_bytes};

fn random_matrix(desk: &Desk, name: &str, (k, n): (usize, usize), seed: u64) {
    let bytes = random_bytes(seed, 4 * k * n);
    let (words, _) = bytes.as_chunks();
    let entries = words.iter().copied().map(u32::from_le_bytes).collect_vec();
    let mut rows = entries.chunks(n).map(|row| row.iter().join(" "));
    desk.write(name, rows.join("\n"));
}

#[test]
fn the_modulus_decides_and_a_bad_one_is_refused() {
    let desk = Desk::new();
    desk.write("m.txt", "0x80 0x1b\n1 2\n");
    let singular = desk.json("verify m.txt --systematic --field 256 --modulus 0x11b", 1);
    assert_eq!(
        singular["submatrix"],
        json!({"rows": [1, 2], "columns": [1, 2]})
    );
    desk.run("verify m.txt --systematic --field GF(2^8)")
        .exits(0)
        .says("0x11d");
    desk.run("verify m.txt --field 256 --modulus 0x101")
        .exits(2)
        .says("reducible");
    desk.run("verify m.txt --field 16 --modulus 0x11b")
        .exits(2)
        .says("16 elements");
    desk.run("verify m.txt --field 255")
        .exits(2)
        .says("not a prime");
    desk.run("verify m.txt --field 127")
        .exits(2)
        .says("line 1, column 1");
    desk.run("verify m.txt").exits(2).says("--field");
    desk.write("p.txt", "18446744073709551556 18446744073709551555\n1 2\n");
    desk.run("verify p.txt --field 18446744073709551557")
        .exits(1)
        .says("rank-deficient");
    desk.write("long.txt", "1 0 1 1 1 1\n0 1 1 2 3 1\n");
    desk.run("verify long.txt --field 4")
        .exits(1)
        .says("too long for its field");
}

#[test]
fn an_edited_scheme_fails_and_carries_nothing() {
    let desk = Desk::with_scheme(4, 6);
    assert_eq!(
        desk.json("verify scheme.json --exhaustive", 0)["weak"],
        json!({"holds": true, "proof": "exhaustive", "minors": 80})
    );
    let mut scheme: Value = serde_json::from_slice(&desk.read("scheme.json")).unwrap();
    scheme["matrix"][1][2] = (scheme["matrix"][1][2].as_u64().unwrap() ^ 1).into();
    desk.write("edited.json", scheme.to_string());
    desk.run("verify edited.json")
        .exits(1)
        .says("row 2, column 3");
    desk.run("encode edited.json net.txt net.txt net.txt net.txt -o packets")
        .exits(2)
        .says("row 2, column 3");
    scheme["version"] = 3.into();
    desk.write("newer.json", scheme.to_string());
    for command in [
        "verify",
        "check",
        "convert",
        "eavesdrop --links 1",
        "decode -o out newer.json",
    ] {
        desk.run(&format!("{command} newer.json"))
            .exits(2)
            .says("newer sman");
    }
}

#[test]
fn a_matrix_must_keep_to_its_network() {
    let desk = Desk::new();
    desk.write("g.txt", "1 1 1\n1 2 3\n");
    desk.write("full.txt", "111\n111\n");
    desk.write("less.txt", "111\n101\n");
    assert_eq!(
        desk.json("verify g.txt --field 7 --network full.txt", 0)["network"]["holds"],
        true
    );
    assert_eq!(
        desk.json("verify g.txt --field 7 --network less.txt", 1)["network"]["links"],
        json!([[2, 2]])
    );
    desk.run("verify g.txt --field 7 --network fixtures/networks/paper.txt")
        .exits(2)
        .says("4 x 6");
}

#[test]
fn a_long_audit_is_undecided_at_the_limit() {
    let desk = Desk::new();
    random_matrix(&desk, "g.txt", (30, 60), 1);
    let report = desk.json(
        "verify g.txt --field 2^64 --require mds --time-limit 0.2",
        3,
    );
    assert!(report["mds"]["holds"].is_null() && report["mds"]["covered"].as_f64().unwrap() < 1e-3);
}

#[test]
fn shares_give_a_verdict_only_together() {
    let desk = Desk::new();
    random_matrix(&desk, "g.txt", (9, 18), 1);
    random_matrix(&desk, "h.txt", (9, 18), 2);
    desk.run("verify g.txt --field 2^64 --shard 1/3 -o 1.json")
        .exits(0);
    desk.write(
        "2.json",
        desk.run("verify g.txt --field 2^64 --shard 2/3 --json")
            .exits(0)
            .stdout,
    );
    desk.run("merge 1.json 2.json 2.json")
        .exits(2)
        .says("add 3/3");
    desk.run("verify h.txt --field 2^64 --shard 3/3 -o other.json")
        .exits(0);
    desk.run("merge 1.json 2.json other.json")
        .exits(2)
        .says("other.json: this share and the first differ in their matrix");
    desk.run("verify g.txt --field 2^64 --shard 3/3 --time-limit 1e-9 -o rushed.json")
        .exits(3);
    desk.run("merge 1.json 2.json rushed.json")
        .exits(3)
        .says("Unfinished: 3/3");
    desk.run("verify g.txt --field 2^64 --shard 1/3 --time-limit 1e-9 -o replaced.json")
        .exits(3);
    desk.run("merge replaced.json rushed.json 1.json 2.json rushed.json")
        .exits(3)
        .says("Unfinished: 3/3. ");
    desk.write(
        "3.json",
        desk.run("verify g.txt --field 2^64 --shard 3/3")
            .exits(0)
            .stdout,
    );
    assert_eq!(
        desk.json("merge rushed.json 3.json 1.json 2.json", 0),
        desk.json("verify g.txt --field 2^64", 0)
    );
    desk.run("verify g.txt --field 2^64 --shard 0/3")
        .exits(2)
        .says("I/N");
}

#[test]
fn a_systematic_code_gives_its_sources_away() {
    let tap = Desk::new().json(
        "eavesdrop fixtures/matrices/systematic.txt --links 1,3,5",
        0,
    );
    assert_eq!(
        (&tap["rank"], &tap["exposed"], &tap["level"]),
        (&json!(3), &json!([1, 3]), &json!(0))
    );
}

#[test]
fn a_long_search_leaves_time_for_a_short_one() {
    let desk = Desk::new();
    random_matrix(&desk, "g.txt", (25, 50), 1);
    let report = desk.json(
        "verify g.txt --field 2^64 --require mds --block 1:24 --time-limit 3",
        3,
    );
    assert_eq!(report["block"][0]["holds"], true);
}

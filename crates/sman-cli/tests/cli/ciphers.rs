//! Audits of the matrices of ciphers and hash functions.

use serde_json::json;

use crate::Desk;

const FROZEN: &str = "fixtures/frozen/v2-shares";
const BN254: &str = "21888242871839275222246405745257275088548364400416034343698204186575808495617";

#[test]
fn a_designer_is_told_of_rows_and_columns() {
    let desk = Desk::new();
    desk.write("m.txt", "1 2 3\n4 1 1\n2 5 6\n");
    let flags = "m.txt --systematic --field 101";
    desk.run(&format!("verify {flags} --shard 1/1 -o share.json"))
        .exits(1);
    for command in [&format!("verify {flags}"), "merge share.json"] {
        let run = desk.run(command).exits(1).says("3 x 3 matrix");
        let run = run.says("rows 1, 3 and columns 1, 3 form a singular submatrix");
        let run = run.says("on those rows, 98*c1 + c3 = 0");
        let text = String::from_utf8_lossy(run.stdout.as_ref()).to_lowercase();
        assert!(
            ["weak", "relay", "source"]
                .iter()
                .all(|word| !text.contains(word))
        );
        let submatrix = json!({"rows": [1, 3], "columns": [1, 3]});
        assert_eq!(desk.json(command, 1)["submatrix"], submatrix);
    }
    desk.run(&format!("verify {flags} --require weak"))
        .says("Weakly secure");
    desk.write("zero.txt", "1 0\n1 1\n");
    desk.run("verify zero.txt --systematic --field 7")
        .exits(1)
        .says("the entry in row 1, column 2 is 0");
    desk.write("row.txt", "[[1, 1, 1]]");
    desk.run("verify row.txt --systematic --field 2")
        .exits(0)
        .says("no entry is 0");
}

#[test]
fn a_witness_over_a_large_prime_is_small_and_in_small_integers() {
    let layer = "fixtures/matrices/poseidon2-external-8.txt --systematic --field 2013265921";
    Desk::new()
        .run(&format!("verify {layer} --distance"))
        .exits(1)
        .says("rows 1, 2 and columns 1, 5 form a singular submatrix: on those rows, c1 - 2*c5 = 0")
        .says("x = (1, 0, 0, 0, -2, 0, 0, 0) gives A x = (0, 0, 0, 0, -15, -12, -3, -3)");
}

#[test]
fn the_distance_comes_with_the_verdict() {
    let desk = Desk::new();
    let layer = "fixtures/matrices/poseidon2-external-8.txt --systematic --field 2013265921";
    let report = desk.json(&format!("verify {layer} --distance"), 1);
    for kind in ["linear", "differential"] {
        assert_eq!(report["branch"][kind]["lower"], 6);
        assert_eq!(report["branch"][kind]["upper"], 6);
    }
    let aes = "verify fixtures/matrices/mix-columns.txt --systematic --distance";
    assert_eq!(desk.json(aes, 0)["distance"]["lower"], 5);
    desk.run(&format!("{aes} --shard 1/2"))
        .exits(2)
        .says("--shard");
}

#[test]
fn a_circulant_counts_what_it_computed() {
    let desk = Desk::new();
    let verify = format!("verify {FROZEN}/circulant.txt --systematic --field 2^64-2^32+1");
    let (by_orbits, by_all) = (
        desk.json(&verify, 0),
        desk.json(&format!("{verify} --no-symmetry"), 0),
    );
    assert_eq!(by_orbits["mds"], by_all["mds"]);
    assert_eq!(by_orbits["mds"]["minors"], 184_756);
    // The necklaces of 10 beads with s black ones, times C(10, s), summed over s.
    let computed = 2 * (1 + 10 + 5 * 45 + 12 * 120 + 22 * 210) + 26 * 252;
    assert_eq!(by_orbits["computed_minors"], computed);
    assert!(by_all.get("computed_minors").is_none());
    desk.run(&verify).says("184,756 minors: 19,144 computed");
}

/// A share written now must fit those written then, or the chunks have moved.
#[test]
fn frozen_shares_of_a_circulant_merge_with_their_own_kind() {
    let desk = Desk::new();
    let verify = format!("verify {FROZEN}/circulant.txt --systematic --field 2^64-2^32+1");
    desk.run(&format!("{verify} --shard 2/2 -o orbits.json"))
        .exits(0);
    desk.run(&format!("{verify} --shard 2/2 --no-symmetry -o all.json"))
        .exits(0);
    for (frozen, second) in [
        ("v1", format!("{FROZEN}/circulant-v1-2-of-2.json").as_str()),
        ("v1", "all.json"),
        ("v2", "orbits.json"),
    ] {
        let merge = format!("merge {FROZEN}/circulant-{frozen}-1-of-2.json {second}");
        assert_eq!(desk.json(&merge, 0)["mds"]["minors"], 184_756);
    }
    desk.run(&format!(
        "merge {FROZEN}/circulant-v1-1-of-2.json orbits.json"
    ))
    .exits(2)
    .says("orbits.json: this share used the symmetry")
    .says("--no-symmetry");
}

#[test]
fn a_frozen_share_over_a_large_prime_merges_with_a_new_one() {
    let desk = Desk::new();
    let verify = format!("verify {FROZEN}/circulant.txt --systematic --field bn254 --no-symmetry");
    desk.run(&format!("{verify} --shard 2/2 -o new.json"))
        .exits(0);
    let merged = desk.json(&format!("merge {FROZEN}/bn254-1-of-2.json new.json"), 0);
    assert_eq!(merged["mds"]["minors"], 184_756);
    assert_eq!(merged["field"]["characteristic"], BN254);
}

#[test]
fn elements_of_a_large_prime_are_strings_in_every_report() {
    let desk = Desk::new();
    desk.write("m.txt", "1 1\n2 2\n");
    let flags = "m.txt --systematic --field bn254";
    let minus_one = format!("{}6", BN254.trim_end_matches('7'));
    let report = desk.json(&format!("verify {flags} --distance"), 1);
    assert_eq!(
        report["mds"]["witness"]["combination"],
        json!([minus_one, "1"])
    );
    assert_eq!(report["distance"]["codeword"][0], "1");

    desk.run(&format!("verify {flags} --shard 1/1 -o share.json"))
        .exits(1);
    assert_eq!(desk.json("merge share.json", 1)["mds"], report["mds"]);
    let tap = desk.json(&format!("eavesdrop {flags} --links 2,3"), 0);
    assert_eq!(tap["exposed"], json!([1, 2]));
    assert_eq!(tap["recipes"][0]["yields"], json!(["1"]));
}

#[test]
fn the_modulus_decides_in_odd_characteristic_too() {
    let desk = Desk::new();
    // The determinant is x^2 - 2, which is x^2 + 1 over GF(3).
    desk.write("m.txt", "3 2\n1 3\n");
    let verify = "verify m.txt --systematic --field 9";
    desk.run(verify).exits(0).says("modulus x^2 + 2x + 2");
    desk.run(&format!("{verify} --modulus 10"))
        .exits(1)
        .says("modulus x^2 + 1");
    desk.run(&format!("{verify} --modulus 11"))
        .exits(2)
        .says("irreducible");
    desk.run("verify m.txt --systematic --field 2^255-21")
        .exits(2)
        .says("is not a prime");
}

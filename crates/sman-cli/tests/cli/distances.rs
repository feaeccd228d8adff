//! `verify --distance`, with its codewords checked against the matrix.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::{Desk, random_bytes};

const HAMMING: [[u64; 7]; 4] = [
    [1, 0, 0, 0, 1, 1, 0],
    [0, 1, 0, 0, 1, 0, 1],
    [0, 0, 1, 0, 0, 1, 1],
    [0, 0, 0, 1, 1, 1, 1],
];

fn table(rows: impl IntoIterator<Item = impl AsRef<[u64]>>) -> String {
    let line = |row: &[u64]| row.iter().join(" ");
    rows.into_iter().map(|row| line(row.as_ref())).join("\n")
}

/// The codeword of some bounds, whose weight must be the upper one.
fn codeword(bounds: &Value) -> Vec<u64> {
    let word: Vec<u64> = serde_json::from_value(bounds["codeword"].clone()).unwrap();
    let weight = word.iter().filter(|&&entry| entry != 0).count();
    assert_eq!(bounds["upper"], weight);
    word
}

fn binary_dot(a: impl IntoIterator<Item = u64>, b: &[u64]) -> u64 {
    a.into_iter().zip_eq(b).map(|(a, b)| a * b).sum::<u64>() % 2
}

#[test]
fn a_storage_code_is_told_the_losses_that_it_survives() {
    let desk = Desk::new();
    desk.write("hamming.txt", table(HAMMING));
    let verify = "verify hamming.txt --field 2 --distance";
    let report = desk.json(verify, 1);
    let distance = &report["distance"];
    assert_eq!(distance["lower"], 3);
    assert_eq!(distance["upper"], 3);
    assert_eq!(distance["survives"], 2);
    assert!(report.get("branch").is_none());
    let word = codeword(distance);
    for (place, &entry) in word.iter().enumerate() {
        assert_eq!(binary_dot(HAMMING.map(|row| row[place]), &word[..4]), entry);
    }
    desk.run(verify).says("survives any 2 lost relays");
}

#[test]
fn the_two_branch_numbers_follow_the_stated_convention() {
    let desk = Desk::new();
    let matrix = [[0, 0, 0, 1], [0, 1, 1, 0], [1, 0, 1, 0], [1, 1, 0, 1]];
    desk.write("a.txt", table(matrix));
    let verify = "verify a.txt --field 2 --systematic --distance";
    let report = desk.json(verify, 1);
    let (differential, linear) = (
        &report["branch"]["differential"],
        &report["branch"]["linear"],
    );
    assert_eq!(differential["lower"], 3);
    assert_eq!(linear["lower"], 2);
    assert_eq!(&report["distance"], linear);

    let (differences, masks) = (codeword(differential), codeword(linear));
    for place in 0..4 {
        let (row, column) = (matrix[place], matrix.map(|row| row[place]));
        assert_eq!(binary_dot(row, &differences[..4]), differences[4 + place]);
        assert_eq!(binary_dot(column, &masks[..4]), masks[4 + place]);
    }
    desk.run(verify).says("y = A x on column vectors");
}

#[test]
fn dependent_rows_span_a_code_that_survives_nothing() {
    let desk = Desk::new();
    desk.write("twice.txt", table(HAMMING.iter().chain(&HAMMING[..1])));
    let verify = "verify twice.txt --field 2 --distance";
    let distance = &desk.json(verify, 1)["distance"];
    assert_eq!(distance["lower"], 3);
    assert!(distance["survives"].is_null());
    desk.run(verify).says("dependent, with rank 4");

    desk.write("pairs.txt", "1 2 3 4\n1 2 3 4\n1 1 1 1\n1 1 1 1\n");
    desk.run("verify pairs.txt --field 7")
        .exits(1)
        .says("even all the links together give away no source");
    desk.write("zero.txt", "0 0\n0 0\n");
    desk.run("verify zero.txt --field 5 --distance")
        .exits(1)
        .says("no nonzero codeword");
}

#[test]
fn out_of_time_there_are_bounds_and_a_codeword() {
    let desk = Desk::new();
    let entries = random_bytes(1, 40 * 40).into_iter().map(u64::from);
    desk.write("a.txt", table(entries.collect_vec().chunks(40)));
    let verify = "verify a.txt --field 256 --systematic --distance --time-limit 0.1";
    // It is not MDS, which decides the exit status.
    let report = desk.json(verify, 1);
    for kind in ["differential", "linear"] {
        let bounds = &report["branch"][kind];
        assert!(bounds["lower"].as_u64() < bounds["upper"].as_u64());
        assert_eq!(codeword(bounds).len(), 80);
    }
    desk.run(verify).says("Time ran out before the bounds met");
    // Where nothing fails, bounds that are apart leave the question undecided.
    desk.run(&format!("{verify} --survive 0 --taps 0")).exits(3);
}

#[test]
fn a_scheme_has_the_distance_of_its_certificate() {
    let desk = Desk::with_scheme(4, 7);
    let distance = &desk.json("verify scheme.json --distance", 0)["distance"];
    let found = ["lower", "upper", "survives", "proof"].map(|key| &distance[key]);
    assert_eq!(json!(found), json!([4, 4, 3, "mds"]));
}

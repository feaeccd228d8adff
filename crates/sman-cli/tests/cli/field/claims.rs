//! Nothing that a scheme file claims is believed.

use itertools::Itertools;
use serde_json::{Value, json};
use sman_core::Field;

use super::{Kind, STRIPED, Site, read_json};
use crate::Desk;

fn write_edited(desk: &Desk, from: &str, change: impl FnOnce(&mut Value)) {
    let mut scheme = read_json(desk, from);
    change(&mut scheme);
    desk.write("scheme.json", scheme.to_string());
}

/// Both senders refuse the scheme with these words, and write nothing.
#[track_caller]
fn is_refused(site: &Site, words: &str) {
    site.encode("all", "").exits(2).says(words);
    site.relay(1, &[], "").exits(2).says(words);
    assert!(!site.desk.path("all").exists() && site.desk.list("p").is_empty());
}

#[test]
fn a_claim_that_the_network_rules_out_is_refused() {
    let site = Site::new(Kind::Raw, 32);
    let desk = &site.desk;
    site.seal("");
    desk.write("net.txt", "100111\n010111\n001111\n");
    desk.run("design net.txt --require mds -o mds.json")
        .exits(0);
    write_edited(desk, "mds.json", |file| {
        file["requirement"]["weak"] = json!(true);
    });
    is_refused(&site, "its network rules out");
    write_edited(desk, "mds.json", |file| {
        file.as_object_mut().unwrap().remove("requirement");
    });
    is_refused(&site, "its network rules out");

    for flags in ["--require mds", "--require mds --block 1:0"] {
        desk.run(&format!("design net.txt {flags} -o scheme.json --force"))
            .exits(0);
        let run = site.relay(1, &[], "--json").exits(0);
        assert_eq!(run.says("promises no secrecy").json()["taps"], 0);
        let run = site.encode("all", "--taps 1").exits(1);
        run.says("the link of relay 1 gives away source 1");
    }
}

#[test]
fn a_striped_scheme_cannot_boast() {
    let site = Site::new(Kind::Striped, 32);
    site.seal("");
    for (key, words) in [("taps", "rules out"), ("survive", "certificate proves 2")] {
        write_edited(&site.desk, STRIPED, |file| {
            file["requirement"][key] = json!(3);
        });
        is_refused(&site, words);
    }
    write_edited(&site.desk, STRIPED, |_| {});
    assert_eq!(site.encode("all", "--json").exits(0).json()["taps"], 2);
}

/// In so small a field, a code that is drawn only to be MDS soon leaks by accident.
#[test]
fn a_claim_that_only_the_matrix_refutes_is_refused() {
    let site = Site::new(Kind::Raw, 32);
    let desk = &site.desk;
    site.seal("");
    let leaks = |seed: &u32| {
        let flags = format!("--require mds --field 16 --seed {seed}");
        desk.run(&format!("design net.txt {flags} -o mds.json --force"))
            .exits(0);
        desk.run("verify mds.json --require weak").status == 1
    };
    (0..100).find(leaks).expect("a leaky draw");
    write_edited(desk, "mds.json", |file| {
        file["requirement"]["weak"] = json!(true);
    });
    desk.run("verify scheme.json").exits(1);
    is_refused(&site, "claims to resist 2 taps, but the link");
}

fn element(value: &Value) -> u64 {
    let written = || value.as_str().unwrap().parse().unwrap();
    value.as_u64().unwrap_or_else(written)
}

/// Keeps the draw, and builds its matrix under another modulus, as a hostile author would.
fn change_modulus(file: &mut Value) {
    let modulus = 1 << 64 | 0x1b;
    let field = Field::with_modulus(modulus).unwrap();
    let elements = |list: &Value| list.as_array().unwrap().iter().map(element).collect_vec();
    let points = elements(&file["certificate"]["points"]);
    for source in 0..file["network"].as_array().unwrap().len() {
        let cofactor = elements(&file["certificate"]["cofactors"][source]);
        let links = elements(&file["network"][source]);
        for (relay, &point) in points.iter().enumerate() {
            let mut value = 1;
            for &coefficient in cofactor.iter().rev() {
                value = field.add(field.mul(value, point), coefficient);
            }
            for deaf in links.iter().positions(|&link| link == 0) {
                value = field.mul(value, field.sub(point, points[deaf]));
            }
            file["matrix"][source][relay] = json!(value);
        }
    }
    file["field"]["modulus"] = json!(format!("{modulus:#x}"));
}

#[test]
fn a_field_chosen_after_the_draw_earns_no_probability() {
    let desk = Desk::new();
    let [old, new] = [1, 2].map(|version| format!("fixtures/frozen/v{version}/probable.json"));
    for honest in [&old, &new] {
        let run = desk.run(&format!("verify {honest}")).exits(0);
        run.says("the file's author can escape it");
    }
    write_edited(&desk, &old, change_modulus);
    let run = desk.run("verify scheme.json").exits(3);
    run.says("could have chosen it after the draw");
    assert!(desk.json("verify scheme.json", 3)["weak"]["holds"].is_null());
    write_edited(&desk, &new, change_modulus);
    let run = desk.run("verify scheme.json").exits(1);
    run.says("not those of its draw");
}

/// Rewrites each number as a tool would that holds it in a double.
fn round_numbers(value: &mut Value) {
    match value {
        Value::Number(number) => {
            let printed = number.as_f64().unwrap().to_string();
            *value = serde_json::from_str(&printed).unwrap();
        }
        Value::Array(items) => items.iter_mut().for_each(round_numbers),
        Value::Object(entries) => entries.values_mut().for_each(round_numbers),
        _ => {}
    }
}

#[test]
fn rounding_is_named_in_version_1_and_harmless_in_version_2() {
    let site = Site::new(Kind::Sealed, 32);
    let desk = &site.desk;
    site.seal("");
    desk.run("design net.txt --field 2^64 -o wide.json")
        .exits(0);
    write_edited(desk, "wide.json", round_numbers);
    is_refused(&site, "have been rounded");
    let run = desk.run("verify scheme.json");
    assert_ne!(run.says("have been rounded").status, 0);

    desk.run("design net.txt --field 2^64 --survive 1 --taps 1 -o wide.json --force")
        .exits(0);
    assert_eq!(read_json(desk, "wide.json")["version"], 2);
    write_edited(desk, "wide.json", round_numbers);
    desk.run("verify scheme.json").exits(0);
    site.encode("all", "").exits(0);
    site.recovers("all", &[]);
}

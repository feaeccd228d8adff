//! Exports read back as what was written, and pictures are well formed, whatever the names.

use rand::RngExt;
use sman_core::{
    Budget, Code, ExportFormat, Field, LabelledMatrix, Names, Network, ReadOptions, Requirement,
    check, export,
    ndarray::Array2,
    profile, read_matrix, read_network, repair,
    svg::{self, Emphasis},
};

use crate::{random_element, random_network, seeded};

const FORMATS: [ExportFormat; 7] = {
    use ExportFormat::*;
    [Text, Csv, Json, Latex, Sage, Gap, Python]
};

const AWKWARD: [&str; 12] = [
    "=1+1",
    "<b>&amp;</b>",
    "a,b",
    "q\"uote",
    "50% $5 #1",
    "x",
    "7",
    "\\input{f}_^~",
    "-dash",
    "#tag",
    "semi;colon",
    "a: [1] (b)",
];

fn named(network: Network, shift: usize) -> Network {
    let names = |count: usize, shift: usize| {
        AWKWARD
            .iter()
            .cycle()
            .skip(shift)
            .take(count)
            .map(|&name| name.to_owned())
            .collect()
    };
    let names = Names::new(
        names(network.sources(), shift),
        names(network.relays(), shift + 5),
    );
    network.with_names(names).unwrap()
}

#[test]
fn every_export_of_a_matrix_reads_back() {
    let mut rng = seeded(1);
    let fields =
        ["2", "4", "17", "256", "2^16", "2^61-1", "2^64"].map(|name| name.parse().unwrap());
    for field in fields
        .into_iter()
        .chain(Field::with_modulus(0x11b))
        .cycle()
        .take(400)
    {
        let k = rng.random_range(1..4);
        let mut entries = Array2::from_shape_simple_fn((k, rng.random_range(k..6)), || {
            random_element(&mut rng, &field)
        });
        if rng.random_bool(0.2) && field.order() > 5 {
            // A first row that counts looks like a header.
            for (entry, count) in entries.row_mut(0).into_iter().zip(0..) {
                *entry = count;
            }
        }
        let matrix = LabelledMatrix::from(&Code::new(field, entries).unwrap());
        for format in FORMATS {
            let text = export(&matrix, format);
            let again = read_matrix(text.as_bytes(), &ReadOptions::default());
            assert_eq!(again.expect(&text).value, matrix, "{text}");
        }
    }
}

#[test]
fn every_export_of_a_network_reads_back_with_its_names() {
    let mut rng = seeded(2);
    for round in 0..400 {
        let plain = random_network(&mut rng, 4, 6);
        let named = named(plain.clone(), round);
        // Only the first four formats keep names.
        for (network, formats) in [(&plain, &FORMATS[..]), (&named, &FORMATS[..4])] {
            for &format in formats {
                let text = export(&network.into(), format);
                let again = read_network(text.as_bytes(), &ReadOptions::default());
                assert_eq!(&again.expect(&text).value, network, "{text}");
            }
        }
    }
}

#[test]
fn names_stay_text() {
    let network = named(Network::from_fn(12, 12, |_, _| true).unwrap(), 0);
    let csv = export(&(&network).into(), ExportFormat::Csv);
    assert!(csv.contains("\n\"'=1+1\",") && csv.contains("\n\"'-dash\","));
    assert!(
        export(&(&network).into(), ExportFormat::Latex)
            .contains(r"\textbackslash{}input\{f\}\_\textasciicircum{}")
    );
    for network in [named("110 / 011".parse().unwrap(), 0), network] {
        let picture = svg::network(&network, Emphasis::None);
        let document = roxmltree::Document::parse(&picture).unwrap();
        assert!(
            document
                .descendants()
                .any(|node| node.text() == Some("<b>&amp;</b>"))
        );
    }
}

#[test]
fn pictures_are_well_formed_at_any_size() {
    let mut rng = seeded(3);
    for most in [1, 3, 8, 30, 150] {
        let network = random_network(&mut rng, most.min(20), most);
        let report = check(&network, &Requirement::weak(), &Budget::unlimited());
        let repaired = repair(&network, &Requirement::weak(), &Budget::unlimited())
            .unwrap()
            .network;
        let witness = report
            .bottleneck()
            .map_or(Emphasis::None, Emphasis::Bottleneck);
        let pictures = [
            svg::network(&network, witness),
            svg::network(&network, Emphasis::Changes(&repaired)),
            svg::profile(&profile(&network, &Budget::unlimited())),
        ];
        for picture in pictures {
            assert!(roxmltree::Document::parse(&picture).is_ok() && !picture.contains("NaN"));
        }
    }
}

#[test]
fn changes_of_another_size_are_drawn_where_the_networks_overlap() {
    for size in [3, 40] {
        let network = Network::from_fn(size, size, |i, j| i == j).unwrap();
        for other in [2, size + 2] {
            let changed = Network::from_fn(other, other, |_, _| true).unwrap();
            let picture = svg::network(&network, Emphasis::Changes(&changed));
            assert!(roxmltree::Document::parse(&picture).is_ok());
            assert!(picture.contains("links to add"));
        }
    }
}

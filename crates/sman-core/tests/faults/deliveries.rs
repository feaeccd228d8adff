//! What a delivery says is safe to do with it: which names to write, and which packets to send.

use std::{
    io::Cursor,
    path::{Component, PathBuf},
};

use itertools::Itertools;
use sman_core::{
    Budget, DesignOptions, Names, Network, Scheme, design,
    files::{self, Delivery, Mode, Policy, Round},
};

fn scheme_on(network: &Network) -> Scheme {
    let designed = design(network, &DesignOptions::default(), &Budget::unlimited());
    designed.unwrap().0
}

fn complete(sources: usize, relays: usize) -> Network {
    Network::from_fn(sources, relays, |_, _| true).unwrap()
}

fn deliver(scheme: &Scheme, packets: &[Vec<u8>]) -> Delivery {
    let mut arrived = packets.iter().map(Cursor::new).collect_vec();
    let mut outputs = vec![Vec::new(); scheme.network().sources()];
    files::decode(scheme, &mut arrived, &mut outputs, Policy::Correct).unwrap()
}

/// The file names for sources that sealed these, each checked to be safe.
fn names_for(sealed: &[Vec<u8>]) -> Vec<PathBuf> {
    let scheme = scheme_on(&complete(sealed.len(), sealed.len()));
    let sources = sealed.iter().map(|name| (&name[..], &b"data"[..]));
    let mut packets = vec![Vec::new(); sealed.len()];
    files::encode(&scheme, Mode::Sealed, sources.collect(), &mut packets).unwrap();

    let names = deliver(&scheme, &packets).file_names(&scheme);
    let names = names.into_iter().map(Option::unwrap).collect_vec();
    for name in &names {
        let components = name.components().collect_vec();
        assert!(matches!(components[..], [Component::Normal(_)]), "{name:?}");
        assert!(name.as_os_str().len() <= 255, "{name:?}");
    }
    let lower_case = |name: &PathBuf| name.to_string_lossy().to_lowercase();
    assert!(names.iter().map(lower_case).all_unique());
    names
}

#[test]
fn a_name_is_kept_as_far_as_it_is_safe_and_free() {
    let (sealed, due): (Vec<Vec<u8>>, Vec<PathBuf>) = [
        ("/etc/log.txt", "log.txt"),
        ("LOG.txt", "LOG.source-2.source-2.txt"),
        ("log.source-2.txt", "log.source-2.txt"),
        ("..", "source-4"),
        ("folder/", "source-5"),
        ("bell\x07\n", "bell__"),
    ]
    .into_iter()
    .map(|(sealed, due)| (sealed.into(), due.into()))
    .unzip();
    assert_eq!(names_for(&sealed), due);
}

#[test]
fn a_long_name_is_cut_between_characters() {
    let name = "é".repeat(200) + ".txt";
    let due = "é".repeat(125) + ".txt";
    assert_eq!(names_for(&[name.into()]), [PathBuf::from(due)]);
}

#[test]
fn a_long_name_that_is_not_utf8_is_not_cut_down_to_a_folder() {
    for start in ["", "..", "..."] {
        names_for(&[[start.as_bytes(), &[0x80; 300]].concat()]);
    }
}

#[test]
fn a_name_fits_however_many_of_its_variants_are_taken() {
    let mut sealed = vec![b"a".to_vec(); 2];
    for tags in 1..=28 {
        sealed.push(format!("a{}", ".source-2".repeat(tags)).into());
    }
    names_for(&sealed);
}

#[test]
fn nameless_data_is_named_after_its_source_and_absent_data_not_at_all() {
    let sources = ["dam", "../mill", "well"].map(String::from);
    let names = Names::new(sources.into(), Vec::new());
    let scheme = scheme_on(&complete(3, 4).with_names(names).unwrap());
    let mut round = Round::default();
    round.absent = vec![2];
    let keys = vec![("", &[7; 32][..]), ("", &[9; 32])];
    let mut packets = vec![Vec::new(); 4];
    round
        .encode(&scheme, Mode::Raw, keys, &mut packets)
        .unwrap();

    let names = deliver(&scheme, &packets).file_names(&scheme);
    assert_eq!(names, [Some("dam".into()), Some("mill".into()), None]);
}

#[test]
fn rebuilding_exposes_just_the_sources_that_a_relay_alone_went_without() {
    let scheme = scheme_on(&complete(4, 6));
    let mut packets = vec![Vec::new(); 6];
    for (relay, packet) in packets.iter_mut().enumerate() {
        let mut round = Round::default();
        round.absent = if relay == 5 { vec![0, 2] } else { vec![0] };
        let heard = (0..4).filter(|source| !round.absent.contains(source));
        let keys = heard.map(|source| (source, &[7; 32][..])).collect();
        round
            .relay(&scheme, relay, Mode::Raw, keys, packet)
            .unwrap();
    }
    let delivery = deliver(&scheme, &packets);
    assert_eq!(delivery.exposed_by_rebuilding(5), [2]);
    assert!(delivery.exposed_by_rebuilding(4).is_empty());
}

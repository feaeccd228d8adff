//! What the sink says that it can recover and check, against the ranks; and its cost on damage.

use std::io::{self, Cursor, Read, Seek, SeekFrom};

use itertools::Itertools;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use sman_core::{
    Budget, DesignOptions, Requirement, Scheme, design,
    files::{self, DecodeOptions, Delivery, Mode, Round},
    generate,
    gf::matrix,
    ndarray::Axis,
};

use crate::{
    mishaps::Sent,
    planned,
    wire::{self, CHUNK, HEADER},
};

/// Relays determine a source if its rows add all their number to the rank.
fn determines(scheme: &Scheme, relays: &[usize], source: usize) -> bool {
    let (field, own) = (scheme.code().field(), scheme.layout().rows_of(source));
    let columns = scheme.code().matrix().select(Axis(1), relays);
    let others = (0..columns.nrows()).filter(|row| !own.contains(row));
    let without = columns.select(Axis(0), &others.collect_vec());
    matrix::rank(field, columns.view()) == matrix::rank(field, without.view()) + own.len()
}

/// A partial decode of honest packets, whose data must be right.
fn salvage(sent: &Sent, packets: &[Vec<u8>], relays: &[usize]) -> Option<Delivery> {
    let mut options = DecodeOptions::default();
    options.partial = true;
    let arrived = relays.iter().map(|&relay| Cursor::new(&packets[relay]));
    let mut outputs = vec![Vec::new(); sent.files.len()];
    let mut arrived = arrived.collect_vec();
    let delivery = files::decode_with(sent.scheme, &mut arrived, &mut outputs, &options).ok()?;
    for source in (0..outputs.len()).filter(|&source| delivery.has(source)) {
        assert!(outputs[source] == sent.files[source]);
    }
    Some(delivery)
}

#[test]
fn every_set_of_packets_gives_and_checks_just_what_its_ranks_allow() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    let striped = planned("1111000000 / 1110110000 / 0000011111", &[1, 2, 3], 2, 2);
    let sparse = planned("1110000 / 0011100 / 1000111", &[1, 1, 1], 2, 0);
    for (scheme, mode) in [(&striped, Mode::Sealed), (&sparse, Mode::Raw)] {
        let sent = Sent::new(rng, scheme, mode, Round::default(), &[40; 3]);
        let used = scheme.layout().used();
        let mut packets = vec![Vec::new(); scheme.network().relays()];
        for &relay in &used {
            packets[relay] = sent.packet(relay);
        }
        for relays in used.into_iter().powerset() {
            let delivery = salvage(&sent, &packets, &relays);
            for source in 0..3 {
                let found = delivery.as_ref().filter(|found| found.has(source));
                assert_eq!(found.is_some(), determines(scheme, &relays, source));
                let (Some(found), Mode::Raw) = (found, mode) else {
                    continue;
                };
                // One packet can change a source unseen just if the others leave it open.
                let mut all_but_one = relays.iter().copied().combinations(relays.len() - 1);
                let is_checked = all_but_one.all(|rest| determines(scheme, &rest, source));
                assert_eq!(found.unchecked.contains(&source), !is_checked, "{relays:?}");
            }
        }
    }
}

/// Counts the bytes that are read.
struct Metered(Cursor<Vec<u8>>, usize);

impl Read for Metered {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        self.1 += count;
        Ok(count)
    }
}

impl Seek for Metered {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.0.seek(position)
    }
}

/// Each of these headers claims 64 KiB, so checking them all would read the packet 2,048 times.
#[test]
fn a_packet_full_of_false_headers_is_read_only_a_few_times() {
    let rng = &mut ChaCha8Rng::seed_from_u64(2);
    let scheme = planned("111", &[1], 2, 0);
    let sent = Sent::new(rng, &scheme, Mode::Raw, Round::default(), &[40 * CHUNK]);
    let honest = sent.packet(0);
    let later = wire::forge(&honest[..HEADER + CHUNK], |frames| frames[0].index = 9);
    let mut hostile = honest[..HEADER + CHUNK].to_vec();
    hostile.extend(later[..HEADER].repeat(honest.len() / HEADER));

    let mut packets = [hostile, sent.packet(1)].map(|bytes| Metered(Cursor::new(bytes), 0));
    let mut outputs = [Vec::new()];
    files::decode(&scheme, &mut packets, &mut outputs, Default::default()).unwrap();
    assert!(outputs[0] == sent.files[0]);
    assert!(packets[0].1 < 8 * honest.len());
}

/// Its chunks are shared among threads, and its points do not fit a byte.
#[test]
fn a_large_network_corrects_errors_that_move() {
    let rng = &mut ChaCha8Rng::seed_from_u64(3);
    let (k, n, len) = (160, 260, 30_000);
    let (options, budget) = (DesignOptions::new(Requirement::mds()), Budget::unlimited());
    let network = generate(k, n, &options.requirement, &budget)
        .unwrap()
        .network;
    let (scheme, _) = design(&network, &options, &budget).unwrap();
    let sent = Sent::new(rng, &scheme, Mode::Raw, Round::default(), &vec![len; k]);
    let inputs = sent.files.iter().map(|file| ("", &file[..])).collect();
    let mut packets = vec![Vec::new(); n];
    files::encode(&scheme, Mode::Raw, inputs, &mut packets).unwrap();
    for (relay, packet) in packets.iter_mut().enumerate() {
        *packet = wire::forge(packet, |frames| {
            for at in (2 * relay..len).step_by(2 * n) {
                frames[0].payload[at] ^= 1;
            }
            // Too many for the few syndromes that the first symbols call for.
            frames[0].payload[len - 1] ^= u8::from(relay < 49);
        });
    }
    let mut outputs = vec![Vec::new(); k];
    let mut arrived = packets.iter().map(Cursor::new).collect_vec();
    let delivery = files::decode(&scheme, &mut arrived, &mut outputs, Default::default());
    assert_eq!(delivery.unwrap().findings.corrupted.len(), n);
    assert!(outputs == sent.files);
}

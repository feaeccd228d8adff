//! Seeded patterns of faults, on both sides of the bound 2t + e <= n - k.

use std::{collections::BTreeMap, io::Cursor};

use itertools::Itertools;
use rand::{
    Rng, RngExt, SeedableRng,
    seq::{IndexedRandom, SliceRandom, index::sample},
};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;
use sman_core::{
    Budget, DesignOptions, Scheme, design,
    files::{self, DecodeError, Mode, Policy},
    generate,
};

use crate::wire::{self, CHUNK};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Fault {
    Lost,
    Empty,
    Foreign,
    Truncated,
    FlippedBit,
    OtherScheme,
    OtherRound,
    Garbage,
    OneByte,
    OtherNumber,
    OtherLength,
    OtherMode,
}

use Fault::*;

const ERASURES: [Fault; 6] = [Lost, Empty, Foreign, Truncated, FlippedBit, OtherScheme];
const LIES: [Fault; 6] = [
    OtherRound,
    Garbage,
    OneByte,
    OtherNumber,
    OtherLength,
    OtherMode,
];

#[test]
fn the_sink_gives_the_right_bytes_or_refuses() {
    let patterns: u64 = std::env::var("SMAN_PATTERNS").map_or(4000, |count| count.parse().unwrap());
    let schemes = [
        (1, 4),
        (3, 3),
        (3, 4),
        (4, 6),
        (2, 7),
        (10, 14),
        (5, 12),
        (12, 18),
    ]
    .map(|(k, n)| {
        let options = DesignOptions::default();
        let network = generate(k, n, &options.requirement, &Budget::unlimited())
            .unwrap()
            .network;
        design(&network, &options, &Budget::unlimited()).unwrap().0
    });
    let outcomes: Vec<_> = (0..patterns)
        .into_par_iter()
        .map(|seed| trial(&schemes[seed as usize % schemes.len()], seed))
        .collect();
    let tally: BTreeMap<_, _> = outcomes.into_iter().counts().into_iter().collect();
    tally.iter().for_each(|((mode, side, outcome), count)| {
        println!("{mode:7}{side:18}{outcome:38}{count}")
    });
    for mode in ["sealed", "raw"] {
        assert!(tally[&(mode, "within the bound", "recovered")] as u64 > patterns / 8);
        assert!(tally[&(mode, "past the bound", "refused")] as u64 > patterns / 16);
    }
}

struct Round {
    files: Vec<Vec<u8>>,
    packets: Vec<Vec<u8>>,
}

fn round(rng: &mut ChaCha8Rng, scheme: &Scheme, mode: Mode, lengths: &[usize]) -> Round {
    let mut files = lengths.iter().map(|&len| vec![0; len]).collect_vec();
    files.iter_mut().for_each(|file| rng.fill_bytes(file));
    let mut packets = vec![Vec::new(); scheme.code().relays()];
    files::encode(
        scheme,
        mode,
        files.iter().map(|file| ("name", &file[..])).collect(),
        &mut packets,
    )
    .unwrap();
    Round { files, packets }
}

fn trial(scheme: &Scheme, seed: u64) -> (&'static str, &'static str, &'static str) {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let (k, n) = (scheme.code().sources(), scheme.code().relays());
    let mode = if rng.random() {
        Mode::Sealed
    } else {
        Mode::Raw
    };
    let longest = if rng.random_bool(0.03) {
        3 * CHUNK
    } else {
        200
    };
    let key_length = 2 * rng.random_range(8..longest / 2);
    let lengths = (0..k)
        .map(|_| {
            if mode == Mode::Raw {
                key_length
            } else {
                rng.random_range(0..longest)
            }
        })
        .collect_vec();
    let (sent, stale) = (
        round(rng, scheme, mode, &lengths),
        round(rng, scheme, mode, &lengths),
    );

    let lying = rng.random_range(0..=(n - k) / 2 + 1).min(n);
    let lost = rng
        .random_range(0..=(n - k + 1).saturating_sub(2 * lying))
        .min(n - lying);
    let faulty = sample(rng, n, lying + lost).into_iter().enumerate();
    let faults = faulty
        .map(|(place, relay)| {
            (
                relay,
                *if place < lying { LIES } else { ERASURES }
                    .choose(rng)
                    .unwrap(),
            )
        })
        .collect_vec();
    let mut arrived: Vec<(Option<Fault>, Vec<u8>)> = Vec::new();
    for (relay, packet) in sent.packets.iter().enumerate() {
        let fault = faults
            .iter()
            .find(|fault| fault.0 == relay)
            .map(|fault| fault.1);
        let packet = fault.map_or(Some(packet.clone()), |fault| {
            apply(rng, fault, packet, &stale.packets[relay], (k, n))
        });
        arrived.extend(
            packet
                .into_iter()
                .flat_map(|packet| vec![(fault, packet); rng.random_range(1..=12) / 12 + 1]),
        );
    }
    arrived.shuffle(rng);

    let decode = |policy| {
        let mut outputs = vec![Vec::new(); k];
        match files::decode(
            scheme,
            &mut arrived
                .iter()
                .map(|(_, packet)| Cursor::new(packet))
                .collect_vec(),
            &mut outputs,
            policy,
        ) {
            Ok(delivery) => Some((delivery, outputs)),
            Err(DecodeError::Refused { .. }) => None,
            Err(error) => panic!("seed {seed}: {error}"),
        }
    };
    if lying + lost <= n - k {
        assert!(
            decode(Policy::Detect).is_none_or(|(_, outputs)| outputs == sent.files),
            "seed {seed}: {faults:?}"
        );
    }
    let within = 2 * lying + lost <= n - k;
    let outcome = match decode(Policy::Correct) {
        Some((delivery, outputs)) if outputs == sent.files => {
            let blamed = delivery
                .findings
                .packets
                .iter()
                .map(|packet| packet.fault.is_some());
            assert!(
                !within || blamed.eq(arrived.iter().map(|(fault, _)| fault.is_some())),
                "seed {seed}: {faults:?} {delivery:?}"
            );
            "recovered"
        }
        _ if within => panic!("seed {seed}: {mode:?} {faults:?} was not recovered"),
        None => "refused",
        // Nothing tells the sink which of two whole rounds is wanted.
        Some((_, outputs))
            if outputs == stale.files
                && faults.iter().filter(|fault| fault.1 == OtherRound).count() >= k =>
        {
            "gave the other round whole"
        }
        Some(_) if mode == Mode::Sealed => panic!("seed {seed}: {faults:?} gave wrong sealed data"),
        Some((delivery, _)) if delivery.checked => "wrong, and consistent with the code",
        Some(_) => "wrong, and reported as unchecked",
    };
    (
        if mode == Mode::Raw { "raw" } else { "sealed" },
        if within {
            "within the bound"
        } else {
            "past the bound"
        },
        outcome,
    )
}

fn apply(
    rng: &mut ChaCha8Rng,
    fault: Fault,
    packet: &[u8],
    stale: &[u8],
    (k, n): (usize, usize),
) -> Option<Vec<u8>> {
    let mut copy = packet.to_vec();
    // Half of the damage goes to the first header.
    let reach = if rng.random() {
        wire::HEADER
    } else {
        packet.len()
    };
    let at = rng.random_range(0..reach);
    match fault {
        Lost => return None,
        Empty => copy.clear(),
        Foreign => rng.fill_bytes(&mut copy),
        Truncated => copy.truncate(at),
        FlippedBit => copy[at] ^= 1 << rng.random_range(0..8),
        OtherScheme => {
            copy = wire::forge(packet, |frames| {
                frames.iter_mut().for_each(|frame| frame.id[0] ^= 1)
            })
        }
        OtherRound => copy = stale.to_vec(),
        Garbage => {
            copy = wire::forge(packet, |frames| {
                wire::data(frames).for_each(|frame| rng.fill_bytes(&mut frame.payload))
            })
        }
        OneByte => {
            copy = wire::forge(packet, |frames| {
                let payload = &mut wire::data(frames).next().unwrap().payload;
                payload[at % 8] ^= rng.random_range(1..=255u8);
            });
        }
        OtherNumber => {
            let shift = rng.random_range(1..n as u16);
            copy = wire::forge(packet, |frames| {
                frames
                    .iter_mut()
                    .for_each(|frame| frame.relay = (frame.relay - 1 + shift) % n as u16 + 1);
                rng.fill_bytes(&mut wire::data(frames).next().unwrap().payload);
            });
        }
        OtherLength if rng.random() => copy = wire::longer(packet, rng.random_range(0..3), 1),
        OtherLength => {
            copy = wire::forge(packet, |frames| {
                frames.retain(|frame| frame.index == 0);
                wire::data(frames).for_each(|frame| {
                    (frame.last, frame.payload) = (true, frame.payload[..at % 9].to_vec())
                });
            });
        }
        OtherMode => copy = wire::other_mode(packet, k),
    }
    Some(copy)
}

//! Seeded patterns of faults, on both sides of the bound 2t + e <= E.

use std::{collections::BTreeMap, io::Cursor};

use itertools::Itertools;
use rand::{
    RngExt, SeedableRng,
    seq::{IndexedRandom, SliceRandom},
};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;
use sman_core::{
    Budget, DesignOptions, Scheme, design,
    files::{self, DecodeError, DecodeOptions, Delivery, Mode, Policy, Round},
    generate,
};

use crate::{
    mishaps::{Fault, LIES, LOSSES, Sent},
    planned,
    wire::CHUNK,
};

#[test]
fn the_sink_gives_the_right_bytes_or_refuses() {
    let patterns: u64 = std::env::var("SMAN_PATTERNS").map_or(4000, |count| count.parse().unwrap());
    let schemes = schemes();
    let findings: Vec<Finding> = (0..patterns)
        .into_par_iter()
        .map(|seed| Trial::new(&schemes[seed as usize % schemes.len()], seed).judge())
        .collect();
    let tally: BTreeMap<Finding, usize> = findings.into_iter().counts().into_iter().collect();
    for (finding, count) in &tally {
        let side = if finding.is_within { "within" } else { "past" };
        println!("{:8}{side:7}{:?}: {count}", finding.data, finding.outcome);
    }
    for data in ["raw", "sealed", "striped"] {
        for (is_within, outcome) in [(true, Outcome::Recovered), (false, Outcome::Refused)] {
            let finding = Finding {
                data,
                is_within,
                outcome,
            };
            assert!(tally[&finding] as u64 > patterns / 40, "{finding:?}");
        }
    }
}

/// The paper's codes, and then subcodes with stripes or unused relays.
fn schemes() -> Vec<Scheme> {
    let (options, budget) = (DesignOptions::default(), Budget::unlimited());
    let mut schemes = Vec::new();
    for (k, n) in [
        (1, 4),
        (3, 3),
        (3, 4),
        (4, 6),
        (2, 7),
        (10, 14),
        (5, 12),
        (12, 18),
    ] {
        let shaped = generate(k, n, &options.requirement, &budget).unwrap();
        schemes.push(design(&shaped.network, &options, &budget).unwrap().0);
    }
    schemes.extend([
        planned("1111111", &[3], 4, 2),
        planned("1111000000 / 1110110000 / 0000011111", &[1, 2, 3], 2, 2),
        planned(
            "111111000000 / 000111111000 / 100000111111",
            &[2, 2, 2],
            4,
            1,
        ),
        planned("11110000 / 00001111", &[2, 2], 2, 1),
        planned("1110000 / 0011100 / 1000111", &[1, 1, 1], 2, 0),
    ]);
    schemes
}

/// What came of one trial, as a line of the tally.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Finding {
    data: &'static str,
    is_within: bool,
    outcome: Outcome,
}

/// From the best to the worst, so that the order says what is allowed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Outcome {
    Recovered,
    Refused,
    /// Each file is right, but a source that sent one is reported as absent.
    TakenForAbsent,
    /// Without labels, nothing tells the sink which round is wanted.
    OtherRound,
    /// The data is right, but liars have made up a raw source that was absent. The packets are
    /// those of a round in which its other relays missed it, so the sink can only warn.
    MadeUpAndDoubted,
    WrongAndUnchecked,
    WrongAndConsistent,
}

struct Arrival {
    fault: Option<Fault>,
    packet: Vec<u8>,
}

/// One round, with faults in some of its packets.
struct Trial<'a> {
    seed: u64,
    sent: Sent<'a>,
    /// An earlier round, whose packets liars may send again.
    stale: Sent<'a>,
    lying: usize,
    lost: usize,
    faults: BTreeMap<usize, Fault>,
    arrived: Vec<Arrival>,
}

impl<'a> Trial<'a> {
    fn new(scheme: &'a Scheme, seed: u64) -> Self {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let [sent, stale] = two_rounds(rng, scheme);
        let (mut relays, spare) = (scheme.layout().used(), scheme.survives());
        let lying = rng.random_range(0..=spare / 2 + 1).min(relays.len());
        let lost = rng.random_range(0..=(spare + 1).saturating_sub(2 * lying));
        let lost = lost.min(relays.len() - lying);
        relays.shuffle(rng);

        let (mut faults, mut arrived) = (BTreeMap::new(), Vec::new());
        for (place, &relay) in relays.iter().enumerate() {
            let honest = sent.packet(relay);
            let mut packet = Some(honest.clone());
            if place < lying + lost {
                let kinds = if place < lying { LIES } else { LOSSES };
                let fault = *kinds.choose(rng).unwrap();
                packet = fault.apply(rng, relay, &sent, &stale);
                if packet.as_ref() != Some(&honest) {
                    faults.insert(relay, fault);
                }
            }
            let copies = if rng.random_ratio(1, 12) { 2 } else { 1 };
            for packet in std::iter::repeat_n(packet, copies).flatten() {
                let fault = faults.get(&relay).copied();
                arrived.push(Arrival { fault, packet });
            }
        }
        arrived.shuffle(rng);
        Self {
            seed,
            sent,
            stale,
            lying,
            lost,
            faults,
            arrived,
        }
    }

    /// Decodes under both policies, and asserts what `docs/security.md` promises of each.
    fn judge(&self) -> Finding {
        let Sent { scheme, mode, .. } = self.sent;
        let context = format!("seed {}: {mode:?}, {:?}", self.seed, self.faults);
        let has_absences = !self.sent.round.absent.is_empty()
            || self.faults.values().any(|fault| fault.alters_absences());
        if self.lying + self.lost <= scheme.survives() && !has_absences {
            let (outcome, _) = self.decode(Policy::Detect);
            assert!(outcome <= Outcome::Refused, "{context}: {outcome:?}");
        }

        let is_within = 2 * self.lying + self.lost <= scheme.survives();
        let (outcome, delivery) = self.decode(Policy::Correct);
        let is_allowed = match mode {
            Mode::Raw if is_within => {
                matches!(outcome, Outcome::Recovered | Outcome::MadeUpAndDoubted)
            }
            Mode::Raw => true,
            _ if is_within => outcome == Outcome::Recovered,
            _ => outcome <= Outcome::OtherRound,
        };
        assert!(is_allowed, "{context}: {outcome:?}, {delivery:?}");
        if is_within && let Some(delivery) = delivery {
            let is_just = self.blames_justly(&delivery, has_absences);
            assert!(is_just, "{context}: {delivery:?}");
        }
        let data = match mode {
            Mode::Raw => "raw",
            _ if scheme.layout().is_striped() => "striped",
            _ => "sealed",
        };
        Finding {
            data,
            is_within,
            outcome,
        }
    }

    /// Whether just the faulty packets are blamed. Among absences some may pass, since a lie may
    /// leave a packet that an honest relay could have sent.
    fn blames_justly(&self, delivery: &Delivery, has_absences: bool) -> bool {
        let mut packets = self.arrived.iter().zip(&delivery.findings.packets);
        packets.all(|(arrival, found)| match found.fault {
            Some(_) => arrival.fault.is_some(),
            None => arrival.fault.is_none() || has_absences,
        })
    }

    fn decode(&self, policy: Policy) -> (Outcome, Option<Delivery>) {
        let mut options = DecodeOptions::default();
        options.policy = policy;
        options.round.clone_from(&self.sent.round.label);
        let packets = self.arrived.iter().map(|any| Cursor::new(&any.packet));
        let mut outputs = vec![Vec::new(); self.sent.files.len()];
        let scheme = self.sent.scheme;
        match files::decode_with(scheme, &mut packets.collect_vec(), &mut outputs, &options) {
            Ok(delivery) => (self.outcome(&delivery, &outputs), Some(delivery)),
            Err(DecodeError::Refused { .. }) => (Outcome::Refused, None),
            Err(error) => panic!("seed {}: {error}", self.seed),
        }
    }

    /// The worst that befell any source.
    fn outcome(&self, delivery: &Delivery, outputs: &[Vec<u8>]) -> Outcome {
        let of_source = |source: usize| {
            let (output, round) = (&outputs[source], &self.sent.round);
            let is_absent = round.absent.contains(&source);
            let is_unchecked = delivery.unchecked.contains(&source);
            if !delivery.has(source) {
                return if is_absent {
                    Outcome::Recovered
                } else {
                    Outcome::TakenForAbsent
                };
            }
            if *output == self.sent.files[source] {
                Outcome::Recovered
            } else if *output == self.stale.files[source] && round.label.is_none() {
                Outcome::OtherRound
            } else if is_absent && is_unchecked && delivery.findings.doubtful.contains(&source) {
                Outcome::MadeUpAndDoubted
            } else if is_unchecked {
                Outcome::WrongAndUnchecked
            } else {
                Outcome::WrongAndConsistent
            }
        };
        (0..outputs.len()).map(of_source).max().unwrap()
    }
}

/// The round that is wanted, and an earlier one of the same lengths.
fn two_rounds<'a>(rng: &mut ChaCha8Rng, scheme: &'a Scheme) -> [Sent<'a>; 2] {
    let stripes = scheme.layout().stripes();
    let is_sealed = scheme.layout().is_striped() || rng.random();
    let mode = if is_sealed { Mode::Sealed } else { Mode::Raw };
    let longest = if rng.random_bool(0.03) {
        3 * CHUNK
    } else {
        200
    };
    let key_length = 2 * rng.random_range(8..longest / 2);
    let length = |&stripes: &usize| match mode {
        Mode::Raw => key_length,
        _ => rng.random_range(0..stripes * longest),
    };
    let lengths = stripes.iter().map(length).collect_vec();

    let mut round = Round::default();
    round.may_send_in_clear = true;
    if stripes.len() > 1 && rng.random_bool(0.15) {
        round.absent.push(rng.random_range(0..stripes.len()));
    }
    let is_labelled = rng.random_bool(0.3);
    ["new", "old"].map(|label| {
        round.label = label.parse().ok().filter(|_| is_labelled);
        Sent::new(rng, scheme, mode, round.clone(), &lengths)
    })
}

//! One round as it was sent, and all that may befall its packets.

use rand::{Rng, RngExt, seq::IndexedRandom};
use rand_chacha::ChaCha8Rng;
use sman_core::{
    Scheme,
    files::{self, Mode, Round},
};

use crate::wire;

pub struct Sent<'a> {
    pub scheme: &'a Scheme,
    pub mode: Mode,
    pub round: Round,
    /// An absent source has one too, which it does not send.
    pub files: Vec<Vec<u8>>,
    /// What each source hands to its relays.
    handed: Vec<Vec<u8>>,
}

impl<'a> Sent<'a> {
    pub fn new(
        rng: &mut ChaCha8Rng,
        scheme: &'a Scheme,
        mode: Mode,
        round: Round,
        lengths: &[usize],
    ) -> Self {
        let (mut files, mut handed) = (Vec::new(), Vec::new());
        for (&len, &stripes) in lengths.iter().zip(scheme.layout().stripes()) {
            let (mut file, mut packet) = (vec![0; len], Vec::new());
            rng.fill_bytes(&mut file);
            match mode {
                Mode::Raw => packet.clone_from(&file),
                _ => files::seal_striped(stripes, b"name", &file[..], &mut packet).unwrap(),
            }
            files.push(file);
            handed.push(packet);
        }
        Self {
            scheme,
            mode,
            round,
            files,
            handed,
        }
    }

    pub fn packet(&self, relay: usize) -> Vec<u8> {
        self.packet_in(&self.round, relay)
    }

    fn packet_in(&self, round: &Round, relay: usize) -> Vec<u8> {
        let mut sources = self.scheme.network().sources_of(relay);
        sources.retain(|source| !round.absent.contains(source));
        let input = |source: usize| (source, &self.handed[source][..]);
        let (inputs, mut packet) = (sources.into_iter().map(input).collect(), Vec::new());
        let written = round.relay(self.scheme, relay, self.mode, inputs, &mut packet);
        written.unwrap();
        packet
    }

    fn packet_without_a_source(&self, rng: &mut ChaCha8Rng, relay: usize) -> Vec<u8> {
        let mut round = self.round.clone();
        let heard = self.scheme.network().sources_of(relay);
        round.absent.extend(heard.choose(rng));
        self.packet_in(&round, relay)
    }

    fn packet_with_all_sources(&self, relay: usize) -> Vec<u8> {
        let mut round = self.round.clone();
        round.absent.clear();
        self.packet_in(&round, relay)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    Lost,
    Empty,
    Foreign,
    Truncated,
    FlippedBit,
    DroppedByte,
    AddedByte,
    OtherScheme,
    MissedSource,
    OtherRound,
    Garbage,
    OneByte,
    OtherNumber,
    OtherLength,
    OtherMode,
    FalseAbsence,
    FalsePresence,
}

use Fault::*;

/// The faults that the sink can see, each of which may cost one spare packet.
pub const LOSSES: &[Fault] = &[
    Lost,
    Empty,
    Foreign,
    Truncated,
    FlippedBit,
    DroppedByte,
    AddedByte,
    OtherScheme,
    MissedSource,
];

/// The faults that leave a packet well formed, each of which may cost two.
pub const LIES: &[Fault] = &[
    OtherRound,
    Garbage,
    OneByte,
    OtherNumber,
    OtherLength,
    OtherMode,
    FalseAbsence,
    FalsePresence,
];

impl Fault {
    pub fn alters_absences(self) -> bool {
        matches!(self, MissedSource | FalseAbsence)
    }

    /// What arrives in place of this relay's packet.
    pub fn apply(
        self,
        rng: &mut ChaCha8Rng,
        relay: usize,
        sent: &Sent,
        stale: &Sent,
    ) -> Option<Vec<u8>> {
        let network = sent.scheme.network();
        let mut packet = sent.packet(relay);
        // Half of the damage goes to the first header.
        let reach = *[wire::HEADER, packet.len()].choose(rng).unwrap();
        let at = rng.random_range(0..reach);
        match self {
            Lost => return None,
            Empty => packet.clear(),
            Foreign => rng.fill_bytes(&mut packet),
            Truncated => packet.truncate(at),
            FlippedBit => packet[at] ^= 1 << rng.random_range(0..8),
            DroppedByte => drop(packet.drain(at..=at)),
            AddedByte => packet.insert(at, rng.random()),
            OtherScheme => packet = in_each_frame(&packet, |frame| frame.id[0] ^= 1),
            MissedSource => packet = sent.packet_without_a_source(rng, relay),
            OtherRound => packet = stale.packet(relay),
            Garbage => packet = garbage(rng, &packet),
            OneByte => packet = with_one_wrong_byte(rng, &packet, at % 8),
            OtherNumber => {
                let other = (relay + rng.random_range(1..network.relays())) % network.relays();
                let renumbered = in_each_frame(&packet, |frame| frame.relay = other as u16 + 1);
                packet = garbage(rng, &renumbered);
            }
            OtherLength if rng.random() => {
                packet = wire::longer(&packet, rng.random_range(0..3), 1);
            }
            OtherLength => packet = shorter(&packet, at % 9),
            OtherMode => packet = wire::other_mode(&packet, network.sources()),
            FalseAbsence => {
                let without = sent.packet_without_a_source(rng, relay);
                packet = garbage(rng, &without);
            }
            FalsePresence => packet = garbage(rng, &sent.packet_with_all_sources(relay)),
        }
        Some(packet)
    }
}

fn in_each_frame(packet: &[u8], change: impl FnMut(&mut wire::Frame)) -> Vec<u8> {
    wire::forge(packet, |frames| frames.iter_mut().for_each(change))
}

fn garbage(rng: &mut ChaCha8Rng, packet: &[u8]) -> Vec<u8> {
    wire::forge(packet, |frames| {
        for frame in wire::data(frames) {
            rng.fill_bytes(&mut frame.payload);
        }
    })
}

fn with_one_wrong_byte(rng: &mut ChaCha8Rng, packet: &[u8], at: usize) -> Vec<u8> {
    wire::forge(packet, |frames| {
        let first = wire::data(frames).next().unwrap();
        if let Some(byte) = first.payload.get_mut(at) {
            *byte ^= rng.random_range(1..=255u8);
        }
    })
}

fn shorter(packet: &[u8], len: usize) -> Vec<u8> {
    wire::forge(packet, |frames| {
        frames.retain(|frame| frame.index == 0);
        for frame in wire::data(frames) {
            frame.last = true;
            frame.payload.truncate(len);
        }
    })
}

//! One sending, and the faults and taps that are then tried on its packets.
//!
//! Lies are written to copies, so the packets serve every round.

use std::{
    fs::File,
    io::{self, Seek},
    path::PathBuf,
};

use itertools::Itertools;
use rand::{Rng, SeedableRng, seq::SliceRandom};
use rand_chacha::ChaCha8Rng;
use sman_core::{
    Names, Scheme,
    files::{self, Mode, Policy},
};

use super::scratch;
use crate::{
    commands::round,
    failure::{Failure, Outcome},
    reports::{
        numbers::{Position, positions},
        simulate::{Round, Sent, Tapping},
    },
};

pub struct Trial<'a> {
    scheme: &'a Scheme,
    sources: Vec<File>,
    /// One for each relay. That of an unused relay is empty.
    packets: Vec<File>,
    /// Picks the faults, and no secret.
    rng: ChaCha8Rng,
}

impl<'a> Trial<'a> {
    /// The sources past those of `paths`, which are open as `sources`, send random keys.
    pub fn send(
        scheme: &'a Scheme,
        paths: &[PathBuf],
        mut sources: Vec<File>,
        seed: u64,
    ) -> Outcome<(Self, Sent)> {
        let keys = scheme.network().sources() - paths.len();
        for _ in 0..keys {
            sources.push(scratch::random_key().map_err(scratch::failure)?);
        }
        // Raw mode is safe only for random keys, and only without stripes.
        let is_sealed = !paths.is_empty() || scheme.layout().is_striped();
        let mode = if is_sealed { Mode::Sealed } else { Mode::Raw };
        let names = paths.iter().map(|path| round::name_of(path));
        let names = names.chain(std::iter::repeat(&b""[..]));
        let inputs = names.zip(&sources).collect();

        let mut packets = scratch::files(scheme.network().relays()).map_err(scratch::failure)?;
        if let Err(error) = files::encode(scheme, mode, inputs, &mut packets) {
            let (given, folder) = (round::in_order(paths), std::env::temp_dir());
            return Err(round::send_failure(
                error,
                &Names::default(),
                &given,
                &folder,
            ));
        }
        let sent = Sent {
            files: paths.len(),
            keys,
            is_sealed,
            source_bytes: scratch::total_bytes(&sources).map_err(scratch::failure)?,
            packets: scheme.layout().used().len(),
            packet_bytes: scratch::total_bytes(&packets).map_err(scratch::failure)?,
        };
        let trial = Self {
            scheme,
            sources,
            packets,
            rng: ChaCha8Rng::seed_from_u64(seed),
        };
        Ok((trial, sent))
    }

    /// Loses some relays, has others lie, and compares the sink's output with the input.
    pub fn receive(&mut self, lost: usize, lying: usize) -> Outcome<Round> {
        let mut lost = self.pick(lost + lying);
        let mut liars = lost.split_off(lost.len() - lying);
        lost.sort_unstable();
        liars.sort_unstable();
        self.decode(&lost, &liars).map_err(scratch::failure)
    }

    fn decode(&mut self, lost: &[usize], liars: &[usize]) -> io::Result<Round> {
        let mut lies = scratch::files(liars.len())?;
        for (&liar, lie) in liars.iter().zip(&mut lies) {
            self.packets[liar].rewind()?;
            files::falsify(&self.packets[liar], lie, |payload| {
                self.rng.fill_bytes(payload)
            })?;
        }
        let mut arrived = lies.iter().collect_vec();
        for relay in self.scheme.layout().used() {
            if !lost.contains(&relay) && !liars.contains(&relay) {
                arrived.push(&self.packets[relay]);
            }
        }
        let mut outputs = scratch::files(self.sources.len())?;
        let delivery = files::decode(self.scheme, &mut arrived, &mut outputs, Policy::Correct);

        let mut round = Round {
            lost: positions(lost),
            lying: positions(liars),
            corrupted: Vec::new(),
            recovered: delivery.is_ok(),
            refusal: None,
        };
        match delivery {
            Ok(delivery) => round.corrupted = positions(&delivery.findings.corrupted),
            Err(error) => round.refusal = Some(error.to_string()),
        }
        for (sent, received) in self.sources.iter().zip(&outputs) {
            round.recovered &= scratch::same_bytes(sent, received)?;
        }
        Ok(round)
    }

    /// Solves for whatever this many links determine.
    pub fn tap(&mut self, links: usize) -> Outcome<Tapping> {
        let tap = self.scheme.tap(&self.pick(links)).map_err(Failure::usage)?;
        let exposed = tap.exposed.iter().map(|leak| Position(leak.source));
        Ok(Tapping {
            links: positions(&tap.relays),
            rank: tap.rank,
            exposed: exposed.collect(),
            unknowns: self.scheme.layout().rows(),
        })
    }

    /// Some of the used relays, at random.
    fn pick(&mut self, count: usize) -> Vec<usize> {
        let mut relays = self.scheme.layout().used();
        relays.shuffle(&mut self.rng);
        relays.truncate(count);
        relays
    }
}

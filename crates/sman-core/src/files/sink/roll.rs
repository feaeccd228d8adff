//! The roll of a round: which packets belong to it, and which sources took part.
//!
//! All of this is settled from the manifests, before any chunk is read.

use itertools::Itertools;

use super::{
    attendance::{Attendance, give_up, holders},
    error::{Cause, DecodeError, Stop},
    packet::{Packet, discard_unless, in_use},
    report::{Fault, Findings, PacketFinding},
    votes::{settle_label, settle_mode, settle_sealings},
};
use crate::{
    codes::scheme::Scheme,
    coding::buffers::coder::BufferCoder,
    files::{
        frame::Id,
        options::{DecodeOptions, Mode, Policy, RoundLabel},
    },
};

pub(super) struct Roll<'a> {
    scheme: &'a Scheme,
    pub packets: Vec<Packet>,
    pub label: Option<RoundLabel>,
    /// Of all the packets, before any was discarded.
    labels: Vec<Option<RoundLabel>>,
    pub attendance: Attendance,
    pub two_faced: Vec<usize>,
}

impl<'a> Roll<'a> {
    pub(super) fn new(scheme: &'a Scheme, packets: Vec<Packet>) -> Self {
        let labels = in_use(&packets).map(|manifest| manifest.round.clone());
        Self {
            scheme,
            labels: labels.sorted().dedup().collect(),
            packets,
            label: None,
            attendance: Attendance::default(),
            two_faced: Vec::new(),
        }
    }

    /// Discards every packet that is not of the round, and returns the round's mode.
    pub(super) fn settle(&mut self, options: &DecodeOptions) -> Result<Mode, Stop> {
        if options.round.is_some() {
            let asked = &options.round;
            discard_unless(&mut self.packets, Fault::OtherRound, |own| {
                own.round == *asked
            });
        }
        let before = in_use(&self.packets).count();
        self.label = settle_label(&mut self.packets)?.or(options.round.clone());
        let mode = settle_mode(&mut self.packets)?;
        let mode = mode.ok_or_else(|| self.why_none_is_usable())?;
        self.settle_sealings()?;
        if options.policy == Policy::Detect && in_use(&self.packets).count() < before {
            return Err(Cause::Detected { chunk: 0 }.into());
        }
        while let Some(source) = self.first_unsupported()? {
            self.give_up(source);
        }
        Ok(mode)
    }

    /// Liars that bring a dead source to life can tie the vote on its sealing, if nothing else.
    fn settle_sealings(&mut self) -> Result<(), Cause> {
        let network = self.scheme.network();
        loop {
            self.two_faced.clear();
            let vote = settle_sealings(network.sources(), &mut self.packets, &mut self.two_faced);
            self.attendance = Attendance::of(network, &self.packets);
            match self.attendance.doubtful.first() {
                Some(&source) if vote.is_err() => self.give_up(source),
                _ => return vote,
            }
        }
    }

    /// A doubtful source that could not be recovered if the relays that missed sources were lost.
    /// Such a source would be whatever its few relays say, and they are few enough to be liars.
    fn first_unsupported(&self) -> Result<Option<usize>, DecodeError> {
        let Attendance {
            absent, doubtful, ..
        } = &self.attendance;
        if doubtful.is_empty() {
            return Ok(None);
        }
        let network = self.scheme.network();
        let columns = in_use(&self.packets).map(|own| self.attendance.column_of(network, own));
        let whole = columns.filter(|&column| column < network.relays());
        let coder = BufferCoder::for_round(self.scheme, absent, &[])?;
        let Some(shortfall) = coder.shortfall(&whole.sorted().dedup().collect_vec()) else {
            return Ok(None);
        };
        let is_free = |&source: &usize| {
            let mut rows = self.scheme.layout().rows_of(source);
            rows.any(|row| shortfall.free.contains(&row))
        };
        let may_be_made_up =
            |&source: &usize| 2 * holders(network, &self.packets, source) <= self.scheme.survives();
        Ok(doubtful
            .iter()
            .copied()
            .filter(may_be_made_up)
            .find(is_free))
    }

    /// Takes a doubtful source for absent.
    pub(super) fn give_up(&mut self, source: usize) {
        let network = self.scheme.network();
        give_up(network, &mut self.packets, source);
        self.attendance = Attendance::of(network, &self.packets);
    }

    fn why_none_is_usable(&self) -> Cause {
        let needed = self.scheme.layout().rows();
        let faults = self.packets.iter().filter_map(|packet| packet.fault);
        let faults = faults.collect_vec();
        for &fault in &faults {
            if let Fault::Newer(version) = fault {
                return Cause::Newer { version };
            }
        }
        if faults.contains(&Fault::OtherRound) {
            Cause::OtherRound { needed }
        } else if faults.contains(&Fault::OtherScheme) {
            Cause::OtherScheme { needed }
        } else {
            Cause::TooFew {
                chunk: 0,
                good: 0,
                needed,
            }
        }
    }

    /// The sealing of a source, on which the packets in use agree.
    pub(super) fn sealing(&self, source: usize) -> Option<Id> {
        in_use(&self.packets).find_map(|manifest| manifest.sealing(source))
    }

    fn resent(&self) -> Vec<usize> {
        let versions = in_use(&self.packets).unique_by(|own| (own.relay, &own.absent));
        let relays = versions.map(|own| own.relay);
        relays.duplicates().sorted().collect()
    }

    pub(super) fn findings(&self) -> Findings {
        let finding = |packet: &Packet| PacketFinding {
            relay: packet.relay,
            fault: packet.fault,
        };
        let mut missing = self.scheme.layout().used();
        missing.retain(|&relay| self.packets.iter().all(|any| any.relay != Some(relay)));
        let faulty = self.packets.iter().filter(|packet| packet.fault.is_some());
        let corrupted = faulty.filter_map(|packet| packet.relay);
        let others = self.labels.iter().filter(|&label| *label != self.label);
        Findings {
            packets: self.packets.iter().map(finding).collect(),
            missing,
            corrupted: corrupted.sorted().dedup().collect(),
            two_faced: self.two_faced.iter().copied().sorted().dedup().collect(),
            absent: self.attendance.absent.clone(),
            missed: self.attendance.missed.clone(),
            resent: self.resent(),
            doubtful: self.attendance.doubtful.iter().copied().sorted().collect(),
            round: self.label.clone(),
            other_rounds: others.cloned().collect(),
        }
    }
}

//! The roll of a round: which packets belong to it, and which sources took part.
//!
//! All of this is settled from the manifests, before any chunk is read, so that the code's
//! redundancy is not spent on packets that plainly belong elsewhere. Only one thing may change
//! later: a doubtful source is given up if a chunk fails because of it.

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
        manifest::Manifest,
        options::{DecodeOptions, Mode, Policy, RoundLabel},
    },
};

pub(super) struct Roll<'a> {
    scheme: &'a Scheme,
    /// One for each file given, in use or not.
    pub packets: Vec<Packet>,
    /// The label of the round that was taken.
    pub label: Option<RoundLabel>,
    /// Of all the packets, before any was discarded.
    labels: Vec<Option<RoundLabel>>,
    pub attendance: Attendance,
    /// The sources that seem to have sent two versions, in any order and perhaps repeated.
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
            let is_asked_for = |manifest: &Manifest| manifest.round == options.round;
            discard_unless(&mut self.packets, Fault::OtherRound, is_asked_for);
        }
        let voters = in_use(&self.packets).count();
        self.label = settle_label(&mut self.packets)?.or(options.round.clone());
        let Some(mode) = settle_mode(&mut self.packets)? else {
            return Err(self.why_none_is_usable().into());
        };
        self.settle_sealings()?;
        // Outvoting a packet is a correction too.
        let is_any_outvoted = in_use(&self.packets).count() < voters;
        if options.policy == Policy::Detect && is_any_outvoted {
            return Err(Cause::Detected { chunk: 0 }.into());
        }
        while let Some(source) = self.first_unsupported()? {
            self.give_up(source);
        }
        Ok(mode)
    }

    /// Votes on the sealings, and takes the attendance of the packets that are left.
    ///
    /// A dead source has no honest relays to outvote the liars that bring it to life, so they can
    /// tie the vote. After a tie it is therefore held again without a doubtful source.
    fn settle_sealings(&mut self) -> Result<(), Cause> {
        let network = self.scheme.network();
        loop {
            let vote = settle_sealings(network.sources(), &mut self.packets);
            self.two_faced = vote.two_faced;
            self.attendance = Attendance::of(network, &self.packets);
            if !vote.is_tied {
                return Ok(());
            }
            let &source = self.attendance.doubtful.first().ok_or(Cause::Split)?;
            self.give_up(source);
        }
    }

    /// A doubtful source that could not be recovered if the relays that missed sources were lost.
    /// Such a source would be whatever its few relays say, and they are few enough to be liars.
    fn first_unsupported(&self) -> Result<Option<usize>, DecodeError> {
        let (network, attendance) = (self.scheme.network(), &self.attendance);
        if attendance.doubtful.is_empty() {
            return Ok(None);
        }
        let columns = (0..self.packets.len()).filter_map(|packet| self.column_of(packet));
        let whole = columns.filter(|&column| column < network.relays());
        let coder = BufferCoder::for_round(self.scheme, &attendance.absent, &[])?;
        let Some(shortfall) = coder.shortfall(&whole.sorted().dedup().collect_vec()) else {
            return Ok(None);
        };
        for &source in &attendance.doubtful {
            let may_be_liars =
                2 * holders(network, &self.packets, source) <= self.scheme.survives();
            let rows = self.scheme.layout().rows_of(source);
            let is_free = shortfall.free.iter().any(|row| rows.contains(row));
            if may_be_liars && is_free {
                return Ok(Some(source));
            }
        }
        Ok(None)
    }

    /// The column that a packet claims to hold. `None` unless it is in use.
    pub(super) fn column_of(&self, packet: usize) -> Option<usize> {
        let manifest = self.packets[packet].manifest.as_ref()?;
        Some(self.attendance.column_of(self.scheme.network(), manifest))
    }

    /// For each column, the sources that are in it.
    pub(super) fn sources_by_column(&self) -> Vec<Vec<usize>> {
        self.attendance.sources_by_column(self.scheme.network())
    }

    /// Takes a doubtful source for absent.
    pub(super) fn give_up(&mut self, source: usize) {
        let network = self.scheme.network();
        give_up(network, &mut self.packets, source);
        self.attendance = Attendance::of(network, &self.packets);
    }

    /// Of the faults that the packets have, the one whose remedy is likeliest to help.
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

    /// The relays whose packets differ in the sources that they went without.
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

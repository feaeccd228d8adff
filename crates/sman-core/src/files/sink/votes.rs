//! Votes among the packets, so that no single header decides anything.
//!
//! Each source has at least E + 1 relays, or the code could not survive E losses. With e packets
//! lost and t lying, at least E + 1 - e - t of those are honest, and within the bound 2t + e <= E
//! that is more than t. So honest relays outnumber the liars, on each source and in all. Each vote
//! therefore goes to the honest side, and only turns lies into losses. A tie is refused.
//!
//! A relay that went without a source has no vote on its sealing. `attendance` deals with that.

use std::hash::Hash;

use itertools::Itertools;

use super::{
    error::Cause,
    packet::{Packet, discard_unless, in_use},
    report::Fault,
};
use crate::files::{
    frame::Id,
    manifest::Manifest,
    options::{Mode, RoundLabel},
};

/// The choice of the most relays, from pairs of a relay and its choice. Repeated pairs count once.
/// `None` if there are no votes.
pub(super) fn plurality<T: Clone + Eq + Hash>(
    votes: impl Iterator<Item = (usize, T)>,
) -> Result<Option<T>, Cause> {
    let counts = votes.unique().counts_by(|(_, choice)| choice);
    let mut leaders = counts.into_iter().max_set_by_key(|&(_, count)| count);
    if leaders.len() > 1 {
        return Err(Cause::Split);
    }
    Ok(leaders.pop().map(|(choice, _)| choice))
}

/// Decides the label, and discards the packets that have another.
pub(super) fn settle_label(packets: &mut [Packet]) -> Result<Option<RoundLabel>, Cause> {
    let votes = in_use(packets).map(|manifest| (manifest.relay, manifest.round.clone()));
    let label = plurality(votes)?.flatten();
    discard_unless(packets, Fault::OtherRound, |own| own.round == label);
    Ok(label)
}

/// Decides the mode, and discards the packets of the other. `None` if no packet is in use.
pub(super) fn settle_mode(packets: &mut [Packet]) -> Result<Option<Mode>, Cause> {
    let mode = plurality(in_use(packets).map(|manifest| (manifest.relay, manifest.mode)))?;
    discard_unless(packets, Fault::OtherMode, |own| Some(own.mode) == mode);
    Ok(mode)
}

/// What came of the vote on the sealings.
pub(super) struct SealingResult {
    /// If so, no packet was discarded.
    pub is_tied: bool,
    /// The sources that relays of one round disagree about, ascending.
    pub two_faced: Vec<usize>,
}

/// Discards packets until the rest agree on the sealing of every source.
///
/// The vote is on whole manifests, and not source by source, since a packet is a sum: with one
/// stale source in it, all of it is wrong. For m different manifests that disagree on d sources,
/// dropping takes O(m^2 d) comparisons, and so does each rival that is then looked at.
pub(super) fn settle_sealings(sources: usize, packets: &mut [Packet]) -> SealingResult {
    let sealed = in_use(packets).filter(|manifest| !manifest.sealings.is_empty());
    let claims = sealed.unique_by(|manifest| (manifest.relay, &manifest.sealings));
    let mut vote = SealingVote::new(sources, claims.collect());
    vote.drop_conflicts();
    let two_faced = vote.two_faced();
    let is_tied = vote.has_rival() || two_faced.iter().any(|&source| vote.is_tied_on(source));
    if !is_tied {
        let dropped = vote.dropped.into_iter().cloned().collect_vec();
        discard_unless(packets, Fault::OtherRound, |own| !dropped.contains(own));
    }
    SealingResult { is_tied, two_faced }
}

/// Two manifests conflict if they name different sealings of one source.
struct SealingVote<'a> {
    sources: usize,
    /// The sources on which any two conflict.
    disputed: Vec<usize>,
    kept: Vec<&'a Manifest>,
    dropped: Vec<&'a Manifest>,
}

impl<'a> SealingVote<'a> {
    fn new(sources: usize, claims: Vec<&'a Manifest>) -> Self {
        let is_disputed = |&source: &usize| {
            let mut ids = claims.iter().filter_map(|claim| claim.sealing(source));
            !ids.all_equal()
        };
        Self {
            sources,
            disputed: (0..sources).filter(is_disputed).collect(),
            kept: claims,
            dropped: Vec::new(),
        }
    }

    fn conflict(&self, a: &Manifest, b: &Manifest) -> bool {
        self.disputed.iter().any(|&source| differ(a, b, source))
    }

    /// While any conflict, drops the one with the most conflicts.
    fn drop_conflicts(&mut self) {
        let mut conflicts = Vec::new();
        for claim in &self.kept {
            let opponents = self.kept.iter().filter(|other| self.conflict(claim, other));
            conflicts.push(opponents.count());
        }
        while let Some(worst) = conflicts.iter().position_max()
            && conflicts[worst] > 0
        {
            conflicts.remove(worst);
            let claim = self.kept.remove(worst);
            for (count, other) in conflicts.iter_mut().zip(&self.kept) {
                *count -= usize::from(self.conflict(claim, other));
            }
            self.dropped.push(claim);
        }
    }

    /// In another round every source differs. So if a dropped packet agrees with the kept ones on
    /// some source, those on which it differs have given two packets.
    fn two_faced(&self) -> Vec<usize> {
        let sealing_kept = |source| self.kept.iter().find_map(|kept| kept.sealing(source));
        let agreed = (0..self.sources).map(sealing_kept).collect_vec();
        let mut two_faced = Vec::new();
        for claim in &self.dropped {
            let mut is_of_this_round = false;
            let mut differing = Vec::new();
            for (source, &agreed) in agreed.iter().enumerate() {
                match (claim.sealing(source), agreed) {
                    (Some(own), Some(agreed)) if own == agreed => is_of_this_round = true,
                    (Some(_), Some(_)) => differing.push(source),
                    _ => {}
                }
            }
            if is_of_this_round {
                two_faced.extend(differing);
            }
        }
        two_faced.into_iter().sorted().dedup().collect()
    }

    /// Whether as many relays name another sealing of this source as name the one kept.
    fn is_tied_on(&self, source: usize) -> bool {
        let named_by = |claims: &[&Manifest]| {
            claims
                .iter()
                .filter_map(|claim| claim.sealing(source))
                .collect_vec()
        };
        let winners = named_by(&self.kept);
        let mut losers = named_by(&self.dropped);
        losers.retain(|id| !winners.contains(id));
        losers.len() >= winners.len()
    }

    /// Whether the dropping could as well have gone another way: whether as many packets agree
    /// with some dropped one as were kept. They may include kept ones.
    fn has_rival(&self) -> bool {
        let dropped = self.dropped.iter().copied();
        let mut leaders = dropped.unique_by(|claim| self.disputed_sealings(claim));
        leaders.any(|leader| self.party_size(leader) >= self.kept.len())
    }

    /// All that decides whom a claim conflicts with.
    fn disputed_sealings(&self, claim: &Manifest) -> Vec<Option<Id>> {
        self.disputed
            .iter()
            .map(|&source| claim.sealing(source))
            .collect()
    }

    /// The size of a set of claims that holds `leader` and has no conflict. It is gathered
    /// greedily, since the largest such set is hard to find.
    fn party_size(&self, leader: &Manifest) -> usize {
        let mut party = vec![leader];
        for &claim in self.dropped.iter().chain(&self.kept) {
            if claim != leader && party.iter().all(|member| !self.conflict(member, claim)) {
                party.push(claim);
            }
        }
        party.len()
    }
}

fn differ(a: &Manifest, b: &Manifest, source: usize) -> bool {
    let both = a.sealing(source).zip(b.sealing(source));
    both.is_some_and(|(a, b)| a != b)
}

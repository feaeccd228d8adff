//! Votes among the packets, so that no single header decides anything.
//!
//! Within the bound 2t + e <= E, honest relays outnumber liars, and so do the honest relays of any
//! one source. So each vote goes to the honest side, and only turns lies into erasures.

use std::hash::Hash;

use itertools::Itertools;

use super::{
    error::Cause,
    packet::{Packet, discard_unless, in_use},
    report::Fault,
};
use crate::files::{
    manifest::Manifest,
    options::{Mode, RoundLabel},
};

/// The choice of the most relays, each counted once. `None` if there are no votes.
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

/// Discards packets until the rest agree on the sealing of every source. Notes the sources that
/// relays of one round disagree about, even if the vote is tied.
pub(super) fn settle_sealings(
    sources: usize,
    packets: &mut [Packet],
    two_faced: &mut Vec<usize>,
) -> Result<(), Cause> {
    let sealed = in_use(packets).filter(|manifest| !manifest.sealings.is_empty());
    let claims = sealed.unique_by(|manifest| (manifest.relay, &manifest.sealings));
    let mut vote = SealingVote::new(sources, claims.collect());
    vote.drop_conflicts();
    let divided = vote.two_faced();
    two_faced.extend(&divided);
    if vote.has_rival() || divided.iter().any(|&source| vote.is_tied_on(source)) {
        return Err(Cause::Split);
    }
    let dropped = vote.dropped.into_iter().cloned().collect_vec();
    discard_unless(packets, Fault::OtherRound, |own| !dropped.contains(own));
    Ok(())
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
        let count = |own| self.kept.iter().filter(|&b| self.conflict(own, b)).count();
        let mut counts = self.kept.iter().map(|&own| count(own)).collect_vec();
        while let Some(worst) = counts.iter().position_max().filter(|&at| counts[at] > 0) {
            counts.remove(worst);
            let claim = self.kept.remove(worst);
            for (count, other) in counts.iter_mut().zip(&self.kept) {
                *count -= usize::from(self.conflict(claim, other));
            }
            self.dropped.push(claim);
        }
    }

    /// In another round every source differs. So if a dropped packet agrees with the kept ones on
    /// some source, those on which it differs have given two packets.
    fn two_faced(&self) -> Vec<usize> {
        let agreed = |source| self.kept.iter().find_map(|kept| kept.sealing(source));
        let agreed = (0..self.sources).map(agreed).collect_vec();
        let mut two_faced = Vec::new();
        for claim in &self.dropped {
            let shared = (0..self.sources)
                .filter(|&source| claim.sealing(source).is_some() && agreed[source].is_some());
            let (same, changed): (Vec<usize>, Vec<usize>) =
                shared.partition(|&source| claim.sealing(source) == agreed[source]);
            if !same.is_empty() {
                two_faced.extend(changed);
            }
        }
        two_faced.into_iter().sorted().dedup().collect()
    }

    /// Whether as many relays name another sealing of this source as name the one kept.
    fn is_tied_on(&self, source: usize) -> bool {
        let winners = self.kept.iter().filter_map(|claim| claim.sealing(source));
        let winners = winners.collect_vec();
        let others = self
            .dropped
            .iter()
            .filter_map(|claim| claim.sealing(source));
        others.filter(|id| !winners.contains(id)).count() >= winners.len()
    }

    /// Whether as many packets agree with some dropped one as were kept. They may include kept
    /// ones.
    fn has_rival(&self) -> bool {
        let stance = |claim: &&&Manifest| {
            let ids = self.disputed.iter().map(|&source| claim.sealing(source));
            ids.collect_vec()
        };
        let mut leaders = self.dropped.iter().unique_by(stance);
        leaders.any(|leader| self.followers(leader) >= self.kept.len())
    }

    fn followers(&self, leader: &Manifest) -> usize {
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

//! Votes among the packets, so that no single header decides anything.
//!
//! Within the bound 2t + e <= n - k, honest relays outnumber liars, and so do the honest relays of
//! any one source. So each vote goes to the honest side, and only turns lies into erasures.

use std::hash::Hash;

use itertools::Itertools;

use super::{Fault, Mode, frame::Id, packet::Packet};
use crate::model::network::Network;

/// The votes are tied.
pub(super) struct Split;

/// The choice of the most relays, each counted once. `None` if there are no votes.
pub(super) fn plurality<T: Copy + Eq + Hash>(
    votes: impl Iterator<Item = (usize, T)>,
) -> Result<Option<T>, Split> {
    let leaders = votes
        .unique()
        .counts_by(|(_, choice)| choice)
        .into_iter()
        .max_set_by_key(|&(_, count)| count);
    leaders
        .into_iter()
        .map(|(choice, _)| choice)
        .at_most_one()
        .or(Err(Split))
}

/// Decides the mode, and discards packets of the other.
pub(super) fn settle_mode<P>(packets: &mut [Packet<P>]) -> Result<Option<Mode>, Split> {
    let mode = plurality(
        packets
            .iter()
            .filter_map(|packet| packet.relay.zip(packet.mode)),
    )?;
    packets
        .iter_mut()
        .filter(|packet| packet.mode.is_some() && packet.mode != mode)
        .for_each(|packet| packet.discard(Fault::OtherMode));
    Ok(mode)
}

/// A relay, and the ids that it gives for its sources.
type Claim = (usize, Vec<Id>);

/// Discards packets until the rest agree on the id of every source, and notes the sources that
/// relays of one round disagree about.
pub(super) fn settle_round<P>(
    network: &Network,
    packets: &mut [Packet<P>],
    two_faced: &mut Vec<usize>,
) -> Result<(), Split> {
    let fits = |relay: usize, ids: &[Id]| {
        ids.iter()
            .enumerate()
            .all(|(source, id)| (*id != Id::default()) == network.linked(source, relay))
    };
    for packet in packets.iter_mut().filter(|packet| packet.mode.is_some()) {
        if packet
            .relay
            .zip(packet.ids.as_deref())
            .is_some_and(|(relay, ids)| !fits(relay, ids))
        {
            packet.discard(Fault::Wrong);
        }
    }
    let claim = |packet: &Packet<P>| {
        packet
            .relay
            .filter(|_| packet.mode.is_some())
            .zip(packet.ids.clone())
    };
    let claims: Vec<Claim> = packets.iter().filter_map(claim).unique().collect();
    let ids_of = |claims: &[&Claim], source: usize| -> Vec<Id> {
        claims
            .iter()
            .filter(|(relay, _)| network.linked(source, *relay))
            .map(|(_, ids)| ids[source])
            .collect()
    };
    let mut kept: Vec<&Claim> = claims.iter().collect();
    let disputed: Vec<usize> = (0..network.sources())
        .filter(|&source| !ids_of(&kept, source).iter().all_equal())
        .collect();
    let differs = |a: &Claim, b: &Claim, source: usize| {
        a.1[source] != b.1[source] && network.linked(source, a.0) && network.linked(source, b.0)
    };
    let conflict = |a: &Claim, b: &Claim| disputed.iter().any(|&source| differs(a, b, source));
    let mut conflicts: Vec<usize> = kept
        .iter()
        .map(|a| kept.iter().filter(|b| conflict(a, b)).count())
        .collect();
    let mut dropped: Vec<&Claim> = Vec::new();
    while let Some(worst) = conflicts
        .iter()
        .position_max()
        .filter(|&worst| conflicts[worst] > 0)
    {
        conflicts.remove(worst);
        let claim = kept.remove(worst);
        conflicts
            .iter_mut()
            .zip(&kept)
            .for_each(|(count, other)| *count -= usize::from(conflict(claim, other)));
        dropped.push(claim);
    }
    for claim in &dropped {
        let (changed, same): (Vec<usize>, Vec<usize>) = network
            .sources_of(claim.0)
            .into_iter()
            .partition(|&source| kept.iter().any(|other| differs(claim, other, source)));
        // In another round every source differs.
        if same.iter().any(|&source| !ids_of(&kept, source).is_empty()) {
            two_faced.extend(changed);
        }
    }
    *two_faced = two_faced.iter().copied().sorted().dedup().collect();
    let is_tied = |&source: &usize| {
        let winners = ids_of(&kept, source);
        ids_of(&dropped, source)
            .iter()
            .filter(|id| !winners.contains(id))
            .count()
            >= winners.len()
    };
    // The packets that agree with a dropped one may be as many as those kept, and include some of them.
    let has_rival = |&first: &&Claim| {
        let mut rivals = vec![first];
        for claim in dropped.iter().chain(&kept).filter(|&&claim| claim != first) {
            if rivals.iter().all(|rival| !conflict(rival, claim)) {
                rivals.push(claim);
            }
        }
        rivals.len() >= kept.len()
    };
    if dropped
        .iter()
        .unique_by(|claim| disputed.iter().map(|&source| claim.1[source]).collect_vec())
        .any(has_rival)
        || two_faced.iter().any(is_tied)
    {
        return Err(Split);
    }
    for packet in packets
        .iter_mut()
        .filter(|packet| claim(packet).is_some_and(|claim| dropped.contains(&&claim)))
    {
        packet.discard(Fault::OtherRound);
    }
    Ok(())
}

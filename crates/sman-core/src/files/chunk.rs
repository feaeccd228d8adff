//! Decoding one chunk from whatever the packets hold for it.

use itertools::Itertools;

use super::{
    Cause, Fault, Mode, Policy,
    cipher::{SYMBOL, is_zero},
    frame::Frame,
    packet::Slot,
    rounds::{Split, plurality},
};
use crate::coding::buffers::BufferCoder;

/// What is known before a batch of chunks.
pub(super) struct Context<'a> {
    pub coder: &'a BufferCoder,
    pub mode: Mode,
    pub policy: Policy,
    /// For each relay, whether all its sources have ended, so that it can only send zeros.
    pub silent: Vec<bool>,
    /// Relays caught lying in earlier chunks.
    pub suspects: Vec<usize>,
}

/// One packet's part in a chunk.
pub(super) struct Offer<'a> {
    pub packet: usize,
    pub relay: usize,
    pub slot: Slot,
    pub frame: &'a mut Frame,
}

/// What became of a chunk. The faults stand only if the chunk is accepted or decoding stops here.
#[derive(Default)]
pub(super) struct Outcome {
    pub refusal: Option<Cause>,
    pub faults: Vec<(usize, Fault)>,
    pub liars: Vec<usize>,
    pub two_faced: Vec<usize>,
    /// The relays whose frames were used, beyond k.
    pub spare: usize,
    /// Whether raw data ends here.
    pub last: bool,
}

impl Outcome {
    /// The fewest further packets that would correct one more liar than these could.
    pub(super) fn more_needed(&self) -> usize {
        2 - self.spare % 2
    }
}

impl Context<'_> {
    /// Leaves each source's chunk in `sources`, unless it refuses.
    pub(super) fn decode(&self, index: u32, offers: Vec<Offer>, sources: &mut [Frame]) -> Outcome {
        let mut outcome = Outcome::default();
        outcome.refusal = self.try_decode(index, offers, sources, &mut outcome).err();
        outcome
    }

    fn try_decode(
        &self,
        chunk: u32,
        mut offers: Vec<Offer>,
        sources: &mut [Frame],
        outcome: &mut Outcome,
    ) -> Result<(), Cause> {
        let len = self
            .screen(&mut offers, outcome)
            .map_err(|Split| Cause::Split)?;
        let mut by_relay: Vec<Vec<Offer>> = self.silent.iter().map(|_| Vec::new()).collect();
        for offer in offers {
            offer.frame.pad(len);
            by_relay[offer.relay].push(offer);
        }
        // Packets that claim one relay and differ cancel each other, and are judged afterwards.
        let disputed: Vec<usize> = by_relay
            .iter()
            .positions(|offers| !offers.iter().map(|offer| offer.frame.payload()).all_equal())
            .collect();
        let outvoted = outcome
            .faults
            .iter()
            .any(|(_, fault)| *fault == Fault::Wrong);
        if self.policy == Policy::Detect && (outvoted || !disputed.is_empty()) {
            return Err(Cause::Detected { chunk });
        }
        let mut zeros: Vec<Vec<u8>> = self
            .silent
            .iter()
            .map(|&silent| vec![0; if silent { len } else { 0 }])
            .collect();
        let mut received: Vec<Option<&mut [u8]>> = Vec::new();
        for (relay, (offers, zeros)) in by_relay.iter_mut().zip(&mut zeros).enumerate() {
            let agreed = offers
                .first_mut()
                .filter(|_| !disputed.contains(&relay))
                .map(|offer| offer.frame.resize(len));
            received.push(if self.silent[relay] {
                Some(zeros)
            } else {
                agreed
            });
        }
        let (usable, needed) = (received.iter().flatten().count(), sources.len());
        outcome.spare = usable.checked_sub(needed).ok_or(Cause::TooFew {
            chunk,
            good: usable,
            needed,
        })?;
        let inconsistent = Cause::Inconsistent {
            chunk,
            usable,
            needed: outcome.more_needed(),
        };

        let mut outputs: Vec<&mut [u8]> =
            sources.iter_mut().map(|frame| frame.resize(len)).collect();
        let decoded = match self.policy {
            Policy::Correct => self
                .coder
                .decode(&mut received, &self.suspects, &mut outputs)
                .or(Err(inconsistent)),
            Policy::Detect => self
                .coder
                .decode_or_detect(&received, &mut outputs)
                .map(|()| Vec::new())
                .or(Err(Cause::Detected { chunk })),
        };
        if decoded.is_err() && (self.mode, self.policy) == (Mode::Raw, Policy::Correct) {
            outcome.two_faced = self.coder.two_faced_sources(&received);
        }
        outcome.liars = decoded?;
        let mut wrong: Vec<usize> = outcome
            .liars
            .iter()
            .flat_map(|&relay| &by_relay[relay])
            .map(|offer| offer.packet)
            .collect();
        for relay in disputed {
            let mut due = Frame::new();
            self.coder.encode_for(
                &[relay],
                &outputs.iter().map(|output| &**output).collect::<Vec<_>>(),
                &mut [due.resize(len)],
            );
            let (right, others): (Vec<_>, Vec<_>) = by_relay[relay]
                .iter()
                .partition(|offer| offer.frame.payload() == due.payload());
            if right.is_empty() && outcome.spare == 0 && self.mode == Mode::Raw {
                return Err(inconsistent);
            }
            wrong.extend(others.iter().map(|offer| offer.packet));
        }
        outcome
            .faults
            .extend(wrong.into_iter().map(|packet| (packet, Fault::Wrong)));
        Ok(())
    }

    /// Drops the offers that are damaged or of the wrong length, and returns the chunk's length.
    fn screen(&self, offers: &mut Vec<Offer>, outcome: &mut Outcome) -> Result<usize, Split> {
        let shape = |offer: &Offer| match offer.slot {
            Slot::Frame { last, .. } => Some((offer.frame.payload().len(), last)),
            _ => None,
        };
        let agreed = match self.mode {
            Mode::Raw => plurality(
                offers
                    .iter()
                    .filter_map(|offer| Some((offer.relay, shape(offer)?))),
            )?,
            Mode::Sealed => None,
        };
        let symbol = if self.mode == Mode::Raw {
            self.coder.symbol_bytes()
        } else {
            SYMBOL
        };
        offers.retain(|offer| {
            let (payload, silent) = (offer.frame.payload(), self.silent[offer.relay]);
            let (usable, fault) = match offer.slot {
                // Its packet may have ended in a damaged frame, which was blamed then.
                Slot::Damaged if silent => (false, None),
                Slot::Damaged => (false, Some(Fault::Damaged)),
                _ if self.mode == Mode::Raw
                    && shape(offer).is_none_or(|shape| Some(shape) != agreed) =>
                {
                    (false, Some(Fault::Wrong))
                }
                _ if !payload.len().is_multiple_of(symbol) || silent && !is_zero(payload) => {
                    (false, Some(Fault::Wrong))
                }
                Slot::Frame { surplus: true, .. } => (true, Some(Fault::Damaged)),
                Slot::Frame { .. } | Slot::Ended => (true, None),
            };
            outcome
                .faults
                .extend(fault.map(|fault| (offer.packet, fault)));
            usable
        });
        outcome.last = agreed.is_some_and(|(_, last)| last);
        Ok(offers
            .iter()
            .map(|offer| offer.frame.payload().len())
            .max()
            .unwrap_or(0))
    }
}

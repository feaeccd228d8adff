//! The sink: from any pile of packets to the right bytes or a refusal.

use std::io::{Read, Seek, Write};

use itertools::Itertools;
use rayon::prelude::*;

use super::{
    Cause, DecodeError, Delivered, Delivery, Fault, Findings, Mode, PacketFinding, batch_size,
    chunk::{Context, Offer, Outcome},
    cipher::{Opener, Segment, is_zero},
    frame::Frame,
    packet::{Packet, Slot},
    rounds::{Split, settle_mode, settle_round},
    scheme_id,
};
use crate::{codes::scheme::Scheme, coding::buffers::BufferCoder};

/// What the sink does when well-formed packets disagree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Policy {
    /// Correct t wrong packets beside e lost ones, if 2t + e <= n - k.
    #[default]
    Correct,
    /// Refuse. That never accepts wrong raw data if t + e <= n - k.
    Detect,
}

/// Writes each source's data to its output, given the relays' packets in any order.
///
/// Each chunk is recovered if 2t + e <= n - k for it, where t packets are wrong and e are lost or
/// fail their checksums. Data is written as it is recovered, so on an error the caller must discard
/// the outputs.
pub fn decode<P: Read + Seek + Send, W: Write + Send>(
    scheme: &Scheme,
    packets: &mut [P],
    outputs: &mut [W],
    policy: Policy,
) -> Result<Delivery, DecodeError> {
    let (k, n) = (scheme.code().sources(), scheme.code().relays());
    if outputs.len() != k {
        return Err(DecodeError::Count {
            outputs: outputs.len(),
            sources: k,
        });
    }
    let (coder, id, mut frame) = (BufferCoder::new(scheme)?, scheme_id(scheme), Frame::new());
    let mut sink = Sink {
        scheme,
        packets: packets
            .iter_mut()
            .map(|input| Packet::open(input, id, (k, n), &mut frame))
            .collect(),
        streams: outputs
            .iter_mut()
            .map(|output| Stream {
                output,
                opener: Opener::default(),
                file: Delivered::default(),
                ended: false,
                extent: (0, 0),
            })
            .collect(),
        two_faced: Vec::new(),
        checked: true,
    };
    let outcome = sink.run(&coder, policy);
    let findings = sink.findings();
    let newer = findings.packets.iter().find_map(|packet| {
        if let Some(Fault::Newer(version)) = packet.fault {
            Some(version)
        } else {
            None
        }
    });
    match (outcome, newer) {
        (Ok(mode), _) => Ok(Delivery {
            mode,
            files: sink.streams.into_iter().map(|stream| stream.file).collect(),
            checked: sink.checked,
            findings,
        }),
        (Err(Stop::Refuse(Cause::TooFew { good: 0, .. })), Some(version)) => {
            Err(DecodeError::Refused {
                cause: Cause::Newer { version },
                findings,
            })
        }
        (
            Err(Stop::Refuse(Cause::TooFew {
                good: 0, needed, ..
            })),
            None,
        ) if findings
            .packets
            .iter()
            .any(|packet| packet.fault == Some(Fault::OtherScheme)) =>
        {
            Err(DecodeError::Refused {
                cause: Cause::OtherScheme { needed },
                findings,
            })
        }
        (Err(Stop::Refuse(cause)), _) => Err(DecodeError::Refused { cause, findings }),
        (Err(Stop::Write(index, error)), _) => Err(DecodeError::Write { index, error }),
    }
}

enum Stop {
    Refuse(Cause),
    Write(usize, std::io::Error),
}

impl From<Split> for Stop {
    fn from(_: Split) -> Self {
        Self::Refuse(Cause::Split)
    }
}

struct Sink<'a, P, W> {
    scheme: &'a Scheme,
    packets: Vec<Packet<'a, P>>,
    streams: Vec<Stream<'a, W>>,
    two_faced: Vec<usize>,
    checked: bool,
}

/// One source's way out.
struct Stream<'a, W> {
    output: &'a mut W,
    opener: Opener,
    file: Delivered,
    ended: bool,
    /// The chunks and bytes of its stream so far.
    extent: (u64, u64),
}

impl<P: Read + Seek + Send, W: Write + Send> Sink<'_, P, W> {
    fn run(&mut self, coder: &BufferCoder, policy: Policy) -> Result<Mode, Stop> {
        let network = self.scheme.network();
        let (k, n) = (network.sources(), network.relays());
        let mode = settle_mode(&mut self.packets)?.ok_or(Stop::Refuse(Cause::TooFew {
            chunk: 0,
            good: 0,
            needed: k,
        }))?;
        settle_round(network, &mut self.packets, &mut self.two_faced)?;
        let outvoted = self
            .packets
            .iter()
            .any(|packet| matches!(packet.fault, Some(Fault::OtherMode | Fault::OtherRound)));
        if policy == Policy::Detect && outvoted {
            return Err(Stop::Refuse(Cause::Detected { chunk: 0 }));
        }
        let in_use: Vec<(usize, usize)> = self
            .packets
            .iter()
            .enumerate()
            .filter_map(|(place, packet)| {
                Some((place, packet.relay.filter(|_| packet.mode.is_some())?))
            })
            .collect();
        let batch = batch_size(in_use.len() + k);
        let mut incoming: Vec<Vec<Frame>> = in_use.iter().map(|_| Frame::many(batch)).collect();
        let mut decoded: Vec<Vec<Frame>> = (0..batch).map(|_| Frame::many(k)).collect();
        let mut context = Context {
            coder,
            mode,
            policy,
            silent: vec![false; n],
            suspects: Vec::new(),
        };
        let mut next = 0u64;
        while self.streams.iter().any(|stream| !stream.ended) {
            let first = u32::try_from(next).or(Err(Stop::Refuse(Cause::TooFew {
                chunk: u32::MAX,
                good: 0,
                needed: k,
            })))?;
            let mut readers: Vec<&mut Packet<P>> = self
                .packets
                .iter_mut()
                .filter(|packet| packet.mode.is_some())
                .collect();
            let count = (1..batch as u64)
                .take_while(|offset| readers.iter().any(|packet| packet.reaches(next + offset)))
                .count()
                + 1;
            let read = |(packet, frames): (&mut &mut Packet<P>, &mut Vec<Frame>)| -> Vec<Slot> {
                frames[..count]
                    .iter_mut()
                    .zip(first..=u32::MAX)
                    .map(|(frame, index)| packet.read(index, frame))
                    .collect()
            };
            let slots: Vec<Vec<Slot>> = readers
                .par_iter_mut()
                .zip(&mut incoming)
                .map(read)
                .collect();
            let mut offers: Vec<Vec<Offer>> = (0..count).map(|_| Vec::new()).collect();
            for ((&(packet, relay), frames), slots) in in_use.iter().zip(&mut incoming).zip(slots) {
                offers
                    .iter_mut()
                    .zip(frames)
                    .zip(slots)
                    .for_each(|((offers, frame), slot)| {
                        offers.push(Offer {
                            packet,
                            relay,
                            slot,
                            frame,
                        })
                    });
            }
            let decode = |(offset, (offers, sources)): (usize, (_, &mut Vec<Frame>))| {
                context.decode(first.saturating_add(offset as u32), offers, sources)
            };
            let outcomes: Vec<Outcome> = offers
                .into_par_iter()
                .zip(&mut decoded)
                .enumerate()
                .map(decode)
                .collect();

            // A chunk that fails later in a batch is tried again first, when more may be known.
            let accepted = self.deliver(mode, first, &outcomes, &mut decoded)?;
            for outcome in &outcomes[..accepted.max(1)] {
                let certain = outcome
                    .faults
                    .iter()
                    .filter(|(_, fault)| accepted > 0 || *fault != Fault::Wrong);
                certain.for_each(|&(packet, fault)| self.packets[packet].blame(fault));
                self.two_faced.extend(&outcome.two_faced);
                self.checked &= mode == Mode::Sealed || outcome.spare > 0;
                context.suspects = context
                    .suspects
                    .iter()
                    .chain(&outcome.liars)
                    .copied()
                    .unique()
                    .collect();
            }
            if accepted == 0 {
                return Err(Stop::Refuse(outcomes[0].refusal.unwrap_or(Cause::Forged {
                    chunk: first,
                    needed: outcomes[0].more_needed(),
                })));
            }
            if self.streams.iter().any(|stream| stream.ended) {
                context.silent = (0..n)
                    .map(|relay| {
                        network
                            .sources_of(relay)
                            .into_iter()
                            .all(|source| self.streams[source].ended)
                    })
                    .collect();
            }
            next += accepted as u64;
        }
        // A false length does no harm if it only adds or drops zeros, but it is a lie all the same.
        for &(packet, relay) in &in_use {
            let due = network
                .sources_of(relay)
                .into_iter()
                .map(|source| self.streams[source].extent)
                .max();
            if !self.packets[packet].has_size(due.unwrap_or_default()) {
                self.packets[packet].blame(Fault::Wrong);
            }
        }
        self.streams
            .iter_mut()
            .enumerate()
            .try_for_each(|(source, stream)| {
                stream
                    .output
                    .flush()
                    .map_err(|error| Stop::Write(source, error))
            })?;
        Ok(mode)
    }

    /// Opens and writes the leading chunks that are good for every source, and says how many.
    fn deliver(
        &mut self,
        mode: Mode,
        first: u32,
        outcomes: &[Outcome],
        decoded: &mut [Vec<Frame>],
    ) -> Result<usize, Stop> {
        let usable = outcomes
            .iter()
            .take_while(|outcome| outcome.refusal.is_none())
            .count();
        let mut by_source: Vec<Vec<&mut Frame>> = self.streams.iter().map(|_| Vec::new()).collect();
        decoded[..usable].iter_mut().for_each(|frames| {
            by_source
                .iter_mut()
                .zip(frames)
                .for_each(|(chunks, frame)| chunks.push(frame))
        });
        let open = |(stream, frames): (&mut Stream<W>, &mut Vec<&mut Frame>)| {
            let mut ended = stream.ended;
            let segments = frames
                .iter_mut()
                .zip(first..=u32::MAX)
                .zip(outcomes)
                .map_while(|((frame, index), outcome)| {
                    let len = frame.payload().len();
                    let segment = match mode {
                        _ if ended => is_zero(frame.payload()).then_some(Segment {
                            name: None,
                            data: 0..0,
                            last: true,
                            size: 0,
                        })?,
                        Mode::Raw => Segment {
                            name: None,
                            data: 0..len,
                            last: outcome.last,
                            size: len,
                        },
                        Mode::Sealed => stream.opener.open(index, frame.resize(len))?,
                    };
                    ended = segment.last;
                    Some(segment)
                });
            segments.collect::<Vec<_>>()
        };
        let segments: Vec<Vec<Segment>> = self
            .streams
            .par_iter_mut()
            .zip(&mut by_source)
            .map(open)
            .collect();
        let opened = segments.iter().map(Vec::len).min().unwrap_or(0);
        let accepted = (0..opened)
            .find(|&chunk| segments.iter().all(|segments| segments[chunk].last))
            .map_or(opened, |end| end + 1);
        let write =
            |((stream, frames), segments): ((&mut Stream<W>, Vec<&mut Frame>), Vec<Segment>)| {
                segments
                    .into_iter()
                    .zip(frames)
                    .take(accepted)
                    .try_for_each(
                        |(
                            Segment {
                                name,
                                data,
                                last,
                                size,
                            },
                            frame,
                        )| {
                            stream.extent = (
                                stream.extent.0 + u64::from(!stream.ended),
                                stream.extent.1 + size as u64,
                            );
                            name.into_iter().for_each(|name| stream.file.name = name);
                            (stream.ended, stream.file.len) =
                                (last, stream.file.len + data.len() as u64);
                            stream.output.write_all(&frame.payload()[data])
                        },
                    )
            };
        let written: Vec<_> = self
            .streams
            .par_iter_mut()
            .zip(by_source)
            .zip(segments)
            .map(write)
            .collect();
        written
            .into_iter()
            .enumerate()
            .try_for_each(|(source, outcome)| {
                outcome.map_err(|error| Stop::Write(source, error))
            })?;
        Ok(accepted)
    }

    fn findings(&self) -> Findings {
        let packets: Vec<_> = self
            .packets
            .iter()
            .map(|packet| PacketFinding {
                relay: packet.relay,
                fault: packet.fault,
            })
            .collect();
        let is_claimed = |relay: usize| packets.iter().any(|packet| packet.relay == Some(relay));
        Findings {
            missing: (0..self.scheme.code().relays())
                .filter(|&relay| !is_claimed(relay))
                .collect(),
            corrupted: packets
                .iter()
                .filter_map(|packet| packet.fault.and(packet.relay))
                .sorted()
                .dedup()
                .collect(),
            two_faced: self.two_faced.iter().copied().sorted().dedup().collect(),
            packets,
        }
    }
}

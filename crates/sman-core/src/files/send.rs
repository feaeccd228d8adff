//! The work of sources and relays.

use std::io::{self, Read, Write};

use gf::FieldError;
use itertools::Itertools;
use rayon::prelude::*;

use super::{
    Mode, batch_size,
    cipher::Sealer,
    feed::{Feed, Form},
    frame::{CHUNK, Frame, Header, Id, Kind, VERSION},
    scheme_id,
};
use crate::{codes::scheme::Scheme, coding::buffers::BufferCoder};

/// Seals a file under a fresh seed from the operating system. `name` comes back at the sink.
///
/// The packet holds the seed: it is as secret as the file, and is for the source's relays only.
pub fn seal(name: &[u8], input: impl Read, mut output: impl Write) -> Result<(), SendError> {
    let mut feed = Feed::new(0, input, plain(name)?);
    let mut frame = Frame::new();
    for index in 0..=u32::MAX {
        feed.read(index, &mut frame)
            .map_err(|fault| SendError::Source { index: 0, fault })?;
        frame.close(Header {
            kind: Kind::Source,
            last: feed.end.is_some(),
            relay: 0,
            len: 0,
            index,
            id: feed.id,
        });
        output
            .write_all(frame.bytes())
            .map_err(|error| SendError::Write { relay: 0, error })?;
        if feed.end.is_some() {
            break;
        }
    }
    output
        .flush()
        .map_err(|error| SendError::Write { relay: 0, error })
}

/// Writes one relay's packet, given exactly its own sources, each with its number. They are packets
/// from [`seal`], or in raw mode the bytes themselves.
pub fn relay<R: Read + Send>(
    scheme: &Scheme,
    relay: usize,
    mode: Mode,
    inputs: Vec<(usize, R)>,
    output: impl Write + Send,
) -> Result<(), SendError> {
    if relay >= scheme.network().relays() {
        return Err(SendError::NoSuchRelay {
            relay,
            relays: scheme.network().relays(),
        });
    }
    let (heard, given) = (
        scheme.network().sources_of(relay),
        inputs.iter().map(|input| input.0).sorted().collect(),
    );
    if heard != given {
        return Err(SendError::Sources { heard, given });
    }
    let form = || {
        if mode == Mode::Raw {
            Form::Raw
        } else {
            Form::Packet
        }
    };
    let feeds = inputs
        .into_iter()
        .map(|(source, input)| Feed::new(source, input, form()))
        .collect();
    transmit(scheme, mode, feeds, &[relay], &mut [output])
}

/// Writes every relay's packet, given a name and an input for each source. Raw mode drops the names.
///
/// On an error the outputs hold unfinished packets, which a sink takes for truncated ones.
pub fn encode<R: Read + Send, W: Write + Send>(
    scheme: &Scheme,
    mode: Mode,
    inputs: Vec<(impl AsRef<[u8]>, R)>,
    outputs: &mut [W],
) -> Result<(), SendError> {
    let (k, n) = (scheme.code().sources(), scheme.code().relays());
    if (inputs.len(), outputs.len()) != (k, n) {
        return Err(SendError::Count {
            inputs: inputs.len(),
            outputs: outputs.len(),
            sources: k,
            relays: n,
        });
    }
    let feed = |(source, (name, input)): (usize, (_, R))| {
        Ok(Feed::new(
            source,
            input,
            if mode == Mode::Raw {
                Form::Raw
            } else {
                plain(AsRef::<[u8]>::as_ref(&name))?
            },
        ))
    };
    let feeds = inputs
        .into_iter()
        .enumerate()
        .map(feed)
        .collect::<Result<_, SendError>>()?;
    transmit(scheme, mode, feeds, &(0..n).collect::<Vec<_>>(), outputs)
}

fn plain(name: &[u8]) -> Result<Form, SendError> {
    Ok(Form::Plain(Box::new(
        Sealer::new(name).map_err(SendError::Randomness)?,
    )))
}

/// Each batch is read by source, coded by chunk and written by relay, each step in parallel.
fn transmit<R: Read + Send, W: Write + Send>(
    scheme: &Scheme,
    mode: Mode,
    mut feeds: Vec<Feed<R>>,
    relays: &[usize],
    outputs: &mut [W],
) -> Result<(), SendError> {
    let (coder, id) = (BufferCoder::new(scheme)?, scheme_id(scheme));
    let batch = batch_size(feeds.len() + relays.len());
    let mut incoming: Vec<Vec<Frame>> = feeds.iter().map(|_| Frame::many(batch)).collect();
    let mut outgoing: Vec<Vec<Frame>> = (0..batch).map(|_| Frame::many(relays.len())).collect();
    let heard: Vec<Vec<usize>> = relays
        .iter()
        .map(|&relay| {
            feeds
                .iter()
                .positions(|feed| scheme.network().linked(feed.source, relay))
                .collect()
        })
        .collect();
    let header = |kind, relay: usize, index, last| Header {
        kind,
        last,
        relay: relay as u16 + 1,
        len: 0,
        index,
        id,
    };
    for first in (0..=u32::MAX).step_by(batch) {
        let read = feeds
            .par_iter_mut()
            .zip(&mut incoming)
            .map(|(feed, frames)| {
                let outcome = frames
                    .iter_mut()
                    .zip(first..=u32::MAX)
                    .try_for_each(|(frame, index)| feed.read(index, frame));
                outcome.map_err(|fault| SendError::Source {
                    index: feed.source,
                    fault,
                })
            });
        read.collect::<Vec<_>>()
            .into_iter()
            .try_for_each(|outcome| outcome)?;
        check_inputs(mode, &feeds, &incoming, coder.symbol_bytes())?;
        // A relay's packet ends with the longest of its own sources.
        let end = |feeds: &mut dyn Iterator<Item = &Feed<R>>| {
            feeds
                .map(|feed| feed.end)
                .try_fold(0, |latest, end| Some(end?.max(latest)))
        };
        let ends: Vec<Option<u32>> = heard
            .iter()
            .map(|heard| end(&mut heard.iter().map(|&feed| &feeds[feed])))
            .collect();
        let overall_end = end(&mut feeds.iter());
        let count = overall_end.map_or(batch, |end| (end - first) as usize + 1);
        let sources: Vec<usize> = feeds.iter().map(|feed| feed.source).collect();

        let mut by_chunk: Vec<Vec<&mut Frame>> = (0..count).map(|_| Vec::new()).collect();
        incoming.iter_mut().for_each(|frames| {
            by_chunk
                .iter_mut()
                .zip(frames)
                .for_each(|(chunk, frame)| chunk.push(frame))
        });
        by_chunk
            .into_par_iter()
            .zip(&mut outgoing)
            .enumerate()
            .for_each(|(offset, (inputs, frames))| {
                let lengths: Vec<usize> =
                    inputs.iter().map(|frame| frame.payload().len()).collect();
                let longest = lengths.iter().copied().max().unwrap_or(0);
                let mut buffers: Vec<&[u8]> = vec![&[]; scheme.code().sources()];
                inputs
                    .into_iter()
                    .zip(&sources)
                    .for_each(|(frame, &source)| buffers[source] = frame.pad(longest));
                coder.encode_for(
                    relays,
                    &buffers,
                    &mut frames
                        .iter_mut()
                        .map(|frame| frame.resize(longest))
                        .collect::<Vec<_>>(),
                );
                let (index, kind) = (
                    first + offset as u32,
                    if mode == Mode::Raw {
                        Kind::Raw
                    } else {
                        Kind::Sealed
                    },
                );
                for (place, frame) in frames.iter_mut().enumerate() {
                    frame.resize(
                        heard[place]
                            .iter()
                            .map(|&feed| lengths[feed])
                            .max()
                            .unwrap_or(0),
                    );
                    frame.close(header(
                        kind,
                        relays[place],
                        index,
                        ends[place] == Some(index),
                    ));
                }
            });

        let ids: Vec<Id> = feeds.iter().map(|feed| feed.id).collect();
        let write = |(place, output): (usize, &mut W)| -> io::Result<()> {
            if first == 0 && mode == Mode::Sealed {
                let mut manifest = Frame::new();
                let (table, _) = manifest
                    .pad(size_of::<Id>() * scheme.code().sources())
                    .as_chunks_mut();
                heard[place]
                    .iter()
                    .for_each(|&feed| table[sources[feed]] = ids[feed]);
                manifest.close(header(Kind::Manifest, relays[place], 0, false));
                output.write_all(manifest.bytes())?;
            }
            let mut due = outgoing.iter().zip(first..=ends[place].unwrap_or(u32::MAX));
            due.try_for_each(|(frames, _)| output.write_all(frames[place].bytes()))?;
            if overall_end.is_some() {
                output.flush()
            } else {
                Ok(())
            }
        };
        let written: Vec<_> = outputs.par_iter_mut().enumerate().map(write).collect();
        written
            .into_iter()
            .zip(relays)
            .try_for_each(|(outcome, &relay)| {
                outcome.map_err(|error| SendError::Write { relay, error })
            })?;
        if overall_end.is_some() {
            break;
        }
    }
    Ok(())
}

/// Padding a raw input, or coding one packet as two sources, would give sources away.
fn check_inputs<R>(
    mode: Mode,
    feeds: &[Feed<R>],
    incoming: &[Vec<Frame>],
    symbol: usize,
) -> Result<(), SendError> {
    if mode == Mode::Sealed {
        let by_id = feeds.iter().sorted_by_key(|feed| (feed.id, feed.source));
        let twins = by_id.tuple_windows().find(|(a, b)| a.id == b.id);
        return twins.map_or(Ok(()), |(a, b)| {
            Err(SendError::SamePacket {
                first: a.source,
                second: b.source,
            })
        });
    }
    let lengths: Vec<usize> = incoming
        .iter()
        .map(|frames| frames.iter().map(|frame| frame.payload().len()).sum())
        .collect();
    match lengths.iter().position_minmax().into_option() {
        Some((short, long)) if lengths[short] != lengths[long] => Err(SendError::Unequal {
            shorter: feeds[short].source,
            longer: feeds[long].source,
        }),
        _ if !lengths[0].is_multiple_of(symbol) => Err(SendError::PartSymbol { symbol }),
        _ => Ok(()),
    }
}

/// Why a packet was not written. Its messages count sources and relays from 1.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its fields")]
pub enum SendError {
    #[error("this scheme cannot carry bytes: {0}")]
    Field(#[from] FieldError),
    #[error("there is no relay {}; the relays are 1 to {relays}", relay + 1)]
    NoSuchRelay { relay: usize, relays: usize },
    #[error(
        "this relay hears the sources {}, and was given {}; give each of its own sources once",
        from_one(heard),
        from_one(given)
    )]
    Sources {
        heard: Vec<usize>,
        given: Vec<usize>,
    },
    #[error(
        "the scheme takes {sources} inputs and {relays} outputs, and was given {inputs} and {outputs}"
    )]
    Count {
        inputs: usize,
        outputs: usize,
        sources: usize,
        relays: usize,
    },
    #[error("source {}: {fault}", index + 1)]
    Source { index: usize, fault: SourceFault },
    #[error("sources {} and {} were given the same packet; give each its own", first + 1, second + 1)]
    SamePacket { first: usize, second: usize },
    #[error("source {} is shorter than source {}, and padding would give raw inputs away; use equal lengths, or seal them", shorter + 1, longer + 1)]
    Unequal { shorter: usize, longer: usize },
    #[error(
        "the inputs end in part of a symbol, and padding would give raw inputs away; use a multiple of {symbol} bytes, or seal them"
    )]
    PartSymbol { symbol: usize },
    #[error("the operating system gave no random seed: {0}")]
    Randomness(io::Error),
    #[error("cannot write the packet: {error}")]
    Write { relay: usize, error: io::Error },
}

/// What is wrong with one source's input.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its fields")]
pub enum SourceFault {
    #[error("cannot read it: {0}")]
    Read(#[from] io::Error),
    #[error("this is not a source's sealed packet; seal the file first, or use raw mode for keys")]
    NotSealed,
    #[error("this is a sealed packet; do not use raw mode for it")]
    Sealed,
    #[error("the packet is damaged or cut short after {} KiB; get it again from the source", u64::from(*chunk) * (CHUNK as u64 >> 10))]
    Damaged { chunk: u32 },
    #[error(
        "the packet has format version {version}, and this release reads up to version {VERSION}; install a newer sman"
    )]
    Newer { version: u8 },
    #[error("it is past the limit of 2^32 chunks, about 256 TiB; split it")]
    TooLong,
}

fn from_one(numbers: &[usize]) -> String {
    if numbers.is_empty() {
        "none".into()
    } else {
        numbers.iter().map(|number| number + 1).join(", ")
    }
}

//! The sink: from any pile of packets to the right bytes or a refusal.
//!
//! | Step | Module |
//! |---|---|
//! | Tell what each input is | `packet` |
//! | Settle the round, and who took part | `roll`, by `votes` and `attendance` |
//! | Read each packet's frames, past any damage | `frames`, by `search` |
//! | Decode a chunk | `chunk` |
//! | Open and write each source | `stream`, and `rebuilt` for a relay's packet |
//!
//! `run` takes the last three steps a batch at a time.

#![allow(
    clippy::result_large_err,
    clippy::large_enum_variant,
    reason = "a refusal holds its findings unboxed in the public API, and comes once in a round"
)]

mod attendance;
mod chunk;
pub(super) mod error;
mod frames;
mod packet;
mod rebuilt;
pub(super) mod report;
mod roll;
mod run;
mod search;
mod stream;
mod votes;

use std::io::{self, Read, Seek, Write};

use gf::SymbolLayout;
use itertools::Itertools;

use super::{
    frame::Frame,
    manifest::Stamper,
    options::{DecodeOptions, Mode, Policy},
};
use crate::codes::scheme::Scheme;
use error::{DecodeError, Stop};
use packet::Identifier;
use rebuilt::Rebuilt;
use report::{Delivered, Delivery, Findings};
use roll::Roll;
use run::{Input, Sink, Tally};
use stream::{State, Stream};

/// [`decode_with`], for all the sources of the round that most packets are of.
///
/// # Errors
/// As for that.
pub fn decode<P: Read + Seek + Send, W: Write + Send>(
    scheme: &Scheme,
    packets: &mut [P],
    outputs: &mut [W],
    policy: Policy,
) -> Result<Delivery, DecodeError> {
    let options = DecodeOptions {
        policy,
        ..DecodeOptions::default()
    };
    decode_with(scheme, packets, outputs, &options)
}

/// Writes each source's data to its output, given the relays' packets in any order.
///
/// Each chunk is recovered if 2t + e <= [E](Scheme::survives) for it, where t packets are wrong and
/// e are lost or fail their checksums; and after any larger loss that leaves full rank, if none is
/// wrong. Data is written as it is recovered. So the caller must discard all outputs on an error,
/// and otherwise those that the delivery does not [have](Delivery::has).
///
/// # Errors
/// If the packets do not determine the data, or in a partial decode that of any source; if the
/// scheme cannot carry bytes; or if there is not an output for each source, or one fails.
pub fn decode_with<P: Read + Seek + Send, W: Write + Send>(
    scheme: &Scheme,
    packets: &mut [P],
    outputs: &mut [W],
    options: &DecodeOptions,
) -> Result<Delivery, DecodeError> {
    receive(scheme, packets, outputs, options, None)
}

/// Writes the packet of `relay` again, byte for byte, from the packets of its round.
///
/// It decodes and checks every source as [`decode_with`] does, never partially, and keeps none.
///
/// ```
/// use std::io::Cursor;
/// use sman_core::{Budget, DesignOptions, design, files};
///
/// let network = "111 / 111".parse()?;
/// let (scheme, _) = design(&network, &DesignOptions::default(), &Budget::unlimited())?;
/// let mut packets = vec![Vec::new(); 3];
/// let sources = vec![("a", &b"alpha"[..]), ("b", b"beta")];
/// files::encode(&scheme, files::Mode::Sealed, sources, &mut packets)?;
///
/// let mut others = [Cursor::new(&packets[0]), Cursor::new(&packets[2])];
/// let mut again = Vec::new();
/// files::rebuild(&scheme, &mut others, 1, &mut again, &files::DecodeOptions::default())?;
/// assert_eq!(again, packets[1]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`decode_with`], and if the scheme does not use that relay. The output must then be
/// discarded.
pub fn rebuild<P: Read + Seek + Send>(
    scheme: &Scheme,
    packets: &mut [P],
    relay: usize,
    mut output: impl Write + Send,
    options: &DecodeOptions,
) -> Result<Delivery, DecodeError> {
    if !scheme.layout().is_used(relay) {
        return Err(DecodeError::Unused { relay });
    }
    let options = DecodeOptions {
        partial: false,
        ..options.clone()
    };
    let mut nowhere = vec![io::sink(); scheme.network().sources()];
    let rebuilt = Rebuilt::new(relay, &mut output);
    receive(scheme, packets, &mut nowhere, &options, Some(rebuilt))
}

fn receive<'a, P: Read + Seek + Send, W: Write + Send>(
    scheme: &'a Scheme,
    packets: &'a mut [P],
    outputs: &'a mut [W],
    options: &'a DecodeOptions,
    rebuilt: Option<Rebuilt<'a>>,
) -> Result<Delivery, DecodeError> {
    let sources = scheme.network().sources();
    if outputs.len() != sources {
        let outputs = outputs.len();
        return Err(DecodeError::Count { outputs, sources });
    }
    SymbolLayout::new(scheme.code().field())?;
    let (roll, inputs) = open(scheme, packets, options);
    let stream = |(source, output)| Stream::new(output, scheme.layout().rows_of(source));
    let mut sink = Sink {
        scheme,
        options,
        roll,
        inputs,
        streams: outputs.iter_mut().enumerate().map(stream).collect(),
        rebuilt,
        tally: Tally::default(),
    };
    let outcome = sink.run();
    let findings = sink.roll.findings();
    match outcome {
        Ok(mode) => Ok(delivery(mode, sink.streams, &sink.tally, findings)),
        Err(Stop::Refuse(cause)) => Err(DecodeError::Refused { cause, findings }),
        Err(Stop::Fail(error)) => Err(error),
    }
}

fn open<'a, P: Read + Seek>(
    scheme: &'a Scheme,
    files: &'a mut [P],
    options: &DecodeOptions,
) -> (Roll<'a>, Vec<Input<'a, P>>) {
    let stamper = &Stamper::new(scheme);
    let identifier = Identifier { scheme, stamper };
    let (mut packets, mut inputs) = (Vec::new(), Vec::new());
    let mut frame = Frame::new();
    for file in files {
        let (packet, reader) = identifier.open(file, &mut frame);
        inputs.extend(reader.map(|reader| Input {
            packet: packets.len(),
            reader,
            column: 0,
            frames: Vec::new(),
        }));
        packets.push(packet);
    }
    identifier.restore_manifests(&mut packets, options.round.as_ref());
    (Roll::new(scheme, packets), inputs)
}

fn delivery<W: Write>(
    mode: Mode,
    streams: Vec<Stream<W>>,
    tally: &Tally,
    findings: Findings,
) -> Delivery {
    let is_unchecked = |stream: &Stream<W>| {
        stream.state == State::Ended && stream.has_any_of(&tally.unchecked_rows)
    };
    let unchecked = streams.iter().positions(is_unchecked).collect_vec();
    let is_lost = |(source, stream): (usize, &Stream<W>)| {
        stream.state != State::Ended && !findings.absent.contains(&source)
    };
    let lost = streams.iter().enumerate().positions(is_lost).collect();
    let file = |stream: Stream<W>| match stream.state {
        State::Ended => stream.file,
        _ => Delivered::default(),
    };
    Delivery {
        mode,
        files: streams.into_iter().map(file).collect(),
        checked: unchecked.is_empty(),
        unchecked,
        has_spent_redundancy: tally.has_spent_redundancy,
        lost,
        findings,
    }
}

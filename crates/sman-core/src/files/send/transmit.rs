//! From the sources' feeds to the packets of one relay or of all, a batch of chunks at a time.
//!
//! A batch is checked before any of it is written, so what would give a source away never leaves.
//! Each relay's packet ends with the longest of its own sources, and not of all: a relay on its own
//! could not know more.

use std::io::{self, Read, Write};

use itertools::Itertools;
use rayon::prelude::*;

use super::{error::SendError, feed::Feed};
use crate::{
    codes::scheme::Scheme,
    coding::buffers::coder::BufferCoder,
    files::{
        batch::{batch_size, resize_all, transpose},
        frame::{Frame, Id, Kind, Stamp},
        manifest::{Manifest, Stamper},
        options::{Mode, Round},
    },
};

/// One chunk of one source: a frame for each stripe.
type Stripes = Vec<Frame>;

/// One relay's packet, as it is being made.
struct Outgoing {
    manifest: Manifest,
    stamp: Stamp,
    /// The places of its sources among the feeds.
    feeds: Vec<usize>,
    /// Its last chunk, which is that of its longest source, once that is known.
    end: Option<u32>,
}

/// The sending of one round by some relays.
pub(super) struct Transmission<'a> {
    scheme: &'a Scheme,
    mode: Mode,
    coder: BufferCoder,
    relays: Vec<usize>,
    /// One for each of `relays`.
    packets: Vec<Outgoing>,
}

impl<'a> Transmission<'a> {
    /// `sources` are those of the feeds, in their order.
    pub(super) fn new(
        scheme: &'a Scheme,
        round: &Round,
        mode: Mode,
        sources: &[usize],
        relays: Vec<usize>,
    ) -> Result<Self, SendError> {
        let stamper = Stamper::new(scheme);
        let mut packets = Vec::new();
        for &relay in &relays {
            let hears = |&source: &usize| scheme.network().linked(source, relay);
            let absent = round.absent.iter().copied().filter(hears);
            let manifest = Manifest {
                round: round.label.clone(),
                absent: absent.sorted().dedup().collect(),
                ..Manifest::plain(relay, mode)
            };
            packets.push(Outgoing {
                stamp: stamper.stamp(&manifest),
                manifest,
                feeds: sources.iter().positions(hears).collect(),
                end: None,
            });
        }
        Ok(Self {
            scheme,
            mode,
            coder: BufferCoder::for_round(scheme, &round.absent, &[])?,
            relays,
            packets,
        })
    }

    /// Takes an output for each of its relays.
    pub(super) fn run<R: Read + Send, W: Write + Send>(
        mut self,
        mut feeds: Vec<Feed<R>>,
        outputs: &mut [W],
    ) -> Result<(), SendError> {
        let stripes: usize = feeds.iter().map(|feed| feed.stripes).sum();
        let batch = batch_size(stripes + self.relays.len());
        let room = |frames| (0..batch).map(|_| Frame::many(frames)).collect_vec();
        // `incoming` is indexed by feed, chunk and stripe, and `outgoing` by chunk and relay.
        let mut incoming = feeds.iter().map(|feed| room(feed.stripes)).collect_vec();
        let mut outgoing = room(self.relays.len());
        let sources = feeds.iter().map(|feed| feed.source).collect_vec();

        for first in (0..=u32::MAX).step_by(batch) {
            read_batch(&mut feeds, first, &mut incoming)?;
            match self.mode {
                Mode::Raw => check_lengths(&sources, &incoming, self.coder.symbol_bytes())?,
                Mode::Sealed if first == 0 => check_sealings(&feeds)?,
                Mode::Sealed => {}
            }
            if first == 0 {
                self.write_manifests(&feeds, outputs)?;
            }
            for packet in &mut self.packets {
                packet.end = latest_end(packet.feeds.iter().map(|&place| &feeds[place]));
            }
            let end = latest_end(&feeds);
            let count = end.map_or(batch, |end| (end - first) as usize + 1);

            self.code_batch(first, &sources, &mut incoming, &mut outgoing[..count]);
            self.write_batch(first, &outgoing[..count], outputs)?;
            if end.is_some() {
                break;
            }
        }
        self.for_each_output(outputs, |_, output| output.flush())
    }

    /// A manifest names the sealings, so it can be written only once the first chunks are read.
    fn write_manifests<R, W: Write + Send>(
        &self,
        feeds: &[Feed<R>],
        outputs: &mut [W],
    ) -> Result<(), SendError> {
        let network = self.scheme.network();
        for (packet, output) in self.packets.iter().zip(outputs) {
            let mut manifest = packet.manifest.clone();
            manifest.sealings = vec![Id::default(); network.sources()];
            for &place in &packet.feeds {
                manifest.sealings[feeds[place].source] = feeds[place].id;
            }
            let relay = manifest.relay;
            let bytes = manifest.to_bytes(network, packet.stamp);
            let bytes = bytes.ok_or(SendError::Manifest { relay })?;
            let written = output.write_all(&bytes);
            written.map_err(|error| SendError::Write { relay, error })?;
        }
        Ok(())
    }

    /// Codes as many chunks as `outgoing` has room for, in parallel.
    fn code_batch(
        &self,
        first: u32,
        sources: &[usize],
        incoming: &mut [Vec<Stripes>],
        outgoing: &mut [Vec<Frame>],
    ) {
        let by_chunk = transpose(incoming, outgoing.len());
        let chunks = by_chunk.into_par_iter().zip(outgoing).enumerate();
        chunks.for_each(|(offset, (inputs, frames))| {
            self.code(first + offset as u32, sources, inputs, frames);
        });
    }

    /// Makes each relay's frame for one chunk.
    fn code(&self, chunk: u32, sources: &[usize], inputs: Vec<&mut Stripes>, frames: &mut [Frame]) {
        let lengths = inputs.iter().map(|stripes| longest(stripes)).collect_vec();
        let len = lengths.iter().copied().max().unwrap_or(0);
        let layout = self.scheme.layout();
        // The rows of sources that none of these relays holds stay empty, and are not read.
        let mut rows: Vec<&[u8]> = vec![&[]; layout.rows()];
        for (stripes, &source) in inputs.into_iter().zip(sources) {
            for (frame, row) in stripes.iter_mut().zip(layout.rows_of(source)) {
                rows[row] = frame.pad(len);
            }
        }
        let mut sums = resize_all(frames.iter_mut(), len);
        self.coder.encode_for(&self.relays, &rows, &mut sums);

        // Past its own longest source a relay's sum is all zeros, and is cut off.
        for (frame, packet) in frames.iter_mut().zip(&self.packets) {
            let own = packet.feeds.iter().map(|&place| lengths[place]);
            frame.resize(own.max().unwrap_or(0));
            let last = packet.end == Some(chunk);
            frame.close(packet.stamp.header(Kind::of(self.mode), chunk, last));
        }
    }

    /// Writes each packet's frames, up to its own last chunk.
    fn write_batch<W: Write + Send>(
        &self,
        first: u32,
        chunks: &[Vec<Frame>],
        outputs: &mut [W],
    ) -> Result<(), SendError> {
        self.for_each_output(outputs, |place, output| {
            let due = first..=self.packets[place].end.unwrap_or(u32::MAX);
            for (frames, _) in chunks.iter().zip(due) {
                output.write_all(frames[place].bytes())?;
            }
            Ok(())
        })
    }

    /// Writes in parallel. The error is that of the first relay, whichever thread failed first.
    fn for_each_output<W: Send>(
        &self,
        outputs: &mut [W],
        write: impl Fn(usize, &mut W) -> io::Result<()> + Sync,
    ) -> Result<(), SendError> {
        let places = outputs.par_iter_mut().enumerate();
        let outcomes: Vec<_> = places.map(|(place, output)| write(place, output)).collect();
        for (outcome, &relay) in outcomes.into_iter().zip(&self.relays) {
            outcome.map_err(|error| SendError::Write { relay, error })?;
        }
        Ok(())
    }
}

/// Reads the feeds in parallel. The error is that of the first feed, whichever thread failed first.
fn read_batch<R: Read + Send>(
    feeds: &mut [Feed<R>],
    first: u32,
    incoming: &mut [Vec<Stripes>],
) -> Result<(), SendError> {
    let read = |(feed, chunks): (&mut Feed<R>, &mut Vec<Stripes>)| {
        for (stripes, chunk) in chunks.iter_mut().zip(first..=u32::MAX) {
            let outcome = feed.read(chunk, stripes);
            outcome.map_err(|fault| fault.of_source(feed.source))?;
        }
        Ok(())
    };
    let outcomes: Vec<_> = feeds.par_iter_mut().zip(incoming).map(read).collect();
    outcomes.into_iter().collect()
}

/// The last chunk of any of these feeds, if they have all ended.
fn latest_end<'a, R: 'a>(feeds: impl IntoIterator<Item = &'a Feed<R>>) -> Option<u32> {
    let mut latest = 0;
    for feed in feeds {
        latest = latest.max(feed.end?);
    }
    Some(latest)
}

fn longest(stripes: &[Frame]) -> usize {
    let lengths = stripes.iter().map(|frame| frame.payload().len());
    lengths.max().unwrap_or(0)
}

/// Refuses one packet as two sources. The code hides only sources that are independent.
fn check_sealings<R>(feeds: &[Feed<R>]) -> Result<(), SendError> {
    let by_id = feeds.iter().sorted_by_key(|feed| (feed.id, feed.source));
    match by_id.tuple_windows().find(|(a, b)| a.id == b.id) {
        Some((first, second)) => Err(SendError::SamePacket {
            first: first.source,
            second: second.source,
        }),
        None => Ok(()),
    }
}

/// Refuses raw inputs that would need padding. Where one source is known to be zero, fewer taps
/// give the others away.
fn check_lengths(
    sources: &[usize],
    incoming: &[Vec<Stripes>],
    symbol: usize,
) -> Result<(), SendError> {
    let length = |chunks: &Vec<Stripes>| chunks.iter().map(|stripes| longest(stripes)).sum();
    let lengths: Vec<usize> = incoming.iter().map(length).collect();
    let Some((shortest, longest)) = lengths.iter().position_minmax().into_option() else {
        return Ok(());
    };
    if lengths[shortest] != lengths[longest] {
        return Err(SendError::Unequal {
            shorter: sources[shortest],
            longer: sources[longest],
        });
    }
    if !lengths[longest].is_multiple_of(symbol) {
        return Err(SendError::PartSymbol { symbol });
    }
    Ok(())
}

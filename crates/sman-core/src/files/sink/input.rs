//! The sink's inputs: for each file that may be a packet of the scheme, a reader and its room.
//!
//! What a packet claims is kept apart, on the roll, so that the votes need no access to the files
//! and the files can be read in parallel.

use std::io::{Read, Seek};

use rayon::prelude::*;

use super::{frames::FrameReader, identify::Identifier, offers::Offer, packet::Packet};
use crate::{
    codes::scheme::Scheme,
    files::{frame::Frame, options::RoundLabel},
};

/// A packet whose chunks are being read.
pub(super) struct Input<'a, P> {
    /// Its place on the roll, which is its place among the files given.
    pub packet: usize,
    pub reader: FrameReader<'a, P>,
    /// The column of the code that it claims to hold. It is set once the roll is settled.
    pub column: usize,
    /// One for each chunk of a batch.
    pub frames: Vec<Frame>,
}

/// What each file claims to be, and an input for each that may be of use. `asked` is the label
/// that the caller wants, which may explain a packet that has lost its manifest.
pub(super) fn open_all<'a, P: Read + Seek + Send>(
    scheme: &Scheme,
    files: &'a mut [P],
    asked: Option<&RoundLabel>,
) -> (Vec<Packet>, Vec<Input<'a, P>>) {
    let identifier = Identifier::new(scheme);
    let open = |frame: &mut Frame, file| identifier.open(file, frame);
    let opened: Vec<_> = files.par_iter_mut().map_init(Frame::new, open).collect();
    let (mut packets, mut inputs) = (Vec::new(), Vec::new());
    for (place, (packet, reader)) in opened.into_iter().enumerate() {
        packets.push(packet);
        if let Some(reader) = reader {
            inputs.push(Input {
                packet: place,
                reader,
                column: 0,
                frames: Vec::new(),
            });
        }
    }
    identifier.restore_manifests(&mut packets, asked);
    (packets, inputs)
}

impl<P: Read + Seek> Input<'_, P> {
    /// What the packet holds for `count` chunks from `first` on.
    pub(super) fn read(&mut self, first: u32, count: usize) -> Vec<Offer<'_>> {
        let frames = &mut self.frames[..count];
        let slots = self.reader.read_batch(first.into(), frames);
        let offer = |(frame, slot)| Offer {
            packet: self.packet,
            column: self.column,
            slot,
            frame,
        };
        frames.iter_mut().zip(slots).map(offer).collect()
    }
}

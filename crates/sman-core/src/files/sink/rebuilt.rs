//! Writing a relay's packet again, from the chunks that the sink has accepted.
//!
//! Each frame is the relay's sum of the decoded rows, taken before they are opened, since opening
//! decrypts in place. Nothing is sealed anew, so the packet is the very one that was lost, and an
//! eavesdropper who gets both learns nothing more.

use std::io::Write;

use super::{
    error::{Cause, DecodeError, Stop},
    roll::Roll,
};
use crate::{
    codes::scheme::Scheme,
    files::{
        cipher::Opened,
        frame::{Frame, Id, Kind, Stamp},
        manifest::{Manifest, Stamper},
        options::Mode,
    },
};

pub(super) struct Rebuilt<'a> {
    pub relay: usize,
    output: &'a mut (dyn Write + Send),
    progress: Progress,
}

enum Progress {
    Unbegun,
    /// The manifest has been written, and chunks are due.
    Begun {
        stamp: Stamp,
        kind: Kind,
        /// Those that are in the packet.
        sources: Vec<usize>,
    },
    /// The relay's own sources have ended, though others may go on.
    Ended,
}

impl<'a> Rebuilt<'a> {
    pub(super) fn new(relay: usize, output: &'a mut (dyn Write + Send)) -> Self {
        Self {
            relay,
            output,
            progress: Progress::Unbegun,
        }
    }

    pub(super) fn has_begun(&self) -> bool {
        !matches!(self.progress, Progress::Unbegun)
    }

    /// Writes the manifest that the relay would have, had it received what the others did.
    pub(super) fn begin(&mut self, scheme: &Scheme, roll: &Roll, mode: Mode) -> Result<(), Stop> {
        let network = scheme.network();
        let mut absent = roll.attendance.absent.clone();
        absent.retain(|&source| network.linked(source, self.relay));
        let mut manifest = Manifest {
            round: roll.label.clone(),
            absent,
            ..Manifest::plain(self.relay, mode)
        };
        let sources = manifest.included(network);
        if mode == Mode::Sealed {
            manifest.sealings = vec![Id::default(); network.sources()];
            for &index in &sources {
                manifest.sealings[index] = roll.sealing(index).ok_or(Cause::NoSealing { index })?;
            }
        }
        let stamp = Stamper::new(scheme).stamp(&manifest);
        // A relay cannot have sent a packet whose manifest does not fit.
        let unused = DecodeError::Unused { relay: self.relay };
        let bytes = manifest.to_bytes(network, stamp).ok_or(unused)?;
        self.output
            .write_all(&bytes)
            .map_err(DecodeError::WritePacket)?;
        self.progress = Progress::Begun {
            stamp,
            kind: Kind::of(mode),
            sources,
        };
        Ok(())
    }

    /// Cuts the relay's sum to the longest of its sources, and writes it. `opened` gives what each
    /// source holds in this chunk.
    pub(super) fn write<'o>(
        &mut self,
        chunk: u32,
        sum: &mut Frame,
        opened: impl Fn(usize) -> &'o Opened,
    ) -> Result<(), DecodeError> {
        let Progress::Begun {
            stamp,
            kind,
            sources,
        } = &self.progress
        else {
            return Ok(());
        };
        let sizes = sources.iter().map(|&source| opened(source).size);
        let last = sources.iter().all(|&source| opened(source).last);
        sum.resize(sizes.max().unwrap_or(0));
        sum.close(stamp.header(*kind, chunk, last));
        self.output
            .write_all(sum.bytes())
            .map_err(DecodeError::WritePacket)?;
        if last {
            self.progress = Progress::Ended;
            self.output.flush().map_err(DecodeError::WritePacket)?;
        }
        Ok(())
    }
}

//! The three ways in which a source's chunks reach the code.
//!
//! Whichever it is, a [`Feed`] gives the same frames, so the coding need not know. A relay takes a
//! packet only if it is whole: damage that it coded would pass for its own lie at the sink.

use std::io::{self, Chain, Cursor, Read};

use super::error::SourceFault;
use crate::files::{
    armor::{
        group::BEGIN,
        reader::{Reader, is_text},
    },
    cipher::{SYMBOL, Sealer, segment_numbers},
    frame::{CHUNK, Frame, HEADER, Header, Id, Kind, MAGIC, Remains, Stamp, VERSION},
};

pub(super) enum Form {
    /// A file, sealed on the way.
    Plain(Box<Sealer>),
    /// A packet that a source has sealed.
    Packet,
    /// Bytes that go in as they are.
    Raw,
}

/// One source's input, read chunk by chunk.
pub(super) struct Feed<R> {
    pub source: usize,
    pub stripes: usize,
    input: R,
    form: Form,
    /// Of the sealing. A packet's is known after its first chunk, and a raw source's is zero.
    pub id: Id,
    /// The last chunk, once it has been read.
    pub end: Option<u32>,
}

impl<R: Read> Feed<R> {
    pub(super) fn new(source: usize, stripes: usize, input: R, form: Form) -> Self {
        let id = match &form {
            Form::Plain(sealer) => sealer.id,
            Form::Packet | Form::Raw => Id::default(),
        };
        Self {
            source,
            stripes,
            input,
            form,
            id,
            end: None,
        }
    }

    /// What the frames of this source's packet carry.
    pub(super) fn stamp(&self) -> Stamp {
        let (version, number) = match self.stripes {
            1 => (1, 0),
            stripes => (2, stripes as u16),
        };
        Stamp {
            version,
            number,
            id: self.id,
        }
    }

    /// Reads this chunk, which is the next, into a frame for each stripe. Past the end it is empty.
    pub(super) fn read(&mut self, chunk: u32, stripes: &mut [Frame]) -> Result<(), SourceFault> {
        for frame in stripes.iter_mut() {
            frame.resize(0);
        }
        if self.end.is_some() {
            return Ok(());
        }
        let numbers = segment_numbers(chunk, self.stripes).ok_or(SourceFault::TooLong)?;
        let last = match &self.form {
            Form::Plain(sealer) => sealer.seal(chunk, &mut self.input, stripes)?,
            Form::Packet => self.read_frames(numbers, stripes)?,
            Form::Raw => self.read_raw(chunk, &mut stripes[0])?,
        };
        if !last && chunk == u32::MAX {
            return Err(SourceFault::TooLong);
        }
        self.end = last.then_some(chunk);
        Ok(())
    }

    fn read_raw(&mut self, chunk: u32, frame: &mut Frame) -> Result<bool, SourceFault> {
        frame.fill(&mut self.input, CHUNK)?;
        if chunk == 0 && looks_sealed(frame.payload()) {
            return Err(SourceFault::Sealed);
        }
        Ok(frame.payload().len() < CHUNK)
    }

    /// Reads the frames of one chunk from a packet. True if it is the last.
    fn read_frames(
        &mut self,
        numbers: impl Iterator<Item = u32>,
        stripes: &mut [Frame],
    ) -> Result<bool, SourceFault> {
        let mut previous: Option<Header> = None;
        for (frame, number) in stripes.iter_mut().zip(numbers) {
            let header = self.read_frame(number, frame)?;
            // All the stripes end in the same chunk.
            if previous.is_some_and(|previous| previous.last != header.last) {
                return Err(SourceFault::Damaged { chunk: number });
            }
            previous = Some(header);
        }
        let Header { last, index, .. } = previous.expect("a source has a stripe");
        if last && self.has_more_input()? {
            return Err(SourceFault::Damaged { chunk: index });
        }
        Ok(last)
    }

    /// Reads the next frame, which must be sound and be the segment of this number.
    fn read_frame(&mut self, number: u32, frame: &mut Frame) -> Result<Header, SourceFault> {
        let header = frame.read(&mut self.input)?;
        if number == 0 {
            self.id = self.identify(header, Remains(frame.header_bytes()))?;
        }
        let is_due = |header: &Header| {
            (header.stamp, header.kind, header.index) == (self.stamp(), Kind::Source, number)
                && header.len.is_multiple_of(SYMBOL)
        };
        header
            .filter(is_due)
            .ok_or(SourceFault::Damaged { chunk: number })
    }

    fn has_more_input(&mut self) -> io::Result<bool> {
        let mut next_byte = self.input.by_ref().take(1);
        Ok(io::copy(&mut next_byte, &mut io::sink())? > 0)
    }

    /// The id in a packet's first frame, or why this is not the packet that is due.
    fn identify(&self, header: Option<Header>, remains: Remains) -> Result<Id, SourceFault> {
        let Some(Header { stamp, kind, .. }) = header else {
            return Err(match (remains.has_magic(), remains.version()) {
                (false, _) => SourceFault::NotSealed,
                (true, version) if version > VERSION => SourceFault::Newer { version },
                (true, _) => SourceFault::Damaged { chunk: 0 },
            });
        };
        if kind != Kind::Source {
            return Err(SourceFault::NotSealed);
        }
        // Version 1 has one stripe, and writes 0 here.
        let sealed = usize::from(stamp.number).max(1);
        if sealed != self.stripes {
            let due = self.stripes;
            return Err(SourceFault::Stripes { sealed, due });
        }
        Ok(stamp.id)
    }
}

/// Whether raw input starts as a source's packet does. Its headers are not random, so coding it raw
/// would give parts of the other sources away.
fn looks_sealed(bytes: &[u8]) -> bool {
    match bytes.strip_prefix(MAGIC) {
        Some(&[1..=VERSION, kind, ..]) => kind == Kind::Source as u8,
        _ => bytes.starts_with(BEGIN.as_bytes()),
    }
}

/// An input with the bytes that were looked at put back.
type Restored<R> = Chain<Cursor<Vec<u8>>, R>;

/// The bytes of one packet, whether it comes with armor or without.
pub(super) enum Unarmored<R> {
    Binary(Restored<R>),
    Text(Box<Reader<Restored<R>>>),
}

impl<R: Read> Unarmored<R> {
    /// A text without a packet reads as empty.
    pub(super) fn open(mut input: R) -> io::Result<Self> {
        let mut head = Vec::new();
        input.by_ref().take(HEADER as u64).read_to_end(&mut head)?;
        // A binary packet that is cut off within its header may have no zero yet.
        let is_cut_header = head.starts_with(MAGIC) && head.len() < HEADER;
        let is_binary = !is_text(&head) || is_cut_header;
        let restored = Cursor::new(head).chain(input);
        if is_binary {
            return Ok(Self::Binary(restored));
        }
        let mut reader = Reader::new(restored);
        reader.next_packet()?;
        Ok(Self::Text(Box::new(reader)))
    }
}

impl<R: Read> Read for Unarmored<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Binary(input) => input.read(buffer),
            Self::Text(reader) => {
                let count = reader.read(buffer)?;
                if count == 0 && !buffer.is_empty() {
                    reader.expect_end()?;
                }
                Ok(count)
            }
        }
    }
}

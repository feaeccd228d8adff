//! The three ways in which a source's chunks reach the code.

use std::io::Read;

use super::{
    SourceFault,
    cipher::{SYMBOL, Sealer},
    frame::{CHUNK, Frame, Header, Id, Kind, MAGIC, VERSION},
};

pub(super) enum Form {
    /// A file, sealed on the way.
    Plain(Box<Sealer>),
    /// A packet that [`seal`](super::seal) wrote.
    Packet,
    Raw,
}

pub(super) struct Feed<R> {
    pub source: usize,
    input: R,
    form: Form,
    /// Known after the first chunk, and zero for a raw source.
    pub id: Id,
    /// The index of the last chunk, once it has been read.
    pub end: Option<u32>,
}

impl<R: Read> Feed<R> {
    pub(super) fn new(source: usize, input: R, form: Form) -> Self {
        let id = if let Form::Plain(sealer) = &form {
            sealer.id
        } else {
            Id::default()
        };
        Self {
            source,
            input,
            form,
            id,
            end: None,
        }
    }

    /// Reads the chunk of this index, which is the next. Past the end it is empty.
    pub(super) fn read(&mut self, index: u32, frame: &mut Frame) -> Result<(), SourceFault> {
        frame.resize(0);
        if self.end.is_some() {
            return Ok(());
        }
        let last = match &self.form {
            Form::Plain(sealer) => sealer.seal(index, &mut self.input, frame)?,
            Form::Packet => self.read_packet(index, frame)?,
            Form::Raw => {
                frame.fill(&mut self.input, CHUNK)?;
                if index == 0
                    && frame
                        .payload()
                        .starts_with(&[&MAGIC[..], &[VERSION, Kind::Source as u8]].concat())
                {
                    return Err(SourceFault::Sealed);
                }
                frame.payload().len() < CHUNK
            }
        };
        if !last && index == u32::MAX {
            return Err(SourceFault::TooLong);
        }
        self.end = last.then_some(index);
        Ok(())
    }

    fn read_packet(&mut self, index: u32, frame: &mut Frame) -> Result<bool, SourceFault> {
        let header = frame.read(&mut self.input)?;
        let bytes = frame.header_bytes();
        match header {
            Some(Header {
                kind: Kind::Source,
                id,
                last,
                len,
                index: found,
                ..
            }) if found == index && (index == 0 || id == self.id) && len.is_multiple_of(SYMBOL) => {
                self.id = id;
                if last && self.input.by_ref().take(1).read_to_end(&mut Vec::new())? > 0 {
                    return Err(SourceFault::Damaged { chunk: index });
                }
                Ok(last)
            }
            None if index == 0 && bytes.starts_with(MAGIC) && bytes[4] > VERSION => {
                Err(SourceFault::Newer { version: bytes[4] })
            }
            _ if index == 0
                && (!bytes.starts_with(MAGIC)
                    || header.is_some_and(|header| header.kind != Kind::Source)) =>
            {
                Err(SourceFault::NotSealed)
            }
            _ => Err(SourceFault::Damaged { chunk: index }),
        }
    }
}

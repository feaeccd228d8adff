//! The characters of a text that count, whatever mail or an editor has done to the rest.
//!
//! Skipping all that is not printable ASCII also reads UTF-16, with no need to decode it.

use std::{
    io::{self, Read},
    ops::Range,
};

use zeroize::Zeroizing;

use super::group::Secret;

const BUFFER: usize = 1 << 14;

/// It has a buffer of its own, since that of a `BufReader` would not be wiped.
pub(super) struct Text<R> {
    input: R,
    buffer: Secret,
    unread: Range<usize>,
    /// That of the last character read, from 1.
    pub line: u64,
    /// A line feed after a carriage return ends no further line.
    is_after_return: bool,
}

impl<R: Read> Text<R> {
    pub(super) fn new(input: R) -> Self {
        Self {
            input,
            buffer: Zeroizing::new(vec![0; BUFFER]),
            unread: 0..0,
            line: 1,
            is_after_return: false,
        }
    }

    /// Skips white space, the `>` of quoted mail, and all that is not ASCII.
    pub(super) fn next(&mut self) -> io::Result<Option<u8>> {
        while let Some(byte) = self.next_byte()? {
            if byte == b'\r' || (byte == b'\n' && !self.is_after_return) {
                self.line += 1;
            }
            // In UTF-16 a zero stands between the two characters that end a line.
            if byte != 0 {
                self.is_after_return = byte == b'\r';
            }
            if byte.is_ascii_graphic() && byte != b'>' {
                return Ok(Some(byte));
            }
        }
        Ok(None)
    }

    fn next_byte(&mut self) -> io::Result<Option<u8>> {
        while self.unread.is_empty() {
            match self.input.read(&mut self.buffer) {
                Ok(0) => return Ok(None),
                Ok(count) => self.unread = 0..count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(self.unread.next().map(|at| self.buffer[at]))
    }
}

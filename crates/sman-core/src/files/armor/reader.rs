//! Taking armor off.

use std::io::{self, Read};

use zeroize::Zeroizing;

use super::group::{self, CHARACTERS, DATA, Secret, secret};

/// The first marker as it is looked for: without spaces, and without the dashes before it.
const MARKER: &[u8] = b"BEGINSMANPACKET-----";

const BUFFER: usize = 1 << 14;

/// Whether a file that starts with these 32 bytes, or has no more, may hold armor. The header of a
/// binary packet has several zeros, and text has none unless it is marked as UTF-16.
pub fn is_text(head: &[u8]) -> bool {
    !head.contains(&0) || head.starts_with(b"\xff\xfe") || head.starts_with(b"\xfe\xff")
}

/// What is wrong with a text. Lines count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ArmorError {
    /// A group fails its check.
    #[error(
        "{} has a typing error, or a line before it is missing; compare it with the original",
        lines(*first, *last)
    )]
    #[non_exhaustive]
    Mistyped {
        /// The first line in which the fault may be.
        first: u64,
        /// The last.
        last: u64,
    },
    /// The text ends inside a packet.
    #[error("the text is cut short at line {line}; copy it up to its END line")]
    #[non_exhaustive]
    CutShort {
        /// The last line of the packet that is there.
        line: u64,
    },
    /// The text has a second packet, where one was due.
    #[error("a second packet starts at line {line}; put each in a file of its own")]
    #[non_exhaustive]
    Several {
        /// The line of its marker.
        line: u64,
    },
}

fn lines(first: u64, last: u64) -> String {
    if first == last {
        format!("line {first}")
    } else {
        format!("line {first} or one up to line {last}")
    }
}

impl ArmorError {
    /// The fault behind an error of a [`Reader`], unless its input failed.
    pub fn of(error: &io::Error) -> Option<Self> {
        error.get_ref()?.downcast_ref().copied()
    }
}

impl From<ArmorError> for io::Error {
    fn from(error: ArmorError) -> Self {
        Self::new(io::ErrorKind::InvalidData, error)
    }
}

/// Finds the packets in a text, and reads each in turn.
///
/// Reading gives a packet's bytes up to its end or its first fault, which is an [`ArmorError`].
pub struct Reader<R> {
    text: Text<R>,
    /// The number of the next group, inside a packet.
    next_group: Option<u64>,
    /// The characters of one group, and their lines.
    characters: Secret,
    lines: Vec<u64>,
    data: Secret,
    /// How much of `data` has been read.
    given: usize,
}

impl<R: Read> Reader<R> {
    /// It reads as empty until [`next_packet`](Self::next_packet) has found one.
    pub fn new(input: R) -> Self {
        Self {
            text: Text::new(input),
            next_group: None,
            characters: secret(CHARACTERS + 1),
            lines: Vec::new(),
            data: secret(DATA),
            given: 0,
        }
    }

    /// Skips to the start of the next packet. False if there is none.
    ///
    /// # Errors
    /// If the input fails.
    pub fn next_packet(&mut self) -> io::Result<bool> {
        self.next_group = None;
        self.given = self.data.len();
        let mut matched = 0;
        while matched < MARKER.len() {
            matched = match self.text.next()? {
                None => return Ok(false),
                Some(character) if character == MARKER[matched] => matched + 1,
                // The marker's first letter occurs in it only once.
                Some(character) => usize::from(character == MARKER[0]),
            };
        }
        self.next_group = Some(0);
        Ok(true)
    }

    /// Fails if another packet follows.
    pub(in crate::files) fn expect_end(&mut self) -> io::Result<()> {
        if self.next_packet()? {
            let line = self.text.line;
            return Err(ArmorError::Several { line }.into());
        }
        Ok(())
    }

    fn read_group(&mut self, number: u64) -> io::Result<()> {
        self.characters.clear();
        self.lines.clear();
        let line_before = self.text.line;
        let stop = self.gather(CHARACTERS)?;
        if group::decode(number, &self.characters, &mut self.data).is_some() {
            self.given = 0;
            self.next_group = (stop == Stop::Full).then_some(number + 1);
            return Ok(());
        }

        let first = self.lines.first().copied().unwrap_or(self.text.line);
        let last = self.lines.last().copied();
        if stop == Stop::EndOfText {
            let line = last.unwrap_or(line_before);
            return Err(ArmorError::CutShort { line }.into());
        }
        if stop == Stop::Full {
            self.gather(CHARACTERS + 1)?;
        }
        let slip = group::find_slip(number, &self.characters);
        let error = match slip.and_then(|place| self.lines.get(place)) {
            Some(&line) => ArmorError::Mistyped {
                first: line,
                last: line,
            },
            None => ArmorError::Mistyped {
                first,
                last: last.unwrap_or(first),
            },
        };
        Err(error.into())
    }

    /// Adds to the group's characters until they are `count`, or a marker begins.
    fn gather(&mut self, count: usize) -> io::Result<Stop> {
        while self.characters.len() < count {
            match self.text.next()? {
                None => return Ok(Stop::EndOfText),
                Some(b'-') => return Ok(Stop::Marker),
                Some(character) => {
                    self.characters.push(character);
                    self.lines.push(self.text.line);
                }
            }
        }
        Ok(Stop::Full)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stop {
    Full,
    Marker,
    EndOfText,
}

impl<R: Read> Read for Reader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.given == self.data.len()
            && let Some(number) = self.next_group.take()
        {
            self.read_group(number)?;
        }
        let count = (&self.data[self.given..]).read(buffer)?;
        self.given += count;
        Ok(count)
    }
}

/// The characters of a text that count, and the line of each.
struct Text<R> {
    input: R,
    buffer: Secret,
    unread: std::ops::Range<usize>,
    line: u64,
    is_after_return: bool,
}

impl<R: Read> Text<R> {
    fn new(input: R) -> Self {
        Self {
            input,
            buffer: Zeroizing::new(vec![0; BUFFER]),
            unread: 0..0,
            line: 1,
            is_after_return: false,
        }
    }

    /// Skips white space, the `>` of quoted mail, and all that is not ASCII.
    fn next(&mut self) -> io::Result<Option<u8>> {
        while let Some(byte) = self.next_byte()? {
            if byte == b'\r' || byte == b'\n' && !self.is_after_return {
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

//! Taking armor off.
//!
//! A group is given out only after it has passed its check. So a typing error cuts a packet short,
//! which the sink can make up for, and does not turn into wrong bytes.

use std::io::{self, Read};

use super::{
    group::{self, BEGIN, CHARACTERS, DATA, Secret, secret},
    text::Text,
};

// The markers as they are looked for: without spaces, and without the dashes before them.
const BEGIN_MARKER: &[u8] = b"BEGINSMANPACKET-----";
const END_MARKER: &[u8] = b"ENDSMANPACKET-----";

/// Whether a file that starts with these 32 bytes, or has no more, may hold armor. The header of a
/// binary packet has several zeros, and text has none unless it is marked as UTF-16.
///
/// ```
/// use sman_core::files::{armor, seal};
///
/// let mut packet = Vec::new();
/// seal(b"note", &b"text"[..], &mut packet)?;
/// assert!(!armor::is_text(&packet[..32]) && armor::is_text(b"Dear sink,"));
/// # Ok::<(), sman_core::files::SendError>(())
/// ```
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
    /// The text has the end of a packet, and not its beginning.
    #[error(
        "the BEGIN line is missing or mistyped in the packet that ends at line {line}; it must \
         read {BEGIN}"
    )]
    #[non_exhaustive]
    NoBegin {
        /// The line of the first END marker.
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
///
/// ```
/// use std::io::{Read, Write};
/// use sman_core::files::armor::{ArmorError, Reader, Writer};
///
/// let mut writer = Writer::new(Vec::new());
/// writer.write_all(&[0; 100])?;
/// let mut text = writer.finish()?;
/// text[100] = b'B'; // In line 3, the second group.
///
/// let (mut reader, mut bytes) = (Reader::new(&text[..]), Vec::new());
/// assert!(reader.next_packet()?);
/// let error = reader.read_to_end(&mut bytes).unwrap_err();
/// assert!(matches!(ArmorError::of(&error), Some(ArmorError::Mistyped { first: 3, last: 3, .. })));
/// assert_eq!(bytes, [0; 45]);
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct Reader<R> {
    text: Text<R>,
    next: Next,
    has_found_packet: bool,
    /// Whether a packet has begun, so that the next END marker is its own.
    is_end_due: bool,
    skipped: Option<ArmorError>,
    /// The characters of one group, and their lines.
    characters: Secret,
    lines: Vec<u64>,
    data: Secret,
    /// How much of `data` has been read.
    given: usize,
}

/// What reading meets once `data` is used up.
enum Next {
    /// The group of this number.
    Group(u64),
    Fault(ArmorError),
    Nothing,
}

impl<R: Read> Reader<R> {
    /// It reads as empty until [`next_packet`](Self::next_packet) has found one.
    pub fn new(input: R) -> Self {
        Self {
            text: Text::new(input),
            next: Next::Nothing,
            has_found_packet: false,
            is_end_due: false,
            skipped: None,
            characters: secret(CHARACTERS + 1),
            lines: Vec::new(),
            data: secret(DATA),
            given: 0,
        }
    }

    /// Skips to the start of the next packet. False if there is none.
    ///
    /// A text with an END line and no BEGIN line counts as one packet, of which reading gives only
    /// [`ArmorError::NoBegin`]. Beside a packet that does begin, such a line may be a quotation, so
    /// it is only [skipped](Self::skipped).
    ///
    /// # Errors
    /// If the input fails.
    pub fn next_packet(&mut self) -> io::Result<bool> {
        self.next = Next::Nothing;
        self.given = self.data.len();
        self.next = self.skip_to_begin()?;
        let is_found = !matches!(self.next, Next::Nothing);
        self.has_found_packet |= is_found;
        Ok(is_found)
    }

    /// The first packet without a BEGIN line that the last call of
    /// [`next_packet`](Self::next_packet) passed over, whether or not it then found another.
    ///
    /// ```
    /// use sman_core::files::armor::{ArmorError, Reader, Writer};
    ///
    /// let packet = String::from_utf8(Writer::new(Vec::new()).finish()?)?;
    /// let mail = packet.replace("BEGIN", "BEGN") + &packet;
    /// let mut reader = Reader::new(mail.as_bytes());
    /// assert!(reader.next_packet()?);
    /// assert!(matches!(reader.skipped(), Some(ArmorError::NoBegin { line: 3, .. })));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn skipped(&self) -> Option<ArmorError> {
        self.skipped
    }

    fn skip_to_begin(&mut self) -> io::Result<Next> {
        let (mut begin, mut end) = (Marker::new(BEGIN_MARKER), Marker::new(END_MARKER));
        self.skipped = None;
        while let Some(character) = self.text.next()? {
            if begin.is_completed_by(character) {
                self.is_end_due = true;
                return Ok(Next::Group(0));
            }
            if end.is_completed_by(character) {
                self.pass_end();
            }
        }
        if self.has_found_packet {
            return Ok(Next::Nothing);
        }
        // Where no packet begins, a lone END is no quotation, and is the text's one packet.
        Ok(self.skipped.take().map_or(Next::Nothing, Next::Fault))
    }

    fn pass_end(&mut self) {
        if !self.is_end_due && self.skipped.is_none() {
            let line = self.text.line;
            self.skipped = Some(ArmorError::NoBegin { line });
        }
        self.is_end_due = false;
    }

    /// Fails if another packet follows.
    pub(in crate::files) fn expect_end(&mut self) -> io::Result<()> {
        if self.next_packet()? {
            let line = self.text.line;
            return Err(ArmorError::Several { line }.into());
        }
        Ok(())
    }

    /// Puts the bytes of the next group in `data`.
    fn read_group(&mut self, number: u64) -> io::Result<()> {
        self.characters.clear();
        self.lines.clear();
        let line_before = self.text.line;
        let stop = self.gather(CHARACTERS)?;
        if group::decode(number, &self.characters, &mut self.data).is_none() {
            return Err(self.diagnose(number, stop, line_before)?.into());
        }
        self.given = 0;
        // Only the last group is short.
        if stop == Stop::Full {
            self.next = Next::Group(number + 1);
        }
        Ok(())
    }

    /// What is wrong with the group that was gathered, and where.
    fn diagnose(&mut self, number: u64, stop: Stop, line_before: u64) -> io::Result<ArmorError> {
        let last = self.lines.last().copied();
        if stop == Stop::EndOfText {
            let line = last.unwrap_or(line_before);
            return Ok(ArmorError::CutShort { line });
        }
        let first = self.lines.first().copied().unwrap_or(self.text.line);
        if stop == Stop::Full {
            // An extra character would have pushed the group's own last one out.
            self.gather(CHARACTERS + 1)?;
        }
        let slip = group::find_slip(number, &self.characters);
        let (first, last) = match slip.and_then(|place| self.lines.get(place)) {
            Some(&line) => (line, line),
            None => (first, last.unwrap_or(first)),
        };
        Ok(ArmorError::Mistyped { first, last })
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

/// Why no more characters were gathered.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stop {
    Full,
    Marker,
    EndOfText,
}

impl<R: Read> Read for Reader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.given == self.data.len() {
            match std::mem::replace(&mut self.next, Next::Nothing) {
                Next::Group(number) => self.read_group(number)?,
                Next::Fault(error) => return Err(error.into()),
                Next::Nothing => {}
            }
        }
        let count = (&self.data[self.given..]).read(buffer)?;
        self.given += count;
        Ok(count)
    }
}

/// Watches for a marker in characters that pass one by one.
struct Marker {
    text: &'static [u8],
    matched: usize,
}

impl Marker {
    fn new(text: &'static [u8]) -> Self {
        Self { text, matched: 0 }
    }

    /// A mismatch starts afresh. That misses no BEGIN marker, whose first letter occurs in it only
    /// once, and an END marker only if it is run into a broken one.
    fn is_completed_by(&mut self, character: u8) -> bool {
        self.matched = if self.text.get(self.matched) == Some(&character) {
            self.matched + 1
        } else {
            usize::from(character == self.text[0])
        };
        self.matched == self.text.len()
    }
}

//! Putting armor on.
//!
//! The text is buffered here, since a `BufWriter` would not wipe it, and a source's packet is as
//! secret as its file.

use std::io::{self, Write};

use super::group::{self, BEGIN, CHARACTERS, DATA, END, Secret, secret};

/// The text that is gathered before it is written.
const BUFFER: usize = 1 << 14;

/// Writes one packet as text. The text is whole only after [`finish`](Self::finish).
///
/// ```
/// use std::io::Write;
///
/// let mut writer = sman_core::files::armor::Writer::new(Vec::new());
/// writer.write_all(&[0; 50])?;
/// let text = String::from_utf8(writer.finish()?)?;
/// // The two markers, a full group of 45 bytes, and a short one of 5.
/// assert_eq!(text.lines().map(str::len).collect::<Vec<_>>(), [27, 64, 11, 25]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Writer<W> {
    output: W,
    groups: u64,
    /// Less than a group.
    data: Secret,
    text: Secret,
}

impl<W: Write> Writer<W> {
    /// Nothing is written yet.
    pub fn new(output: W) -> Self {
        // It never outgrows this, and so leaves no copy behind.
        let mut text = secret(BUFFER + 2 * CHARACTERS);
        text.extend_from_slice(BEGIN.as_bytes());
        text.push(b'\n');
        Self {
            output,
            groups: 0,
            data: secret(DATA),
            text,
        }
    }

    /// Ends the text, and returns the output.
    ///
    /// # Errors
    /// If writing fails.
    pub fn finish(mut self) -> io::Result<W> {
        self.end_group();
        self.text.extend_from_slice(END.as_bytes());
        self.text.push(b'\n');
        self.flush()?;
        Ok(self.output)
    }

    fn end_group(&mut self) {
        group::encode(self.groups, &self.data, &mut self.text);
        self.text.push(b'\n');
        self.data.clear();
        self.groups += 1;
    }

    fn write_text(&mut self) -> io::Result<()> {
        self.output.write_all(&self.text)?;
        self.text.clear();
        Ok(())
    }
}

impl<W: Write> Write for Writer<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.text.len() + CHARACTERS >= BUFFER {
            self.write_text()?;
        }
        let taken = bytes.len().min(DATA - self.data.len());
        self.data.extend_from_slice(&bytes[..taken]);
        if self.data.len() == DATA {
            self.end_group();
        }
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.write_text()?;
        self.output.flush()
    }
}

//! What the versioned JSON files have in common.

use std::io;

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::ser::Formatter;

use crate::formats::read::text::decode_text;

/// Why a scheme or share file cannot be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FormatError {
    /// It is some other kind of file.
    #[error("this is not a file of the format \"{0}\"")]
    OtherFormat(&'static str),
    /// A newer release wrote it.
    #[error(
        "the file has format version {found}, and this release reads up to version \
         {known}; install a newer sman"
    )]
    Newer {
        /// The file's version.
        found: u64,
        /// The newest that this release reads.
        known: u64,
    },
    /// It breaks its format, as described.
    #[error("the file is damaged: {0}")]
    Invalid(String),
}

#[derive(Deserialize)]
pub(crate) struct Heading {
    format: String,
    version: Option<u64>,
}

impl Heading {
    pub(crate) fn new(format: &str, version: u64) -> Self {
        Self {
            format: format.to_owned(),
            version: Some(version),
        }
    }

    pub(crate) fn check(&self, format: &'static str, known: u64) -> Result<(), FormatError> {
        match self.version {
            _ if self.format != format => Err(FormatError::OtherFormat(format)),
            Some(found) if found > known => Err(FormatError::Newer { found, known }),
            Some(1..) => Ok(()),
            _ => Err(FormatError::Invalid("it has no valid \"version\"".into())),
        }
    }
}

/// A file that states its format and its version.
pub(crate) trait Versioned: DeserializeOwned {
    fn heading(&self) -> Heading;
}

/// A fault in the heading is told before any other, so that a newer file is called newer whatever
/// else has changed. A sound file, which may be large, is parsed only once.
pub(crate) fn from_bytes<T: Versioned>(
    bytes: &[u8],
    format: &'static str,
    known: u64,
) -> Result<T, FormatError> {
    let text = decode_text(bytes).or(Err(FormatError::OtherFormat(format)))?;
    let invalid = |error: serde_json::Error| FormatError::Invalid(error.to_string());
    let file = serde_json::from_str::<T>(&text);
    // serde would also take a list of the values for a file.
    let is_object = text.trim_start().starts_with('{');
    let heading = match &file {
        Ok(file) if is_object => Ok(file.heading()),
        _ => serde_json::from_str(&text),
    };
    match heading {
        Ok(heading) => heading.check(format, known)?,
        Err(error) if text.contains(format) => return Err(invalid(error)),
        Err(_) => return Err(FormatError::OtherFormat(format)),
    }
    file.map_err(invalid)
}

/// JSON with a line for each key and for each row of a matrix.
pub(crate) fn to_text(value: &impl Serialize) -> String {
    let mut bytes = Vec::new();
    let mut serializer =
        serde_json::Serializer::with_formatter(&mut bytes, RowsFormatter::default());
    value
        .serialize(&mut serializer)
        .expect("plain data, written to memory");
    bytes.push(b'\n');
    String::from_utf8(bytes).expect("JSON is UTF-8")
}

#[derive(Default)]
struct RowsFormatter {
    /// For each open array or object, whether it spans lines.
    open: Vec<bool>,
    in_array: bool,
}

impl RowsFormatter {
    fn new_line<W: ?Sized + io::Write>(&mut self, writer: &mut W) -> io::Result<()> {
        if let Some(spans_lines) = self.open.last_mut() {
            *spans_lines = true;
        }
        write!(writer, "\n{:1$}", "", 2 * self.open.len())
    }

    fn begin<W: ?Sized + io::Write>(&mut self, writer: &mut W, bracket: &[u8]) -> io::Result<()> {
        if self.in_array {
            self.new_line(writer)?;
        }
        self.open.push(false);
        writer.write_all(bracket)
    }

    fn end<W: ?Sized + io::Write>(&mut self, writer: &mut W, bracket: &[u8]) -> io::Result<()> {
        if self.open.pop() == Some(true) {
            self.new_line(writer)?;
        }
        writer.write_all(bracket)
    }
}

impl Formatter for RowsFormatter {
    fn begin_array<W: ?Sized + io::Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.begin(writer, b"[")
    }

    fn end_array<W: ?Sized + io::Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.end(writer, b"]")
    }

    fn begin_array_value<W: ?Sized + io::Write>(
        &mut self,
        writer: &mut W,
        first: bool,
    ) -> io::Result<()> {
        self.in_array = true;
        writer.write_all(if first { b"" } else { b"," })
    }

    fn begin_object<W: ?Sized + io::Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.begin(writer, b"{")
    }

    fn end_object<W: ?Sized + io::Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.end(writer, b"}")
    }

    fn begin_object_key<W: ?Sized + io::Write>(
        &mut self,
        writer: &mut W,
        first: bool,
    ) -> io::Result<()> {
        self.in_array = false;
        writer.write_all(if first { b"" } else { b"," })?;
        self.new_line(writer)
    }

    fn begin_object_value<W: ?Sized + io::Write>(&mut self, writer: &mut W) -> io::Result<()> {
        writer.write_all(b": ")
    }
}

/// The rows of a matrix, for serialising.
pub(crate) fn rows<T: Copy>(matrix: ndarray::ArrayView2<T>) -> Vec<Vec<T>> {
    matrix.outer_iter().map(|row| row.to_vec()).collect()
}

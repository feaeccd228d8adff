//! Measuring a workbook's archive before it is opened.
//!
//! A few kilobytes can unpack to any size, nest to any depth, or in ods repeat one cell a billion
//! times. Each part is passed over once, without being kept, and held to the reader's limits.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use quick_xml::{
    Reader,
    events::{BytesStart, Event},
};
use zip::ZipArchive;

use super::graphml::MAX_DEPTH;
use crate::formats::read::{
    error::{ReadError, Result},
    options::MAX_INPUT_BYTES,
    problem::{FileProblem, SyntaxProblem},
};

/// What a cell counts against the limit of size, besides its text.
pub(super) const CELL_BYTES: usize = 64;

/// The names of the archive's parts, if together they are within the limits.
pub(super) fn checked_parts(bytes: &[u8]) -> Result<Vec<String>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut names, mut room) = (Vec::new(), MAX_INPUT_BYTES as u64);
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        names.push(String::from_utf8_lossy(part.name_raw()).into_owned());
        let size = io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(damaged)?;
        room = room.checked_sub(size).ok_or(FileProblem::TooLong)?;
    }
    for (index, name) in names.iter().enumerate() {
        if name.ends_with(".xml") {
            check_xml(BufReader::new(archive.by_index(index).map_err(damaged)?))?;
        }
    }
    Ok(names)
}

pub(super) fn damaged(error: impl ToString) -> ReadError {
    FileProblem::Damaged("workbook", error.to_string()).into()
}

/// Holds one part to the limits of depth and of size.
fn check_xml(part: impl BufRead) -> Result<()> {
    let mut reader = Reader::from_reader(part);
    reader.config_mut().expand_empty_elements = true;
    let (mut buffer, mut depth, mut extent) = (Vec::new(), 0usize, Extent::default());
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(_) if depth == MAX_DEPTH => {
                return Err(SyntaxProblem::TooDeep(MAX_DEPTH).into());
            }
            Event::Start(element) => {
                depth += 1;
                extent.start(&element);
            }
            Event::End(element) => {
                depth = depth.saturating_sub(1);
                if element.name().as_ref().ends_with("table-cell") {
                    extent.cell_repeats = 0.0;
                }
            }
            Event::Eof => return Ok(()),
            other => extent.add_text(other.len()),
        }
        if extent.bytes() > MAX_INPUT_BYTES as f64 {
            return Err(FileProblem::TooLong.into());
        }
    }
}

/// How large the sheets of an ods file become, once its repeated rows and cells are written out.
/// Empty ones count only before a filled one, as programs pad a sheet to its last row and column.
///
/// The counts are floats, which no claim of a file can overflow.
#[derive(Default)]
struct Extent {
    /// The bytes of the earlier sheets' cells, and of all texts.
    settled: f64,
    /// The rows and columns so far, with the present ones.
    rows: f64,
    columns: f64,
    /// How often the present row and the present cell stand.
    row_repeats: f64,
    cell_repeats: f64,
    /// The rows and columns up to the last that is filled.
    height: f64,
    width: f64,
}

impl Extent {
    /// Counts an element that opens. `text:s` stands for a run of spaces.
    fn start(&mut self, element: &BytesStart) {
        match element.name().as_ref() {
            "table:table" => {
                *self = Self {
                    settled: self.bytes(),
                    ..Self::default()
                };
            }
            "table:table-row" => {
                self.row_repeats = count(element, "table:number-rows-repeated");
                self.rows += self.row_repeats;
                (self.columns, self.cell_repeats) = (0.0, 0.0);
            }
            "table:table-cell" | "table:covered-table-cell" => {
                self.cell_repeats = count(element, "table:number-columns-repeated");
                self.columns += self.cell_repeats;
                if element.contains("office:") || element.contains("formula") {
                    self.add_text(element.len());
                }
            }
            "text:s" => self.add_text(count(element, "text:c") as usize),
            _ => {}
        }
    }

    fn add_text(&mut self, length: usize) {
        if self.cell_repeats > 0.0 && length > 0 {
            self.settled += length as f64 * self.cell_repeats * self.row_repeats;
            (self.height, self.width) = (self.rows, self.width.max(self.columns));
        }
    }

    fn bytes(&self) -> f64 {
        self.settled + self.height * self.width * CELL_BYTES as f64
    }
}

/// The number in an attribute, which is 1 if it is missing.
fn count(element: &BytesStart, name: &str) -> f64 {
    let attribute = element.try_get_attribute(name).ok().flatten();
    let number = attribute.and_then(|attribute| attribute.value.parse::<u64>().ok());
    number.unwrap_or(1).max(1) as f64
}

//! Places in a file, and the line around one.
//!
//! Parsers keep only offsets, or slices of the text. Lines and columns are counted when a place is
//! asked for, which for most cells is never.

use std::{cell::Cell, fmt};

/// How many characters of a line are shown on either side of a place.
const EXCERPT_REACH: usize = 48;

/// Where something stands in a file.
///
/// ```
/// let costs = ",north,south\ndam,2.5,4\nmill,3,1.5\n";
/// let cells = sman_core::read_measures(costs.as_bytes(), &Default::default())?.value.cells;
/// assert_eq!(cells[1].place.to_string(), "line 2, column 3");
/// # Ok::<(), sman_core::ReadError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    line: usize,
    column: u32,
    /// What parts the cells of the line, if the column counts those.
    separator: Option<u8>,
}

impl Place {
    pub(super) const START: Self = Self::of_cell(1, 1, None);

    pub(super) const fn of_cell(line: usize, column: usize, separator: Option<u8>) -> Self {
        Self {
            line,
            column: column as u32,
            separator,
        }
    }

    /// The line, from 1.
    pub fn line(self) -> usize {
        self.line
    }

    /// The column, from 1. In a spreadsheet it counts cells, and elsewhere characters.
    pub fn column(self) -> usize {
        self.column as usize
    }

    /// The place in the whole file, if this one is in a piece that follows `lines` lines.
    pub(super) fn after(self, lines: usize) -> Self {
        Self {
            line: self.line + lines,
            ..self
        }
    }

    /// The line of `text` at this place, shortened to fit a terminal.
    pub(super) fn excerpt(self, text: &str) -> Option<Excerpt> {
        let line = text.lines().nth(self.line - 1)?;
        let (before, rest) = line.split_at(self.offset_in(line));
        let skipped = before.chars().count().saturating_sub(EXCERPT_REACH);
        let mut excerpt = Excerpt {
            before: before.chars().skip(skipped).collect(),
            rest: rest.chars().take(EXCERPT_REACH).collect(),
        };
        if skipped > 0 {
            excerpt.before.insert(0, '…');
        }
        if excerpt.rest.len() < rest.len() {
            excerpt.rest.push('…');
        }
        Some(excerpt)
    }

    /// The byte of `line` at which this column begins.
    fn offset_in(self, line: &str) -> usize {
        let (mut column, mut in_quotes) = (1, false);
        for (offset, c) in line.char_indices() {
            if column == self.column {
                return offset;
            }
            in_quotes ^= c == '"';
            let ends_column = match self.separator {
                Some(separator) => c == char::from(separator) && !in_quotes,
                None => true,
            };
            column += u32::from(ends_column);
        }
        line.len()
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}

/// The line that holds a place, cut in two there. It is the user's text, and is not escaped.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Excerpt {
    /// What stands before the place.
    pub before: String,
    /// What stands at it and after it.
    pub rest: String,
}

/// Finds places in one text. It goes on from the last, so a pass over the text takes linear time.
pub(super) struct Locator {
    last_offset: Cell<usize>,
    last_place: Cell<Place>,
}

impl Locator {
    pub(super) fn new() -> Self {
        Self {
            last_offset: Cell::new(0),
            last_place: Cell::new(Place::START),
        }
    }

    pub(super) fn place(&self, text: &str, offset: usize) -> Place {
        let (last_offset, last) = (self.last_offset.get(), self.last_place.get());
        let between = &text[offset.min(last_offset)..offset.max(last_offset)];
        let lines = between.bytes().filter(|&byte| byte == b'\n').count();
        let is_forward = offset >= last_offset;
        let column = match (lines, is_forward) {
            (0, true) => last.column() + between.chars().count(),
            (0, false) => last.column() - between.chars().count(),
            _ => {
                let line_start = text[..offset].rfind('\n').map_or(0, |end| end + 1);
                1 + text[line_start..offset].chars().count()
            }
        };
        let line = if is_forward {
            last.line + lines
        } else {
            last.line - lines
        };
        let place = Place::of_cell(line, column, None);
        self.last_offset.set(offset);
        self.last_place.set(place);
        place
    }
}

/// Where `part`, a slice of `text`, begins.
pub(super) fn offset_in(text: &str, part: &str) -> usize {
    part.as_ptr() as usize - text.as_ptr() as usize
}

/// The place of `part`, a slice of `text`.
pub(super) fn place_of(text: &str, part: &str) -> Place {
    Locator::new().place(text, offset_in(text, part))
}

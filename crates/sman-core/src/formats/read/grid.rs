//! Rows of cells as a file has them, before anything is known of their meaning.

use std::borrow::Cow;

use super::{
    ReadError,
    text::{error_at, offset_in},
};
use crate::model::network::MAX_RELAYS;

/// Room for names and titles around the largest matrix.
pub(super) const MAX_CELLS_IN_ROW: usize = MAX_RELAYS + 64;
/// An edge list has a short row for each link.
const MAX_ROWS: usize = 1 << 24;
const MAX_CELLS: usize = MAX_CELLS_IN_ROW * MAX_CELLS_IN_ROW;

/// Where a cell's text is. The default is an empty cell.
pub(super) type Cell = (u32, u32);

pub(super) struct Grid<'a> {
    text: Cow<'a, str>,
    cells: Vec<Cell>,
    row_ends: Vec<u32>,
    /// For a spreadsheet, whose cells are copied into `text`, the line of each row.
    lines: Option<Vec<u32>>,
    /// What the file says besides its cells, where it may name its field.
    pub context: String,
}

impl<'a> Grid<'a> {
    /// A grid whose cells are slices of `text`.
    pub(super) fn over(text: &'a str) -> Self {
        Self {
            text: text.into(),
            cells: Vec::new(),
            row_ends: Vec::new(),
            lines: None,
            context: String::new(),
        }
    }

    pub(super) fn spreadsheet() -> Self {
        Self {
            lines: Some(Vec::new()),
            ..Self::over("")
        }
    }

    /// Whether an empty cell holds its column's place.
    pub(super) fn is_spreadsheet(&self) -> bool {
        self.lines.is_some()
    }

    /// Adds a slice of the text to the row in hand. In a spreadsheet it may be any text.
    pub(super) fn push(&mut self, cell: &str) -> Result<(), ReadError> {
        let start = if self.is_spreadsheet() {
            // The separator gives even an empty cell a place of its own.
            self.text.to_mut().push(' ');
            self.text.to_mut().push_str(cell);
            self.text.len() - cell.len()
        } else {
            offset_in(&self.text, cell)
        };
        self.push_cell((start as u32, (start + cell.len()) as u32))
    }

    pub(super) fn push_cell(&mut self, cell: Cell) -> Result<(), ReadError> {
        self.cells.push(cell);
        if self.open_cells() > MAX_CELLS_IN_ROW
            || self.row_ends.len() > MAX_ROWS
            || self.cells.len() > MAX_CELLS
        {
            return Err(too_large());
        }
        Ok(())
    }

    fn open_cells(&self) -> usize {
        self.cells.len() - self.row_ends.last().map_or(0, |&end| end as usize)
    }

    /// Ends the row in hand, unless it has no cells.
    pub(super) fn end_row(&mut self) {
        if self.open_cells() > 0 {
            self.row_ends.push(self.cells.len() as u32);
        }
    }

    pub(super) fn end_spreadsheet_row(&mut self, line: usize) {
        self.end_row();
        let rows = self.row_ends.len();
        self.lines
            .iter_mut()
            .for_each(|lines| lines.resize(rows, line as u32));
    }

    pub(super) fn len(&self) -> usize {
        self.row_ends.len()
    }

    pub(super) fn row(&self, row: usize) -> &[Cell] {
        let start = row
            .checked_sub(1)
            .map_or(0, |previous| self.row_ends[previous]);
        &self.cells[start as usize..self.row_ends[row] as usize]
    }

    pub(super) fn rows(
        &self,
    ) -> impl DoubleEndedIterator<Item = &[Cell]> + ExactSizeIterator + Clone {
        (0..self.len()).map(|row| self.row(row))
    }

    #[inline]
    pub(super) fn text(&self, (start, end): Cell) -> &str {
        &self.text[start as usize..end as usize]
    }

    /// Whether a space stands before a cell of plain text.
    pub(super) fn is_indented(&self, (start, _): Cell) -> bool {
        !self.is_spreadsheet() && self.text[..start as usize].ends_with(' ')
    }

    /// In a spreadsheet, the column is the cell's and not the character's.
    pub(super) fn error(&self, cell: Cell, message: impl Into<String>) -> ReadError {
        let Some(lines) = &self.lines else {
            return error_at(&self.text, self.text(cell), message);
        };
        let index = self.cells.partition_point(|other| other.0 < cell.0);
        let row = self.row_ends.partition_point(|&end| end as usize <= index);
        let column = self.row(row).partition_point(|other| other.0 < cell.0);
        ReadError::new(message).at(lines[row] as usize, column + 1)
    }
}

pub(super) fn too_large() -> ReadError {
    ReadError::new(format!(
        "the matrix is past the limit of {MAX_RELAYS} rows and columns; split it"
    ))
}

/// The entries in a line: split at spaces, commas and bars, but not inside quotes, parentheses or
/// braces, nor around the operators of a polynomial.
pub(super) fn entries(line: &str) -> impl Iterator<Item = &str> {
    let is_separator = |c: char| c.is_whitespace() || c == ',' || c == '|';
    let mut rest = line;
    std::iter::from_fn(move || {
        // Most of any large network is single digits with one space after each.
        if let [b' ', b'0'..=b'9', b' ', b'0'..=b'9', ..] = rest.as_bytes() {
            let entry;
            (entry, rest) = rest[1..].split_at(1);
            return Some(entry);
        }
        rest = rest.trim_start_matches(is_separator);
        let first = rest.chars().next()?;
        if let Some((inner, after)) = ['"', '\'']
            .contains(&first)
            .then(|| rest[1..].split_once(first))
            .flatten()
        {
            rest = after;
            return Some(inner);
        }
        let (mut depth, mut end, mut glued_until) = (0usize, rest.len(), 0);
        for (index, c) in rest.char_indices() {
            match c {
                '(' | '{' => depth += 1,
                ')' | '}' => depth = depth.saturating_sub(1),
                _ if depth == 0 && index >= glued_until && is_separator(c) => {
                    let after = rest[index..].trim_start();
                    let operand = after.strip_prefix(['+', '*', '^']).map(str::trim_start);
                    match operand.filter(|operand| {
                        first != '-' && first != '+' && operand.starts_with(starts_operand)
                    }) {
                        Some(operand) => glued_until = offset_in(rest, operand),
                        None => {
                            end = index;
                            break;
                        }
                    }
                }
                _ => {}
            }
        }
        let entry;
        (entry, rest) = rest.split_at(end);
        Some(entry)
    })
}

fn starts_operand(c: char) -> bool {
    c.is_alphanumeric() || c == '\\' || c == '$'
}

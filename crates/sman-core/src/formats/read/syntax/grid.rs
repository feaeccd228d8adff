//! Rows of cells as a file has them, before anything is known of their meaning.
//!
//! A cell is two offsets into one text, so that the largest matrix needs no string for each entry.

use std::{borrow::Cow, collections::HashMap};

use crate::{
    formats::read::{
        error::{ReadError, Result},
        place::{Locator, Place, offset_in},
        problem::{FileProblem, Problem},
        values::stated::Stated,
    },
    model::network::{MAX_RELAYS, Names},
};

/// Room for names and titles around the largest matrix.
pub(crate) const MAX_CELLS_IN_ROW: usize = MAX_RELAYS + 64;
/// An edge list has a short row for each link.
pub(crate) const MAX_ROWS: usize = 1 << 24;
const MAX_CELLS: usize = MAX_CELLS_IN_ROW * MAX_CELLS_IN_ROW;

/// The bytes of the grid's text that a cell has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Cell {
    pub start: u32,
    pub end: u32,
}

/// Rows of any lengths. A parser fills it with `push` and `end_row`.
pub(crate) struct Grid<'a> {
    text: Cow<'a, str>,
    cells: Vec<Cell>,
    /// For each row, the index in `cells` after its last.
    row_ends: Vec<u32>,
    origin: Origin,
    /// What stands above a row, by the start of its first cell.
    gaps: HashMap<u32, Gap>,
    next_gap: Gap,
    pub layout: Layout,
    pub around: Surroundings,
}

/// Where the cells came from, which says how to find their places.
enum Origin {
    /// The cells are slices of the file.
    Slices(Locator),
    /// The cells are copies, and an empty one holds its column's place.
    Spreadsheet {
        line_of_row: Vec<usize>,
        separator: Option<u8>,
    },
}

/// How much of a grid's arrangement its syntax has settled.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Layout {
    /// Any cell may be a title, a name or an entry.
    Free,
    /// The first row and the first column are names.
    Labelled,
    /// All cells are entries.
    Bare,
    /// All cells are entries of one list, whose lines may or may not be rows.
    Flat,
    /// The cells are the first row of a circulant.
    CirculantRow,
    /// The cells are the first column of a circulant.
    CirculantColumn,
}

/// What stands between two rows.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Gap {
    pub has_blank: bool,
    pub has_text: bool,
}

/// What a file says about its grid, outside the cells.
#[derive(Default)]
pub(crate) struct Surroundings {
    /// Comments and code, which may name the field.
    pub text: String,
    /// The field that its keys give.
    pub field: Stated,
    pub names: Option<Names>,
    /// The numbers of rows and columns that it declares.
    pub shape: Option<(usize, usize)>,
    /// Whether it shows which way round the grid is: `true` if the rows are relays.
    pub is_turned: Option<bool>,
}

impl<'a> Grid<'a> {
    /// A grid whose cells are slices of `text`.
    pub(crate) fn over(text: impl Into<Cow<'a, str>>, layout: Layout) -> Self {
        Self {
            text: text.into(),
            cells: Vec::new(),
            row_ends: Vec::new(),
            origin: Origin::Slices(Locator::new()),
            gaps: HashMap::new(),
            next_gap: Gap::default(),
            layout,
            around: Surroundings::default(),
        }
    }

    /// A grid that keeps copies of its cells, for files that have them quoted, escaped or packed.
    pub(crate) fn spreadsheet(separator: Option<u8>, layout: Layout) -> Self {
        let origin = Origin::Spreadsheet {
            line_of_row: Vec::new(),
            separator,
        };
        Self {
            origin,
            ..Self::over("", layout)
        }
    }

    /// Whether an empty cell holds its column's place.
    pub(crate) fn is_spreadsheet(&self) -> bool {
        matches!(self.origin, Origin::Spreadsheet { .. })
    }

    /// What parts the cells, if they come from delimited text.
    pub(crate) fn separator(&self) -> Option<u8> {
        match self.origin {
            Origin::Spreadsheet { separator, .. } => separator,
            Origin::Slices(_) => None,
        }
    }

    /// Adds a slice of the text to the open row. In a spreadsheet it may be any text.
    #[inline]
    pub(crate) fn push(&mut self, cell: &str) -> Result<()> {
        let start = if self.is_spreadsheet() {
            // The space gives even an empty cell an offset of its own.
            self.text.to_mut().extend([" ", cell]);
            self.text.len() - cell.len()
        } else {
            offset_in(&self.text, cell)
        };
        self.push_range(start, start + cell.len())
    }

    /// Adds the cell with these bytes of the text. Every cell passes here, so the limits hold for
    /// every format.
    #[inline]
    pub(crate) fn push_range(&mut self, start: usize, end: usize) -> Result<()> {
        if self.next_gap != Gap::default() {
            self.gaps
                .insert(start as u32, std::mem::take(&mut self.next_gap));
        }
        self.cells.push(Cell {
            start: start as u32,
            end: end as u32,
        });
        let is_too_large = self.open_cells() > MAX_CELLS_IN_ROW
            || self.row_ends.len() > MAX_ROWS
            || self.cells.len() > MAX_CELLS
            || end > u32::MAX as usize;
        if is_too_large {
            return Err(FileProblem::TooLarge.into());
        }
        Ok(())
    }

    fn open_cells(&self) -> usize {
        self.cells.len() - self.row_ends.last().map_or(0, |&end| end as usize)
    }

    /// Ends the open row, unless it has no cells.
    pub(crate) fn end_row(&mut self) {
        if self.open_cells() > 0 {
            self.row_ends.push(self.cells.len() as u32);
        }
    }

    pub(crate) fn push_row<'t>(&mut self, cells: impl IntoIterator<Item = &'t str>) -> Result<()> {
        for cell in cells {
            self.push(cell)?;
        }
        self.end_row();
        Ok(())
    }

    /// Ends the open row of a spreadsheet, which began on this line.
    pub(crate) fn end_row_of_line(&mut self, line: usize) {
        self.end_row();
        if let Origin::Spreadsheet { line_of_row, .. } = &mut self.origin {
            line_of_row.resize(self.row_ends.len(), line);
        }
    }

    /// What stands above the next row.
    pub(crate) fn next_gap(&mut self) -> &mut Gap {
        &mut self.next_gap
    }

    pub(crate) fn gap_above(&self, row: &[Cell]) -> Gap {
        self.gaps.get(&row[0].start).copied().unwrap_or_default()
    }

    pub(crate) fn len(&self) -> usize {
        self.row_ends.len()
    }

    /// A row has at least one cell.
    pub(crate) fn row(&self, row: usize) -> &[Cell] {
        let start = row
            .checked_sub(1)
            .map_or(0, |previous| self.row_ends[previous]);
        &self.cells[start as usize..self.row_ends[row] as usize]
    }

    pub(crate) fn rows(
        &self,
    ) -> impl DoubleEndedIterator<Item = &[Cell]> + ExactSizeIterator + Clone {
        (0..self.len()).map(|row| self.row(row))
    }

    #[inline]
    pub(crate) fn text(&self, cell: Cell) -> &str {
        &self.text[cell.start as usize..cell.end as usize]
    }

    /// The text in a column of a row, which is empty past the row's end.
    pub(crate) fn text_at(&self, row: &[Cell], column: usize) -> &str {
        row.get(column).map_or("", |&cell| self.text(cell))
    }

    /// A row without the empty cells at its end.
    pub(crate) fn used<'r>(&self, row: &'r [Cell]) -> &'r [Cell] {
        let last = row.iter().rposition(|cell| cell.start != cell.end);
        &row[..last.map_or(0, |last| last + 1)]
    }

    /// The texts of a row, without the empty ones at its end.
    pub(crate) fn texts<'g>(&'g self, row: &'g [Cell]) -> impl Iterator<Item = &'g str> + Clone {
        self.used(row).iter().map(|&cell| self.text(cell))
    }

    /// A row as one line of words.
    pub(crate) fn line(&self, row: &[Cell]) -> String {
        let filled: Vec<&str> = self.texts(row).filter(|text| !text.is_empty()).collect();
        filled.join(" ")
    }

    /// Whether a space stands before a cell of plain text, or it is R's `[,3]`.
    pub(crate) fn is_indented(&self, cell: Cell) -> bool {
        self.is_preceded_by(cell, ' ')
            || self.is_preceded_by(cell, ',') && self.text[cell.end as usize..].starts_with(']')
    }

    /// Whether a cell of plain text is marked as the label of a row: `3:`, or R's `[3,]`.
    pub(crate) fn is_row_label(&self, cell: Cell) -> bool {
        let after = &self.text[cell.end as usize..];
        !self.is_spreadsheet() && (after.starts_with(",]") || after.starts_with(": "))
    }

    /// Whether a cell of plain text is indented or in double quotes, as pandas and R begin a header
    /// that has no corner.
    pub(crate) fn is_set_off(&self, cell: Cell) -> bool {
        self.is_indented(cell) || self.is_preceded_by(cell, '"')
    }

    fn is_preceded_by(&self, Cell { start, .. }: Cell, c: char) -> bool {
        !self.is_spreadsheet() && self.text[..start as usize].ends_with(c)
    }

    pub(crate) fn place(&self, Cell { start, .. }: Cell) -> Place {
        match &self.origin {
            Origin::Slices(locator) => locator.place(&self.text, start as usize),
            Origin::Spreadsheet {
                line_of_row,
                separator,
            } => {
                let index = self.cells.partition_point(|other| other.start < start);
                let row = self.row_ends.partition_point(|&end| end as usize <= index);
                let column = self.row(row).partition_point(|other| other.start < start);
                Place::of_cell(line_of_row[row], column + 1, *separator)
            }
        }
    }

    pub(crate) fn error(&self, cell: Cell, problem: impl Into<Problem>) -> ReadError {
        ReadError::new(problem).at(self.place(cell))
    }
}

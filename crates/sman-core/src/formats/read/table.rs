//! A table's entries and names, once they are told apart.

use itertools::Itertools;

use super::{
    Purpose, ReadError, ReadOptions,
    grid::{Cell, Grid, too_large},
    sheet::{Sheet, counts, used},
    text::quoted,
};
use crate::model::network::{MAX_RELAYS, Names};

/// A rectangle of entries, still as text.
pub(super) struct Table<'a> {
    pub grid: Grid<'a>,
    pub shape: (usize, usize),
    /// Row by row.
    pub cells: Vec<Cell>,
    pub names: Names,
    pub blank_is_zero: bool,
    pub filled_is_one: bool,
    /// What was decided on the way.
    pub notes: Vec<String>,
}

impl<'a> Table<'a> {
    #[inline]
    pub(super) fn text(&self, index: usize) -> &str {
        let text = self.grid.text(self.cells[index]);
        if self.filled_is_one && !text.is_empty() {
            "1"
        } else {
            text
        }
    }

    pub(super) fn error(&self, index: usize, message: impl Into<String>) -> ReadError {
        self.grid.error(self.cells[index], message)
    }

    /// Finds the layout. A grid that is `bare`, as one in brackets is, has labels only if the options say so.
    pub(super) fn new(
        mut grid: Grid<'a>,
        bare: bool,
        purpose: Purpose,
        options: &ReadOptions,
    ) -> Result<Self, ReadError> {
        let mut sheet = Sheet::new(&grid, purpose, options)?;
        let (header, body) = if bare {
            (
                options.header.filter(|&header| header).map(|_| 0),
                usize::from(options.header == Some(true)),
            )
        } else {
            sheet.find_body()?
        };
        let titles: String = sheet.rows[..header.unwrap_or(body)]
            .iter()
            .map(|row| row.iter().map(|&cell| grid.text(cell)).join(" ") + "\n")
            .collect();
        let mut notes: Vec<String> = titles
            .lines()
            .filter(|title| !title.trim().is_empty())
            .take(3)
            .map(|title| format!("skipped the title {}", quoted(title.trim())))
            .collect();
        let header = header.map(|row| sheet.rows[row]);
        sheet.rows.drain(..body);
        if sheet.rows.is_empty() {
            return Err(ReadError::new(
                "there is a header but no row of entries; add a row for each source",
            ));
        }
        let margin = sheet.margin(header);
        // Even a blank row keeps one cell, by which an error can point at it.
        let header = header.map(|header| &header[margin.min(header.len() - 1)..]);
        sheet
            .rows
            .iter_mut()
            .for_each(|row| *row = &row[margin.min(row.len() - 1)..]);
        let named = match options.row_names {
            None if !bare => sheet.has_row_names(header)?,
            chosen => chosen == Some(true),
        };
        if named {
            sheet.check_names(header)?;
        }
        if named || sheet.writes_zeros() {
            sheet.rows.retain(|row| !used(&grid, row).is_empty());
        }
        let width = sheet.width(header, named)?;
        let (first, rows) = (usize::from(named), &sheet.rows);
        let label = |cell: Option<&Cell>| cell.map_or("", |&cell| grid.text(cell));
        let lacks_corner = header.is_some_and(|header| sheet.lacks_corner(header, named));
        let title = |column: usize| {
            header.map(|header| label(header.get(column - usize::from(lacks_corner))))
        };
        let is_spacer = |column: usize| {
            title(column) == Some("") && rows.iter().all(|row| label(row.get(column)).is_empty())
        };
        let columns: Vec<usize> = (first..width)
            .filter(|&column| !is_spacer(column))
            .collect();
        let shape = (rows.len(), columns.len());
        if shape.0.max(shape.1) > MAX_RELAYS {
            return Err(too_large());
        }
        if shape.0 == 0 || shape.1 == 0 {
            return Err(ReadError::new(
                "there are names but no entries; give a column for each relay",
            ));
        }
        let blank = |row: &[Cell]| row.last().map_or((0, 0), |&(_, end)| (end, end));
        let cells = rows
            .iter()
            .flat_map(|row| {
                columns
                    .iter()
                    .map(|&column| row.get(column).copied().unwrap_or(blank(row)))
            })
            .collect();
        let sources = labels(
            rows.iter()
                .filter(|_| named)
                .map(|row| label(row.first()).trim_end_matches(':'))
                .collect(),
        );
        let relays = labels(columns.iter().filter_map(|&column| title(column)).collect());
        notes.extend(header.map(|_| "took the first row as a header".to_owned()));
        notes.extend(named.then(|| "took the first column as names".to_owned()));
        let names = Names::new(sources, relays);
        grid.context += &titles;
        Ok(Self {
            grid,
            shape,
            cells,
            names,
            blank_is_zero: false,
            filled_is_one: false,
            notes,
        })
    }
}

/// Names, unless they only count. A leading quote that guards a formula's sign is dropped.
fn labels(texts: Vec<&str>) -> Vec<String> {
    let unguard = |text: &str| {
        text.strip_prefix('\'')
            .filter(|rest| crate::formats::export::needs_guard(rest))
            .unwrap_or(text)
            .to_owned()
    };
    if counts(texts.iter().copied()) {
        Vec::new()
    } else {
        texts.into_iter().map(unguard).collect()
    }
}

//! Telling a table's entries from its title, header and row names.

use itertools::Itertools;

use super::{
    Purpose, ReadError, ReadOptions,
    element::{self, Element},
    grid::{Cell, Grid, too_large},
};
use crate::model::network::MAX_RELAYS;

/// The rows of a grid, from the first that holds anything to the last.
pub(super) struct Sheet<'g> {
    grid: &'g Grid<'g>,
    pub rows: Vec<&'g [Cell]>,
    purpose: Purpose,
    options: &'g ReadOptions,
    /// The letter in which a matrix's entries are written, which is then no name.
    generator: Option<&'g str>,
    /// Whether some entry is written like `03`, so that `ab` may be hex.
    padded: bool,
}

impl<'g> Sheet<'g> {
    pub(super) fn new(
        grid: &'g Grid<'g>,
        purpose: Purpose,
        options: &'g ReadOptions,
    ) -> Result<Self, ReadError> {
        let is_blank = |row: &&[Cell]| used(grid, row).is_empty();
        let end = grid.len() - grid.rows().rev().take_while(is_blank).count();
        let rows: Vec<_> = grid
            .rows()
            .take(end)
            .skip_while(is_blank)
            .take(2 * MAX_RELAYS + 1)
            .collect();
        if rows.len() > 2 * MAX_RELAYS {
            return Err(too_large());
        }
        if rows.is_empty() {
            return Err(ReadError::new(
                "the file holds no matrix; give a row for each source and a column for each relay",
            ));
        }
        let inner = rows
            .iter()
            .rev()
            .take(rows.len().min(65) - 1)
            .flat_map(|row| row.iter().skip(1).take(64));
        let letters = inner
            .filter(|_| purpose == Purpose::Matrix)
            .filter_map(|&cell| element::polynomial(grid.text(cell)));
        let generator = letters.map(|(generator, _)| generator).next();
        let is_padded = |text: &str| {
            text.len() == 2 && text.starts_with('0') && element::integer(text, 16).is_some()
        };
        let padded = rows
            .iter()
            .rev()
            .take(64)
            .flat_map(|row| row.iter().take(64))
            .any(|&cell| is_padded(grid.text(cell)));
        Ok(Self {
            grid,
            rows,
            purpose,
            options,
            generator,
            padded,
        })
    }

    fn texts(&self, row: &'g [Cell]) -> impl Iterator<Item = &'g str> + Clone + use<'g> {
        let grid = self.grid;
        used(grid, row).iter().map(move |&cell| grid.text(cell))
    }

    /// Whether a cell is a word, and not an entry, even a wrong one.
    fn is_word(&self, text: &str) -> bool {
        if text.is_empty()
            || element::is_omission(text)
            || text.parse::<f64>().is_ok_and(f64::is_finite)
        {
            return false;
        }
        match (
            self.purpose,
            element::parse(text, self.options.radix.unwrap_or(10)),
        ) {
            (Purpose::Network, _) => element::link(text).is_none(),
            (Purpose::Matrix, _)
                if self.padded && text.len() == 2 && element::integer(text, 16).is_some() =>
            {
                false
            }
            (Purpose::Matrix, Ok(Element::Powers { generator, .. })) => {
                text == generator && Some(generator) != self.generator
            }
            (Purpose::Matrix, parsed) => {
                parsed.is_err() && !(text.len() <= 2 && element::integer(text, 16).is_some())
            }
        }
    }

    /// The numbers of entries and of words in a row, its first cell aside.
    fn tally(&self, row: &'g [Cell]) -> (usize, usize) {
        let filled = self
            .texts(row)
            .skip(usize::from(row.len() > 1))
            .filter(|text| !text.is_empty());
        let words = filled.clone().filter(|text| self.is_word(text)).count();
        (filled.count() - words, words)
    }

    /// The header's row, if there is one, and the first row of entries.
    pub(super) fn find_body(&self) -> Result<(Option<usize>, usize), ReadError> {
        let last = self.rows[self.rows.len() - 1];
        let widest = self
            .rows
            .iter()
            .map(|row| used(self.grid, row).len())
            .max()
            .unwrap_or(0);
        let is_title = |row: &'g [Cell]| {
            let mut filled = self.texts(row).filter(|text| !text.is_empty());
            let ((entries, words), length) = (self.tally(row), used(self.grid, row).len());
            let is_year = |text: &str| {
                self.purpose == Purpose::Network
                    && self.grid.is_spreadsheet()
                    && length == 1
                    && element::link(text).is_none()
            };
            if filled
                .next()
                .is_some_and(|first| !self.is_word(first) && !is_year(first))
            {
                false
            } else if self.grid.is_spreadsheet() {
                (length <= 1 || length < widest) && filled.next().is_none()
                    || 2 * length <= widest && entries == 0
            } else {
                // A header may lack its corner, but then it stands over the entries or beside names.
                let heads = row.len() + 1 == last.len()
                    && (self.grid.is_indented(row[0]) || self.is_word(self.grid.text(last[0])));
                words + usize::from(row.len() == 2) >= entries && row.len() != last.len() && !heads
            }
        };
        let Some(first) = self.rows.iter().take(64).position(|row| !is_title(row)) else {
            return Err(self.grid.error(
                self.rows[0][0],
                "no row of entries was found; give a row for each source and a column for each relay",
            ));
        };
        // Of several rows of words, the last is the header.
        let all_words =
            |row: &&&'g [Cell]| matches!(self.tally(row), (entries, words) if words > entries);
        let worded = self.rows[first..]
            .iter()
            .take_while(|row| all_words(row) || is_title(row))
            .take(64)
            .positions(|row| all_words(&row) && !is_title(row))
            .last();
        let first = first
            + worded
                .filter(|_| self.options.header != Some(false))
                .unwrap_or(0);
        let is_header = match self.options.header {
            Some(chosen) => chosen,
            None => worded.is_some() || self.is_header(first)?,
        };
        if is_header {
            return Ok((Some(first), first + 1));
        }
        let above = first.checked_sub(1).map(|title| self.rows[title]);
        match above.filter(|row| self.grid.is_spreadsheet() && row.len() > 1 && used(self.grid, row).len() == 1) {
            Some(row)
                if self.purpose == Purpose::Network
                    && self.is_word(self.grid.text(last[0]))
                    && !self.writes_zeros() =>
            {
                Err(self.grid.error(
                    row[0],
                    "this may be a title, or a source without links; add a header row that names the relays",
                ))
            }
            _ => Ok((None, first)),
        }
    }

    /// Whether a row with numbers in it is a header all the same.
    fn is_header(&self, index: usize) -> Result<bool, ReadError> {
        let (row, below) = (self.rows[index], &self.rows[index + 1..]);
        let margin = self.texts(row).take_while(|text| text.is_empty()).count();
        let labels = self.texts(row).skip(margin);
        if below.is_empty() || labels.clone().any(str::is_empty) {
            return Ok(false);
        }
        let is_label = |text: &str| match self.purpose {
            Purpose::Network => element::link(text).is_none(),
            Purpose::Matrix => self.is_word(text),
        };
        let under_corner = below
            .iter()
            .filter_map(|row| self.texts(row).nth(margin.checked_sub(1)?))
            .filter(|text| !text.is_empty());
        let is_indexed = under_corner.clone().next().is_some()
            && (under_corner.clone().chain(labels.clone()).any(is_label)
                || counts(under_corner) && counts(labels.clone()));
        if is_indexed || labels.clone().next().is_some_and(is_corner_word) {
            return Ok(true);
        }
        let labels = labels.skip_while(|text| self.is_word(text));
        let (count, counting) = (labels.clone().count(), counts(labels.clone()));
        let is_short =
            self.grid.is_indented(row[0]) && below.iter().all(|other| other.len() == row.len() + 1);
        match self.purpose {
            _ if count < 2 => Ok(false),
            _ if counting && is_short => Ok(true),
            Purpose::Network if counting => Ok(labels.clone().any(is_label)),
            Purpose::Network => Ok(labels.clone().all_unique() && labels.clone().all(is_label)),
            Purpose::Matrix if count > 2 && counting && labels.clone().next() == Some("0") => Err(self
                .grid
                .error(row[0], "the first row is 0, 1, 2, ..., which may be a header; pass --header or --no-header")),
            Purpose::Matrix => Ok(false),
        }
    }

    /// The empty columns left of the table. Where blanks mean no link and nothing is labelled, they are relays.
    pub(super) fn margin(&self, header: Option<&'g [Cell]>) -> usize {
        let filled = self
            .rows
            .iter()
            .copied()
            .chain(header)
            .filter(|row| !used(self.grid, row).is_empty());
        let margin = filled
            .map(|row| self.texts(row).take_while(|text| text.is_empty()).count())
            .min()
            .unwrap_or(0);
        let is_named = self.rows.iter().any(|row| {
            self.texts(row)
                .nth(margin)
                .is_some_and(|text| self.is_word(text))
        });
        if header.is_some() || is_named || self.writes_zeros() {
            margin
        } else {
            0
        }
    }

    /// Whether the absence of a link is written out, so that a missing cell is a mistake.
    pub(super) fn writes_zeros(&self) -> bool {
        let is_zero = |text: &str| !text.is_empty() && element::link(text) == Some(false);
        self.purpose == Purpose::Matrix
            || !self.grid.is_spreadsheet()
            || self
                .rows
                .iter()
                .any(|row| self.texts(row).skip(1).any(is_zero))
    }

    pub(super) fn has_row_names(&self, header: Option<&'g [Cell]>) -> Result<bool, ReadError> {
        let column = self.rows.iter().filter_map(|row| self.texts(row).next());
        let words = column.clone().filter(|text| self.is_word(text)).count();
        // Sources may be called x and y, beside links that are written in digits.
        let is_digit = |text: &str| text.parse::<u8>().is_ok();
        let beside_digits = || {
            !column.clone().any(is_digit)
                && column.clone().all_unique()
                && self
                    .rows
                    .iter()
                    .all(|row| row.len() > 1 && self.texts(row).skip(1).all(is_digit))
        };
        if 2 * words > column.clone().count()
            || self.purpose == Purpose::Network && self.writes_zeros() && beside_digits()
        {
            return Ok(true);
        }
        let Some(header) = header else {
            return Ok(false);
        };
        let corner = self.texts(header).next().unwrap_or_default();
        if corner.is_empty() || is_corner_word(corner) || self.lacks_corner(header, true) {
            return Ok(true);
        }
        let counting = column.clone().count() > 1 && counts(column.clone());
        match self.purpose {
            Purpose::Network => Ok(counting && column.clone().any(|text| element::link(text).is_none())),
            Purpose::Matrix if counting && column.count() > 2 => Err(self.grid.error(
                self.rows[0][0],
                "the first column counts the rows, and may be their names; pass --row-names or --no-row-names",
            )),
            Purpose::Matrix => Ok(false),
        }
    }

    /// Refuses row names that suggest some other reading.
    pub(super) fn check_names(&self, header: Option<&'g [Cell]>) -> Result<(), ReadError> {
        let (grid, first, last) = (self.grid, self.rows[0], self.rows[self.rows.len() - 1]);
        let mut names = self.rows.iter().filter_map(|row| self.texts(row).next());
        let corner = header
            .filter(|header| !self.lacks_corner(header, true))
            .and_then(|header| header.first().copied());
        let is_apart = || {
            self.rows
                .iter()
                .rev()
                .find(|row| used(grid, row).len() != 1)
                .is_some_and(|row| used(grid, row).is_empty())
        };
        let (cell, problem) = match corner {
            Some(corner) if grid.is_indented(corner) && !grid.is_indented(first[0]) => (
                corner,
                "the header has more names than the rows have entries; write 0 or . in each blank cell",
            ),
            Some(corner)
                if self.options.transpose.is_none()
                    && ["relay", "relays"].contains(&grid.text(corner).to_lowercase().as_str()) =>
            {
                (
                    corner,
                    "by this label the rows may be relays, and they should be sources; pass --transpose or --no-transpose",
                )
            }
            _ if !grid.is_spreadsheet() && self.rows.len() > 1 && names.all_equal() => (
                first[0],
                "every row has this name; if the names have spaces, quote them or save the table as CSV",
            ),
            _ if ["total", "totals", "sum"].contains(
                &grid
                    .text(last[0])
                    .trim_end_matches(':')
                    .to_lowercase()
                    .as_str(),
            ) =>
            {
                (
                    last[0],
                    "this row seems to add up the others; remove it, or give the source another name",
                )
            }
            _ if grid.text(first[0]).is_empty() && !used(grid, first).is_empty() => (
                first[0],
                "this row has no name, and may be a second header; remove it, or name its source",
            ),
            _ if used(grid, last).len() == 1 && is_apart() => (
                last[0],
                "this may be a footer, or a source without links; remove it, or the empty row above it",
            ),
            _ => return Ok(()),
        };
        Err(grid.error(cell, problem))
    }

    /// Whether the header has no cell above the row names.
    pub(super) fn lacks_corner(&self, header: &[Cell], named: bool) -> bool {
        let has_corner = header
            .first()
            .is_some_and(|&cell| self.grid.text(cell).is_empty());
        named
            && !has_corner
            && self.rows.iter().all(|row| row.len() == header.len() + 1)
            && self
                .rows
                .iter()
                .any(|row| used(self.grid, row).len() == row.len())
    }

    /// The number of columns, the names among them.
    pub(super) fn width(
        &self,
        header: Option<&'g [Cell]>,
        named: bool,
    ) -> Result<usize, ReadError> {
        let grid = self.grid;
        let lengths = self.rows.iter().map(|row| used(grid, row).len());
        let from_header = header
            .map(|header| used(grid, header).len() + usize::from(self.lacks_corner(header, named)));
        let is_strict = self.writes_zeros();
        let commonest = || {
            lengths
                .clone()
                .counts()
                .into_iter()
                .max_by_key(|&(length, count)| (count, length))
                .map(|(length, _)| length)
        };
        let width = from_header
            .or_else(|| {
                if grid.is_spreadsheet() {
                    lengths.clone().max()
                } else {
                    commonest()
                }
            })
            .unwrap_or(0);
        for (row, length) in self.rows.iter().zip(lengths) {
            if length > width || is_strict && row.len() < width {
                if let Some(&omitted) = row
                    .iter()
                    .find(|&&cell| element::is_omission(grid.text(cell)))
                {
                    return Err(grid.error(omitted, element::OMITTED));
                }
                let other = if header.is_some() {
                    "the header has"
                } else {
                    "other rows have"
                };
                let message = format!(
                    "this row has {length} cells and {other} {width}; give each row one entry for each relay"
                );
                return Err(grid.error(row[length.min(width + 1).saturating_sub(1)], message));
            }
        }
        Ok(width)
    }
}

/// Whether a header's first cell labels the column of row names.
fn is_corner_word(text: &str) -> bool {
    let word = text.to_lowercase();
    [
        "source",
        "sources",
        "src",
        "name",
        "id",
        "index",
        "row",
        "#",
        "unnamed: 0",
    ]
    .contains(&word.as_str())
        || word.starts_with("source") && word.contains("relay")
}

/// Whether the texts are 0, 1, 2, ... or 1, 2, 3, ...
pub(super) fn counts<'t>(texts: impl Iterator<Item = &'t str> + Clone) -> bool {
    (0..2).any(|start| {
        texts
            .clone()
            .zip(start..)
            .all(|(text, number)| text.parse() == Ok::<usize, _>(number))
    })
}

/// A row without the empty cells at its end.
pub(super) fn used<'r>(grid: &Grid, row: &'r [Cell]) -> &'r [Cell] {
    &row[..row
        .iter()
        .rposition(|&cell| !grid.text(cell).is_empty())
        .map_or(0, |last| last + 1)]
}

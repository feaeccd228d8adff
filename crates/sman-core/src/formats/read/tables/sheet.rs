//! The rows of a grid that are still in question, and what counts as a word among them.
//!
//! Every question of layout comes down to words and entries, and those depend on the purpose: `a`
//! is a name in a network, and may be an element in a matrix. They are told apart here alone.

use crate::{
    formats::read::{
        error::Result,
        job::Job,
        problem::{FileProblem, TableProblem},
        syntax::grid::{Cell, Grid},
        values::{
            element::{self, Element},
            integer,
            mark::{self, Value},
            polynomial::Polynomial,
        },
    },
    model::network::MAX_RELAYS,
};

/// How many rows and columns are looked at to learn how entries are written.
const SAMPLE: usize = 64;

pub(super) type Row<'g> = &'g [Cell];

/// A view of a grid, from which titles, header and footers are taken away in turn.
pub(super) struct Sheet<'g> {
    pub grid: &'g Grid<'g>,
    pub job: &'g Job<'g>,
    /// From the first that holds anything to the last. Never empty.
    pub rows: Vec<Row<'g>>,
    pub header: Option<Row<'g>>,
    /// The title of the rows' names, if it has a line of its own below the header.
    pub low_corner: Option<Cell>,
    /// The letter in which a matrix's entries are written, which is then no name.
    letter: Option<&'g str>,
    /// Whether some entry is written like `03`, so that `ab` may be hex.
    is_padded: bool,
}

/// The filled cells of a row, its first aside.
#[derive(Clone, Copy)]
pub(super) struct Tally {
    pub entries: usize,
    pub words: usize,
}

impl<'g> Sheet<'g> {
    pub(super) fn new(grid: &'g Grid<'g>, job: &'g Job<'g>) -> Result<Self> {
        let from_first = grid.rows().skip_while(|row| grid.used(row).is_empty());
        let mut sheet = Self {
            grid,
            job,
            rows: from_first.collect(),
            header: None,
            low_corner: None,
            letter: None,
            is_padded: false,
        };
        sheet.trim_end()?;
        if sheet.rows.len() > 2 * MAX_RELAYS {
            return Err(FileProblem::TooLarge.into());
        }
        if job.wants_matrix() {
            sheet.learn_notation();
        }
        Ok(sheet)
    }

    /// Learns how the entries of a matrix are written. The letter is not looked for in the first
    /// row or column, where it could be a name.
    fn learn_notation(&mut self) {
        let (grid, rows) = (self.grid, &self.rows);
        let sample = |skipped: usize| {
            let last_rows = rows[skipped..].iter().rev().take(SAMPLE);
            last_rows.flat_map(move |row| grid.texts(row).skip(skipped).take(SAMPLE))
        };
        let is_padded =
            |text: &str| text.len() == 2 && text.starts_with('0') && integer::is_hex(text);
        self.letter = sample(1).find_map(Polynomial::parse).map(|sum| sum.letter);
        self.is_padded = sample(0).any(is_padded);
    }

    /// Drops the blank rows at the end.
    pub(super) fn trim_end(&mut self) -> Result<()> {
        let last = self.rows.iter().rposition(|row| !self.is_blank(row));
        self.rows.truncate(last.ok_or(TableProblem::Empty)? + 1);
        Ok(())
    }

    pub(super) fn last(&self) -> Row<'g> {
        self.rows[self.rows.len() - 1]
    }

    pub(super) fn is_blank(&self, row: Row) -> bool {
        self.grid.used(row).is_empty()
    }

    /// The cells of a row that hold anything.
    pub(super) fn filled(&self, row: Row<'g>) -> impl Iterator<Item = &'g str> + Clone + use<'g> {
        self.grid.texts(row).filter(|text| !text.is_empty())
    }

    /// The cells of a column, in the rows that are not blank.
    pub(super) fn column(&self, column: usize) -> impl Iterator<Item = &'g str> + Clone {
        let rows = self.rows.iter().filter(|row| !self.is_blank(row));
        rows.map(move |row| self.grid.text_at(row, column))
    }

    pub(super) fn has_only_words(&self, column: usize) -> bool {
        self.column(column).all(|text| self.is_word(text))
    }

    /// Whether a cell is a word, and not an entry, even a wrong one.
    pub(super) fn is_word(&self, text: &str) -> bool {
        if !self.job.wants_matrix() {
            return Value::given(text, self.job.options) == Value::Word && !mark::is_omission(text);
        }
        let is_short_hex = text.len() <= 2 && integer::is_hex(text);
        let is_number = text.parse().is_ok_and(f64::is_finite)
            || self.is_padded && is_short_hex && text.len() == 2;
        if text.is_empty() || is_number || mark::is_omission(text) {
            return false;
        }
        match element::parse(text, self.job.options.radix.unwrap_or(10)) {
            Ok(Element::Polynomial(sum)) => {
                let is_power =
                    text.contains(['^', '*', '+']) || !text.is_ascii() && text != sum.letter;
                !is_power && Some(sum.letter) != self.letter
            }
            parsed => parsed.is_err() && !is_short_hex,
        }
    }

    /// Whether a cell could label a row or a column, and could not be an entry.
    pub(super) fn is_label(&self, text: &str) -> bool {
        if self.job.wants_matrix() || self.job.is_measuring() {
            return self.is_word(text);
        }
        mark::is_label(text)
    }

    pub(super) fn tally(&self, row: Row<'g>) -> Tally {
        let cells = self.grid.texts(row).skip(usize::from(row.len() > 1));
        let filled = cells.filter(|text| !text.is_empty());
        let words = filled.clone().filter(|text| self.is_word(text)).count();
        Tally {
            entries: filled.count() - words,
            words,
        }
    }

    /// Whether the absence of a link is written out, so that a missing cell is a mistake.
    pub(super) fn writes_zeros(&self) -> bool {
        let is_zero = |text: &str| !text.is_empty() && mark::link(text) == Some(false);
        let has_zero = |row: &Row| self.grid.texts(row).skip(1).any(is_zero);
        self.job.wants_matrix() || !self.grid.is_spreadsheet() || self.rows.iter().any(has_zero)
    }

    /// Whether the header has no cell above the names of the rows.
    pub(super) fn header_lacks_corner(&self) -> bool {
        let Some(header) = self.header else {
            return false;
        };
        let is_one_longer = |row: &Row| row.len() == header.len() + 1;
        // Otherwise the further cell is only a separator at the end of each line.
        let ends_filled = |row: &Row| self.grid.used(row).len() == row.len();
        !self.grid.text(header[0]).is_empty()
            && self.rows.iter().all(is_one_longer)
            && self.rows.iter().any(ends_filled)
    }
}

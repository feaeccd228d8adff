//! The top of a table: its titles, and the row that names its columns.
//!
//! A header of words is easy to see. One of numbers is not, and taken for a row it would add a
//! source. So that needs some other sign, and without one the caller is asked.

use itertools::Itertools;

use super::sheet::{Row, Sheet};
use crate::formats::read::{
    decision::Decision,
    error::{ReadError, Result},
    options::Setting,
    problem::{LinkProblem, TableProblem},
    values::mark,
    vocabulary::{counts, is_corner, is_number},
};

/// How far down a header is looked for.
const MOST_TITLES: usize = 64;

/// Takes the titles and the header out of the rows, and returns the text of the titles.
pub(super) fn take_top(sheet: &mut Sheet) -> Result<String> {
    let lengths = sheet.rows.iter().map(|row| sheet.grid.used(row).len());
    let widest = lengths.max().unwrap_or(0);
    let (first, is_header) = Top { sheet, widest }.first_row()?;
    let mut titles = String::new();
    for row in sheet.rows.drain(..first).collect_vec() {
        titles += &format!("{}\n", sheet.grid.line(row));
        note_title(sheet, row);
    }
    if is_header {
        take_header(sheet)?;
    }
    Ok(titles)
}

/// A title is doubtful if it has marks, and so may be a row, or if it says what the marks mean, as
/// `Blocked paths` does.
fn note_title<'g>(sheet: &Sheet<'g>, row: Row<'g>) {
    let (job, title) = (sheet.job, sheet.grid.line(row));
    let marks = sheet.filled(row).filter(|text| mark::link(text).is_some());
    let is_network = !job.wants_matrix();
    let is_over_marks = is_network && !job.is_measuring();
    // A legend such as `x = down` is checked with the marks.
    let is_legend = title.contains(['=', ':']);
    if is_network && sheet.tally(row).entries > 1 && marks.count() > 1 {
        job.note(Decision::Skipped(title));
    } else if is_over_marks && !is_legend && mark::mentions_failure(&title) {
        job.note(Decision::TitleOfFailures(title));
    } else if !title.is_empty() {
        job.note(Decision::Title(title));
    }
}

/// Makes the first row the header.
pub(super) fn take_header(sheet: &mut Sheet) -> Result<()> {
    let header = sheet.rows.remove(0);
    sheet.header = Some(header);
    // pandas prints the title of the rows' names on a line of its own.
    if let [title, _, ..] = sheet.rows[..]
        && !sheet.grid.is_spreadsheet()
        && title.len() == 1
        && header.len() > 1
        && sheet.is_word(sheet.grid.text(title[0]))
    {
        sheet.job.note(Decision::Title(sheet.grid.line(title)));
        sheet.low_corner = Some(title[0]);
        sheet.rows.remove(0);
    }
    sheet.trim_end()
}

/// The search for the header.
struct Top<'s, 'g> {
    sheet: &'s Sheet<'g>,
    /// The most cells that any row uses.
    widest: usize,
}

impl<'g> Top<'_, 'g> {
    /// The first row below the titles, and whether it is the header.
    fn first_row(&self) -> Result<(usize, bool)> {
        let Sheet {
            rows, grid, job, ..
        } = self.sheet;
        let first = rows
            .iter()
            .take(MOST_TITLES)
            .position(|row| !self.is_title(row));
        let first = first.ok_or_else(|| grid.error(rows[0][0], TableProblem::Empty))?;
        // Of several rows of words, the last of the fullest is the header. A row with an id, a name
        // and a remark may have more words than ticks too.
        let worded = self.worded_rows(first);
        let fullest = worded
            .iter()
            .copied()
            .max_by_key(|&index| self.sheet.tally(rows[index]).words);
        let is_header = match (job.options.header, fullest) {
            (Some(false), _) => false,
            _ if worded.len() > 1 && worded.last() == Some(&(rows.len() - 1)) => {
                return Err(self.unknown_mark(self.sheet.last()));
            }
            (_, Some(header)) => return Ok((header, true)),
            (Some(true), None) => true,
            (None, None) => self.is_numbered_header(rows[first], &rows[first + 1..])?,
        };
        if !is_header && first > 0 && self.may_be_source(rows[first - 1]) {
            return Err(grid.error(rows[first - 1][0], TableProblem::MaybeTitle));
        }
        Ok((first, is_header))
    }

    /// The rows from `first` down to the entries that have mostly words, and are no titles.
    fn worded_rows(&self, first: usize) -> Vec<usize> {
        let mut worded = Vec::new();
        for (index, row) in self
            .sheet
            .rows
            .iter()
            .enumerate()
            .skip(first)
            .take(MOST_TITLES)
        {
            if self.is_title(row) {
                continue;
            }
            let tally = self.sheet.tally(row);
            if tally.words <= tally.entries {
                break;
            }
            worded.push(index);
        }
        worded
    }

    /// Words down to the last row are no headers, but entries that are not understood.
    fn unknown_mark(&self, row: Row<'g>) -> ReadError {
        let Sheet { grid, job, .. } = self.sheet;
        let word = row
            .iter()
            .skip(1)
            .find(|&&cell| self.sheet.is_word(grid.text(cell)));
        match word {
            Some(&cell) if grid.is_spreadsheet() && !job.wants_matrix() => {
                let mark = || grid.text(cell).to_owned();
                let error = grid.error(cell, LinkProblem::NotAMark(mark()));
                error.settled_by([Setting::Link(mark()), Setting::NoLink(mark())])
            }
            _ => grid.error(row[0], TableProblem::Empty),
        }
    }

    /// A title begins with a word, and does not have the width of the table.
    fn is_title(&self, row: Row<'g>) -> bool {
        let Sheet { grid, job, .. } = self.sheet;
        if let Some(first) = self.sheet.filled(row).next() {
            let is_alone = grid.is_spreadsheet() && grid.used(row).len() == 1;
            let may_be_year = is_alone && !job.wants_matrix() && self.sheet.is_label(first);
            if !self.sheet.is_word(first) && !may_be_year {
                return false;
            }
        }
        if grid.is_spreadsheet() {
            self.is_title_in_cells(row)
        } else {
            self.is_title_in_text(row)
        }
    }

    /// One filled cell, as in `Plan,,,`, or a few words on the left, as in `Site,Valley,,,,`.
    fn is_title_in_cells(&self, row: Row<'g>) -> bool {
        let length = self.sheet.grid.used(row).len();
        let has_one_cell = self.sheet.filled(row).nth(1).is_none();
        let is_alone = has_one_cell && (length <= 1 || length < self.widest);
        is_alone || 2 * length <= self.widest && self.sheet.tally(row).entries == 0
    }

    /// Mostly words, as in `Survey of 2026` or `Plan 2`, and not as many as the last row has cells.
    fn is_title_in_text(&self, row: Row<'g>) -> bool {
        let (grid, last) = (self.sheet.grid, self.sheet.last());
        let tally = self.sheet.tally(row);
        let is_prose = tally.words >= tally.entries || row.len() == 2;
        // A header may lack its corner, but then it stands over the entries or beside names.
        let is_header = row.len() + 1 == last.len()
            && (grid.is_set_off(row[0]) || self.sheet.is_word(grid.text(last[0])));
        is_prose && row.len() != last.len() && !is_header
    }

    /// Whether what looks like a title may be a name with only blanks after it.
    fn may_be_source(&self, row: Row<'g>) -> bool {
        let grid = self.sheet.grid;
        row.len() > 1
            && grid.used(row).len() == 1
            && self.sheet.is_word(grid.text(self.sheet.last()[0]))
            && !self.sheet.writes_zeros()
    }

    /// Whether a row with numbers in it is a header all the same.
    ///
    /// ```text
    /// ,7,9,12      node,7,9,12         0  1  2
    /// 4,1,0,1      4,-80,-95,-70    0  1  0  1
    /// ```
    ///
    /// The first has an empty corner, the second a named one, and the third, from pandas, none.
    fn is_numbered_header(&self, row: Row<'g>, below: &[Row<'g>]) -> Result<bool> {
        let Sheet { grid, job, .. } = self.sheet;
        let margin = grid.texts(row).take_while(|text| text.is_empty()).count();
        let labels = grid.texts(row).skip(margin).collect_vec();
        if below.is_empty() || labels.is_empty() || labels.contains(&"") {
            return Ok(false);
        }
        let under = |column: usize| {
            let cells = below.iter().map(|row| grid.text_at(row, column));
            cells.filter(|text| !text.is_empty()).collect_vec()
        };
        let row_labels = margin.checked_sub(1).map(under).unwrap_or_default();
        let has_word_corner = self.sheet.is_word(labels[0]);
        if is_corner(labels[0]) || self.frames_table(&labels, &row_labels) {
            return Ok(true);
        }
        if has_word_corner && job.is_measuring() && under(margin).iter().all(|text| is_number(text))
        {
            return Ok(true);
        }
        let labels = labels
            .into_iter()
            .skip_while(|text| self.sheet.is_word(text))
            .collect_vec();
        let is_counting = labels.len() > 1 && counts(labels.iter().copied());
        let lacks_corner =
            grid.is_set_off(row[0]) && below.iter().all(|other| other.len() == row.len() + 1);
        if lacks_corner && (is_counting || job.is_measuring()) {
            return Ok(true);
        }
        if !job.wants_matrix() && !job.is_measuring() {
            return Ok(self.are_no_marks(&labels, is_counting));
        }
        // Any number may be an element or a measure, so only the caller can tell.
        let may_be_header = if job.wants_matrix() {
            is_counting && labels.len() > 2 && labels[0] == "0"
        } else {
            let has_ids =
                row_labels.len() == below.len() && are_ids(&row_labels) && are_ids(&labels);
            is_counting && labels.len() > 2 || has_ids
        };
        if may_be_header {
            let error = grid.error(row[0], TableProblem::MaybeHeader);
            return Err(error.settled_by([Setting::Header(true), Setting::Header(false)]));
        }
        Ok(false)
    }

    /// Whether numbers above a table of marks are labels. Those that count include 0 or 1.
    fn are_no_marks(&self, labels: &[&str], is_counting: bool) -> bool {
        let is_label = |text: &&str| self.sheet.is_label(text);
        if is_counting {
            return labels.iter().any(is_label);
        }
        labels.len() > 1 && labels.iter().all_unique() && labels.iter().all(is_label)
    }

    /// Whether the cells beside and below an empty corner are labels.
    fn frames_table(&self, beside: &[&str], below: &[&str]) -> bool {
        let has_label = below
            .iter()
            .chain(beside)
            .any(|text| self.sheet.is_label(text));
        let both_count = counts(beside.iter().copied()) && counts(below.iter().copied());
        let are_nodes = self.sheet.job.is_measuring()
            && beside == below
            && beside.iter().all(|text| is_number(text));
        !below.is_empty() && (has_label || both_count || are_nodes)
    }
}

fn are_ids(labels: &[&str]) -> bool {
    labels.len() > 1 && labels.iter().all_unique() && labels.iter().all(|text| is_number(text))
}

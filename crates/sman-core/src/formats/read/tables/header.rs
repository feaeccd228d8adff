//! The top of a table: its titles, and the row that names its columns.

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
    let top = Top {
        sheet,
        widest: sheet
            .rows
            .iter()
            .map(|row| sheet.grid.used(row).len())
            .max()
            .unwrap_or(0),
    };
    let (first, is_header) = top.first_row()?;
    let mut titles = String::new();
    for row in sheet.rows.drain(..first).collect_vec() {
        let title = sheet.grid.line(row);
        titles += &format!("{title}\n");
        let marks = sheet.filled(row).filter(|text| mark::link(text).is_some());
        let is_network = !sheet.job.wants_matrix();
        let is_legend = title.contains(['=', ':']);
        if is_network && sheet.tally(row).entries > 1 && marks.count() > 1 {
            sheet.job.note(Decision::Skipped(title));
        } else if is_network
            && !is_legend
            && !sheet.job.is_measuring()
            && mark::mentions_failure(&title)
        {
            sheet.job.note(Decision::TitleOfFailures(title));
        } else if !title.is_empty() {
            sheet.job.note(Decision::Title(title));
        }
    }
    if is_header {
        take_header(sheet)?;
    }
    Ok(titles)
}

pub(super) fn take_header(sheet: &mut Sheet) -> Result<()> {
    sheet.header = Some(sheet.rows.remove(0));
    // pandas prints the title of the rows' names on a line of its own.
    if let [title, _, ..] = sheet.rows[..]
        && !sheet.grid.is_spreadsheet()
        && title.len() == 1
        && sheet
            .header
            .is_some_and(|header| header.len() > 1 && sheet.is_word(sheet.grid.text(title[0])))
    {
        sheet.job.note(Decision::Title(sheet.grid.line(title)));
        sheet.low_corner = Some(title[0]);
        sheet.rows.remove(0);
    }
    sheet.trim_end()
}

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
        let is_above_entries =
            |&index: &usize| self.is_worded(rows[index]) || self.is_title(rows[index]);
        let top = (first..rows.len())
            .take(MOST_TITLES)
            .take_while(is_above_entries);
        let worded = top
            .filter(|&index| !self.is_title(rows[index]))
            .collect_vec();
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

    fn is_worded(&self, row: Row<'g>) -> bool {
        let tally = self.sheet.tally(row);
        tally.words > tally.entries
    }

    fn is_title(&self, row: Row<'g>) -> bool {
        let Sheet { grid, job, .. } = self.sheet;
        let (tally, length) = (self.sheet.tally(row), grid.used(row).len());
        let is_year = |text: &str| {
            !job.wants_matrix() && grid.is_spreadsheet() && length == 1 && self.sheet.is_label(text)
        };
        let mut filled = self.sheet.filled(row);
        if filled
            .next()
            .is_some_and(|first| !self.sheet.is_word(first) && !is_year(first))
        {
            return false;
        }
        if grid.is_spreadsheet() {
            let is_alone = filled.next().is_none() && (length <= 1 || length < self.widest);
            return is_alone || 2 * length <= self.widest && tally.entries == 0;
        }
        // A header may lack its corner, but then it stands over the entries or beside names.
        let last = self.sheet.last();
        let is_header = row.len() + 1 == last.len()
            && (grid.is_indented(row[0])
                || grid.is_quoted(row[0])
                || self.sheet.is_word(grid.text(last[0])));
        tally.words + usize::from(row.len() == 2) >= tally.entries
            && row.len() != last.len()
            && !is_header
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
        let is_set_off = grid.is_indented(row[0]) || grid.is_quoted(row[0]);
        let lacks_corner = is_set_off && below.iter().all(|other| other.len() == row.len() + 1);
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

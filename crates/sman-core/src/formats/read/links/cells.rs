//! Step 5 for a table: what each of its cells says of a link, as a mark or as a measure.
//!
//! A mark is judged beside the others in the table, since `x` is a link on one sheet and none on
//! the next.

use itertools::Itertools;
use ndarray::Array2;

use super::scale::{Scale, not_a_measure};
use crate::formats::read::{
    decision::Decision,
    error::{ReadError, Result},
    job::Job,
    options::Setting,
    problem::{LinkProblem, SyntaxProblem, TableProblem},
    syntax::attribute::Numbers,
    tables::table::Table,
    values::{
        integer,
        mark::{self, Value},
    },
    vocabulary,
};

/// More different marks than this are not told apart.
const MOST_MARKS: usize = 16;

/// What each cell of a table says.
pub(super) struct Cells {
    pub linked: Array2<bool>,
    /// Row by row. Empty unless the table is one of measures.
    pub measures: Vec<Option<f64>>,
}

/// The links of a table of marks. The different marks are gathered on the way and checked once, not
/// cell by cell.
pub(super) fn marked(table: &Table, job: &Job) -> Result<Cells> {
    let mut linked = Vec::with_capacity(table.len());
    // The first cell with each mark.
    let mut firsts: Vec<usize> = Vec::new();
    // Marks of one byte, which most are, need no search.
    let mut is_seen = [false; 256];
    for index in 0..table.len() {
        let text = table.text(index);
        let link = Value::given(text, job.options).as_link();
        linked.push(link.ok_or_else(|| not_a_mark(table, index))?);
        let is_new = match text.as_bytes() {
            &[byte] => !std::mem::replace(&mut is_seen[usize::from(byte)], true),
            _ => firsts.len() < MOST_MARKS && firsts.iter().all(|&known| table.text(known) != text),
        };
        if is_new {
            firsts.push(index);
        }
    }
    check_no_hidden_blanks(table, &firsts)?;
    let marks = Marks {
        table,
        firsts: &firsts,
        job,
    };
    marks.check_legend()?;
    marks.check_no_doubtful()?;
    if marks.crosses_mean_no()? {
        for (index, link) in linked.iter_mut().enumerate() {
            *link &= !mark::is_cross(table.text(index));
        }
    }
    let linked = Array2::from_shape_vec(table.shape, linked).expect("a cell for each entry");
    Ok(Cells {
        linked,
        measures: Vec::new(),
    })
}

/// Between spaces, a blank cell is only a wider gap. Rows with equally many ticks would then pass
/// for a network with every link, and a header for a title.
///
/// ```text
/// x x   x
/// x   x x
/// ```
fn check_no_hidden_blanks(table: &Table, marks: &[usize]) -> Result<()> {
    let is_tick = |text: &str| Value::of(text) == Value::Yes;
    let are_all_ticks = marks.iter().all(|&index| is_tick(table.text(index)));
    if table.grid.is_spreadsheet() || !are_all_ticks || !table.labels.relays.is_empty() {
        return Ok(());
    }
    let width = table.shape.1;
    let column = |index: usize| table.place(index).column();
    let gap = |index: usize| column(index + 1).abs_diff(column(index));
    let mut inner = (width..table.len()).filter(|index| index % width + 1 < width);
    let has_title = table.grid.around.text.split_whitespace().count() > width;
    if has_title || inner.any(|index| gap(index) != gap(index - width)) {
        return Err(table.error(0, TableProblem::AlignedBlanks));
    }
    Ok(())
}

/// The different marks of a table.
struct Marks<'t> {
    table: &'t Table<'t>,
    /// The first cell with each.
    firsts: &'t [usize],
    job: &'t Job<'t>,
}

impl Marks<'_> {
    /// The first cell with a mark that fits, and to which the caller has given no meaning.
    fn find_unsettled(&self, fits: impl Fn(&str) -> bool) -> Option<usize> {
        let options = self.job.options;
        self.firsts.iter().copied().find(|&index| {
            let text = self.table.text(index);
            fits(text) && !options.affirms(text) && !options.denies(text)
        })
    }

    /// The marks that are read as links, or those that are read as none.
    fn meaning(&self, is_link: bool) -> Vec<&str> {
        let texts = self.firsts.iter().map(|&index| self.table.text(index));
        texts
            .filter(|text| Value::given(text, self.job.options).as_link() == Some(is_link))
            .collect()
    }

    fn doubt(&self, index: usize, beside: &str) -> ReadError {
        self.ask(index, |mark| {
            LinkProblem::DoubtfulMark(mark, beside.to_owned())
        })
    }

    /// Asks for the meaning of the mark in a cell.
    fn ask(&self, index: usize, problem: impl Fn(String) -> LinkProblem) -> ReadError {
        let mark = || self.table.text(index).to_owned();
        let error = self.table.error(index, problem(mark()));
        error.settled_by([Setting::NoLink(mark()), Setting::Link(mark())])
    }

    /// Refuses a mark to which a legend gives the opposite of its usual meaning. Leaving the
    /// legend out does not settle that.
    fn check_legend(&self) -> Result<()> {
        let ignored = self.job.options.ignore.join("\n");
        let legend = format!("{}\n{ignored}", self.table.grid.around.text);
        let is_beside_ticks = self.meaning(true).into_iter().any(mark::is_tick);
        let is_opposed = |text: &str| {
            let meaning = mark::meaning_in(&legend, text);
            meaning.is_some()
                && meaning != mark::link(text)
                && !(is_beside_ticks && mark::is_cross(text))
        };
        match self.find_unsettled(is_opposed) {
            Some(index) => Err(self.ask(index, LinkProblem::AgainstLegend)),
            None => Ok(()),
        }
    }

    /// Refuses a ring beside a filled mark, and a table that marks only where there is no link.
    fn check_no_doubtful(&self) -> Result<()> {
        let yes = self.meaning(true);
        let is_filled = |text: &&&str| !mark::is_ring(text) && !mark::is_cross(text);
        if let Some(ring) = self.find_unsettled(mark::is_ring)
            && let Some(filled) = yes.iter().find(is_filled)
        {
            return Err(self.doubt(ring, filled));
        }
        if !yes.is_empty() {
            return Ok(());
        }
        if let Some(rejection) = self.find_unsettled(mark::is_rejection) {
            return Err(self.doubt(rejection, ""));
        }
        let denied = self
            .meaning(false)
            .into_iter()
            .find(|text| self.job.options.denies(text));
        match (self.find_unsettled(|_| true), denied) {
            (Some(other), Some(denied)) => Err(self.doubt(other, denied)),
            _ => Ok(()),
        }
    }

    /// A cross marks a link among blanks, and no link among ticks. Beside both it may mean either.
    fn crosses_mean_no(&self) -> Result<bool> {
        let Some(cross) = self.find_unsettled(mark::is_cross) else {
            return Ok(false);
        };
        let mut others = self.meaning(true);
        others.retain(|text| !mark::is_cross(text));
        let has_no = !self.meaning(false).is_empty();
        let means_no = match others[..] {
            [] => return Ok(false),
            [other] if mark::is_tick(other) && !has_no => true,
            [other] if mark::is_tick(other) || !has_no => return Err(self.doubt(cross, other)),
            _ => false,
        };
        self.job
            .note(Decision::Mark(self.table.text(cross).to_owned(), !means_no));
        Ok(means_no)
    }
}

/// Refuses a cell that is no mark, with the remedies that fit what it is and where it stands.
fn not_a_mark(table: &Table, index: usize) -> ReadError {
    let text = table.text(index);
    if mark::is_omission(text) {
        return table.error(index, SyntaxProblem::Omitted);
    }
    let is_number = matches!(Value::of(text), Value::Number(_));
    let mut settings = remedies_by_position(table, index, |other| mark::link(other).is_none());
    if is_number {
        // A number is a measure, unless its like fill just one row or column.
        if !matches!(settings[..], [Setting::Ignore(_)]) {
            settings.clear();
        }
        settings.extend([Setting::AtLeast(None), Setting::AtMost]);
    } else {
        settings.extend([
            Setting::Link(text.to_owned()),
            Setting::NoLink(text.to_owned()),
        ]);
    }
    let error = table.error(index, LinkProblem::NotAMark(text.to_owned()));
    error
        .settled_by(settings)
        .suggesting_matrix(may_be_matrix(table, text))
}

/// Whether a cell that is no mark looks like an element, in a table that could be a matrix.
fn may_be_matrix(table: &Table, text: &str) -> bool {
    if (0..table.len()).any(|index| table.text(index).is_empty()) {
        return false;
    }
    let is_expression =
        !text.contains(' ') && text.contains(['^', '(', ':']) || text.contains(" + ");
    let is_number = text.trim_start_matches('-').starts_with(char::is_numeric);
    // Under names, a letter is more likely a mark or a remark than a generator.
    let is_letter = integer::is_hex(text) || text.chars().count() == 1;
    let has_element = || (0..table.len()).any(|index| table.text(index).contains(['^', '+']));
    is_expression || is_number || is_letter && (table.labels.relays.is_empty() || has_element())
}

/// The option that would take a wrong cell out of the entries, if all like it share its column
/// or its row.
fn remedies_by_position(
    table: &Table,
    index: usize,
    is_wrong: impl Fn(&str) -> bool,
) -> Vec<Setting> {
    let (width, column) = (table.shape.1, index % table.shape.1);
    let wrong = (index..table.len())
        .filter(|&other| is_wrong(table.text(other)))
        .take(4 * width.max(table.shape.0))
        .collect_vec();
    let in_one_column = wrong.iter().all(|other| other % width == column);
    let in_one_row = wrong.len() > 1 && wrong.iter().all(|other| other / width == index / width);
    if let Some(name) = table.labels.sources.get(index / width)
        && table.shape.0 > 1
        && (in_one_row && !name.is_empty() || vocabulary::is_aside(name))
    {
        return vec![Setting::Ignore(name.clone())];
    }
    match table.labels.relays.get(column) {
        Some(title) if in_one_column && !title.is_empty() => vec![Setting::Ignore(title.clone())],
        None if wrong.len() > 1 && wrong.iter().all(|&other| other < width) => {
            vec![Setting::Header(true)]
        }
        _ if in_one_column && column == 0 && table.labels.sources.is_empty() => {
            vec![Setting::RowNames(true)]
        }
        _ => Vec::new(),
    }
}

/// The measures of a table, and the links that they make. What 0 means is known only once all the
/// numbers have been seen.
pub(super) fn measured(table: &Table, job: &Job) -> Result<Cells> {
    let (mut measures, mut numbers) = (Vec::with_capacity(table.len()), Numbers::default());
    for index in 0..table.len() {
        let text = table.text(index);
        measures.push(match Value::given(text, job.options) {
            Value::Number(number) => {
                numbers.add(number, text);
                Some(number)
            }
            Value::Blank | Value::No => None,
            _ if mark::is_omission(text) => return Err(table.error(index, SyntaxProblem::Omitted)),
            Value::Yes | Value::Word => {
                let is_wrong = |other: &str| matches!(Value::of(other), Value::Yes | Value::Word);
                let remedies = remedies_by_position(table, index, is_wrong);
                return Err(not_a_measure(text, remedies).at(table.place(index)));
            }
        });
    }
    let scale = Scale::of_table(numbers, measures.contains(&None), job).bounded(numbers, job)?;
    if scale.zero_is_blank && numbers.has_zero {
        if scale.passes(0.0) {
            job.note(Decision::Zero);
        }
        for measure in &mut measures {
            if *measure == Some(0.0) {
                *measure = None;
            }
        }
    }
    let linked = measures
        .iter()
        .map(|measure| measure.is_some_and(|value| scale.is_link(value)))
        .collect();
    let linked = Array2::from_shape_vec(table.shape, linked).expect("a cell for each entry");
    Ok(Cells { linked, measures })
}

//! Step 5 for a table: what each of its cells says of a link, as a mark or as a measure.
//!
//! A mark is judged beside the others in the table, since `x` is a link on one sheet and none on
//! the next.

use itertools::Itertools;
use ndarray::Array2;

use super::scale::Scale;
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
};

/// More different marks than this are not told apart.
const MOST_MARKS: usize = 16;

/// What each cell of a table says.
pub(super) struct Cells {
    pub linked: Array2<bool>,
    /// Row by row. Empty unless the table is one of measures.
    pub measures: Vec<Option<f64>>,
}

pub(super) fn marked(table: &Table, job: &Job) -> Result<Cells> {
    let mut linked = Vec::with_capacity(table.len());
    // The first cell with each mark.
    let mut marks: Vec<usize> = Vec::new();
    let mut is_seen = [false; 256];
    for index in 0..table.len() {
        let text = table.text(index);
        let link = Value::given(text, job.options).as_link();
        linked.push(link.ok_or_else(|| not_a_mark(table, index))?);
        let is_new = match text.as_bytes() {
            &[byte] => !std::mem::replace(&mut is_seen[usize::from(byte)], true),
            _ => marks.len() < MOST_MARKS && marks.iter().all(|&known| table.text(known) != text),
        };
        marks.extend(is_new.then_some(index));
    }
    check_no_hidden_blanks(table, &marks)?;
    if crosses_mean_no(table, &marks, job)? {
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
fn check_no_hidden_blanks(table: &Table, marks: &[usize]) -> Result<()> {
    let is_tick = |text: &str| Value::of(text) == Value::Yes;
    let are_all_ticks = marks.iter().all(|&index| is_tick(table.text(index)));
    if table.grid.is_spreadsheet() || !are_all_ticks || !table.labels.relays.is_empty() {
        return Ok(());
    }
    let width = table.shape.1;
    let gap = |index: usize| {
        table
            .place(index + 1)
            .column()
            .abs_diff(table.place(index).column())
    };
    let mut inner = (width..table.len()).filter(|index| index % width + 1 < width);
    let has_title = table.grid.around.text.split_whitespace().count() > width;
    if has_title || inner.any(|index| gap(index) != gap(index - width)) {
        return Err(table.error(0, TableProblem::AlignedBlanks));
    }
    Ok(())
}

/// A cross marks a link among blanks, and no link among ticks. Beside both it may mean either.
fn crosses_mean_no(table: &Table, marks: &[usize], job: &Job) -> Result<bool> {
    let options = job.options;
    let is_settled = |text: &str| options.affirms(text) || options.denies(text);
    let find = |fits: fn(&str) -> bool| {
        marks
            .iter()
            .copied()
            .find(|&index| fits(table.text(index)) && !is_settled(table.text(index)))
    };
    let doubt = |index: usize, beside: &str| {
        let mark = table.text(index).to_owned();
        let error = table.error(
            index,
            LinkProblem::DoubtfulMark(mark.clone(), beside.to_owned()),
        );
        error.settled_by([Setting::NoLink(mark.clone()), Setting::Link(mark)])
    };
    let texts = marks.iter().map(|&index| table.text(index));
    let (yes, no): (Vec<&str>, Vec<&str>) =
        texts.partition(|text| Value::given(text, options).as_link() == Some(true));
    if let Some(rejection) = find(mark::is_rejection).filter(|_| yes.is_empty()) {
        return Err(doubt(rejection, ""));
    }
    let filled = yes
        .iter()
        .find(|text| !mark::is_ring(text) && !mark::is_cross(text));
    if let (Some(ring), Some(filled)) = (find(mark::is_ring), filled) {
        return Err(doubt(ring, filled));
    }
    let Some(cross) = find(mark::is_cross) else {
        return Ok(false);
    };
    let others = yes
        .into_iter()
        .filter(|text| !mark::is_cross(text))
        .collect_vec();
    let cross_text = table.text(cross).to_owned();
    let legend = table.grid.around.text.to_lowercase();
    let is_denied = ["x = no", "x: no", "x means no", "x=no"]
        .iter()
        .any(|words| legend.contains(words));
    match others[..] {
        [] if is_denied => Err(doubt(cross, "the legend")),
        [] => Ok(false),
        [other] if mark::is_tick(other) && no.is_empty() => {
            job.note(Decision::Mark(cross_text, false));
            Ok(true)
        }
        [other] if mark::is_tick(other) || no.is_empty() || is_denied => Err(doubt(cross, other)),
        _ => {
            job.note(Decision::Mark(cross_text, true));
            Ok(false)
        }
    }
}

fn not_a_mark(table: &Table, index: usize) -> ReadError {
    let text = table.text(index);
    if mark::is_omission(text) {
        return table.error(index, SyntaxProblem::Omitted);
    }
    let is_number = matches!(Value::of(text), Value::Number(_));
    let mut settings = remedies_by_position(table, index, |other| mark::link(other).is_none());
    if is_number {
        let is_in_one_line = matches!(settings[..], [Setting::Ignore(_)]);
        settings.retain(|_| is_in_one_line);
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
    let row_name = table.labels.sources.get(index / width);
    if let Some(name) = row_name.filter(|name| in_one_row && !name.is_empty() && table.shape.0 > 1)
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
                let error = table.error(index, LinkProblem::NotAMeasure(text.to_owned()));
                return Err(error
                    .settled_by(remedies_by_position(table, index, is_wrong))
                    .settled_by([Setting::NoLink(text.to_owned())]));
            }
        });
    }
    let scale = Scale::of_table(numbers, measures.contains(&None), job).bounded(numbers, job)?;
    if scale.zero_is_blank && numbers.has_zero {
        if scale.passes(0.0) {
            job.note(Decision::Zero);
        }
        measures
            .iter_mut()
            .for_each(|measure| *measure = measure.filter(|&value| value != 0.0));
    }
    let linked = measures
        .iter()
        .map(|measure| measure.is_some_and(|value| scale.is_link(value)))
        .collect();
    let linked = Array2::from_shape_vec(table.shape, linked).expect("a cell for each entry");
    Ok(Cells { linked, measures })
}

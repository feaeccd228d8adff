//! Steps 4 and 5 for a table: its marks or measures as links, and whether it is a survey.

use std::collections::HashSet;

use itertools::Itertools;
use ndarray::{Array2, ArrayView1};

use super::{
    colouring,
    measures::Measure,
    mesh::{Edge, Links, Mesh},
    scale::Scale,
    sides,
};
use crate::{
    formats::read::{
        decision::Decision,
        error::{ReadError, Result},
        job::{Job, Purpose},
        options::{InputFormat, Setting},
        problem::{LinkProblem, SyntaxProblem},
        syntax::graph::{Nodes, Numbers, Order},
        tables::table::Table,
        values::{
            integer,
            mark::{self, Value},
        },
        vocabulary::{self, Side, counts, is_number},
    },
    model::network::Names,
};

/// More different marks than this are not told apart.
const MOST_MARKS: usize = 16;

/// A smaller square may look like a directed graph by chance.
const SMALLEST_ONE_WAY: usize = 6;

/// What each cell of a table says.
struct Cells {
    linked: Array2<bool>,
    /// Row by row. Empty unless the table is one of measures.
    measures: Vec<Option<f64>>,
}

pub(crate) fn links(table: &Table, format: InputFormat, job: &Job) -> Result<Links> {
    let cells = if job.is_measuring() {
        measured(table, job)?
    } else {
        marked(table, job)?
    };
    let is_as_written =
        job.options.from == Some(InputFormat::Table) || format == InputFormat::Scheme;
    let is_labelled = !table.labels.sources.is_empty() && !table.labels.relays.is_empty();
    if job.options.picks_nodes() && !is_labelled {
        return Err(LinkProblem::NoLabels.into());
    }
    if !is_as_written && is_labelled && has_one_set_of_nodes(table, &cells, job) {
        return sides::links(mesh(table, &table.labels, &cells, Order::Square)?, job);
    }
    let is_turned = table.is_turned(job)?;
    if job.options.picks_nodes() {
        let mut mesh = mesh(table, &table.labels, &cells, Order::Table)?;
        mesh.is_turned = is_turned == Some(true);
        return sides::links(mesh, job);
    }
    let names = table.names(job);
    if !is_as_written
        && format != InputFormat::Json
        && names == Names::default()
        && let Some(links) = as_adjacency(table, &cells, job)?
    {
        return Ok(links);
    }
    if !is_as_written {
        note_odd_rows(&names, job);
    }
    Ok(as_written(table, cells, names, is_turned, job))
}

fn as_written(
    table: &Table,
    cells: Cells,
    names: Names,
    is_turned: Option<bool>,
    job: &Job,
) -> Links {
    let mut links = Links {
        linked: cells.linked,
        names,
        measures: Vec::new(),
        is_oriented: is_turned.is_some(),
    };
    for (index, value) in cells
        .measures
        .into_iter()
        .enumerate()
        .filter(|_| job.purpose == Purpose::Measures)
    {
        let (source, relay) = (index / table.shape.1, index % table.shape.1);
        let is_link = links.linked[[source, relay]];
        links.measures.extend(value.map(|value| Measure {
            source,
            relay,
            value,
            is_link,
            place: table.place(index),
        }));
    }
    if is_turned == Some(true) {
        links.linked.swap_axes(0, 1);
        links.names = Names::new(links.names.relays, links.names.sources);
        for measure in &mut links.measures {
            (measure.source, measure.relay) = (measure.relay, measure.source);
        }
    }
    links
}

fn marked(table: &Table, job: &Job) -> Result<Cells> {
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
    } else if settings.is_empty() {
        settings = vec![
            Setting::Link(text.to_owned()),
            Setting::NoLink(text.to_owned()),
        ];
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

fn measured(table: &Table, job: &Job) -> Result<Cells> {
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

/// Whether the rows and the columns are labelled from one set of nodes. Labels that count may
/// well be those of two.
fn has_one_set_of_nodes(table: &Table, cells: &Cells, job: &Job) -> bool {
    let Names {
        sources: rows,
        relays: columns,
    } = &table.labels;
    let are_same = rows.len() > 1 && rows.iter().sorted().eq(columns.iter().sorted());
    let both_count = [rows, columns]
        .iter()
        .all(|labels| counts(labels.iter().map(String::as_str)));
    if job.options.picks_nodes() {
        return are_same || !both_count && rows.iter().any(|row| columns.contains(row));
    }
    let lacks_diagonal = || {
        (0..rows.len())
            .all(|node| cells.measures[node * (rows.len() + 1)].is_none_or(|value| value == 0.0))
    };
    are_same && (!both_count || job.is_measuring() && lacks_diagonal())
}

/// An unlabelled square as a graph of all nodes, if it is that of a connected bipartite one. As
/// sources by relays it would be two networks that share nothing, or be half empty.
fn as_adjacency(table: &Table, cells: &Cells, job: &Job) -> Result<Option<Links>> {
    let (linked, size) = (&cells.linked, table.shape.0);
    if size < 3 || !linked.is_square() || linked.diag().iter().any(|&link| link) {
        return Ok(None);
    }
    let has_link = |links: ArrayView1<bool>| links.iter().any(|&link| link);
    let has_one_role = |node: usize| has_link(linked.row(node)) != has_link(linked.column(node));
    let is_one_way = size >= SMALLEST_ONE_WAY && (0..size).all(has_one_role);
    if !is_one_way && *linked != linked.t() {
        return Ok(None);
    }
    let numbers = (1..=size).map(|number| number.to_string()).collect_vec();
    let mesh = mesh(
        table,
        &Names::new(numbers.clone(), numbers),
        cells,
        Order::Square,
    )?;
    if !colouring::is_connected_bipartite(&mesh) {
        job.note(Decision::MaybeAdjacency);
        return Ok(None);
    }
    if is_one_way {
        job.note(Decision::FirstNode(
            mesh.label(mesh.edges[0].ends[0]).to_owned(),
        ));
    }
    let links = sides::links(mesh, job)?;
    Ok(Some(Links {
        names: Names::default(),
        ..links
    }))
}

fn mesh(table: &Table, labels: &Names, cells: &Cells, order: Order) -> Result<Mesh> {
    let mut nodes = Nodes::default();
    let mut add_all = |side: Side, labels: &[String]| -> Result<Vec<usize>> {
        if let Some(label) = labels.iter().duplicates().next() {
            return Err(SyntaxProblem::RepeatedKey(label.clone()).into());
        }
        labels
            .iter()
            .map(|label| nodes.add_on(side, label))
            .collect()
    };
    let (rows, columns) = (
        add_all(Side::Source, &labels.sources)?,
        add_all(Side::Relay, &labels.relays)?,
    );
    let mut edges = Vec::new();
    for (index, &is_link) in cells.linked.iter().enumerate() {
        let ends = [rows[index / columns.len()], columns[index % columns.len()]];
        let measure = cells.measures.get(index).copied().flatten();
        let is_loop = order == Order::Square && ends[0] == ends[1];
        let is_measured = measure.is_some_and(|value| value != 0.0 || order == Order::Table);
        if (is_link || is_measured) && !is_loop {
            edges.push(Edge {
                ends,
                is_link,
                measure,
                place: table.place(index),
            });
        }
    }
    if order == Order::Table {
        nodes.declared = [rows, columns];
    } else {
        nodes.stands.fill([false; 2]);
    }
    Ok(Mesh {
        nodes,
        edges,
        order,
        is_turned: false,
        has_measures: !cells.measures.is_empty(),
    })
}

/// Points out a row that is also a column, and one that is named like a sink.
fn note_odd_rows(names: &Names, job: &Job) {
    let relays: HashSet<&String> = names.relays.iter().collect();
    if let Some(both) = names
        .sources
        .iter()
        .find(|name| !is_number(name) && !name.is_empty() && relays.contains(name))
    {
        job.note(Decision::LabelledApart(both.clone()));
    }
    for name in names
        .sources
        .iter()
        .filter(|name| vocabulary::is_sink_name(name))
    {
        job.note(Decision::MaybeSink(name.clone()));
    }
}

//! Step 4 for a table: whether it is one of sources by relays, or a survey of all nodes.
//!
//! The adjacency matrix of a graph is square, and would pass for a network in which every node is
//! both a source and a relay. Such a table becomes a mesh, and gets its sides as a list does.

use std::collections::HashSet;

use itertools::Itertools;
use ndarray::ArrayView1;

use super::{
    cells::{Cells, marked, measured},
    colouring,
    measures::Mean,
    mesh::{Edge, Links, Mesh},
    sides,
};
use crate::{
    formats::read::{
        decision::Decision,
        error::Result,
        job::{Job, Purpose},
        options::InputFormat,
        problem::{LinkProblem, SyntaxProblem},
        side::Side,
        syntax::graph::{Nodes, Order},
        tables::table::Table,
        vocabulary::{self, counts, is_number},
    },
    model::network::Names,
};

/// A smaller square may look like a directed graph by chance.
const SMALLEST_ONE_WAY: usize = 6;

/// The sources, relays and links of a table.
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

/// The rows as the sources, or as the relays if the table `is_turned`.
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
    if job.purpose == Purpose::Measures {
        for (index, value) in cells.measures.into_iter().enumerate() {
            let Some(value) = value else {
                continue;
            };
            let pair = (index / table.shape.1, index % table.shape.1);
            let (is_link, place) = (links.linked[pair], table.place(index));
            links
                .measures
                .push(Mean::of_one(value).into_measure(pair, is_link, place));
        }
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
    // In a survey, no node has measured itself.
    let is_unmeasured =
        |node: usize| matches!(cells.measures[node * rows.len() + node], None | Some(0.0));
    are_same && (!both_count || job.is_measuring() && (0..rows.len()).all(is_unmeasured))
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
    let labels = Names::new(numbers.clone(), numbers);
    let mesh = mesh(table, &labels, cells, Order::Square)?;
    if !colouring::is_connected_bipartite(&mesh) {
        job.note(Decision::MaybeAdjacency);
        return Ok(None);
    }
    if is_one_way {
        let [first, _] = mesh.edges[0].ends;
        job.note(Decision::FirstNode(mesh.label(first).to_owned()));
    }
    let links = sides::links(mesh, job)?;
    Ok(Some(Links {
        names: Names::default(),
        ..links
    }))
}

/// The cells that are links or have a measure, as pairs of these labels.
fn mesh(table: &Table, labels: &Names, cells: &Cells, order: Order) -> Result<Mesh> {
    let mut nodes = Nodes::default();
    let rows = add_all(&mut nodes, Side::Source, &labels.sources)?;
    let columns = add_all(&mut nodes, Side::Relay, &labels.relays)?;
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
                measure: measure.map(Mean::of_one),
                place: table.place(index),
            });
        }
    }
    if order == Order::Table {
        nodes.declared = [rows, columns];
    } else {
        // Every node has a row and a column, which says nothing of its side.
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

/// The node of each label. One that is there twice would merge two rows or columns.
fn add_all(nodes: &mut Nodes, side: Side, labels: &[String]) -> Result<Vec<usize>> {
    if let Some(label) = labels.iter().duplicates().next() {
        return Err(SyntaxProblem::RepeatedKey(label.clone()).into());
    }
    let mut numbers = Vec::new();
    for label in labels {
        numbers.push(nodes.add_on(side, label)?);
    }
    Ok(numbers)
}

/// Points out a row that is also a column, and a row or column named like a sink.
fn note_odd_rows(names: &Names, job: &Job) {
    let relays: HashSet<&String> = names.relays.iter().collect();
    let is_also_relay =
        |name: &&String| !is_number(name) && !name.is_empty() && relays.contains(name);
    if let Some(both) = names.sources.iter().find(is_also_relay) {
        job.note(Decision::LabelledApart(both.clone()));
    }
    let is_like_sink = |name: &&String| vocabulary::is_sink_name(name);
    for name in names.sources.iter().filter(is_like_sink) {
        job.note(Decision::MaybeSink(name.clone()));
    }
    for name in names.relays.iter().filter(is_like_sink) {
        job.note(Decision::Unlike(name.clone()));
    }
}

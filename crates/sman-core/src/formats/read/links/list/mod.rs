//! Step 3 for a list: each cell of each line becomes an end of a pair or one of its attributes.
//!
//! The layout is settled by the first lines, so the rest of a log can be added piece by piece.
//!
//! ```text
//! source,relay,rssi      dam north {'rssi': -80}      dam: north, ridge
//! dam,north,-80          mill ridge pdr=0.9           mill -> ridge (-80)
//! ```
//!
//! The first has a header. The others have none: one lists edges, and one neighbours. The rows
//! of the first are read by `titled`, and those of the others by `untitled`. What both need is
//! here.

mod titled;
mod untitled;

use std::collections::HashSet;

use itertools::Itertools;

use super::{
    heading::{self, Heading},
    list_kind::{self, has_attributes, marker},
};
use crate::formats::read::{
    decision::Decision,
    error::Result,
    job::Job,
    options::InputFormat,
    place::Place,
    problem::LinkProblem,
    syntax::{
        graph::{Graph, Order},
        grid::{Cell, Grid, Layout},
        literal::Literal,
    },
    values::mark,
    vocabulary::{is_joining, words},
};

/// A list that is being read into a graph.
pub(crate) struct List {
    pub format: InputFormat,
    pub graph: Graph,
    heading: Option<Heading>,
    /// The attribute of each column under the header. A column of nodes has none.
    attributes: Vec<Option<usize>>,
    /// The first name of the line before, which a merged cell repeats.
    previous: Option<String>,
    /// The names that have begun a line, if none may begin two.
    heads: Option<HashSet<String>>,
}

impl List {
    /// Reads a grid as a list, unless it is a table.
    pub(crate) fn read(grid: &Grid, job: &Job) -> Result<Option<Self>> {
        let declared = job.options.from.filter(|format| format.is_list());
        if declared.is_none() && must_be_table(grid, job) {
            return Ok(None);
        }
        let heading = heading::find(grid, job)?;
        let detected = match &heading {
            Some(heading) if job.options.columns.is_some() && !heading.lists_relays() => {
                Some(InputFormat::Edges)
            }
            Some(heading) => list_kind::with_heading(grid, heading, job),
            None => list_kind::without_heading(grid, job),
        };
        let Some(format) = declared.or(detected) else {
            return Ok(None);
        };
        let start = heading.as_ref().map_or(0, |heading| heading.start);
        let mut list = Self::new(grid, format, heading, job)?;
        for row in grid.rows().take(start.saturating_sub(1)) {
            let title = grid.line(row);
            if !title.is_empty() {
                job.note(Decision::Title(title));
            }
        }
        list.add(grid, start, job)?;
        let is_plain = list.graph.order == Order::Unknown && list.heading.is_none();
        if is_plain && !grid.rows().any(|row| has_attributes(grid, row)) {
            list.check_plain(grid, job)?;
        }
        Ok(Some(list))
    }

    fn new(grid: &Grid, format: InputFormat, heading: Option<Heading>, job: &Job) -> Result<Self> {
        let order = match &heading {
            Some(heading) => heading.order,
            None => order_by_markers(grid),
        };
        let mut graph = Graph::new(order);
        let mut attributes = Vec::new();
        if let Some(heading) = &heading {
            let [from, to] = heading.ends.map(|column| heading.titles[column].clone());
            job.note(if heading.is_turned {
                Decision::Ends(to, from)
            } else {
                Decision::Ends(from, to)
            });
            graph.is_turned = heading.is_turned;
            graph.has_columns = true;
            attributes = add_titles(&mut graph, heading, format, job)?;
        }
        // `dam north wifi` may be a node with two neighbours, or a link with a remark. A name that
        // begins a second line speaks for the remark.
        let is_guess = format == InputFormat::Adjacency
            && order == Order::Unknown
            && job.options.from.is_none();
        Ok(Self {
            format,
            graph,
            heading,
            attributes,
            previous: None,
            heads: is_guess.then(HashSet::new),
        })
    }

    /// Adds the rows of a grid from `start` on.
    pub(crate) fn add(&mut self, grid: &Grid, start: usize, job: &Job) -> Result<()> {
        let heading = self.heading.take();
        let mut cells = Vec::new();
        for row in grid.rows().skip(start) {
            if grid.used(row).is_empty() {
                continue;
            }
            match &heading {
                Some(heading) => {
                    cells.clear();
                    cells.extend(heading.cells(grid, row));
                    self.add_under(heading, grid, &cells, job)?;
                }
                None => self.add_line(grid, row, job)?,
            }
        }
        self.heading = heading;
        Ok(())
    }

    /// Under a merged cell, the first name is that of the line above.
    ///
    /// The string is taken, and given back after each line, so that a long log allocates none.
    fn unmerged(&mut self, name: &str) -> Option<String> {
        let mut previous = self.previous.take();
        if !name.is_empty() {
            name.clone_into(previous.get_or_insert_default());
        }
        previous
    }

    /// Adds one neighbour, and returns its pair. A dash that only pads the line makes none.
    fn add_neighbour(
        &mut self,
        from: &str,
        to: &str,
        grid: &Grid,
        cell: Cell,
        job: &Job,
    ) -> Result<Option<usize>> {
        if mark::is_placeholder(to) {
            return Ok(None);
        }
        if is_value(to) || is_joining(to) {
            return Err(grid.error(cell, LinkProblem::NotANode(to.to_owned())));
        }
        // Such as `north (-80)` and `north (down)`.
        let with_value = to.strip_suffix(')').and_then(|open| open.rsplit_once('('));
        let Some((to, value)) = with_value.filter(|(_, value)| is_value(value)) else {
            return self.graph.record(from, to, || grid.place(cell)).map(Some);
        };
        let pair = self.graph.record(from, to, || grid.place(cell))?;
        self.graph
            .observe_named(pair, "value", value, || grid.place(cell), job)?;
        Ok(Some(pair))
    }

    /// Adds cells that have no title: a dict, `key=value`, or bare values. `before` cells precede.
    fn add_attributes(
        &mut self,
        pair: usize,
        grid: &Grid,
        cells: &[Cell],
        before: usize,
        job: &Job,
    ) -> Result<()> {
        for (index, &cell) in cells.iter().enumerate() {
            let text = grid.text(cell).trim_end_matches(';');
            let place = || grid.place(cell);
            if text.starts_with('{') {
                // Commas between the cells may have cut the dict.
                let dict = grid.texts(&cells[index..]).join(", ");
                return self.add_dict(pair, &dict, place, job);
            }
            if let Some((name, value)) = text.trim_matches(['[', ']', '(', ')']).split_once('=') {
                let value = value.trim().trim_matches(['"', '\'']);
                self.graph
                    .observe_named(pair, name.trim(), value, place, job)?;
            } else {
                let name = format!("column {}", before + index + 1);
                let value = text.trim_matches(['(', ')']);
                self.graph.observe_named(pair, &name, value, place, job)?;
            }
        }
        Ok(())
    }

    /// Adds a dict such as networkx writes after an edge: `{'rssi': -80}`.
    fn add_dict(
        &mut self,
        pair: usize,
        dict: &str,
        place: impl Fn() -> Place,
        job: &Job,
    ) -> Result<()> {
        let members = Literal::first(dict, dict).and_then(|(dict, _)| dict.members());
        for member in members.map_err(|error| error.at(place()))? {
            let value = member.value.scalar().unwrap_or_default();
            self.graph
                .observe_named(pair, &member.name, &value, &place, job)?;
        }
        Ok(())
    }
}

/// What the arrows or colons of a list without a header say of its order.
fn order_by_markers(grid: &Grid) -> Order {
    let rows = grid.rows().filter(|row| !grid.used(row).is_empty());
    let mut markers = rows.map(|row| marker(grid, row));
    match markers.clone().all_equal_value() {
        Ok(Some(":")) => Order::Keyed,
        Ok(Some("--" | "<->")) => Order::Undirected,
        _ if markers.all(|marker| marker.is_some()) => Order::Directed,
        _ => Order::Unknown,
    }
}

/// Gives the graph an attribute for each titled column that holds no nodes. Returns them by column.
fn add_titles(
    graph: &mut Graph,
    heading: &Heading,
    format: InputFormat,
    job: &Job,
) -> Result<Vec<Option<usize>>> {
    let has_several_relays = format == InputFormat::Adjacency && heading.has_several_relays();
    let relay_words = words(&heading.titles[heading.ends[1]]);
    let mut attributes = Vec::new();
    for (column, title) in heading.titles.iter().enumerate() {
        let is_further_relay = has_several_relays
            && column > heading.ends[1]
            && words(title).first() == relay_words.first();
        if heading.ends.contains(&column) || title.is_empty() || is_further_relay {
            attributes.push(None);
        } else {
            attributes.push(Some(graph.attribute(title, job)?));
        }
    }
    Ok(attributes)
}

/// Whether a text says something of a link, and could not name a node.
fn is_value(text: &str) -> bool {
    mark::is_plainly_measure(text) || mark::is_out_of_order(text)
}

/// Whether the caller or the syntax has settled that a grid is a table.
fn must_be_table(grid: &Grid, job: &Job) -> bool {
    let options = job.options;
    let by_caller = options.from == Some(InputFormat::Table)
        || options.row_names.is_some()
        || options.circulant;
    let by_syntax =
        grid.around.names.is_some() || !matches!(grid.layout, Layout::Free | Layout::Bare);
    job.wants_matrix() || options.columns.is_none() && (by_caller || by_syntax)
}

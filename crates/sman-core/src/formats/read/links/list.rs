//! Step 3 for a list: each cell of each line becomes an end of a pair or one of its attributes.
//!
//! The layout is settled by the first lines, so the rest of a log can be added piece by piece.
//!
//! ```text
//! source,relay,rssi      dam north {'rssi': -80}      dam: north, ridge
//! dam,north,-80          mill ridge pdr=0.9           mill -> ridge (-80)
//! ```
//!
//! The first has a header. The others have none: one lists edges, and one neighbours.

use std::collections::HashSet;

use itertools::Itertools;

use super::{
    heading::{self, ARROWS, Heading},
    list_kind::{self, has_attributes, marker, names},
};
use crate::formats::read::{
    decision::Decision,
    error::Result,
    job::Job,
    options::{InputFormat, Setting},
    place::Place,
    problem::{LinkProblem, TableProblem},
    side::Side,
    syntax::{
        graph::{Graph, Order},
        grid::{Cell, Grid, Layout},
        literal::Literal,
    },
    values::mark,
    vocabulary::{is_footer, is_joining, stem_and_number, words},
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

    /// Adds a row whose cells stand under the header's titles.
    fn add_under(&mut self, heading: &Heading, grid: &Grid, row: &[Cell], job: &Job) -> Result<()> {
        if row.is_empty() || !self.holds_data(heading, grid, row, job)? {
            return Ok(());
        }
        let [from, _] = heading.labels(grid, row);
        let from = self
            .unmerged(from)
            .ok_or_else(|| grid.error(row[0], LinkProblem::MissingEnd))?;
        if self.format == InputFormat::Adjacency {
            for pair in self.add_relays_under(heading, &from, grid, row, job)? {
                self.add_columns(pair, grid, row, job);
            }
        } else if let Some(pair) = self.add_edge_under(heading, &from, grid, row, job)? {
            self.add_columns(pair, grid, row, job);
            let width = heading.titles.len();
            let untitled = grid.used(row).get(width..).unwrap_or_default();
            self.add_attributes(pair, grid, untitled, width, job)?;
        }
        self.previous = Some(from);
        Ok(())
    }

    /// Whether a row is data, and not a footer. Refuses one that does not fit the header.
    fn holds_data(&self, heading: &Heading, grid: &Grid, row: &[Cell], job: &Job) -> Result<bool> {
        let [from, to] = heading.labels(grid, row);
        if [from, to] == heading.ends.map(|column| heading.titles[column].as_str()) {
            return Err(grid.error(row[0], TableProblem::SecondTable));
        }
        let (length, width) = (grid.used(row).len(), heading.titles.len());
        let is_spaced = !grid.is_spreadsheet();
        if length <= 1 && is_footer(&grid.line(row))
            || is_spaced && is_footer(&format!("{from} {to}"))
        {
            job.note(Decision::Skipped(grid.line(row)));
            return Ok(false);
        }
        if length == 1 && job.ignores(grid.text(row[0])) {
            return Ok(false);
        }
        // Without separators, a missing cell shifts those after it to other titles. An extra one
        // before the ends does so in any file.
        let may_lack_cell = is_spaced && length != width && width > 3;
        let may_have_extra = length > width && heading.ends[1] > 1;
        if (may_lack_cell || may_have_extra) && self.format != InputFormat::Adjacency {
            return Err(grid.error(row[0], TableProblem::Ragged(length, width)));
        }
        Ok(true)
    }

    /// Adds the relays in all the columns that are no attributes, and returns the pairs.
    fn add_relays_under(
        &mut self,
        heading: &Heading,
        from: &str,
        grid: &Grid,
        row: &[Cell],
        job: &Job,
    ) -> Result<Vec<usize>> {
        self.graph.nodes.add_on(Side::Source, from)?;
        let mut pairs = Vec::new();
        for (column, &cell) in grid.used(row).iter().enumerate().skip(heading.ends[1]) {
            if matches!(self.attributes.get(column), Some(Some(_))) {
                continue;
            }
            for to in relays_in(grid.text(cell), !heading.has_several_relays()) {
                if let Some(pair) = self.add_neighbour(from, to, grid, cell, job)? {
                    pairs.push(pair);
                }
            }
        }
        Ok(pairs)
    }

    /// Adds the edge of a row, and returns its pair. A row may also name only a source.
    fn add_edge_under(
        &mut self,
        heading: &Heading,
        from: &str,
        grid: &Grid,
        row: &[Cell],
        job: &Job,
    ) -> Result<Option<usize>> {
        let [_, to] = heading.labels(grid, row);
        let Some(&cell) = row.get(heading.ends[1]) else {
            return Err(grid.error(row[0], LinkProblem::MissingEnd));
        };
        if mark::is_plainly_measure(to) {
            return Err(grid.error(cell, LinkProblem::NotANode(to.to_owned())));
        }
        if mark::is_placeholder(to) {
            self.graph.nodes.add_on(Side::Source, from)?;
            job.note(Decision::NoRelayNamed(from.to_owned()));
            return Ok(None);
        }
        self.graph.record(from, to, || grid.place(row[0])).map(Some)
    }

    /// Adds the values in the further columns of a row to its pair.
    fn add_columns(&mut self, pair: usize, grid: &Grid, row: &[Cell], job: &Job) {
        for (column, attribute) in self.attributes.iter().enumerate() {
            if let Some(attribute) = *attribute {
                let place = || grid.place(row.get(column).copied().unwrap_or(row[0]));
                self.graph
                    .observe(pair, attribute, grid.text_at(row, column), place, job);
            }
        }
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

    /// Adds a line without a header: two ends and their attributes, or a node and its neighbours.
    fn add_line(&mut self, grid: &Grid, row: &[Cell], job: &Job) -> Result<()> {
        let mut names = names(grid, row);
        let is_merged = self.previous.is_some()
            && grid.text(row[0]).is_empty()
            && !grid.text(grid.row(0)[0]).is_empty();
        let first = if is_merged {
            Some("")
        } else {
            names.next().map(|(_, name)| name)
        };
        let Some(from) = first.and_then(|name| self.unmerged(name)) else {
            return Err(grid.error(row[0], LinkProblem::MissingEnd));
        };
        if self.format == InputFormat::Adjacency {
            if !is_merged
                && let Some(heads) = &mut self.heads
                && !heads.insert(from.clone())
            {
                let as_lists = [InputFormat::Adjacency, InputFormat::Edges].map(Setting::From);
                return Err(grid
                    .error(row[0], LinkProblem::MaybeAdjacency)
                    .settled_by(as_lists));
            }
            self.add_neighbours(&from, grid, row, names.map(|(cell, _)| cell), job)?;
        } else {
            let (cell, to) = names
                .next()
                .ok_or_else(|| grid.error(row[0], LinkProblem::MissingEnd))?;
            let pair = self.graph.record(&from, to, || grid.place(row[0]))?;
            let rest = &row[row.iter().position(|&other| other == cell).unwrap_or(0) + 1..];
            self.add_attributes(pair, grid, rest, 2, job)?;
        }
        self.previous = Some(from);
        Ok(())
    }

    /// In `dam -> north -> hub`, each arrow starts from the name before it.
    fn add_neighbours(
        &mut self,
        head: &str,
        grid: &Grid,
        row: &[Cell],
        neighbours: impl Iterator<Item = Cell>,
        job: &Job,
    ) -> Result<()> {
        if has_attributes(grid, row) {
            let last = grid.text(row[row.len() - 1]).to_owned();
            return Err(grid.error(row[0], LinkProblem::NotANode(last)));
        }
        self.graph.nodes.add_on(Side::Source, head)?;
        let (mut from, mut last) = (head, None);
        for cell in neighbours {
            let before = row[..row.partition_point(|other| other.start < cell.start)].last();
            if before.is_some_and(|&before| ARROWS.contains(&grid.text(before))) {
                from = last.unwrap_or(head);
            }
            let to = grid.text(cell).trim_end_matches([':', ';']);
            self.add_neighbour(from, to, grid, cell, job)?;
            last = Some(to);
        }
        Ok(())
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

    /// Refuses bare words that may be prose, or begin with a header.
    fn check_plain(&self, grid: &Grid, job: &Job) -> Result<()> {
        let Some(first) = grid.rows().find(|row| !grid.used(row).is_empty()) else {
            return Ok(());
        };
        if job.options.from.is_none() && self.may_be_prose() {
            let as_lists = [InputFormat::Edges, InputFormat::Adjacency].map(Setting::From);
            return Err(grid
                .error(first[0], LinkProblem::Prose)
                .settled_by(as_lists));
        }
        if job.options.header.is_none() && self.is_unlike_later_rows(grid, first) {
            let error = grid.error(first[0], TableProblem::MaybeHeader);
            return Err(error.settled_by([Setting::Header(true), Setting::Header(false)]));
        }
        Ok(())
    }

    /// Prose has the form of a list of neighbours, but most of its words are used once.
    fn may_be_prose(&self) -> bool {
        let uses = self.graph.pairs.iter().flat_map(|pair| pair.ends).counts();
        let labels = &self.graph.nodes.labels;
        let is_regular =
            |node: &usize| uses.get(node) > Some(&1) || stem_and_number(&labels[*node]).1.is_some();
        2 * (0..labels.len()).filter(is_regular).count() <= labels.len()
    }

    /// Whether rows follow the `first`, and none has a name like any of its own.
    fn is_unlike_later_rows(&self, grid: &Grid, first: &[Cell]) -> bool {
        let ends = if self.format == InputFormat::Adjacency {
            64
        } else {
            2
        };
        let stems = |row| {
            names(grid, row)
                .take(ends)
                .map(|(_, name)| stem_and_number(name).0)
        };
        let first_stems: HashSet<&str> = stems(first).collect();
        let later_rows = grid.rows().skip_while(|row| *row != first).skip(1);
        let mut later = later_rows.flat_map(stems).peekable();
        later.peek().is_some() && !later.any(|stem| first_stems.contains(stem))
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

/// The relays in a cell, which may hold several between commas, semicolons or else spaces.
fn relays_in(cell: &str, has_several: bool) -> impl Iterator<Item = &str> {
    let is_list = has_several && cell.starts_with('[');
    let cell = if is_list {
        cell.trim_matches(['[', ']'])
    } else {
        cell
    };
    let separators: &[char] = match (has_several, cell.contains([',', ';', '|'])) {
        (false, _) => &[],
        (true, true) => &[',', ';', '|'],
        (true, false) => &[' '],
    };
    cell.split(separators)
        .map(move |name| name.trim().trim_matches(|c| is_list && "'\"".contains(c)))
}

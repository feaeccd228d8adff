//! JSON and Python's dicts: telling which of their shapes a file has.
//!
//! The shapes that are tables become grids here, so that they get the same care as a CSV file.

use itertools::Itertools;

use super::{
    brackets,
    document::{Body, Document},
    graph::{Graph, Order},
    grid::{Grid, Layout},
    literal::{Literal, Member, find, opens_object, skip_space},
    object_graph::{self, label, labels},
    records::{Records, Source},
};
use crate::{
    formats::{
        json::Heading,
        read::{
            decision::Decision,
            error::{ReadError, Result},
            job::Job,
            options::InputFormat,
            place::offset_in,
            problem::{FieldProblem, FileProblem, LinkProblem, Party, SyntaxProblem},
            text::content_lines,
            values::{
                integer,
                mark::{self, Value},
                stated::Stated,
            },
            vocabulary::{self, Side, is_among},
        },
        scheme_file,
    },
    model::{field_entry::FieldEntry, network::Names},
};

/// The keys of a matrix, the best first. For a network, "network" comes before them.
const MATRIX_KEYS: [&str; 13] = [
    "matrix",
    "generator",
    "generator_matrix",
    "G",
    "M",
    "mds",
    "MDS",
    "mds_matrix",
    "biadjacency",
    "adjacency",
    "rows",
    "data",
    "network",
];
/// The keys of a list of records.
const RECORD_KEYS: [&str; 6] = ["data", "result", "results", "records", "uplinks", "items"];
/// The keys under which the whole network may lie.
const INNER_KEYS: [&str; 6] = [
    "network",
    "graph",
    "elements",
    "topology",
    "links",
    "adjacency",
];
const DESCRIBING_KEYS: &str = "sources relays source_names relay_names index columns nodes sink \
    hub directed k n format version stripes";
const FIELD_KEYS: [&str; 4] = ["field", "order", "prime", "p"];
const MODULUS_KEYS: [&str; 4] = ["modulus", "poly", "polynomial", "irreducible_poly"];

/// The text from the first object or list of records on, if only imports, a name and the type of a
/// Python container precede it.
pub(super) fn start(text: &str) -> Option<&str> {
    let is_import = |line: &&str| {
        line.starts_with("import ") || line.starts_with("from ") && line.contains(" import ")
    };
    let mut lines = content_lines(text).filter(|line| !is_import(line));
    let line = lines.next()?.trim_start();
    let mut value = without_container(&text[offset_in(text, line)..]);
    if !value.starts_with(['{', '[']) {
        let after_name = offset_in(text, line) + line.find('=')? + 1;
        value = without_container(text[after_name..].trim_start());
    }
    // Some surveys describe themselves in a line of JSON above their CSV.
    let is_header = |next: &str| {
        next.starts_with(char::is_alphabetic) && next.contains(',') && !next.contains(['(', '='])
    };
    if line.starts_with('{') && line.ends_with('}') && lines.next().is_some_and(is_header) {
        return None;
    }
    let first = value.strip_prefix('[').map_or(value, skip_space);
    (opens_object(first) || opens_edge_with_data(first)).then_some(value)
}

/// The text after the `OrderedDict(` or `EdgeDataView(` with which Python prints a container.
fn without_container(text: &str) -> &str {
    let rest = text.trim_start_matches(char::is_alphabetic);
    let name = &text[..text.len() - rest.len()];
    let is_container = name.to_lowercase().ends_with("dict") || name.ends_with("DataView");
    match rest.find(['{', '[']) {
        Some(at) if is_container && rest.starts_with('(') => &rest[at..],
        _ => text,
    }
}

/// Whether the text begins with an edge as networkx lists it: `('dam', 'north', {})`.
fn opens_edge_with_data(text: &str) -> bool {
    let has_dict = |(edge, _): (Literal, &str)| {
        edge.items()
            .is_ok_and(|items| items.len() > 2 && items[items.len() - 1].is_object())
    };
    text.starts_with(['(', '['])
        && text.contains('{')
        && Literal::first(text, text).is_ok_and(has_dict)
}

pub(super) fn read<'a>(text: &'a str, job: &Job) -> Result<Document<'a>> {
    let (root, rest) = Literal::first(text, start(text).unwrap_or(text))?;
    let rest = skip_space(rest.trim_start_matches([')', ';', ',']));
    if rest.starts_with('{') {
        let lines = Literal::sequence(text, &text[offset_in(text, root.raw)..]).try_collect()?;
        let body = Object::new(text, root, Vec::new(), job).of_records(lines)?;
        return Ok(Document {
            format: InputFormat::JsonLines,
            body,
        });
    }
    check_only_code(text, rest, job)?;
    let members = root.distinct_members()?;
    let format = find(&members, &["format"]).and_then(label);
    let is_scheme = format.is_some_and(|name| name == scheme_file::FORMAT);
    if is_scheme {
        check_version(root.raw).map_err(FileProblem::Scheme)?;
    }
    Ok(Document {
        format: if is_scheme {
            InputFormat::Scheme
        } else {
            InputFormat::Json
        },
        body: Object::new(text, root, members, job).body()?,
    })
}

/// After the value may come code that uses it, such as `print(net)`, but no further data.
fn check_only_code(text: &str, rest: &str, job: &Job) -> Result<()> {
    for line in content_lines(rest) {
        let is_code = line.starts_with(char::is_alphabetic) && line.contains(['(', '=']);
        if !is_code || line.contains(['[', '\'', '"']) {
            return Err(ReadError::in_text(text, line, SyntaxProblem::SecondMatrix));
        }
        job.note(Decision::Skipped(line.to_owned()));
    }
    Ok(())
}

fn check_version(scheme: &str) -> Result<(), String> {
    let heading: Heading = serde_json::from_str(scheme).map_err(|error| error.to_string())?;
    let checked = heading.check(scheme_file::FORMAT, scheme_file::VERSION);
    checked.map_err(|error| error.to_string())
}

struct Object<'a, 'j> {
    text: &'a str,
    source: Source<'a>,
    root: Literal<'a>,
    members: Vec<Member<'a>>,
    job: &'j Job<'j>,
}

impl<'a, 'j> Object<'a, 'j> {
    fn new(text: &'a str, root: Literal<'a>, members: Vec<Member<'a>>, job: &'j Job<'j>) -> Self {
        Self {
            text,
            source: Source::new(text),
            root,
            members,
            job,
        }
    }

    /// Puts the keys on the account that neither hold `data` nor describe it.
    fn leave_out_all_but(&self, data: Literal) {
        let is_used = |member: &&Member| {
            let name = &*member.name;
            member.value.raw.as_ptr() == data.raw.as_ptr()
                || is_among(name, DESCRIBING_KEYS)
                || FIELD_KEYS.contains(&name)
                || MODULUS_KEYS.contains(&name)
        };
        let others = self.members.iter().filter(|member| !is_used(member));
        self.job
            .leave_out(others.map(|member| member.name.to_string()).collect());
    }

    fn get(&self, keys: &[&str]) -> Option<Literal<'a>> {
        find(&self.members, keys)
    }

    /// Tries the shapes in turn, those with telling keys first.
    fn body(&self) -> Result<Body<'a>> {
        let Self {
            members,
            source,
            job,
            ..
        } = self;
        if self.root.is_list() {
            return self.of_records(self.root.items()?);
        }
        if let Some(rows) = self.matrix_rows() {
            self.leave_out_all_but(rows);
            return self.with_rows(rows).map(Body::Grid);
        }
        if let Some(edges) = self
            .get(&["edges", "links"])
            .filter(|edges| edges.is_list())
        {
            self.leave_out_all_but(edges);
            return object_graph::with_edges(members, edges, source, job).map(Body::Graph);
        }
        if let Some(lists) = self.get(&["adjacency"]).filter(|lists| lists.is_list()) {
            self.leave_out_all_but(lists);
            return object_graph::with_neighbours(members, lists, source, job).map(Body::Graph);
        }
        if let Some(records) = self.get(&RECORD_KEYS).filter(|list| holds_objects(*list)) {
            self.leave_out_all_but(records);
            return self.of_records(records.items()?);
        }
        if let Some(graph) = object_graph::of_listing_nodes(members, source, job)? {
            return Ok(Body::Graph(graph));
        }
        if let Some(grid) = self.of_columns()? {
            return Ok(Body::Grid(grid));
        }
        let is_source = |member: &Member| {
            vocabulary::end(&member.name) == Some(Side::Source) && member.value.scalar().is_some()
        };
        if self.has_keyed_records()? {
            return self.of_records(members.iter().map(|member| member.value).collect());
        }
        if job.options.columns.is_some() || members.iter().any(is_source) {
            return self.of_records(vec![self.root]);
        }
        self.of_keys()
    }

    /// Whether each value is the record of a link, as in pandas's `orient="index"`.
    fn has_keyed_records(&self) -> Result<bool> {
        let Some(first) = self.members.first() else {
            return Ok(false);
        };
        let keys = first
            .value
            .members()?
            .into_iter()
            .map(|member| member.name.into_owned());
        Ok(self.names_ends(&keys.collect_vec()) && !first.value.raw.contains('['))
    }

    /// An object whose keys are nodes, or one that holds the network under one key.
    fn of_keys(&self) -> Result<Body<'a>> {
        let is_filled = |inner: &Literal| inner.is_object() && inner.raw != "{}";
        let mut inners = INNER_KEYS
            .iter()
            .chain(&["sources"])
            .filter_map(|key| self.get(&[key]));
        let inner = inners.find(is_filled);
        let mut lists = inner.unwrap_or(self.root).distinct_members()?;
        if let Some(inner) = inner {
            self.leave_out_all_but(inner);
            if find(&lists, &["edges", "links", "matrix"]).is_some() {
                return Self::new(self.text, inner, lists, self.job).body();
            }
        } else {
            lists.retain(|list| list.name != "relays");
        }
        let is_numbers = |list: &Member| {
            list.value.raw.starts_with(['[', '(']) && !list.value.raw.contains(['"', '\''])
        };
        if lists.iter().all(is_numbers) {
            vocabulary::sort_if_numbered(&mut lists, |list| list.name.to_string());
        }
        if let Some(grid) = self.of_rows_by_key(&lists)? {
            return Ok(Body::Grid(grid));
        }
        object_graph::keyed(&self.members, &lists, &self.source, self.job).map(Body::Graph)
    }

    fn matrix_rows(&self) -> Option<Literal<'a>> {
        let is_rows =
            |rows: &Literal| rows.is_list() && rows.raw != "[]" && !rows.raw.contains('{');
        let is_nested = |rows: &Literal| skip_space(&rows.raw[1..]).starts_with(['[', '(']);
        let first = (!self.job.wants_matrix()).then_some("network");
        let mut by_key = first
            .into_iter()
            .chain(MATRIX_KEYS)
            .filter_map(|key| self.get(&[key]));
        // A dict may have a source called "M".
        let has_names = |rows: &Literal| {
            rows.raw.contains(char::is_alphabetic) && !is_nested(rows) && !self.job.wants_matrix()
        };
        let values = self.members.iter().map(|member| member.value);
        let only_matrix = || {
            values
                .filter(is_rows)
                .filter(is_nested)
                .exactly_one()
                .ok()
                .filter(|_| self.job.wants_matrix())
        };
        by_key
            .find(|rows| is_rows(rows) && !has_names(rows))
            .or_else(only_matrix)
    }

    fn with_rows(&self, rows: Literal<'a>) -> Result<Grid<'a>> {
        let names = |keys: &[&str]| {
            keys.iter()
                .find_map(|key| labels(self.get(&[key])?))
                .unwrap_or_default()
        };
        let (mut sources, relays) = (
            names(&["source_names", "sources", "index"]),
            names(&["relay_names", "relays", "columns"]),
        );
        if self.get(&["columns"]).is_some() && self.names_ends(&relays) {
            let rows: Vec<Vec<Literal>> = rows
                .items()?
                .into_iter()
                .map(Literal::items)
                .try_collect()?;
            return self.grid(
                Layout::Free,
                &relays,
                rows.iter().map(|row| (None, row.iter().copied().map(Some))),
            );
        }
        let mut grid = brackets::split(self.text, rows.raw, self.job)?;
        grid.around.text.clear();
        if self.job.wants_matrix() {
            grid.around.field = self.field()?;
            if let Some(stripes) = self
                .get(&["stripes"])
                .and_then(labels)
                .filter(|_| sources.len() != grid.len())
            {
                sources = stripe_names(&sources, &stripes, grid.len());
            }
        }
        grid.around.names = Some(Names::new(sources, relays));
        Ok(grid)
    }

    fn field(&self) -> Result<Stated> {
        let not_understood =
            |value: Literal| value.error(FieldProblem::NotUnderstood(value.raw.to_owned()));
        let mut stated = Stated::default();
        if let Some(value) = self.get(&FIELD_KEYS) {
            stated = named_field(value).ok_or_else(|| not_understood(value))?;
        }
        let Some(value) = self.get(&MODULUS_KEYS) else {
            return Ok(stated);
        };
        let order = stated.order.clone().or(Stated::by(self.job.options).order);
        let modulus = label(value).and_then(|text| Stated::of_modulus_text(&text, order.as_ref()));
        stated.and(
            modulus.ok_or_else(|| not_understood(value))?,
            [Party::File, Party::Elsewhere],
        )
    }

    /// Whether these titles are those of a list of links.
    fn names_ends(&self, titles: &[String]) -> bool {
        let has = |side| {
            titles
                .iter()
                .filter(|title| {
                    vocabulary::end(title) == Some(side) && !title.ends_with(char::is_numeric)
                })
                .count()
                == 1
        };
        let has_asked = |asked: &[String; 2]| asked.iter().all(|typed| titles.contains(typed));
        self.job
            .options
            .columns
            .as_ref()
            .map_or(Side::BOTH.into_iter().all(has), has_asked)
    }

    /// A list of records: each a link or several, or else each a row of a table.
    fn of_records(&self, items: Vec<Literal<'a>>) -> Result<Body<'a>> {
        let mut records = Records::new(Graph::new(Order::Unknown));
        for &item in &items {
            records.add(item, &self.source, self.job)?;
        }
        let first = items
            .first()
            .map_or(Ok(Vec::new()), |first| first.members())?;
        let is_entry = |member: &&Member| {
            member
                .value
                .scalar()
                .is_some_and(|text| Value::of(&text) != Value::Word)
        };
        let is_table = 2 * first.iter().filter(is_entry).count() > first.len();
        if records.has_links() || !is_table || self.job.options.columns.is_some() {
            return records.finish(self.job).map(Body::Graph);
        }
        let rows: Vec<Vec<Member>> = items
            .iter()
            .map(|item| item.distinct_members())
            .try_collect()?;
        let mut titles: Vec<String> = rows
            .iter()
            .flatten()
            .map(|member| member.name.to_string())
            .unique()
            .collect();
        // The names of the rows come first, wherever a record has them.
        titles.sort_by_key(|title| {
            first
                .iter()
                .filter(is_entry)
                .any(|member| member.name == *title)
                && !vocabulary::is_corner(title)
        });
        let cells = |row| titles.iter().map(move |title| find(row, &[title]));
        self.grid(
            Layout::Free,
            &titles,
            rows.iter().map(|row| (None, cells(row))),
        )
        .map(Body::Grid)
    }

    /// A list of links that is stored column by column, as pandas does.
    fn of_columns(&self) -> Result<Option<Grid<'a>>> {
        let titles: Vec<String> = self
            .members
            .iter()
            .map(|member| member.name.to_string())
            .collect();
        let is_plural = |title: &String| title == "sources" || title == "relays";
        if !self.names_ends(&titles) || titles.iter().any(is_plural) {
            return Ok(None);
        }
        let mut columns = Vec::new();
        for Member { value, .. } in &self.members {
            let by_index = value.members()?.into_iter().map(|cell| cell.value);
            columns.push(by_index.chain(value.items()?).collect_vec());
        }
        let Ok(height @ 1..) = columns.iter().map(Vec::len).all_equal_value() else {
            return Ok(None);
        };
        let row = |index: usize| (None, columns.iter().map(move |column| Some(column[index])));
        self.grid(Layout::Free, &titles, (0..height).map(row))
            .map(Some)
    }

    /// A table with a key for each row: a list of marks, or a dict with a value for every column.
    fn of_rows_by_key(&self, lists: &[Member<'a>]) -> Result<Option<Grid<'a>>> {
        let Some(first) = lists.first() else {
            return Ok(None);
        };
        let mut titles: Vec<String> = first
            .value
            .members()?
            .iter()
            .map(|cell| cell.name.to_string())
            .collect();
        let is_dict = !titles.is_empty();
        let mut rows: Vec<Vec<Option<Literal>>> = Vec::new();
        for list in lists {
            let cells = list.value.distinct_members()?;
            let mut row = list.value.items()?;
            if is_dict && cells.len() == titles.len() {
                let by_title = |(index, title): (usize, &String)| {
                    let is_cell = |cell: &&Member| cell.name == *title;
                    Some(
                        cells
                            .get(index)
                            .filter(is_cell)
                            .or_else(|| cells.iter().find(is_cell))?
                            .value,
                    )
                };
                row = titles.iter().enumerate().filter_map(by_title).collect();
            }
            let fits = |cell: &Literal| {
                cell.scalar()
                    .is_some_and(|text| is_dict || self.is_entry(&text))
            };
            let width = rows.first().map_or(row.len().max(titles.len()), Vec::len);
            if row.is_empty() || row.len() != width || !row.iter().all(fits) {
                return Ok(None);
            }
            rows.push(row.into_iter().map(Some).collect());
        }
        if !is_dict {
            let numbers = || {
                (1..=rows[0].len())
                    .map(|number| number.to_string())
                    .collect()
            };
            titles = self
                .get(&["relays"])
                .and_then(labels)
                .unwrap_or_else(numbers);
        }
        let header = [String::new()]
            .into_iter()
            .chain(titles.iter().cloned())
            .collect_vec();
        let named_rows = lists
            .iter()
            .zip(&rows)
            .map(|(list, row)| (Some(list.key), row.iter().copied()));
        let mut grid = self.grid(Layout::Labelled, &header, named_rows)?;
        // pandas writes the columns outside by default, and there are no fewer relays than sources.
        let keys = lists.iter().map(|list| list.name.to_string()).collect_vec();
        if is_dict
            && lists.len() > titles.len()
            && vocabulary::common_role(&keys) != Some(Side::Source)
        {
            grid.around.is_turned = Some(true);
            if self.job.options.transpose.is_none() {
                self.job.note(Decision::KeysAreRelays);
            }
        } else if is_dict
            && lists.len() == titles.len()
            && keys != titles
            && self.job.options.transpose.is_none()
        {
            self.job.note(Decision::KeysAreSources);
        }
        Ok(Some(grid))
    }

    /// Whether an item of a source's list is an entry of its row, and not the name of a relay.
    fn is_entry(&self, text: &str) -> bool {
        match Value::of(text) {
            Value::Number(_) => {
                self.job.is_measuring()
                    || self.job.wants_matrix()
                    || mark::link(text).is_some()
                    || mark::is_plainly_measure(text)
            }
            Value::Blank => true,
            _ => ["true", "false"].contains(&text.to_lowercase().as_str()),
        }
    }

    /// A spreadsheet with this header. Each row is its key, if it has one, and its cells.
    fn grid<C: Iterator<Item = Option<Literal<'a>>>>(
        &self,
        layout: Layout,
        header: &[String],
        rows: impl Iterator<Item = (Option<Literal<'a>>, C)>,
    ) -> Result<Grid<'a>> {
        let mut grid = Grid::spreadsheet(None, layout);
        for title in header {
            grid.push(title)?;
        }
        grid.end_row_of_line(1);
        for (key, cells) in rows {
            let mut line = None;
            for cell in key.map(Some).into_iter().chain(cells) {
                line = line.or_else(|| Some(self.source.place(cell?).line()));
                let text = cell.map(|cell| {
                    cell.scalar()
                        .ok_or_else(|| cell.error(LinkProblem::UnknownObject))
                });
                grid.push(&text.transpose()?.unwrap_or_default())?;
            }
            grid.end_row_of_line(line.unwrap_or(1));
        }
        Ok(grid)
    }
}

fn holds_objects(list: Literal) -> bool {
    list.raw
        .strip_prefix('[')
        .is_some_and(|inside| opens_object(skip_space(inside)))
}

fn named_field(value: Literal) -> Option<Stated> {
    if value.is_object() {
        let entry: FieldEntry = serde_json::from_str(value.raw).ok()?;
        return Some(Stated::of(&entry.to_any_field().ok()?));
    }
    let name = value.scalar()?;
    let by_name = || Some(name.parse::<gf::AnyField>().ok()?.order());
    integer::expression(&name)
        .or_else(by_name)
        .map(Stated::of_order)
}

/// A name for each of the `rows` of a scheme whose sources have several stripes.
fn stripe_names(sources: &[String], stripes: &[String], rows: usize) -> Vec<String> {
    let mut names = Vec::new();
    for (source, count) in sources.iter().zip(stripes) {
        match count.parse::<usize>().unwrap_or(0).min(rows) {
            1 => names.push(source.clone()),
            count => names.extend((1..=count).map(|stripe| format!("{source}/{stripe}"))),
        }
    }
    names
}

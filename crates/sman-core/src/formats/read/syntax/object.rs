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
            vocabulary::{self, Side},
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
const FIELD_KEYS: [&str; 4] = ["field", "order", "prime", "p"];
const MODULUS_KEYS: [&str; 4] = ["modulus", "poly", "polynomial", "irreducible_poly"];

/// The text from the first object or list of objects on, if only imports and a name precede it.
pub(super) fn start(text: &str) -> Option<&str> {
    let is_import = |line: &&str| {
        line.starts_with("import ") || line.starts_with("from ") && line.contains(" import ")
    };
    let line = content_lines(text)
        .find(|line| !is_import(line))?
        .trim_start();
    let mut value = &text[offset_in(text, line)..];
    if !line.starts_with(['{', '[']) {
        value = value[line.find('=')? + 1..].trim_start();
    }
    opens_object(value.strip_prefix('[').map_or(value, skip_space)).then_some(value)
}

pub(super) fn read<'a>(text: &'a str, job: &Job) -> Result<Document<'a>> {
    let part = start(text).unwrap_or(text);
    let (root, rest) = Literal::first(text, part)?;
    let rest = skip_space(rest.trim_start_matches([';', ',']));
    if rest.starts_with('{') {
        let mut records = Records::new(Graph::new(Order::Unknown));
        records.add_all(text, part, job)?;
        return Ok(Document {
            format: InputFormat::JsonLines,
            body: Body::Graph(records.finish(job)?),
        });
    }
    if !rest.is_empty() {
        return Err(ReadError::in_text(text, rest, SyntaxProblem::SecondMatrix));
    }
    let members = root.distinct_members()?;
    let is_scheme = find(&members, &["format"])
        .and_then(label)
        .is_some_and(|name| name == scheme_file::FORMAT);
    if is_scheme {
        let heading = serde_json::from_str::<Heading>(root.raw).map_err(|error| error.to_string());
        let check = |heading: Heading| {
            heading
                .check(scheme_file::FORMAT, scheme_file::VERSION)
                .map_err(|error| error.to_string())
        };
        heading.and_then(check).map_err(FileProblem::Scheme)?;
    }
    let object = Object {
        text,
        source: Source::new(text),
        root,
        members,
        job,
    };
    let format = if is_scheme {
        InputFormat::Scheme
    } else {
        InputFormat::Json
    };
    Ok(Document {
        format,
        body: object.body()?,
    })
}

struct Object<'a, 'j> {
    text: &'a str,
    source: Source<'a>,
    root: Literal<'a>,
    members: Vec<Member<'a>>,
    job: &'j Job<'j>,
}

impl<'a> Object<'a, '_> {
    fn get(&self, keys: &[&str]) -> Option<Literal<'a>> {
        find(&self.members, keys)
    }

    fn body(&self) -> Result<Body<'a>> {
        if self.root.is_list() {
            return self.of_records(self.root);
        }
        if let Some(rows) = self.matrix_rows() {
            return self.with_rows(rows).map(Body::Grid);
        }
        if let Some(edges) = self
            .get(&["edges", "links"])
            .filter(|edges| edges.is_list())
        {
            return object_graph::with_edges(&self.members, edges, &self.source, self.job)
                .map(Body::Graph);
        }
        if let Some(records) = self
            .get(&["data", "result", "results", "records", "uplinks", "items"])
            .filter(|list| holds_objects(*list))
        {
            return self.of_records(records);
        }
        if let Some(grid) = self.of_columns()? {
            return Ok(Body::Grid(grid));
        }
        let has_end = |side| {
            self.members.iter().any(|member| {
                vocabulary::end(&member.name) == Some(side) && member.value.scalar().is_some()
            })
        };
        if self.job.options.columns.is_some() || has_end(Side::Source) {
            let mut records = Records::new(Graph::new(Order::Unknown));
            records.add(self.root, &self.source, self.job)?;
            return records.finish(self.job).map(Body::Graph);
        }
        let inner = self
            .get(&["adjacency", "links", "network", "sources"])
            .filter(|inner| inner.is_object());
        let mut lists = inner.unwrap_or(self.root).distinct_members()?;
        lists.retain(|list| inner.is_some() || list.name != "relays");
        if lists.iter().all(|list| {
            list.value.raw.starts_with(['[', '(']) && !list.value.raw.contains(['"', '\''])
        }) {
            vocabulary::sort_if_numbered(&mut lists, |list| list.name.to_string());
        }
        if let Some(grid) = self.of_rows_by_key(&lists)? {
            return Ok(Body::Grid(grid));
        }
        object_graph::keyed(&self.members, &lists, &self.source, self.job).map(Body::Graph)
    }

    fn matrix_rows(&self) -> Option<Literal<'a>> {
        let is_rows = |rows: &Literal| rows.is_list() && !rows.raw.contains('{');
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
    fn of_records(&self, list: Literal<'a>) -> Result<Body<'a>> {
        let items = list.items()?;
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

//! JSON and Python's dicts: telling which of their shapes a file has.
//!
//! There is no one way to write a network in JSON, so the shapes are tried in turn, those with
//! telling keys first:
//!
//! | Such as | Read by |
//! |---|---|
//! | `{"matrix": [[1, 0], [1, 1]]}` | `brackets` |
//! | `{"nodes": [...], "links": [...]}` | `object_graph` |
//! | `[{"device": "dam", "gateway": "north"}]` | `records` |
//! | `{"north": {"dam": 1, "mill": 0}}` | `object_table` |
//! | `{"dam": ["north", "ridge"]}` | `object_graph` |
//!
//! `object_bounds` finds the object in its text, and `object_field` the field that it states.

use itertools::Itertools;

use super::{
    brackets,
    document::{Body, Document},
    graph::{Graph, Order},
    grid::Grid,
    literal::{Literal, Member, Places, find, opens_object, skip_space},
    object_bounds::{check_only_code, start},
    object_field,
    object_graph::{self, label, labels},
    object_table::Tables,
    records::Records,
    snippet,
};
use crate::{
    formats::{
        json::Heading,
        read::{
            decision::Decision,
            error::Result,
            job::Job,
            options::{InputFormat, Setting},
            place::offset_in,
            problem::{FileProblem, TableProblem},
            side::Side,
            values::mark,
            vocabulary::{self, Topic, is_among},
        },
        scheme_file,
    },
    model::network::Names,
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
const INNER_KEYS: [&str; 7] = [
    "network",
    "graph",
    "elements",
    "topology",
    "links",
    "adjacency",
    "sources",
];
/// The keys that stand beside the data and tell of it, and so are not left out.
const DESCRIBING_KEYS: &str = "sources relays source_names relay_names index columns nodes sink \
    hub directed k n format version stripes";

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

/// A scheme from a newer release may mean something else by the same keys.
fn check_version(scheme: &str) -> Result<(), String> {
    let heading: Heading = serde_json::from_str(scheme).map_err(|error| error.to_string())?;
    let checked = heading.check(scheme_file::FORMAT, scheme_file::VERSION);
    checked.map_err(|error| error.to_string())
}

/// A value whose shape is in question. A list has no `members`.
struct Object<'a, 'j> {
    text: &'a str,
    places: Places<'a>,
    root: Literal<'a>,
    members: Vec<Member<'a>>,
    job: &'j Job<'j>,
}

impl<'a, 'j> Object<'a, 'j> {
    fn new(text: &'a str, root: Literal<'a>, members: Vec<Member<'a>>, job: &'j Job<'j>) -> Self {
        Self {
            text,
            places: Places::new(text),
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
                || object_field::is_key(name)
        };
        let others = self.members.iter().filter(|member| !is_used(member));
        let keys = others.map(|member| member.name.to_string());
        // A key such as `broken_links` may take away some of what was read.
        let (doubtful, plain): (Vec<String>, _) = keys.partition(|key| mark::mentions_failure(key));
        self.job.leave_out(plain);
        for key in doubtful {
            self.job.note(Decision::Skipped(key));
        }
    }

    fn get(&self, keys: &[&str]) -> Option<Literal<'a>> {
        find(&self.members, keys)
    }

    /// Tries the shapes in turn, those with telling keys first.
    fn body(&self) -> Result<Body<'a>> {
        let Self {
            members,
            places,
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
            return object_graph::with_edges(members, edges, places, job).map(Body::Graph);
        }
        if let Some(lists) = self.get(&["adjacency"]).filter(|lists| lists.is_list()) {
            self.leave_out_all_but(lists);
            return object_graph::with_neighbours(members, lists, places, job).map(Body::Graph);
        }
        if let Some(graph) = object_graph::of_listing_side(members, places, job)? {
            return Ok(Body::Graph(graph));
        }
        if let Some(records) = self.record_list() {
            self.leave_out_all_but(records);
            return self.of_records(records.items()?);
        }
        if let Some(grid) = self.tables().of_columns(members)? {
            return Ok(Body::Grid(grid));
        }
        if self.has_keyed_records()? {
            return self.of_records(members.iter().map(|member| member.value).collect());
        }
        if job.options.columns.is_some() || self.is_record() {
            return self.of_records(vec![self.root]);
        }
        self.of_keys()
    }

    /// The list of objects under a key such as `data`, or under the only key that has a list.
    fn record_list(&self) -> Option<Literal<'a>> {
        let only = self.only_container().filter(|_| !self.is_record());
        let list = self.get(&RECORD_KEYS).or(only.map(|only| only.value))?;
        holds_objects(list).then_some(list)
    }

    /// Whether the object is one record: it names a source, or has a key that the caller asks for.
    fn is_record(&self) -> bool {
        let paths = self.job.options.columns.iter().flatten();
        let outer_keys = paths
            .filter_map(|path| path.split('.').next())
            .collect_vec();
        self.members.iter().any(|member| {
            let is_source = vocabulary::end(&member.name) == Some(Side::Source);
            is_source && member.value.scalar().is_some() || outer_keys.contains(&&*member.name)
        })
    }

    /// The member that is a list or an object, if all the others are plain values.
    fn only_container(&self) -> Option<&Member<'a>> {
        let containers = self
            .members
            .iter()
            .filter(|member| member.value.scalar().is_none());
        containers.exactly_one().ok()
    }

    /// The member that holds the whole network, by its key or by what stands under its own keys.
    fn wrapper(&self) -> Result<Option<&Member<'a>>> {
        let filled = |key: &&str| {
            let member = self.members.iter().find(|member| member.name == *key)?;
            (member.value.is_object() && member.value.raw != "{}").then_some(member)
        };
        if let Some(known) = INNER_KEYS.iter().find_map(filled) {
            return Ok(Some(known));
        }
        let Some(only) = self.only_container() else {
            return Ok(None);
        };
        let inner = only.value.members()?;
        let has_list = |member: &Member| {
            member.value.raw.contains(['[', '(']) && member.value.scalar().is_none()
        };
        let is_named_as_side = !inner.is_empty() && vocabulary::role(&only.name).is_some();
        if inner.iter().any(has_list) || is_named_as_side {
            return Ok(Some(only));
        }
        // The innermost keys are relays, or else say something of one link, as `rssi` does.
        let innermost = inner
            .first()
            .map_or(Ok(Vec::new()), |first| first.value.members())?;
        let is_node = |key: &Member| vocabulary::topic(&key.name) == Topic::Unknown;
        if innermost.len() > 1 && innermost.iter().all(is_node) {
            return Ok(Some(only));
        }
        if innermost.iter().any(is_node) {
            self.job.note(Decision::OnlyKey(only.name.to_string()));
        }
        Ok(None)
    }

    /// Under a `title` such as `gateways` may stand each gateway's sources, or each source's
    /// gateways.
    fn check_keys_are_sources(&self, title: &str, lists: &[Member]) -> Result<()> {
        let keys = lists.iter().map(|list| list.name.to_string()).collect_vec();
        let title_words = vocabulary::words(title);
        let title_role = title_words.first().and_then(|word| vocabulary::role(word));
        let is_in_doubt = title_role == Some(Side::Relay)
            && vocabulary::common_role(&keys) != Some(Side::Source)
            && self.job.options.transpose.is_none();
        match lists.first().filter(|_| is_in_doubt) {
            Some(first) => {
                let error = first.key.error(TableProblem::MaybeTransposed);
                Err(error.settled_by([Setting::Transpose(true), Setting::Transpose(false)]))
            }
            None => Ok(()),
        }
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
        Ok(self.tables().names_ends(&keys.collect_vec()) && !first.value.raw.contains('['))
    }

    /// An object whose keys are nodes, or one that holds the network under one key.
    fn of_keys(&self) -> Result<Body<'a>> {
        let wrapper = self.wrapper()?;
        let mut lists = wrapper
            .map_or(self.root, |wrapper| wrapper.value)
            .distinct_members()?;
        if let Some(Member { name, value, .. }) = wrapper {
            self.leave_out_all_but(*value);
            if find(&lists, &["edges", "links", "matrix", "sources", "sensors"]).is_some() {
                return Self::new(self.text, *value, lists, self.job).body();
            }
            self.check_keys_are_sources(name, &lists)?;
        } else {
            lists.retain(|list| list.name != "relays");
            let before = &self.text[..offset_in(self.text, self.root.raw)];
            self.check_keys_are_sources(snippet::assigned_name(before), &lists)?;
        }
        let is_numbers = |list: &Member| {
            list.value.raw.starts_with(['[', '(']) && !list.value.raw.contains(['"', '\''])
        };
        if lists.iter().all(is_numbers) {
            vocabulary::sort_if_numbered(&mut lists, |list| list.name.to_string());
        }
        let relays = self.get(&["relays"]).and_then(labels);
        if let Some(grid) = self.tables().of_rows_by_key(&lists, relays)? {
            return Ok(Body::Grid(grid));
        }
        object_graph::keyed(&self.members, &lists, &self.places, self.job).map(Body::Graph)
    }

    /// The list of rows under a known key. A matrix may also be the only list of lists.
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
        let found = by_key.find(|rows| is_rows(rows) && !has_names(rows));
        if found.is_some() || !self.job.wants_matrix() {
            return found;
        }
        let values = self.members.iter().map(|member| member.value);
        values.filter(is_rows).filter(is_nested).exactly_one().ok()
    }

    /// The grid of these rows, with the names and the field that the other keys give.
    fn with_rows(&self, rows: Literal<'a>) -> Result<Grid<'a>> {
        let names = |keys: &[&str]| {
            keys.iter()
                .find_map(|key| labels(self.get(&[key])?))
                .unwrap_or_default()
        };
        let mut sources = names(&["source_names", "sources", "index"]);
        let relays = names(&["relay_names", "relays", "columns"]);
        // pandas's `orient="split"` of a list of links.
        if self.get(&["columns"]).is_some() && self.tables().names_ends(&relays) {
            return self.tables().of_lists(&relays, rows);
        }
        let mut grid = brackets::split(self.text, rows.raw, self.job)?;
        grid.around.text.clear();
        if self.job.wants_matrix() {
            grid.around.field = object_field::stated(&self.members, self.job)?;
            if sources.len() != grid.len()
                && let Some(stripes) = self.get(&["stripes"]).and_then(labels)
            {
                sources = stripe_names(&sources, &stripes, grid.len());
            }
        }
        grid.around.names = Some(Names::new(sources, relays));
        Ok(grid)
    }

    /// A list of records: each a link or several, or else each a row of a table.
    fn of_records(&self, items: Vec<Literal<'a>>) -> Result<Body<'a>> {
        let mut records = Records::new(Graph::new(Order::Unknown));
        for &item in &items {
            records.add(item, &self.places, self.job)?;
        }
        let may_be_rows = !records.has_links() && self.job.options.columns.is_none();
        if may_be_rows && let Some(grid) = self.tables().of_records(&items)? {
            return Ok(Body::Grid(grid));
        }
        if may_be_rows
            && let Some(graph) =
                object_graph::of_listing_nodes(&[], &items, None, &self.places, self.job)?
        {
            return Ok(Body::Graph(graph));
        }
        records.finish(self.job).map(Body::Graph)
    }

    fn tables(&self) -> Tables<'_> {
        Tables {
            places: &self.places,
            job: self.job,
        }
    }
}

fn holds_objects(list: Literal) -> bool {
    list.raw
        .strip_prefix('[')
        .is_some_and(|inside| opens_object(skip_space(inside)))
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

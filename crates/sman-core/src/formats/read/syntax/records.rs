//! Records in JSON that each report one or several links, as the uplinks of a LoRaWAN server do.
//!
//! A record is flattened into values with dotted paths. A list on the way to a link's end fans
//! out: each of its items makes a record of its own, together with all the values around it.
//!
//! ```text
//! {"device": "dam", "gateways": [{"id": "north", "rssi": -80}, {"id": "ridge", "rssi": -95}]}
//!
//! device = dam    gateways.id = north    gateways.rssi = -80
//! device = dam    gateways.id = ridge    gateways.rssi = -95
//! ```

use std::borrow::Cow;

use super::{
    attribute::is_named,
    graph::{Graph, Order, check_product},
    literal::{Literal, Member, Places},
};
use crate::formats::read::{
    decision::Decision,
    error::{ReadError, Result},
    job::Job,
    options::Setting,
    problem::LinkProblem,
    side::Side,
    values::mark,
    vocabulary::{self, is_among, words},
};

/// Keys that differ in every record, such as times, would make the memory grow with the log.
const MAX_PATHS: usize = 4096;
/// The keys that name each end, the best first, in lower case and without `_`.
const END_KEYS: [&str; 2] = [
    "source src from sender sourceid deviceid devicename device devid deveui sensor sensorid \
     station stationid tx u",
    "target relay relays targets to dst dest destination receiver relayid gatewayid gateway \
     gateways gatewayeui gtwid gwid gweui gw gws mast hotspots rx v",
];
/// Lists that hold what each gateway received.
const RECEPTIONS: &str = "rxinfo rxmetadata";

/// Reads records into a graph, one at a time.
pub(crate) struct Records {
    pub graph: Graph,
    /// The paths seen so far, as a tree. The first is that of the record itself.
    paths: Vec<Path>,
    /// The paths of the first link's ends.
    ends: Option<[usize; 2]>,
    /// How many records lack an end.
    skipped: usize,
    /// The links that the present record has made.
    fanned: usize,
}

/// A dotted path, and what it means. That is worked out once, and not for each record.
#[derive(Default)]
struct Path {
    name: String,
    /// Each key under it, with the number of its path.
    children: Vec<(String, usize)>,
    /// For each side, whether the value here names that end, and how good a name it is.
    ranks: [Option<Rank>; 2],
    /// Whether a list here leads to an end, so that each item is a link of its own.
    fans_out: bool,
    /// Whether a list here leads to the caller's measure.
    holds_weight: bool,
    /// Its attribute in the graph, once it has stood beside a link.
    attribute: Option<usize>,
}

/// The least is the best. Outer keys come first, since a gateway's `location.source` is no node.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    depth: usize,
    position: usize,
}

/// A value of a record.
#[derive(Clone, Copy)]
struct Field<'a> {
    /// The number of its path.
    path: usize,
    value: Literal<'a>,
}

impl Records {
    pub(crate) fn new(graph: Graph) -> Self {
        Self {
            graph,
            paths: vec![Path::default()],
            ends: None,
            skipped: 0,
            fanned: 0,
        }
    }

    /// Reads all the records in a text.
    pub(crate) fn add_all(&mut self, text: &str, job: &Job) -> Result<()> {
        let places = Places::new(text);
        for record in Literal::sequence(text, text) {
            self.add(record?, &places, job)?;
        }
        Ok(())
    }

    /// Reads an object, or a list of two ends and perhaps a weight or further attributes.
    pub(crate) fn add(&mut self, record: Literal, places: &Places, job: &Job) -> Result<()> {
        if record.is_object() {
            self.fanned = 0;
            return self.fan_out(
                &mut Vec::new(),
                vec![Field {
                    path: 0,
                    value: record,
                }],
                places,
                job,
            );
        }
        let items = record.items()?;
        let end = |index: usize| items.get(index).and_then(|item| item.scalar());
        let (Some(from), Some(to)) = (end(0), end(1)) else {
            return Err(record.error(LinkProblem::MissingEnd));
        };
        let pair = self.graph.record(&from, &to, || places.of(record))?;
        for &item in &items[2..] {
            observe_all(&mut self.graph, pair, item, places, job)?;
        }
        Ok(())
    }

    /// Adds the values under `pending` to `fields`, and makes a link once no list is left.
    fn fan_out<'a>(
        &mut self,
        fields: &mut Vec<Field<'a>>,
        mut pending: Vec<Field<'a>>,
        places: &Places,
        job: &Job,
    ) -> Result<()> {
        let Some(Field { path, value }) = pending.pop() else {
            self.fanned += 1;
            check_product(self.fanned)?;
            return self.add_link(fields, places, job);
        };
        let items = if value.is_list() {
            value.items()?
        } else {
            vec![value]
        };
        if items.is_empty() {
            return self.fan_out(fields, pending, places, job);
        }
        let known = fields.len();
        for value in items {
            let mut lists = pending.clone();
            let mut samples = None;
            self.flatten(Field { path, value }, fields, &mut lists, &mut samples, job)?;
            // `"gateways": [...], "rssi": [...]` would give every gateway the mean of all.
            if let Some(samples) = samples
                && lists.len() > pending.len()
            {
                let name = self.paths[samples.path].name.clone();
                return Err(samples.value.error(LinkProblem::ParallelList(name)));
            }
            // A link has two ends, so a third list cannot be one.
            if lists.len() > 2 {
                return Err(self.unknown_ends(job));
            }
            self.fan_out(fields, lists, places, job)?;
            fields.truncate(known);
        }
        Ok(())
    }

    /// Sorts the values under a field into plain `fields` and `lists` that fan out. A list of
    /// measures is taken whole, and kept in `samples`.
    fn flatten<'a>(
        &mut self,
        field: Field<'a>,
        fields: &mut Vec<Field<'a>>,
        lists: &mut Vec<Field<'a>>,
        samples: &mut Option<Field<'a>>,
        job: &Job,
    ) -> Result<()> {
        let Field { path, value } = field;
        if value.is_object() {
            for Member { name, value, .. } in value.members()? {
                let path = self.child(path, &name, job)?;
                self.flatten(Field { path, value }, fields, lists, samples, job)?;
            }
        } else if !value.is_list() {
            fields.push(field);
        } else if self.paths[path].fans_out {
            lists.push(field);
        } else if self.paths[path].holds_weight {
            *samples = Some(field);
            for value in value.items()? {
                self.flatten(Field { path, value }, fields, lists, samples, job)?;
            }
        }
        Ok(())
    }

    /// The number of the path that goes on from `parent` by this key. It is added if it is new.
    fn child(&mut self, parent: usize, key: &str, job: &Job) -> Result<usize> {
        let children = &self.paths[parent].children;
        if let Some(&(_, child)) = children.iter().find(|(known, _)| known == key) {
            return Ok(child);
        }
        if self.paths.len() == MAX_PATHS {
            return Err(LinkProblem::TooManyKeys(MAX_PATHS).into());
        }
        let name = match parent {
            0 => key.to_owned(),
            _ => format!("{}.{key}", self.paths[parent].name),
        };
        let child = self.paths.len();
        self.paths.push(Path::new(name, job));
        self.paths[parent].children.push((key.to_owned(), child));
        Ok(child)
    }

    /// The path and the label of an end. A key that has stood beside the end before does not take
    /// its place, or one device would count twice: by its name and by its address.
    fn end<'a>(&self, side: Side, fields: &[Field<'a>]) -> Option<(usize, Cow<'a, str>)> {
        let usual = self.ends.map(|ends| ends[side as usize]);
        let rank = |field: &Field| self.paths[field.path].ranks[side as usize];
        let is_usual = |field: &Field| usual == Some(field.path);
        let may_be_end = |field: &&Field| {
            rank(field).is_some() && (is_usual(field) || self.paths[field.path].attribute.is_none())
        };
        let candidates = fields.iter().filter(may_be_end);
        let best = candidates.min_by_key(|field| (!is_usual(field), rank(field)))?;
        let label = best.value.scalar()?;
        (!mark::is_placeholder(&label)).then_some((best.path, label))
    }

    /// Adds one flat record. A source that nobody heard is kept, as a node without links.
    fn add_link(&mut self, fields: &[Field], places: &Places, job: &Job) -> Result<()> {
        let [from, to] = Side::BOTH.map(|side| self.end(side, fields));
        let (Some((from_path, from)), Some((to_path, to))) = (&from, &to) else {
            if let Some((_, unheard)) = from {
                self.graph.nodes.add_on(Side::Source, &unheard)?;
            }
            self.skipped += 1;
            return Ok(());
        };
        self.ends.get_or_insert([*from_path, *to_path]);
        let last = fields[fields.len() - 1].value;
        let pair = self.graph.record(from, to, || places.of(last))?;
        for &Field { path, value } in fields {
            if path == *from_path || path == *to_path {
                continue;
            }
            let attribute = self.attribute(path, job)?;
            let text = value.scalar().unwrap_or_default();
            self.graph
                .observe(pair, attribute, &text, || places.of(value), job);
        }
        Ok(())
    }

    /// The attribute of a path, which is looked up by its name only once.
    fn attribute(&mut self, path: usize, job: &Job) -> Result<usize> {
        let path = &mut self.paths[path];
        if let Some(known) = path.attribute {
            return Ok(known);
        }
        let attribute = self.graph.attribute(&path.name, job)?;
        path.attribute = Some(attribute);
        Ok(attribute)
    }

    pub(crate) fn has_links(&self) -> bool {
        !self.graph.pairs.is_empty()
    }

    /// The graph. Unless its order is known already, the keys of the ends tell it.
    pub(crate) fn finish(mut self, job: &Job) -> Result<Graph> {
        if !self.has_links() && self.skipped > 0 {
            return Err(self.unknown_ends(job));
        }
        if self.skipped > 0 {
            job.note(Decision::SkippedRecords(self.skipped));
        }
        if let Some(ends) = self.ends {
            let [from, to] = ends.map(|path| self.paths[path].name.clone());
            if self.graph.order == Order::Unknown {
                self.graph.order = match (vocabulary::role(&to), to.as_str()) {
                    (Some(Side::Relay), _) => Order::Roles,
                    // networkx and d3 use these keys for graphs without directions too.
                    (_, "target" | "v") if job.options.columns.is_none() => Order::Unknown,
                    _ => Order::Directed,
                };
            }
            job.note(Decision::Ends(from, to));
        }
        Ok(self.graph)
    }

    fn unknown_ends(&self, job: &Job) -> ReadError {
        let leaves = self.paths[1..]
            .iter()
            .filter(|path| path.children.is_empty());
        let keys: Vec<String> = leaves.map(|path| path.name.clone()).collect();
        let mut asked = job.options.columns.iter().flatten();
        let problem =
            match asked.find(|typed| !keys.iter().any(|key| key.eq_ignore_ascii_case(typed))) {
                Some(missing) => LinkProblem::NoSuchColumn(missing.clone(), keys),
                None => LinkProblem::WhichColumns(keys),
            };
        ReadError::new(problem).settled_by([Setting::Columns])
    }
}

impl Path {
    fn new(name: String, job: &Job) -> Self {
        let prefix = format!("{name}.").to_lowercase();
        let leads_to = |typed: &String| format!("{typed}.").to_lowercase().starts_with(&prefix);
        let (ranks, fans_out) = match &job.options.columns {
            Some(columns) => {
                let rank = |typed: &String| name.eq_ignore_ascii_case(typed).then(Rank::default);
                (columns.each_ref().map(rank), columns.iter().any(leads_to))
            }
            None => {
                let ranks = END_KEYS.map(|keys| rank_among(keys, &name));
                let names_relay = ranks[Side::Relay as usize].is_some();
                (ranks, names_relay || is_among(&last_key(&name), RECEPTIONS))
            }
        };
        let weight = job.options.weight.as_ref();
        let holds_weight = weight.is_some_and(|weight| leads_to(weight) || is_named(&name, weight));
        Self {
            name,
            ranks,
            fans_out,
            holds_weight,
            ..Self::default()
        }
    }
}

fn last_key(path: &str) -> String {
    words(path.rsplit('.').next().unwrap_or(path)).concat()
}

/// `gateways.id` names an end as `gateways` does.
fn rank_among(keys: &str, path: &str) -> Option<Rank> {
    let owner = path
        .strip_suffix(".id")
        .or(path.strip_suffix(".name"))
        .unwrap_or(path);
    let key = last_key(owner);
    let position = keys.split(' ').position(|known| known == key)?;
    Some(Rank {
        depth: owner.matches('.').count(),
        position,
    })
}

/// Adds a dict of attributes to a pair, or a single value as its weight.
pub(crate) fn observe_all(
    graph: &mut Graph,
    pair: usize,
    data: Literal,
    places: &Places,
    job: &Job,
) -> Result<()> {
    let members = data.members()?;
    let named = members.iter().map(|member| (&*member.name, member.value));
    for (name, value) in named.chain((!data.is_object()).then_some(("weight", data))) {
        match value.scalar() {
            Some(text) => graph.observe_named(pair, name, &text, || places.of(value), job)?,
            // A multigraph has a dict for each of the edges between two nodes.
            None if value.is_object() => observe_all(graph, pair, value, places, job)?,
            None => job.leave_out(vec![name.to_owned()]),
        }
    }
    Ok(())
}

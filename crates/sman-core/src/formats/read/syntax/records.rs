//! Records in JSON that each report one or several links, as the uplinks of a LoRaWAN server do.
//!
//! A record is flattened into values with dotted paths. A list on the way to a link's end fans
//! out: each of its items makes a record of its own, together with all the values around it.

use std::borrow::Cow;

use super::{
    attribute::is_named,
    graph::{Graph, Order, check_product},
    literal::Literal,
};
use crate::formats::read::{
    decision::Decision,
    error::{ReadError, Result},
    job::Job,
    options::Setting,
    place::{Locator, Place, offset_in},
    problem::LinkProblem,
    values::mark,
    vocabulary::{self, Side, is_among, words},
};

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
    skipped: usize,
    /// The links that the present record has made.
    fanned: usize,
}

#[derive(Default)]
struct Path {
    name: String,
    children: Vec<(String, usize)>,
    /// For each side, whether the value here names that end, and how good a name it is.
    ranks: [Option<Rank>; 2],
    fans_out: bool,
    holds_weight: bool,
    attribute: Option<usize>,
}

/// The least is the best. Outer keys come first, since a gateway's `location.source` is no node.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    depth: usize,
    position: usize,
}

/// A value of a record, and the number of its path.
type Field<'a> = (usize, Literal<'a>);

/// The text that records are read from.
pub(crate) struct Source<'a> {
    text: &'a str,
    locator: Locator,
}

impl<'a> Source<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self {
            text,
            locator: Locator::new(),
        }
    }

    pub(crate) fn place(&self, value: Literal) -> Place {
        self.locator
            .place(self.text, offset_in(self.text, value.raw))
    }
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
        let source = Source::new(text);
        for record in Literal::sequence(text, text) {
            self.add(record?, &source, job)?;
        }
        Ok(())
    }

    /// Reads an object, or a list of two ends and perhaps a weight or further attributes.
    pub(crate) fn add(&mut self, record: Literal, source: &Source, job: &Job) -> Result<()> {
        if record.is_object() {
            self.fanned = 0;
            return self.fan_out(&mut Vec::new(), vec![(0, record)], source, job);
        }
        let items = record.items()?;
        let ends = items
            .first()
            .and_then(|from| from.scalar())
            .zip(items.get(1).and_then(|to| to.scalar()));
        let (from, to) = ends.ok_or_else(|| record.error(LinkProblem::MissingEnd))?;
        let pair = self.graph.record(&from, &to, || source.place(record))?;
        for &item in &items[2..] {
            observe_all(&mut self.graph, pair, item, source, job)?;
        }
        Ok(())
    }

    /// Adds the values under `pending` to `fields`, and makes a link once no list is left.
    fn fan_out<'a>(
        &mut self,
        fields: &mut Vec<Field<'a>>,
        mut pending: Vec<Field<'a>>,
        source: &Source,
        job: &Job,
    ) -> Result<()> {
        let Some((path, value)) = pending.pop() else {
            self.fanned += 1;
            check_product(self.fanned)?;
            return self.add_link(fields, source, job);
        };
        let items = if value.is_list() {
            value.items()?
        } else {
            vec![value]
        };
        if items.is_empty() {
            return self.fan_out(fields, pending, source, job);
        }
        let known = fields.len();
        for item in items {
            let mut lists = pending.clone();
            let mut samples = None;
            self.flatten((path, item), fields, &mut lists, &mut samples, job)?;
            if let Some((path, list)) = samples.filter(|_| lists.len() > pending.len()) {
                return Err(list.error(LinkProblem::ParallelList(self.paths[path].name.clone())));
            }
            if lists.len() > 2 {
                return Err(self.unknown_ends(job));
            }
            self.fan_out(fields, lists, source, job)?;
            fields.truncate(known);
        }
        Ok(())
    }

    /// Sorts the values under a field into plain `fields` and `lists` that fan out. A list of
    /// measures is taken whole, and kept in `samples`.
    fn flatten<'a>(
        &mut self,
        (path, value): Field<'a>,
        fields: &mut Vec<Field<'a>>,
        lists: &mut Vec<Field<'a>>,
        samples: &mut Option<Field<'a>>,
        job: &Job,
    ) -> Result<()> {
        if value.is_object() {
            for member in value.members()? {
                let child = self.child(path, &member.name, job)?;
                self.flatten((child, member.value), fields, lists, samples, job)?;
            }
        } else if !value.is_list() {
            fields.push((path, value));
        } else if self.paths[path].fans_out {
            lists.push((path, value));
        } else if self.paths[path].holds_weight {
            *samples = Some((path, value));
            for item in value.items()? {
                self.flatten((path, item), fields, lists, samples, job)?;
            }
        }
        Ok(())
    }

    fn child(&mut self, parent: usize, key: &str, job: &Job) -> Result<usize> {
        if let Some(&(_, child)) = self.paths[parent]
            .children
            .iter()
            .find(|(known, _)| known == key)
        {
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
        let ranked = fields.iter().filter_map(|&(path, value)| {
            let Path {
                ranks, attribute, ..
            } = &self.paths[path];
            let rank =
                ranks[side as usize].filter(|_| attribute.is_none() || usual == Some(path))?;
            Some(((usual != Some(path), rank), path, value))
        });
        let (_, path, value) = ranked.min_by_key(|&(preference, ..)| preference)?;
        let label = value
            .scalar()
            .filter(|label| !mark::is_placeholder(label))?;
        Some((path, label))
    }

    fn add_link(&mut self, fields: &[Field], source: &Source, job: &Job) -> Result<()> {
        let [from, to] = Side::BOTH.map(|side| self.end(side, fields));
        let (Some((from_path, from)), Some((to_path, to))) = (&from, &to) else {
            if let Some((_, unheard)) = from {
                self.graph.nodes.add_on(Side::Source, &unheard)?;
            }
            self.skipped += 1;
            return Ok(());
        };
        self.ends.get_or_insert([*from_path, *to_path]);
        let pair = self
            .graph
            .record(from, to, || source.place(fields[fields.len() - 1].1))?;
        for &(path, value) in fields
            .iter()
            .filter(|(path, _)| path != from_path && path != to_path)
        {
            let path = &mut self.paths[path];
            let attribute = match path.attribute {
                Some(attribute) => attribute,
                None => *path
                    .attribute
                    .insert(self.graph.attribute(&path.name, job)?),
            };
            let text = value.scalar().unwrap_or_default();
            self.graph
                .observe(pair, attribute, &text, || source.place(value), job);
        }
        Ok(())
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
        let leads_to = |typed: &String| {
            format!("{typed}.")
                .to_lowercase()
                .starts_with(&format!("{name}.").to_lowercase())
        };
        let (ranks, fans_out) = match &job.options.columns {
            Some(columns) => {
                let rank = |typed: &String| name.eq_ignore_ascii_case(typed).then(Rank::default);
                (columns.each_ref().map(rank), columns.iter().any(leads_to))
            }
            None => {
                let ranks = END_KEYS.map(|keys| rank_among(keys, &name));
                (
                    ranks,
                    ranks[1].is_some() || is_among(&last_key(&name), RECEPTIONS),
                )
            }
        };
        let holds_weight = job
            .options
            .weight
            .as_ref()
            .is_some_and(|weight| leads_to(weight) || is_named(&name, weight));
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
    source: &Source,
    job: &Job,
) -> Result<()> {
    let members = data.members()?;
    let named = members.iter().map(|member| (&*member.name, member.value));
    for (name, value) in named.chain((!data.is_object()).then_some(("weight", data))) {
        match value.scalar() {
            Some(text) => {
                let attribute = graph.attribute(name, job)?;
                graph.observe(pair, attribute, &text, || source.place(value), job);
            }
            // A multigraph has a dict for each of the edges between two nodes.
            None if value.is_object() => observe_all(graph, pair, value, source, job)?,
            None => job.leave_out(vec![name.to_owned()]),
        }
    }
    Ok(())
}

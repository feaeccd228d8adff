//! Pairs of labels as a file lists them, before it is known which are links or sources.
//!
//! Records are not kept. Each is added to the sums of its pair, so a log of any length needs only
//! as much memory as it has pairs.

use std::collections::HashMap;

use super::attribute::{Attribute, Sum};
use crate::{
    formats::read::{
        decision::Decision,
        error::Result,
        job::Job,
        place::Place,
        problem::{FileProblem, LinkProblem},
        side::Side,
        values::mark::{self, Value},
        vocabulary::{self, Topic, normalised},
    },
    model::network::MAX_RELAYS,
};

/// Each pair may have a sum for each attribute, so their number bounds the memory.
const MAX_ATTRIBUTES: usize = 256;
/// Two short lists can stand for all pairs of their items, so those have a limit of their own.
const MAX_PRODUCT: usize = 1 << 20;

/// What the order within a pair means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    /// The file calls the first a source and the second a relay.
    Roles,
    /// Each key is followed by its list.
    Keyed,
    /// The first sends to the second.
    Directed,
    /// The file says that it means nothing.
    Undirected,
    /// Nothing says, as in a plain list of pairs.
    Unknown,
    /// The first names a row and the second a column, which are different nodes.
    Table,
    /// The first names a row and the second a column, among the same nodes.
    Square,
}

/// The nodes of a graph, numbered as they come.
#[derive(Default)]
pub(crate) struct Nodes {
    pub labels: Vec<String>,
    numbers: HashMap<String, usize>,
    /// For each node, whether it has stood first in a pair or a line, and whether second.
    pub stands: Vec<[bool; 2]>,
    /// The sources and the relays that the file lists as such, in its order.
    pub declared: [Vec<usize>; 2],
    pub sink: Option<usize>,
}

/// The nodes, pairs and attributes of a file, each numbered in the order of first appearance.
pub(crate) struct Graph {
    pub nodes: Nodes,
    pub pairs: Vec<Pair>,
    pair_numbers: HashMap<[usize; 2], usize>,
    pub attributes: Vec<Attribute>,
    pub order: Order,
    /// Whether the file says that the first of a pair is the relay.
    pub is_turned: bool,
    /// Whether the attributes are columns, and not keys that a record may lack.
    pub has_columns: bool,
    /// Whether some pair has several records, as in a log.
    pub has_repeats: bool,
    /// The numbers of sources and of relays that the file claims.
    pub claimed: [Option<usize>; 2],
    /// The lines before the piece of a log that is being read.
    pub lines_before: usize,
}

/// Two nodes in one order, and all that their records say.
pub(crate) struct Pair {
    pub ends: [usize; 2],
    pub place: Place,
    /// By attribute. Those that the pair has never had may be missing at the end.
    sums: Vec<Sum>,
}

impl Nodes {
    /// The number of the node with this label, which is added if it is new.
    pub(crate) fn add(&mut self, label: &str) -> Result<usize> {
        let label = normalised(label.trim());
        if let Some(&node) = self.numbers.get(&*label) {
            return Ok(node);
        }
        if self.labels.len() > 2 * MAX_RELAYS {
            return Err(FileProblem::TooLarge.into());
        }
        self.numbers.insert(label.to_string(), self.labels.len());
        self.labels.push(label.into_owned());
        self.stands.push([false; 2]);
        Ok(self.labels.len() - 1)
    }

    /// Adds a node that stands on this side of a pair, or would if it had any link.
    pub(crate) fn add_on(&mut self, side: Side, label: &str) -> Result<usize> {
        let node = self.add(label)?;
        self.stands[node][side as usize] = true;
        Ok(node)
    }

    /// Lets the position of each node from 0 stand for it, unless some label is a number.
    pub(crate) fn allow_positions(&mut self) {
        if !self.labels.iter().any(|label| vocabulary::is_number(label)) {
            let positions = (0..self.labels.len()).map(|node| (node.to_string(), node));
            self.numbers.extend(positions);
        }
    }

    /// Swaps the two sides.
    pub(crate) fn turn(&mut self) {
        for stands in &mut self.stands {
            stands.reverse();
        }
        self.declared.reverse();
    }

    /// Takes note of what a node's own attribute says of it, such as `bipartite=0`.
    pub(crate) fn describe(&mut self, node: usize, key: &str, value: &str, job: &Job) {
        let is_role = vocabulary::is_among(&key.to_lowercase(), "role type kind side group class");
        let side = match (key, value) {
            ("bipartite", "0" | "false" | "False") => Some(Side::Source),
            ("bipartite", "1" | "true" | "True") => Some(Side::Relay),
            _ => vocabulary::role(value).filter(|_| is_role),
        };
        let is_down = match vocabulary::topic(key) {
            Topic::State => Value::of(value) != Value::Blank && mark::link(value) == Some(false),
            Topic::Fault => mark::link(value) == Some(true),
            _ => false,
        };
        if let Some(side) = side.filter(|&side| !self.declared[side as usize].contains(&node)) {
            self.declared[side as usize].push(node);
        } else if is_role && vocabulary::is_sink_name(value) {
            self.sink = Some(node);
        } else if is_down && !job.ignores(&self.labels[node]) {
            job.note(Decision::NodeDown(self.labels[node].clone()));
        }
    }
}

impl Pair {
    pub(crate) fn sum(&self, attribute: usize) -> Sum {
        self.sums.get(attribute).copied().unwrap_or_default()
    }
}

impl Graph {
    pub(crate) fn new(order: Order) -> Self {
        Self {
            nodes: Nodes::default(),
            pairs: Vec::new(),
            pair_numbers: HashMap::new(),
            attributes: Vec::new(),
            order,
            is_turned: false,
            has_columns: false,
            has_repeats: false,
            claimed: [None; 2],
            lines_before: 0,
        }
    }

    /// Begins a record, and returns the number of its pair.
    ///
    /// `place` is called only for a new pair.
    pub(crate) fn record(
        &mut self,
        from: &str,
        to: &str,
        place: impl FnOnce() -> Place,
    ) -> Result<usize> {
        let ends = [
            self.nodes.add_on(Side::Source, from)?,
            self.nodes.add_on(Side::Relay, to)?,
        ];
        let pair = *self.pair_numbers.entry(ends).or_insert(self.pairs.len());
        if pair < self.pairs.len() {
            self.has_repeats = true;
        } else {
            self.pairs.push(Pair {
                ends,
                place: place().after(self.lines_before),
                sums: Vec::new(),
            });
        }
        Ok(pair)
    }

    /// The number of the attribute with this name, which is added if it is new.
    pub(crate) fn attribute(&mut self, name: &str, job: &Job) -> Result<usize> {
        if let Some(known) = self.attributes.iter().position(|known| known.name == name) {
            return Ok(known);
        }
        if self.attributes.len() == MAX_ATTRIBUTES {
            return Err(LinkProblem::TooManyKeys(MAX_ATTRIBUTES).into());
        }
        self.attributes.push(Attribute::new(name, job));
        Ok(self.attributes.len() - 1)
    }

    /// As [`observe`](Self::observe), for an attribute that is known only by its name.
    pub(crate) fn observe_named(
        &mut self,
        pair: usize,
        name: &str,
        text: &str,
        place: impl Fn() -> Place,
        job: &Job,
    ) -> Result<()> {
        let attribute = self.attribute(name, job)?;
        self.observe(pair, attribute, text, place, job);
        Ok(())
    }

    /// Adds one value of a record.
    pub(crate) fn observe(
        &mut self,
        pair: usize,
        attribute: usize,
        text: &str,
        place: impl Fn() -> Place,
        job: &Job,
    ) {
        let column = &mut self.attributes[attribute];
        if !column.takes(text) {
            return;
        }
        let place = || place().after(self.lines_before);
        let value = Value::given(text, job.options);
        column.add(value, text, place, job.options);
        let sums = &mut self.pairs[pair].sums;
        if sums.len() <= attribute {
            sums.resize(attribute + 1, Sum::default());
        }
        sums[attribute].add(value, place);
        sums[attribute].is_denied |= job.options.denies(text);
    }
}

/// Refuses too many pairs that a file implies without listing them.
pub(super) fn check_product(pairs: usize) -> Result<()> {
    if pairs > MAX_PRODUCT {
        return Err(LinkProblem::TooManyPairs(MAX_PRODUCT).into());
    }
    Ok(())
}

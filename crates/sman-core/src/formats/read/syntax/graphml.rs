//! GraphML, through `quick-xml`, which expands no entities of the file's own and fetches nothing.

use std::collections::HashMap;

use itertools::Itertools;
use quick_xml::{
    Reader, XmlVersion,
    events::{BytesStart, Event},
};

use super::graph::{Graph, Order};
use crate::formats::read::{
    error::{ReadError, Result},
    job::Job,
    place::{Locator, Place},
    problem::{FileProblem, LinkProblem, SyntaxProblem},
};

pub(super) const MAX_DEPTH: usize = 64;

/// An element that may have data: a key with its default, a node or an edge.
struct Item {
    tag: String,
    attributes: HashMap<String, String>,
    /// The id of each key, with the text under it.
    data: Vec<(String, String)>,
    place: Place,
}

struct Parser<'a> {
    job: &'a Job<'a>,
    graph: Graph,
    keys: Vec<Item>,
    /// The items that are open, the innermost last.
    open: Vec<Item>,
    /// For each open element, whether it is an item, and whether its text is data.
    elements: Vec<(bool, bool)>,
    /// The names that nodes have besides their ids.
    names: HashMap<usize, String>,
    has_graph: bool,
}

pub(crate) fn read(text: &str, job: &Job) -> Result<Graph> {
    let (mut reader, locator) = (Reader::from_str(text), Locator::new());
    reader.config_mut().expand_empty_elements = true;
    let mut parser = Parser {
        job,
        graph: Graph::new(Order::Undirected),
        keys: Vec::new(),
        open: Vec::new(),
        elements: Vec::new(),
        names: HashMap::new(),
        has_graph: false,
    };
    loop {
        let offset = reader.buffer_position() as usize;
        let place = locator.place(
            text,
            if text.is_char_boundary(offset) {
                offset
            } else {
                0
            },
        );
        let step = match reader.read_event() {
            Ok(Event::Eof) if parser.elements.is_empty() => return Ok(parser.finish()),
            Ok(Event::Eof) => Err(SyntaxProblem::Expected("a closing tag").into()),
            Ok(event) => parser.take(event, place),
            Err(error) => Err(damaged(error)),
        };
        step.map_err(|error| error.at(place))?;
    }
}

fn damaged(error: impl ToString) -> ReadError {
    FileProblem::Damaged("GraphML", error.to_string()).into()
}

impl Item {
    fn get(&self, attribute: &str) -> &str {
        self.attributes.get(attribute).map_or("", String::as_str)
    }
}

impl Parser<'_> {
    fn take(&mut self, event: Event, place: Place) -> Result<()> {
        match event {
            Event::Start(element) => self.start(&element, place)?,
            Event::End(_) => {
                if let Some((true, _)) = self.elements.pop() {
                    self.end_item()?;
                }
            }
            Event::Text(text) => self.add_text(&text.xml10_content()),
            Event::CData(text) => self.add_text(&text.xml10_content()),
            Event::GeneralRef(name) => {
                let reference = format!("&{};", name.xml10_content());
                self.add_text(&quick_xml::escape::unescape(&reference).map_err(damaged)?);
            }
            _ => {}
        }
        Ok(())
    }

    fn start(&mut self, element: &BytesStart, place: Place) -> Result<()> {
        if self.elements.len() == MAX_DEPTH {
            return Err(SyntaxProblem::TooDeep(MAX_DEPTH).into());
        }
        let tag = element.local_name().as_ref().to_owned();
        let mut item = Item {
            tag,
            attributes: HashMap::new(),
            data: Vec::new(),
            place,
        };
        for attribute in element.attributes() {
            let attribute = attribute.map_err(damaged)?;
            let value = attribute
                .normalized_value(XmlVersion::Implicit1_0)
                .map_err(damaged)?;
            item.attributes
                .insert(attribute.key.as_ref().to_owned(), value.into_owned());
        }
        let (mut is_item, mut is_data) = (false, false);
        match item.tag.as_str() {
            "graph" if self.open.is_empty() => {
                if std::mem::replace(&mut self.has_graph, true) {
                    return Err(SyntaxProblem::SecondMatrix.into());
                }
                if item.get("edgedefault") == "directed" {
                    self.graph.order = Order::Directed;
                }
            }
            "hyperedge" => return Err(LinkProblem::MissingEnd.into()),
            "key" | "node" | "edge" => is_item = true,
            // yEd keeps its labels deep inside the data.
            "data" | "default" | "NodeLabel" | "EdgeLabel" => {
                let key = if item.tag.ends_with("Label") {
                    "label"
                } else {
                    item.get("key")
                };
                if let Some(owner) = self.open.last_mut() {
                    owner.data.push((key.to_owned(), String::new()));
                    is_data = true;
                }
            }
            _ => {}
        }
        self.elements.push((is_item, is_data));
        self.open.extend(is_item.then_some(item));
        Ok(())
    }

    fn add_text(&mut self, text: &str) {
        if let Some((_, true)) = self.elements.last()
            && let Some((_, value)) = self.open.last_mut().and_then(|item| item.data.last_mut())
        {
            *value += text;
        }
    }

    fn end_item(&mut self) -> Result<()> {
        let item = self
            .open
            .pop()
            .expect("an item for each element that is one");
        if item.tag == "key" {
            self.keys.push(item);
            return Ok(());
        }
        let data = self.named_data(&item);
        if item.tag == "node" {
            let node = self.graph.nodes.add(item.get("id"))?;
            for (name, value) in data {
                self.graph.nodes.describe(node, &name, &value, self.job);
                if ["name", "label"].contains(&name.to_lowercase().as_str()) && !value.is_empty() {
                    self.names.insert(node, value);
                }
            }
            return Ok(());
        }
        let (from, to) = (item.get("source"), item.get("target"));
        if from.is_empty() || to.is_empty() {
            return Err(LinkProblem::MissingEnd.into());
        }
        let pair = self.graph.record(from, to, || item.place)?;
        for (name, value) in data {
            let attribute = self.graph.attribute(&name, self.job)?;
            self.graph
                .observe(pair, attribute, &value, || item.place, self.job);
        }
        Ok(())
    }

    /// An item's data by the names of their keys, with the defaults of the keys that it lacks.
    fn named_data(&self, item: &Item) -> Vec<(String, String)> {
        let mut named = Vec::new();
        for (id, value) in &item.data {
            let key = self.keys.iter().find(|key| key.get("id") == id);
            let name = key
                .map(|key| key.get("attr.name"))
                .filter(|name| !name.is_empty());
            named.push((name.unwrap_or(id).to_owned(), value.trim().to_owned()));
        }
        for key in &self.keys {
            let applies = ["", "all", &item.tag].contains(&key.get("for"));
            let is_given = item.data.iter().any(|(id, _)| id == key.get("id"));
            if let Some((_, default)) = key.data.first().filter(|_| applies && !is_given) {
                named.push((key.get("attr.name").to_owned(), default.trim().to_owned()));
            }
        }
        named
    }

    /// Editors number their nodes `n0`, `n1` and so on, and keep the user's names as data.
    fn finish(mut self) -> Graph {
        let labels = &mut self.graph.nodes.labels;
        let is_generated = |id: &String| id.trim_start_matches('n').parse::<u64>().is_ok();
        if self.names.len() == labels.len()
            && self.names.values().all_unique()
            && labels.iter().all(is_generated)
        {
            for (node, name) in self.names {
                labels[node] = name;
            }
        }
        self.graph
    }
}

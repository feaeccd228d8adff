//! GraphML, through `quick-xml`, which expands no entities of the file's own and fetches nothing.
//!
//! No tree is built. A node or an edge goes into the graph as soon as its element ends.
//!
//! ```text
//! <key id="d0" for="edge" attr.name="status"><default>up</default></key>
//! <edge source="dam" target="north"><data key="d0">down</data></edge>
//! ```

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

/// What an open element is to the parser.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Element {
    Item,
    /// Its text is data of the innermost item.
    Data,
    Other,
}

struct Parser<'a> {
    job: &'a Job<'a>,
    graph: Graph,
    keys: Vec<Item>,
    /// The items that are open, the innermost last.
    open: Vec<Item>,
    /// All the elements that are open, the innermost last.
    elements: Vec<Element>,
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
        let offset = if text.is_char_boundary(offset) {
            offset
        } else {
            0
        };
        let place = locator.place(text, offset);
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
    fn new(element: &BytesStart, place: Place) -> Result<Self> {
        let mut attributes = HashMap::new();
        for attribute in element.attributes() {
            let attribute = attribute.map_err(damaged)?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0);
            let value = value.map_err(damaged)?.into_owned();
            attributes.insert(attribute.key.as_ref().to_owned(), value);
        }
        Ok(Self {
            tag: element.local_name().as_ref().to_owned(),
            attributes,
            data: Vec::new(),
            place,
        })
    }

    /// The value of an XML attribute, which is empty if it is missing.
    fn get(&self, attribute: &str) -> &str {
        self.attributes.get(attribute).map_or("", String::as_str)
    }
}

impl Parser<'_> {
    fn take(&mut self, event: Event, place: Place) -> Result<()> {
        match event {
            Event::Start(element) => self.start(&element, place)?,
            Event::End(_) => {
                let ended = self.elements.pop();
                if ended == Some(Element::Item) {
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
        let item = Item::new(element, place)?;
        let kind = match item.tag.as_str() {
            "graph" if self.open.is_empty() => {
                self.start_graph(&item)?;
                Element::Other
            }
            "hyperedge" => return Err(LinkProblem::MissingEnd.into()),
            "key" | "node" | "edge" => {
                self.open.push(item);
                Element::Item
            }
            "data" | "default" => self.start_data(item.get("key")),
            // yEd keeps its labels deep inside the data.
            "NodeLabel" | "EdgeLabel" => self.start_data("label"),
            _ => Element::Other,
        };
        self.elements.push(kind);
        Ok(())
    }

    fn start_graph(&mut self, graph: &Item) -> Result<()> {
        if self.has_graph {
            return Err(SyntaxProblem::SecondMatrix.into());
        }
        self.has_graph = true;
        if graph.get("edgedefault") == "directed" {
            self.graph.order = Order::Directed;
        }
        Ok(())
    }

    /// Data outside any item are about the whole graph, and are passed over.
    fn start_data(&mut self, key: &str) -> Element {
        let Some(owner) = self.open.last_mut() else {
            return Element::Other;
        };
        owner.data.push((key.to_owned(), String::new()));
        Element::Data
    }

    fn add_text(&mut self, text: &str) {
        if self.elements.last() == Some(&Element::Data)
            && let Some((_, value)) = self.open.last_mut().and_then(|item| item.data.last_mut())
        {
            *value += text;
        }
    }

    fn end_item(&mut self) -> Result<()> {
        let item = self.open.pop().expect("its element was open");
        match item.tag.as_str() {
            "key" => self.keys.push(item),
            "node" => self.add_node(&item)?,
            _ => self.add_edge(&item)?,
        }
        Ok(())
    }

    fn add_node(&mut self, item: &Item) -> Result<()> {
        let node = self.graph.nodes.add(item.get("id"))?;
        for (name, value) in self.named_data(item) {
            self.graph.nodes.describe(node, &name, &value, self.job);
            if ["name", "label"].contains(&name.to_lowercase().as_str()) && !value.is_empty() {
                self.names.insert(node, value);
            }
        }
        Ok(())
    }

    fn add_edge(&mut self, item: &Item) -> Result<()> {
        let (from, to) = (item.get("source"), item.get("target"));
        if from.is_empty() || to.is_empty() {
            return Err(LinkProblem::MissingEnd.into());
        }
        let pair = self.graph.record(from, to, || item.place)?;
        for (name, value) in self.named_data(item) {
            self.graph
                .observe_named(pair, &name, &value, || item.place, self.job)?;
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

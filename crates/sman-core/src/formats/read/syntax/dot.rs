//! Graphviz's DOT language.
//!
//! The crates that parse it are under the GPL or keep no places, and the part that describes a
//! graph is small: statements of nodes and of edges, defaults for both, and subgraphs.
//!
//! The parser descends recursively, with a method for each of those.
//!
//! ```text
//! digraph { edge [status=up]; dam -> {north ridge}; mill -> ridge [status=down] }
//! ```

use std::borrow::Cow;

use super::graph::{Graph, Order, check_product};
use crate::formats::read::{
    error::{ReadError, Result},
    job::Job,
    place::{Locator, offset_in},
    problem::SyntaxProblem,
    vocabulary,
};

/// Subgraphs are parsed by recursion, so their depth must be bounded.
const MAX_DEPTH: usize = 32;

pub(super) fn is_dot(text: &str) -> bool {
    let Some((heading, _)) = skip_space(text).split_once('{') else {
        return false;
    };
    let mut words = heading
        .split_whitespace()
        .skip_while(|word| word.eq_ignore_ascii_case("strict"));
    let is_keyword = |word: &str| ["graph", "digraph"].contains(&word.to_lowercase().as_str());
    words.next().is_some_and(is_keyword) && !heading.contains(['=', ','])
}

pub(super) fn read(text: &str, job: &Job) -> Result<Graph> {
    let mut parser = Parser {
        text,
        rest: skip_space(text),
        locator: Locator::new(),
        graph: Graph::new(Order::Undirected),
        implied: 0,
        job,
    };
    while !parser.rest.starts_with('{') {
        if parser.name()?.text.eq_ignore_ascii_case("digraph") {
            parser.graph.order = Order::Directed;
        }
    }
    parser.block(Defaults::default(), 0)?;
    if !parser.rest.is_empty() {
        return Err(parser.error(SyntaxProblem::SecondMatrix));
    }
    Ok(parser.graph)
}

/// What DOT calls an ID: a word, a number or a string, without its quotes.
#[derive(Clone)]
struct Name<'a> {
    text: Cow<'a, str>,
    offset: usize,
}

/// Keys and their values.
type Attributes<'a> = Vec<(Name<'a>, Name<'a>)>;

/// What `node [...]` and `edge [...]` have set, up to the end of their block.
#[derive(Clone, Default)]
struct Defaults<'a> {
    node: Attributes<'a>,
    edge: Attributes<'a>,
}

struct Parser<'a> {
    text: &'a str,
    /// What is still to be read, from its first token on.
    rest: &'a str,
    locator: Locator,
    graph: Graph,
    /// The pairs that edges between groups of nodes have added, besides one for each arrow.
    implied: usize,
    job: &'a Job<'a>,
}

impl<'a> Parser<'a> {
    fn error(&self, problem: SyntaxProblem) -> ReadError {
        ReadError::in_text(self.text, self.rest, problem)
    }

    /// Moves past `token`, if it comes next.
    fn skip(&mut self, token: &str) -> bool {
        let rest = self.rest.strip_prefix(token);
        self.rest = rest.map_or(self.rest, skip_space);
        rest.is_some()
    }

    fn skip_keyword(&mut self, keyword: &str) -> bool {
        let word = &self.rest[..bare_length(self.rest)];
        word.eq_ignore_ascii_case(keyword) && self.skip(word)
    }

    fn name(&mut self) -> Result<Name<'a>> {
        let rest = self.rest;
        let (length, text) = if rest.starts_with('"') {
            let length =
                quoted_length(rest).ok_or_else(|| self.error(SyntaxProblem::Unclosed("quote")))?;
            (length, rest[1..length - 1].replace("\\\"", "\"").into())
        } else if rest.starts_with('<') {
            let length =
                html_length(rest).ok_or_else(|| self.error(SyntaxProblem::Unclosed("bracket")))?;
            (length, rest[1..length - 1].into())
        } else {
            (bare_length(rest), rest[..bare_length(rest)].into())
        };
        if length == 0 {
            return Err(self.error(SyntaxProblem::Expected("a name or a closing bracket")));
        }
        self.rest = skip_space(&rest[length..]);
        Ok(Name {
            text,
            offset: offset_in(self.text, rest),
        })
    }

    /// Reads statements in braces, and returns the nodes in them.
    fn block(&mut self, mut defaults: Defaults<'a>, depth: usize) -> Result<Vec<Name<'a>>> {
        if depth == MAX_DEPTH {
            return Err(self.error(SyntaxProblem::TooDeep(MAX_DEPTH)));
        }
        if !self.skip("{") {
            return Err(self.error(SyntaxProblem::Expected("an opening brace")));
        }
        let mut nodes = Vec::new();
        while !self.skip("}") {
            if self.skip_keyword("node") {
                defaults.node = self.attributes(&defaults.node)?;
            } else if self.skip_keyword("edge") {
                defaults.edge = self.attributes(&defaults.edge)?;
            } else if self.skip_keyword("graph") {
                self.attributes(&Vec::new())?;
            } else if !self.skip(";") {
                let stated = self.statement(&defaults, depth)?;
                // Only a subgraph can be the end of an edge.
                if depth > 0 {
                    nodes.extend(stated);
                }
            }
        }
        Ok(nodes)
    }

    /// Reads nodes, or a chain of edges, and returns all the nodes named.
    fn statement(&mut self, defaults: &Defaults<'a>, depth: usize) -> Result<Vec<Name<'a>>> {
        let mut groups = vec![self.group(defaults, depth)?];
        while self.skip("->") || self.skip("--") {
            groups.push(self.group(defaults, depth)?);
        }
        if let [nodes] = &groups[..] {
            let attributes = self.attributes(&Vec::new())?;
            for node in nodes {
                self.add_node(node, &attributes)?;
            }
        } else {
            let attributes = self.attributes(&defaults.edge)?;
            for ends in groups.windows(2) {
                self.implied += (ends[0].len() * ends[1].len()).saturating_sub(1);
                check_product(self.implied)?;
                for (from, to) in itertools::iproduct!(&ends[0], &ends[1]) {
                    self.add_edge(from, to, &attributes)?;
                }
            }
        }
        Ok(groups.concat())
    }

    /// Reads a subgraph, or nodes between commas. An assignment such as `rank=same` has no nodes.
    fn group(&mut self, defaults: &Defaults<'a>, depth: usize) -> Result<Vec<Name<'a>>> {
        let mut title = None;
        if self.skip_keyword("subgraph") && !self.rest.starts_with('{') {
            title = Some(self.name()?);
        }
        if title.is_some() || self.rest.starts_with('{') {
            self.subgraph(title, defaults, depth)
        } else {
            self.node_list(defaults)
        }
    }

    /// Reads a block. A title such as `cluster_gateways` gives its nodes their side.
    fn subgraph(
        &mut self,
        title: Option<Name<'a>>,
        defaults: &Defaults<'a>,
        depth: usize,
    ) -> Result<Vec<Name<'a>>> {
        let mut inner = defaults.clone();
        if let Some(title) = title
            && vocabulary::role(&title.text).is_some()
            && !self.holds_edges()
        {
            let key = Name {
                text: "role".into(),
                offset: title.offset,
            };
            inner.node.push((key, title));
        }
        self.block(inner, depth + 1)
    }

    /// Reads nodes between commas. The defaults apply to those that are new.
    fn node_list(&mut self, defaults: &Defaults<'a>) -> Result<Vec<Name<'a>>> {
        let mut nodes = Vec::new();
        while nodes.is_empty() || self.skip(",") {
            let node = self.name()?;
            if self.skip("=") {
                self.name()?;
                break;
            }
            // A port says only where on the node an edge is drawn.
            while self.skip(":") {
                self.name()?;
            }
            let known = self.graph.nodes.labels.len();
            if self.graph.nodes.add(&node.text)? == known {
                self.add_node(&node, &defaults.node)?;
            }
            nodes.push(node);
        }
        Ok(nodes)
    }

    /// Whether the block that comes next has edges, and so nodes of both sides.
    fn holds_edges(&self) -> bool {
        let block = self.rest.split('}').next().unwrap_or_default();
        block.contains("->") || block.contains("--")
    }

    /// Reads any lists in square brackets, whose values replace those of `defaults`.
    fn attributes(&mut self, defaults: &Attributes<'a>) -> Result<Attributes<'a>> {
        let mut attributes = defaults.clone();
        while self.skip("[") {
            while !self.skip("]") {
                let key = self.name()?;
                let value = if self.skip("=") {
                    self.name()?
                } else {
                    Name {
                        text: "true".into(),
                        ..key
                    }
                };
                attributes.retain(|(known, _)| known.text != key.text);
                attributes.push((key, value));
                if !self.skip(",") {
                    self.skip(";");
                }
            }
        }
        Ok(attributes)
    }

    fn add_node(&mut self, node: &Name, attributes: &Attributes) -> Result<()> {
        let number = self.graph.nodes.add(&node.text)?;
        for (key, value) in attributes {
            self.graph
                .nodes
                .describe(number, &key.text, &value.text, self.job);
        }
        Ok(())
    }

    fn add_edge(&mut self, from: &Name, to: &Name, attributes: &Attributes) -> Result<()> {
        let is_back = attributes
            .iter()
            .any(|(key, value)| key.text == "dir" && value.text == "back");
        let (from, to) = if is_back { (to, from) } else { (from, to) };
        let place = |name: &Name| self.locator.place(self.text, name.offset);
        let pair = self.graph.record(&from.text, &to.text, || place(from))?;
        for (key, value) in attributes {
            self.graph
                .observe_named(pair, &key.text, &value.text, || place(value), self.job)?;
        }
        Ok(())
    }
}

/// The text after any spaces, comments and fences of code.
fn skip_space(text: &str) -> &str {
    let mut text = text.trim_start();
    loop {
        let end = match text.as_bytes() {
            [b'#', ..] | [b'/', b'/', ..] | [b'`', b'`', ..] => text.find('\n'),
            [b'/', b'*', ..] => text.find("*/").map(|end| end + 2),
            _ => return text,
        };
        text = text[end.unwrap_or(text.len())..].trim_start();
    }
}

/// The length of a word or a number. Graphviz would split `gw-1`, but people mean one name.
fn bare_length(text: &str) -> usize {
    let ends_name = |&(at, c): &(usize, char)| {
        let is_edge = text[at..].starts_with("--") || text[at..].starts_with("->");
        let is_sign = c.is_ascii() && !c.is_alphanumeric() && !"_.-".contains(c);
        is_edge || is_sign || c.is_whitespace()
    };
    text.char_indices()
        .find(ends_name)
        .map_or(text.len(), |(at, _)| at)
}

fn quoted_length(text: &str) -> Option<usize> {
    let mut quotes = text.match_indices('"').skip(1);
    quotes
        .find(|&(at, _)| !text[..at].ends_with('\\'))
        .map(|(at, _)| at + 1)
}

/// The length of a label such as `<<b>dam</b>>`.
fn html_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    for (at, c) in text.char_indices() {
        depth += i64::from(c == '<') - i64::from(c == '>');
        if depth == 0 {
            return Some(at + 1);
        }
    }
    None
}

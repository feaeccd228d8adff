//! Nodes and their pairs, once it is known which are links but not yet which nodes are sources.
//!
//! Pairs that are no links are kept. They still show that their nodes exist, and on which side.

use std::collections::HashSet;

use itertools::Itertools;
use ndarray::Array2;

use super::measures::{Mean, Measure};
use crate::{
    formats::read::{
        decision::Decision,
        error::Result,
        job::Job,
        options::InputFormat,
        place::Place,
        problem::LinkProblem,
        side::Side,
        syntax::graph::{Nodes, Order},
        vocabulary::is_called,
    },
    model::network::Names,
};

/// A graph in which each pair has been judged.
pub(crate) struct Mesh {
    pub nodes: Nodes,
    pub edges: Vec<Edge>,
    pub order: Order,
    /// Whether the file says that the first of a pair is the relay.
    pub is_turned: bool,
    /// Whether some column measures the pairs, as in a survey.
    pub has_measures: bool,
}

/// A pair of nodes, in the order of the file.
#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub ends: [usize; 2],
    pub is_link: bool,
    pub measure: Option<Mean>,
    pub place: Place,
}

/// What every way of reading a network ends with.
pub(crate) struct Links {
    /// A row for each source.
    pub linked: Array2<bool>,
    pub names: Names,
    /// Filled only if measures are wanted.
    pub measures: Vec<Measure>,
    /// Whether something shows that the sources are not the relays.
    pub is_oriented: bool,
}

/// What is left of a mesh without the sink and the ignored nodes.
pub(super) struct Remaining {
    pub is_present: Vec<bool>,
    /// For each node, whether it has a link to the sink, if there is one.
    pub reaches_sink: Option<Vec<bool>>,
}

impl Remaining {
    pub(super) fn present(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.is_present.len()).filter(|&node| self.is_present[node])
    }
}

impl Mesh {
    pub(super) fn label(&self, node: usize) -> &str {
        &self.nodes.labels[node]
    }

    /// The node with the label that the user typed. Case is overlooked if that leaves one node.
    pub(super) fn find(&self, typed: &str) -> Result<usize> {
        let labels = &self.nodes.labels;
        let exact = labels.iter().position(|label| label == typed.trim());
        let called = || labels.iter().position(|label| is_called(label, typed));
        let is_alike = |label: &String| label.eq_ignore_ascii_case(typed.trim());
        let in_any_case = || labels.iter().positions(is_alike).exactly_one().ok();
        let found = exact.or_else(called).or_else(in_any_case);
        found.ok_or_else(|| LinkProblem::NoSuchNode(typed.to_owned(), labels.clone()).into())
    }

    /// Swaps the two ends of every pair.
    pub(super) fn turn(&mut self) {
        for edge in &mut self.edges {
            edge.ends.reverse();
        }
        self.nodes.turn();
    }

    /// For each node, whether it is this end of some pair.
    pub(super) fn is_end(&self, side: Side) -> Vec<bool> {
        let mut is_end = vec![false; self.nodes.labels.len()];
        for edge in &self.edges {
            is_end[edge.ends[side as usize]] = true;
        }
        is_end
    }

    /// Takes out the pairs of the sink and of the ignored nodes.
    pub(super) fn take_sink(&mut self, job: &Job) -> Result<Remaining> {
        let labels = &self.nodes.labels;
        let mut is_present: Vec<bool> = labels.iter().map(|label| !job.ignores(label)).collect();
        let sink = match &job.options.sink_node {
            Some(typed) => Some(self.find(typed)?),
            None => self.sink_by_file().filter(|&sink| is_present[sink]),
        };
        let mut reaches_sink = None;
        if let Some(sink) = sink {
            job.note(Decision::Sink(labels[sink].clone()));
            is_present[sink] = false;
            let has_pairs = self.edges.iter().any(|edge| edge.ends.contains(&sink));
            if has_pairs || job.options.sink_node.is_some() {
                reaches_sink = Some(self.reaching(sink, job));
            }
        }
        self.edges
            .retain(|edge| edge.ends.iter().all(|&node| is_present[node]));
        Ok(Remaining {
            is_present,
            reaches_sink,
        })
    }

    /// The node that the file declares as the sink, or calls so. A table has only sources and
    /// relays.
    fn sink_by_file(&self) -> Option<usize> {
        if self.order == Order::Table {
            return None;
        }
        let is_sink = |label: &String| label.eq_ignore_ascii_case("sink");
        self.nodes
            .sink
            .or_else(|| self.nodes.labels.iter().position(is_sink))
    }

    /// For each node, whether it has a link to `sink`. A file that lists no pair towards the sink
    /// means those from it.
    fn reaching(&self, sink: usize, job: &Job) -> Vec<bool> {
        let has_direction =
            !self.is_either_way(job) && self.edges.iter().any(|edge| edge.ends[1] == sink);
        let mut reaches = vec![false; self.nodes.labels.len()];
        for edge in self.edges.iter().filter(|edge| edge.is_link) {
            let [from, to] = edge.ends;
            reaches[from] |= to == sink;
            reaches[to] |= from == sink && !has_direction;
        }
        reaches
    }

    /// The share of the pairs of different nodes that are also listed the other way round.
    pub(super) fn mutual_share(&self) -> f64 {
        let ends = self.edges.iter().map(|edge| edge.ends);
        let pairs: HashSet<[usize; 2]> = ends.filter(|[from, to]| from != to).collect();
        let is_mutual = |&&[from, to]: &&[usize; 2]| pairs.contains(&[to, from]);
        let mutual = pairs.iter().filter(is_mutual).count();
        mutual as f64 / pairs.len().max(1) as f64
    }

    /// Whether a pair stands for both directions. One that is listed both ways shows that it does
    /// not.
    pub(super) fn is_either_way(&self, job: &Job) -> bool {
        let is_asked = job.options.from == Some(InputFormat::Edges);
        self.order == Order::Undirected
            || (self.order == Order::Unknown || is_asked) && self.mutual_share() == 0.0
    }
}

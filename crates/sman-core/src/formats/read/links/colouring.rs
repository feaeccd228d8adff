//! The two sides of a graph whose pairs may be written either way round.
//!
//! Every link joins a source to a relay, so the side of one node settles all that are connected to
//! it. A depth-first walk colours them in O(nodes + pairs), and meets a contradiction exactly if
//! the graph has a cycle of odd length.

use itertools::Itertools;

use super::mesh::{Edge, Mesh, Remaining};
use crate::formats::read::{
    decision::Decision,
    error::{ReadError, Result},
    job::Job,
    options::{InputFormat, Setting},
    problem::LinkProblem,
    side::Side,
    syntax::graph::Order,
    vocabulary::{is_sink_name, stem_and_number},
};

/// The side of each node that is present. Nodes that the file declares, and those that reach the
/// sink, settle their parts of the graph. In any other part, the first node is a source.
pub(super) fn colour(mesh: &Mesh, remaining: &Remaining, job: &Job) -> Result<Vec<Option<Side>>> {
    let mut colouring = Colouring::new(mesh);
    colouring.spread_known(remaining)?;
    let first_nodes = colouring.spread_from_first_nodes()?;
    // If every pair has its source first, the file's order agrees with the colours.
    let starts_at_relay = |edge: &Edge| colouring.sides[edge.ends[0]] == Some(Side::Relay);
    let is_guess = !first_nodes.is_empty() && mesh.edges.iter().any(starts_at_relay);
    if is_guess {
        check_first_nodes(mesh, &first_nodes, job)?;
    }
    let may_have_sink =
        remaining.reaches_sink.is_none() && job.options.from != Some(InputFormat::Edges);
    if may_have_sink && !first_nodes.is_empty() {
        colouring.check_no_sink()?;
        if is_guess && let Some(hub) = colouring.only_hub() {
            job.note(Decision::MaybeSink(mesh.label(hub).to_owned()));
        }
    }
    let mut sides = colouring.sides.clone();
    for node in remaining.present() {
        if sides[node].is_none() {
            let side = colouring.side_of_lone(node);
            sides[node] = Some(side.ok_or_else(|| unconnected(mesh, node))?);
        }
    }
    Ok(sides)
}

/// A list shows by its order that its first node is a source. A square shows nothing, so it is
/// read only if one guess settles it.
fn check_first_nodes(mesh: &Mesh, first_nodes: &[usize], job: &Job) -> Result<()> {
    let is_square = mesh.order == Order::Square;
    if is_square && let Some(&second) = first_nodes.get(1) {
        return Err(unconnected(mesh, second));
    }
    if is_square || first_nodes.len() > 1 {
        job.note(Decision::FirstNode(mesh.label(first_nodes[0]).to_owned()));
    }
    Ok(())
}

pub(super) fn is_bipartite(mesh: &Mesh) -> bool {
    Colouring::new(mesh).spread_from_first_nodes().is_ok()
}

/// Whether the graph is bipartite, and in one piece.
pub(super) fn is_connected_bipartite(mesh: &Mesh) -> bool {
    let mut colouring = Colouring::new(mesh);
    colouring.spread(0, Side::Source).is_ok() && colouring.sides.iter().all(Option::is_some)
}

fn unconnected(mesh: &Mesh, node: usize) -> ReadError {
    let label = mesh.label(node).to_owned();
    ReadError::new(LinkProblem::Unconnected(label.clone()))
        .settled_by([Setting::SourceNodes, Setting::Ignore(label)])
}

struct Colouring<'m> {
    mesh: &'m Mesh,
    neighbours: Vec<Vec<usize>>,
    sides: Vec<Option<Side>>,
}

impl<'m> Colouring<'m> {
    fn new(mesh: &'m Mesh) -> Self {
        let mut neighbours = vec![Vec::new(); mesh.nodes.labels.len()];
        for [from, to] in mesh.edges.iter().map(|edge| edge.ends) {
            neighbours[from].push(to);
            neighbours[to].push(from);
        }
        Self {
            mesh,
            sides: vec![None; neighbours.len()],
            neighbours,
        }
    }

    /// Colours the parts that have a declared node, or one that reaches the sink.
    fn spread_known(&mut self, remaining: &Remaining) -> Result<()> {
        for side in Side::BOTH {
            let declared = &self.mesh.nodes.declared[side as usize];
            for &node in declared.iter().filter(|&&node| remaining.is_present[node]) {
                self.spread(node, side)?;
            }
        }
        let Some(reaches_sink) = &remaining.reaches_sink else {
            return Ok(());
        };
        for node in remaining.present() {
            if reaches_sink[node] && self.sides[node].is_none() {
                self.spread(node, Side::Relay)?;
            }
        }
        Ok(())
    }

    /// Colours each remaining part with its first node as a source, and returns those nodes.
    fn spread_from_first_nodes(&mut self) -> Result<Vec<usize>> {
        let mut first_nodes = Vec::new();
        for node in self.mesh.edges.iter().map(|edge| edge.ends[0]) {
            if self.sides[node].is_none() {
                self.spread(node, Side::Source)?;
                first_nodes.push(node);
            }
        }
        Ok(first_nodes)
    }

    /// Puts a node on a side, its neighbours on the other, and so on.
    fn spread(&mut self, start: usize, side: Side) -> Result<()> {
        let mut waiting = vec![(start, side)];
        while let Some((node, side)) = waiting.pop() {
            match self.sides[node].replace(side) {
                None => {
                    for &neighbour in &self.neighbours[node] {
                        waiting.push((neighbour, side.other()));
                    }
                }
                Some(known) if known == side => {}
                Some(_) => {
                    let problem = LinkProblem::WhichSources(self.mesh.label(node).to_owned());
                    return Err(ReadError::new(problem)
                        .settled_by([Setting::SourceNodes, Setting::From(InputFormat::Pairs)]));
                }
            }
        }
        Ok(())
    }

    fn on(&self, side: Side) -> impl Iterator<Item = usize> + Clone {
        (0..self.sides.len()).filter(move |&node| self.sides[node] == Some(side))
    }

    /// The sink falls on the side of the sources. It shows by its name, or by standing second in
    /// its pairs while all the others stand first.
    ///
    /// ```text
    /// dam north
    /// mill north
    /// north office
    /// ```
    fn check_no_sink(&self) -> Result<()> {
        let is_first = self.mesh.is_end(Side::Source);
        let is_second = self.mesh.is_end(Side::Relay);
        let sources = self.on(Side::Source);
        let (firsts, seconds): (Vec<usize>, Vec<usize>) =
            sources.clone().partition(|&node| is_first[node]);
        let stands_apart =
            firsts.len() > seconds.len() && firsts.iter().all(|&node| !is_second[node]);
        let hub = self
            .only_hub()
            .filter(|_| self.mesh.order != Order::Directed);
        let by_name = sources.clone().find(|&node| {
            is_sink_name(self.mesh.label(node)) && (is_second[node] || hub == Some(node))
        });
        let Some(sink) = by_name.or(seconds.first().copied().filter(|_| stands_apart)) else {
            return Ok(());
        };
        let label = self.mesh.label(sink).to_owned();
        let settings = [
            Setting::SinkNode(label.clone()),
            Setting::SourceNodes,
            Setting::From(InputFormat::Edges),
        ];
        Err(ReadError::new(LinkProblem::MaybeSink(label)).settled_by(settings))
    }

    /// Whether a node on the side of the sources is paired with all the relays, as a sink is.
    fn is_hub(&self, node: usize) -> bool {
        self.neighbours[node].iter().unique().count() == self.on(Side::Relay).count()
    }

    /// The one such node among several sources. Where every pair is measured, all are like that.
    fn only_hub(&self) -> Option<usize> {
        let sources = self.on(Side::Source);
        let hubs = sources.clone().filter(|&node| self.is_hub(node));
        hubs.exactly_one().ok().filter(|_| sources.count() > 2)
    }

    /// A node without pairs goes with those whose names are like its own, as `s3` with `s1`. If the
    /// sources are 1 to 4 and the relays 6 to 9, then 0 is a source, 10 a relay, and 5 in doubt.
    fn side_of_lone(&self, node: usize) -> Option<Side> {
        let (stem, number) = stem_and_number(self.mesh.label(node));
        let numbers = |side: Side| {
            let keys = self
                .on(side)
                .map(|other| stem_and_number(self.mesh.label(other)));
            keys.filter(move |key| key.0 == stem).map(|key| key.1)
        };
        match (numbers(Side::Source).max(), numbers(Side::Relay).min()) {
            (Some(_), None) => Some(Side::Source),
            (None, Some(_)) => Some(Side::Relay),
            (Some(last_source), Some(first_relay)) if last_source < first_relay => {
                if number < last_source {
                    Some(Side::Source)
                } else if number > first_relay {
                    Some(Side::Relay)
                } else {
                    None
                }
            }
            _ => match self.mesh.nodes.stands[node] {
                [false, true] => Some(Side::Relay),
                // `weir ->` has an arrow to nothing.
                [true, false] if self.mesh.order == Order::Directed => Some(Side::Source),
                _ => None,
            },
        }
    }
}

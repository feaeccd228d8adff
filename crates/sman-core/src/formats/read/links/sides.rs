//! Step 4 for networks: which nodes are the sources, and which the relays.
//!
//! The caller may choose them. Otherwise a list can be read in two ways: its two columns are the
//! two sides, or a label is one node wherever it stands. The two agree unless some node stands in
//! both columns, and then one is taken only if the file itself shows which.
//!
//! ```text
//! 1 1        dam north
//! 1 2        north mill
//! 2 2        mill ridge
//! ```
//!
//! On the left no node would link to itself, so each column is numbered apart. On the right `north`
//! is one node, and its pair with `mill` is written the other way round.

use itertools::Itertools;
use ndarray::Array2;

use super::{
    colouring,
    mesh::{Edge, Links, Mesh, Remaining},
};
use crate::{
    formats::read::{
        decision::Decision,
        error::{ReadError, Result},
        job::{Job, Purpose},
        options::{InputFormat, Setting},
        problem::{FileProblem, LinkProblem, TableProblem},
        side::Side,
        syntax::graph::Order,
        vocabulary::{self, counts_from, is_number},
    },
    model::network::{MAX_RELAYS, Names},
};

/// A list in which this share of the pairs is there both ways is a survey of all nodes.
const MUTUAL_IN_SURVEY: f64 = 0.75;

/// The nodes of the network, in their order.
struct Sides {
    sources: Vec<usize>,
    relays: Vec<usize>,
    /// Whether a pair from a relay to a source counts too.
    is_either_way: bool,
}

/// Gives the nodes of a mesh their sides, and keeps the pairs that lead from one to the other.
pub(crate) fn links(mut mesh: Mesh, job: &Job) -> Result<Links> {
    let options = job.options;
    if options.from == Some(InputFormat::Pairs) {
        mesh.order = Order::Table;
    }
    settle_empty_keys(&mut mesh);
    if options.transpose.unwrap_or(mesh.is_turned) {
        mesh.turn();
    }
    let remaining = mesh.take_sink(job)?;
    let mut sides = if options.source_nodes.is_empty() {
        inferred(&mesh, &remaining, job)?
    } else {
        chosen(&mesh, &remaining, job)?
    };
    narrow_relays(&mut sides.relays, &mesh, &remaining, job)?;
    if sides.sources.len().max(sides.relays.len()) > MAX_RELAYS {
        return Err(FileProblem::TooLarge.into());
    }
    if sides.relays.is_empty() && !sides.sources.is_empty() {
        return Err(LinkProblem::NoRelays.into());
    }
    let links = collect(&mesh, &sides, job);
    let is_settled = options.transpose.is_some()
        || options.picks_nodes()
        || mesh.order == Order::Roles
        || !mesh.nodes.declared[0].is_empty();
    if !is_settled {
        check_roles(&links, mesh.order, job)?;
    }
    Ok(links)
}

/// Where only their order says which nodes are sources, their names and numbers must agree.
fn check_roles(links: &Links, order: Order, job: &Job) -> Result<()> {
    let Names { sources, relays } = &links.names;
    let [first_role, second_role] = [sources, relays].map(|names| vocabulary::common_role(names));
    if (first_role, second_role) == (Some(Side::Relay), Some(Side::Source)) {
        let error = ReadError::new(TableProblem::MaybeTransposed);
        return Err(error.settled_by([Setting::Transpose(true), Setting::Transpose(false)]));
    }
    let is_oriented =
        first_role == Some(Side::Source) || matches!(order, Order::Directed | Order::Table);
    if !is_oriented && links.linked.nrows() > links.linked.ncols() {
        job.note(Decision::MoreSources);
    }
    for name in sources.iter().filter(|name| vocabulary::is_sink_name(name)) {
        job.note(Decision::MaybeSink(name.clone()));
    }
    Ok(())
}

/// networkx gives a key to every node, so a relay may be a key with an empty list. Among numbers
/// that is told from a source without links only if all relays are such keys.
fn settle_empty_keys(mesh: &mut Mesh) {
    if mesh.order != Order::Keyed {
        return;
    }
    let sends = mesh.is_end(Side::Source);
    let is_empty_key = |node: usize| mesh.nodes.stands[node][0] && !sends[node];
    let receives = mesh.is_end(Side::Relay);
    let relays = (0..receives.len())
        .filter(|&node| receives[node])
        .collect_vec();
    let are_all_keys = relays.iter().all(|&relay| is_empty_key(relay));
    for relay in relays {
        if !sends[relay] && (are_all_keys || !is_number(mesh.label(relay))) {
            mesh.nodes.stands[relay][0] = false;
        }
    }
}

/// The sources that the caller names, and the other nodes that hear one.
fn chosen(mesh: &Mesh, remaining: &Remaining, job: &Job) -> Result<Sides> {
    let mut is_source = vec![false; remaining.is_present.len()];
    let mut sources = Vec::new();
    for typed in &job.options.source_nodes {
        let node = mesh.find(typed)?;
        if is_source[node] || !remaining.is_present[node] {
            return Err(LinkProblem::ChosenTwice(typed.clone()).into());
        }
        is_source[node] = true;
        sources.push(node);
    }
    let is_either_way = mesh.is_either_way(job);
    let may_relay = |node: usize| !is_source[node] || mesh.order == Order::Table;
    let mut hears = vec![false; is_source.len()];
    let mut has_inward = false;
    for edge in &mesh.edges {
        let counts = edge.is_link || job.purpose == Purpose::Measures && edge.measure.is_some();
        let [from, to] = edge.ends;
        hears[to] |= counts && is_source[from] && may_relay(to);
        hears[from] |= counts && is_source[to] && may_relay(from) && is_either_way;
        has_inward |= counts && is_source[to] && !is_source[from];
    }
    if has_inward && !is_either_way && mesh.order != Order::Table && mesh.mutual_share() == 0.0 {
        job.note(Decision::OneWay);
    }
    let mut relays = hears.iter().positions(|&hears| hears).collect_vec();
    vocabulary::sort_if_numbered(&mut relays, |&node| mesh.label(node).to_owned());
    Ok(Sides {
        sources,
        relays,
        is_either_way,
    })
}

/// The sides that the file itself shows.
fn inferred(mesh: &Mesh, remaining: &Remaining, job: &Job) -> Result<Sides> {
    let colours = if is_by_columns(mesh, job)? {
        None
    } else {
        Some(colouring::colour(mesh, remaining, job)?)
    };
    let is_on = |side: Side, node: usize| match &colours {
        Some(colours) => colours[node] == Some(side),
        None => mesh.nodes.stands[node][side as usize],
    };
    let nodes_on = |side: Side| {
        let found = remaining
            .present()
            .filter(|&node| is_on(side, node))
            .collect();
        ordered(mesh, remaining, side, found)
    };
    Ok(Sides {
        sources: nodes_on(Side::Source)?,
        relays: nodes_on(Side::Relay)?,
        is_either_way: colours.is_some(),
    })
}

/// Whether the two columns are the two sides. If not, the graph is to be coloured.
fn is_by_columns(mesh: &Mesh, job: &Job) -> Result<bool> {
    let [sources, relays] = &mesh.nodes.declared;
    if mesh.order == Order::Table {
        return Ok(true);
    }
    if !sources.is_empty() && !relays.is_empty() {
        return Ok(sources.iter().any(|source| relays.contains(source)));
    }
    let (sends, receives) = (mesh.is_end(Side::Source), mesh.is_end(Side::Relay));
    // Unless some node stands in both columns, the two readings differ only for lone nodes.
    let Some(both) = (0..sends.len()).find(|&node| sends[node] && receives[node]) else {
        let has_lone = mesh.nodes.stands.contains(&[false; 2]);
        return Ok(matches!(mesh.order, Order::Roles | Order::Keyed) && !has_lone);
    };
    let clues = Clues::new(mesh, job, sends == receives);
    let Some(labelling) = clues.labelling(mesh) else {
        return Err(which_sources(mesh, both, &sends, &receives));
    };
    if labelling == Labelling::Apart && !clues.is_numbered_apart() {
        job.note(Decision::LabelledApart(mesh.label(both).to_owned()));
    }
    Ok(labelling == Labelling::Apart)
}

/// What a label that stands in both columns means.
#[derive(Clone, Copy, PartialEq)]
enum Labelling {
    /// A source in the first, and a relay that happens to have the same label in the second.
    Apart,
    /// One node.
    Shared,
}

/// What a list shows of its [`Labelling`].
struct Clues {
    is_numbered: bool,
    /// Whether some pair has one label twice. No node links to itself, so those are two nodes.
    has_loop: bool,
    /// Whether every pair is there both ways.
    is_symmetric: bool,
    /// Whether all nodes send and receive, and most pairs are there both ways. A survey may
    /// measure a node against itself.
    is_survey: bool,
    /// Whether the caller said that it is a list.
    is_declared: bool,
}

impl Clues {
    fn new(mesh: &Mesh, job: &Job, all_do_both: bool) -> Self {
        let has_loop = mesh.edges.iter().any(|edge| edge.ends[0] == edge.ends[1]);
        let mutual = mesh.mutual_share();
        let is_mesh = all_do_both && mutual >= MUTUAL_IN_SURVEY;
        Self {
            is_numbered: mesh.nodes.labels.iter().all(|label| is_number(label)),
            has_loop,
            is_symmetric: mutual == 1.0,
            is_survey: is_mesh && (mesh.has_measures || !has_loop),
            is_declared: job.options.from.is_some_and(InputFormat::is_list),
        }
    }

    /// As in `1 1 / 1 2 / 2 2`. That is so usual that it needs no note.
    fn is_numbered_apart(&self) -> bool {
        self.has_loop && self.is_numbered && !self.is_survey
    }

    /// `None` where both fit, and the user must say.
    fn labelling(&self, mesh: &Mesh) -> Option<Labelling> {
        match mesh.order {
            // networkx's dict of an undirected graph has every link under both of its ends.
            Order::Keyed if self.is_symmetric && colouring::is_bipartite(mesh) => {
                Some(Labelling::Shared)
            }
            // Under `source,relay`, the pairs `1,2` and `2,3` hardly mean that 2 is both.
            Order::Roles | Order::Keyed => {
                let is_apart = self.has_loop || self.is_numbered && !self.is_survey;
                is_apart.then_some(Labelling::Apart)
            }
            // A symmetric table is the adjacency matrix of a graph.
            Order::Square => self.is_symmetric.then_some(Labelling::Shared),
            Order::Undirected => Some(Labelling::Shared),
            Order::Table => Some(Labelling::Apart),
            Order::Directed | Order::Unknown => self.labelling_of_bare_pairs(mesh),
        }
    }

    /// The same where the file does not say what its two columns are.
    fn labelling_of_bare_pairs(&self, mesh: &Mesh) -> Option<Labelling> {
        if self.is_declared && !self.has_loop && !self.is_survey {
            return Some(Labelling::Shared);
        }
        // Without a loop, `1 2 / 2 3` may be a path, or two sources and two relays.
        if self.is_numbered {
            return self.is_numbered_apart().then_some(Labelling::Apart);
        }
        // A name is one node. But where nodes send on, or all measure each other, there are no two
        // sides to find.
        let has_sides = mesh.order == Order::Unknown && !(self.is_survey && mesh.has_measures);
        has_sides.then_some(Labelling::Shared)
    }
}

/// The question to ask, given a node that both sends and receives.
fn which_sources(mesh: &Mesh, both: usize, sends: &[bool], receives: &[bool]) -> ReadError {
    let onward = mesh.edges.iter().filter(|edge| receives[edge.ends[0]]);
    let first_sent = mesh.edges.iter().find(|edge| edge.ends[0] == both);
    // If the nodes that do both all send to one that only receives, that is likely the sink.
    let last_hop = onward
        .map(|edge| edge.ends[1])
        .all_equal_value()
        .ok()
        .filter(|&node| !sends[node]);
    let mut settings = vec![Setting::SourceNodes];
    let problem = match last_hop {
        Some(sink) => {
            settings.insert(0, Setting::SinkNode(mesh.label(sink).to_owned()));
            LinkProblem::MaybeSink(mesh.label(sink).to_owned())
        }
        None => LinkProblem::WhichSources(mesh.label(both).to_owned()),
    };
    if mesh.order == Order::Square {
        settings.push(Setting::From(InputFormat::Table));
    } else if mesh.nodes.labels.iter().all(|label| is_number(label)) || mesh.order == Order::Roles {
        settings.push(Setting::From(InputFormat::Pairs));
    }
    if matches!(mesh.order, Order::Unknown | Order::Directed)
        && colouring::is_bipartite(mesh)
        && mesh.mutual_share() == 0.0
    {
        settings.push(Setting::From(InputFormat::Edges));
    }
    let error = ReadError::new(problem).settled_by(settings);
    match first_sent {
        Some(edge) => error.at(edge.place),
        None => error,
    }
}

/// The nodes `found` on a side: in the order that the file declares, or else by their labels.
fn ordered(
    mesh: &Mesh,
    remaining: &Remaining,
    side: Side,
    mut found: Vec<usize>,
) -> Result<Vec<usize>> {
    let declared = &mesh.nodes.declared[side as usize];
    if declared.is_empty() {
        if mesh.order != Order::Square {
            vocabulary::sort_if_numbered(&mut found, |&node| mesh.label(node).to_owned());
        }
        return Ok(found);
    }
    if let Some(&node) = found.iter().find(|node| !declared.contains(node)) {
        return Err(LinkProblem::Unlisted(mesh.label(node).to_owned()).into());
    }
    let present = declared.iter().filter(|&&node| remaining.is_present[node]);
    Ok(present.copied().unique().collect())
}

/// Keeps the relays that the caller allows, and that reach the sink.
fn narrow_relays(
    relays: &mut Vec<usize>,
    mesh: &Mesh,
    remaining: &Remaining,
    job: &Job,
) -> Result<()> {
    let options = job.options;
    if !options.relay_nodes.is_empty() {
        let mut allowed = Vec::new();
        for typed in &options.relay_nodes {
            allowed.push(mesh.find(typed)?);
        }
        relays.retain(|relay| allowed.contains(relay));
    }
    if let Some(reaches_sink) = &remaining.reaches_sink {
        let cut_off = relays.iter().filter(|&&relay| !reaches_sink[relay]);
        let cut_off = cut_off
            .map(|&relay| mesh.label(relay).to_owned())
            .collect_vec();
        relays.retain(|&relay| reaches_sink[relay]);
        if options.sink_node.is_some() || cut_off.is_empty() {
            job.leave_out(cut_off);
        } else {
            job.note(Decision::CutOff(cut_off));
        }
    }
    Ok(())
}

/// The matrix of the links between the two sides. Pairs within a side are only counted.
fn collect(mesh: &Mesh, sides: &Sides, job: &Job) -> Links {
    let rows = positions(mesh, &sides.sources);
    let columns = positions(mesh, &sides.relays);
    let forward = |edge: &Edge| rows[edge.ends[0]].zip(columns[edge.ends[1]]);
    let backward = |edge: &Edge| {
        let pair = rows[edge.ends[1]].zip(columns[edge.ends[0]]);
        pair.filter(|_| sides.is_either_way)
    };
    let edges = || mesh.edges.iter();
    let forwards = edges().filter_map(|edge| Some((forward(edge)?, edge)));
    let backwards = edges().filter_map(|edge| Some((backward(edge)?, edge)));

    let mut linked = Array2::from_elem((sides.sources.len(), sides.relays.len()), false);
    let mut is_given = linked.clone();
    let mut measures = Vec::new();
    // A pair from the source to the relay comes before one that is written the other way round.
    for (pair, edge) in forwards.chain(backwards) {
        if is_given[pair] {
            continue;
        }
        is_given[pair] = true;
        linked[pair] = edge.is_link;
        if job.purpose == Purpose::Measures
            && let Some(mean) = edge.measure
        {
            measures.push(mean.into_measure(pair, edge.is_link, edge.place));
        }
    }
    let is_other = |edge: &&Edge| forward(edge).is_none() && backward(edge).is_none();
    let others = edges().filter(is_other).count();
    if others > 0 {
        job.note(Decision::OtherPairs(others));
    }
    let sources = names(mesh, &sides.sources, job);
    let relays = names(mesh, &sides.relays, job);
    Links {
        linked,
        names: Names::new(sources, relays),
        measures,
        is_oriented: true,
    }
}

/// For each node of the mesh, where it stands among `nodes`.
fn positions(mesh: &Mesh, nodes: &[usize]) -> Vec<Option<usize>> {
    let mut positions = vec![None; mesh.nodes.labels.len()];
    for (position, &node) in nodes.iter().enumerate() {
        positions[node] = Some(position);
    }
    positions
}

/// Nodes that the caller picks by number are called `n28`, so that no name is also a position.
fn names(mesh: &Mesh, nodes: &[usize], job: &Job) -> Vec<String> {
    let labels = nodes.iter().map(|&node| mesh.label(node));
    let name = |label: &str| format!("{}{label}", if is_number(label) { "n" } else { "" });
    if job.options.picks_nodes() {
        return labels.map(name).collect();
    }
    if counts_from(1, labels.clone()) {
        return Vec::new();
    }
    labels.map(str::to_owned).collect()
}

//! Graphs in JSON and Python: a list of edges with or without its nodes, or each source with its
//! relays.
//!
//! Where an object lists its nodes, they are added before any pair. They then keep their order, and
//! those without links are not lost.

use itertools::Itertools;

use super::{
    graph::{Graph, Order},
    literal::{Literal, Member, Places, find},
    records::{Records, observe_all},
};
use crate::{
    formats::read::{
        error::Result,
        job::Job,
        problem::LinkProblem,
        side::Side,
        vocabulary::{self, is_among},
    },
    model::network::MAX_RELAYS,
};

/// The keys of a node's list of neighbours, besides plurals such as `gateways`.
const NEIGHBOUR_KEYS: &str = "heard_by hears links neighbors neighbours";

/// The label of a node, which may be an object with further attributes.
pub(super) fn label(node: Literal) -> Option<String> {
    let inner = || find(&node.members().ok()?, &["id", "name"])?.scalar();
    node.scalar().or_else(inner).map(String::from)
}

pub(super) fn labels(list: Literal) -> Option<Vec<String>> {
    let items = list.items().ok().filter(|_| list.is_list())?;
    items.into_iter().map(label).collect()
}

/// A graph with the sources and relays that the object lists or counts.
fn with_declared(members: &[Member], order: Order) -> Result<Graph> {
    let mut graph = Graph::new(order);
    for (side, key) in Side::BOTH.into_iter().zip(["sources", "relays"]) {
        let Some(value) = find(members, &[key]) else {
            continue;
        };
        let names = match value.raw.parse::<usize>() {
            // One past the limit is enough for the file to be refused.
            Ok(count) => (1..=count.min(MAX_RELAYS + 1))
                .map(|number| number.to_string())
                .collect(),
            Err(_) => labels(value).unwrap_or_default(),
        };
        for name in names {
            let node = graph.nodes.add_on(side, &name)?;
            graph.nodes.declared[side as usize].push(node);
        }
    }
    Ok(graph)
}

/// A graph with all that the object says of its nodes, and no pairs yet.
fn with_nodes(members: &[Member], job: &Job) -> Result<Graph> {
    let order = match find(members, &["directed"]).map(|value| value.raw) {
        Some("true" | "True") => Order::Directed,
        Some(_) => Order::Undirected,
        None if find(members, &["nodes"]).is_some() => Order::Undirected,
        None => Order::Unknown,
    };
    let mut graph = with_declared(members, order)?;
    let lists_sides = !graph.nodes.labels.is_empty();
    graph.claimed = ["k", "n"].map(|key| find(members, &[key])?.raw.parse().ok());
    for node in find(members, &["nodes"]).map_or(Ok(Vec::new()), Literal::items)? {
        add_node(&mut graph, node, job)?;
    }
    // D3 names the nodes, and links them by their positions. Beside lists of the two sides, a
    // number could count in any of the lists.
    if !lists_sides {
        graph.nodes.allow_positions();
    }
    if let Some(sink) = find(members, &["sink", "hub"]).and_then(label) {
        graph.nodes.sink = Some(graph.nodes.add(&sink)?);
    }
    Ok(graph)
}

/// Adds a node with its attributes, and returns its label. Cytoscape keeps both under `data`.
fn add_node(graph: &mut Graph, node: Literal, job: &Job) -> Result<String> {
    let data =
        find(&node.members()?, &["data"]).filter(|data| label(*data).is_some() && data.is_object());
    let node = data.unwrap_or(node);
    let name = label(node).ok_or_else(|| node.error(LinkProblem::UnknownObject))?;
    let number = graph.nodes.add(&name)?;
    describe(graph, number, node, job)?;
    Ok(name)
}

fn describe(graph: &mut Graph, number: usize, node: Literal, job: &Job) -> Result<()> {
    for member in node.members()? {
        let value = member.value.scalar().unwrap_or_default();
        graph.nodes.describe(number, &member.name, &value, job);
    }
    Ok(())
}

/// The graph of an object with these members, among which `edges` is the list of edges.
pub(super) fn with_edges(
    members: &[Member],
    edges: Literal,
    places: &Places,
    job: &Job,
) -> Result<Graph> {
    let graph = with_nodes(members, job)?;
    let mut records = Records::new(graph);
    for edge in edges.items()? {
        records.add(edge, places, job)?;
    }
    records.finish(job)
}

/// The graph in which `lists` has the neighbours of each node in turn, as in networkx's
/// `adjacency_data`.
pub(super) fn with_neighbours(
    members: &[Member],
    lists: Literal,
    places: &Places,
    job: &Job,
) -> Result<Graph> {
    let mut graph = with_nodes(members, job)?;
    let nodes = find(members, &["nodes"])
        .and_then(labels)
        .unwrap_or_default();
    let neighbours = lists.items()?;
    if nodes.len() != neighbours.len() {
        return Err(lists.error(LinkProblem::UnknownObject));
    }
    for (node, list) in nodes.iter().zip(neighbours) {
        add_listed(&mut graph, node, list, places, job)?;
    }
    Ok(graph)
}

/// The graph in which each of the `sources`, or else of the `relays`, is an object that lists the
/// nodes of the other side. Other words for the two do as well.
pub(super) fn of_listing_side(
    members: &[Member],
    places: &Places,
    job: &Job,
) -> Result<Option<Graph>> {
    for side in Side::BOTH {
        for member in members {
            if vocabulary::role(&member.name) != Some(side) {
                continue;
            }
            let nodes = member.value.items()?;
            if let Some(graph) = of_listing_nodes(members, &nodes, Some(side), places, job)? {
                return Ok(Some(graph));
            }
        }
    }
    Ok(None)
}

/// The graph of `nodes`, if each has a name and lists its neighbours. Unless their `side` is
/// known, the key of those lists tells it.
///
/// Such a node is `{"name": "north", "hears": ["dam", "mill"]}`.
pub(super) fn of_listing_nodes(
    members: &[Member],
    nodes: &[Literal],
    side: Option<Side>,
    places: &Places,
    job: &Job,
) -> Result<Option<Graph>> {
    let listed = |&node: &Literal<'_>| label(node).and(listed_by(node)).is_some();
    let Some(first) = nodes.first().filter(|_| nodes.iter().all(listed)) else {
        return Ok(None);
    };
    let mut graph = with_declared(members, Order::Roles)?;
    if side.map_or_else(|| lists_sources(*first), |side| side == Side::Relay) {
        turn(&mut graph);
    }
    for &node in nodes {
        let name = add_node(&mut graph, node, job)?;
        graph.nodes.add_on(Side::Source, &name)?;
        let list = listed_by(node).expect("checked above");
        add_listed(&mut graph, &name, list.value, places, job)?;
    }
    Ok(Some(graph))
}

/// Makes the first of each pair that is yet to come the relay.
fn turn(graph: &mut Graph) {
    graph.nodes.turn();
    graph.is_turned = true;
}

/// The list of a node's neighbours, if its key says that it is one.
fn listed_by(node: Literal) -> Option<Member> {
    node.members().ok()?.into_iter().find(|member| {
        let names_nodes = vocabulary::role(&member.name).is_some() && member.name.ends_with('s');
        member.value.is_list() && (names_nodes || is_among(&member.name, NEIGHBOUR_KEYS))
    })
}

fn lists_sources(node: Literal) -> bool {
    listed_by(node).is_some_and(|list| {
        list.name == "hears" || vocabulary::role(&list.name) == Some(Side::Source)
    })
}

/// The graph in which each of `lists` is a source with its relays. The relays are a list, a dict
/// with what is known of each link, or a list under a key such as `relays`. A key may also be a
/// pair, with its weight.
pub(super) fn keyed(
    members: &[Member],
    lists: &[Member],
    places: &Places,
    job: &Job,
) -> Result<Graph> {
    let mut graph = with_declared(members, Order::Keyed)?;
    if lists
        .first()
        .is_some_and(|first| lists_sources(first.value))
    {
        turn(&mut graph);
    }
    for Member { key, name, value } in lists {
        if let Some([from, to]) = labels(*key).as_deref() {
            let pair = graph.record(from, to, || places.of(*key))?;
            observe_all(&mut graph, pair, *value, places, job)?;
            continue;
        }
        if job.ignores(name) && value.scalar().is_some() {
            continue;
        }
        let node = graph.nodes.add_on(Side::Source, name)?;
        if let Some(list) = listed_by(*value) {
            describe(&mut graph, node, *value, job)?;
            add_listed(&mut graph, name, list.value, places, job)?;
            continue;
        }
        if value.scalar().is_some() && value.raw != "set()" {
            return Err(value.error(LinkProblem::UnknownObject));
        }
        // The value is a dict or a list, and only one of these finds anything in it.
        add_keyed(&mut graph, name, *value, places, job)?;
        add_listed(&mut graph, name, *value, places, job)?;
    }
    Ok(graph)
}

/// Each key is a relay's name, and its value a weight or a dict of attributes.
fn add_keyed(
    graph: &mut Graph,
    from: &str,
    dict: Literal,
    places: &Places,
    job: &Job,
) -> Result<()> {
    for Member { key, name, value } in dict.distinct_members()? {
        // A list of names says nothing of one link, so the keys are not the nodes.
        if value.is_list() && (value.raw == "[]" || value.raw.contains(['"', '\''])) {
            return Err(value.error(LinkProblem::UnknownObject));
        }
        let pair = graph.record(from, &name, || places.of(key))?;
        observe_all(graph, pair, value, places, job)?;
    }
    Ok(())
}

/// Each item is a relay's name, an object with its name, or a tuple of its name and a weight.
fn add_listed(
    graph: &mut Graph,
    from: &str,
    list: Literal,
    places: &Places,
    job: &Job,
) -> Result<()> {
    let items = list.items()?;
    // Numbers that repeat are a row of entries, and no relays.
    if !items.iter().map(|item| item.raw).all_unique()
        && items.iter().all(|item| item.raw.parse::<f64>().is_ok())
    {
        return Err(list.error(LinkProblem::UnknownObject));
    }
    for item in items {
        let parts = item.items()?;
        let by_role = || find(&item.members().ok()?, &["relay", "gateway", "target", "to"]);
        let to = label(item).or_else(|| label(parts.first().copied().or_else(by_role)?));
        let to = to.ok_or_else(|| item.error(LinkProblem::UnknownObject))?;
        let pair = graph.record(from, &to, || places.of(item))?;
        for &data in parts.iter().skip(1) {
            observe_all(graph, pair, data, places, job)?;
        }
        if item.is_object() {
            observe_all(graph, pair, item, places, job)?;
        }
    }
    Ok(())
}

//! Graphs in JSON and Python: a list of edges with or without its nodes, or each source with its
//! relays.

use itertools::Itertools;

use super::{
    graph::{Graph, Order},
    literal::{Literal, Member, find},
    records::{Records, Source, observe_all},
};
use crate::{
    formats::read::{error::Result, job::Job, problem::LinkProblem, vocabulary::Side},
    model::network::MAX_RELAYS,
};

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
        let counted = |count: usize| {
            (1..=count.min(MAX_RELAYS + 1))
                .map(|number| number.to_string())
                .collect()
        };
        let names = value
            .raw
            .parse()
            .ok()
            .map(counted)
            .or_else(|| labels(value));
        for name in names.unwrap_or_default() {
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
    graph.claimed = ["k", "n"].map(|key| find(members, &[key])?.raw.parse().ok());
    for node in find(members, &["nodes"]).map_or(Ok(Vec::new()), Literal::items)? {
        add_node(&mut graph, node, job)?;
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
    for member in node.members()? {
        let value = member.value.scalar().unwrap_or_default();
        graph.nodes.describe(number, &member.name, &value, job);
    }
    Ok(name)
}

/// The graph of an object with these members, among which `edges` is the list of edges.
pub(super) fn with_edges(
    members: &[Member],
    edges: Literal,
    source: &Source,
    job: &Job,
) -> Result<Graph> {
    let graph = with_nodes(members, job)?;
    let mut records = Records::new(graph);
    for edge in edges.items()? {
        records.add(edge, source, job)?;
    }
    records.finish(job)
}

/// The graph in which `lists` has the neighbours of each node in turn, as in networkx's
/// `adjacency_data`.
pub(super) fn with_neighbours(
    members: &[Member],
    lists: Literal,
    source: &Source,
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
        add_listed(&mut graph, node, list, source, job)?;
    }
    Ok(graph)
}

/// The graph in which each of the `sources`, or else of the `relays`, is an object that lists the
/// nodes of the other side.
pub(super) fn of_listing_nodes(
    members: &[Member],
    source: &Source,
    job: &Job,
) -> Result<Option<Graph>> {
    for (key, is_turned) in [("sources", false), ("relays", true)] {
        let nodes = find(members, &[key]).map_or(Ok(Vec::new()), Literal::items)?;
        let lists: Option<Vec<Literal>> = nodes.iter().map(|&node| listed_by(node)).collect();
        let Some(lists) = lists.filter(|lists| !lists.is_empty()) else {
            continue;
        };
        let mut graph = with_declared(members, Order::Roles)?;
        if is_turned {
            graph.nodes.turn();
            graph.is_turned = true;
        }
        for (node, list) in nodes.into_iter().zip(lists) {
            let name = add_node(&mut graph, node, job)?;
            add_listed(&mut graph, &name, list, source, job)?;
        }
        return Ok(Some(graph));
    }
    Ok(None)
}

/// The list of a node's neighbours, if its key says that it is one.
fn listed_by(node: Literal) -> Option<Literal> {
    let keys = [
        "relays",
        "gateways",
        "heard_by",
        "sources",
        "hears",
        "links",
        "neighbors",
        "neighbours",
    ];
    find(&node.members().ok()?, &keys).filter(|list| list.is_list())
}

/// The graph in which each of `lists` is a source with its relays. The relays are a list, or a
/// dict with what is known of each link. A key may also be a pair, with its weight.
pub(super) fn keyed(
    members: &[Member],
    lists: &[Member],
    source: &Source,
    job: &Job,
) -> Result<Graph> {
    let mut graph = with_declared(members, Order::Keyed)?;
    for Member { key, name, value } in lists {
        if let Some([from, to]) = labels(*key).as_deref() {
            let pair = graph.record(from, to, || source.place(*key))?;
            observe_all(&mut graph, pair, *value, source, job)?;
            continue;
        }
        if job.ignores(name) && value.scalar().is_some() {
            continue;
        }
        graph.nodes.add_on(Side::Source, name)?;
        if value.scalar().is_some() && value.raw != "set()" {
            return Err(value.error(LinkProblem::UnknownObject));
        }
        for link in value.distinct_members()? {
            let pair = graph.record(name, &link.name, || source.place(link.key))?;
            observe_all(&mut graph, pair, link.value, source, job)?;
        }
        add_listed(&mut graph, name, *value, source, job)?;
    }
    Ok(graph)
}

/// Each item is a relay's name, an object with its name, or a tuple of its name and a weight.
fn add_listed(
    graph: &mut Graph,
    from: &str,
    list: Literal,
    source: &Source,
    job: &Job,
) -> Result<()> {
    let items = list.items()?;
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
        let pair = graph.record(from, &to, || source.place(item))?;
        for &data in parts
            .iter()
            .skip(1)
            .chain(item.is_object().then_some(&item))
        {
            observe_all(graph, pair, data, source, job)?;
        }
    }
    Ok(())
}

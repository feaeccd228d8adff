//! Labels that may not each be one working node.
//!
//! These checks come after the syntax, so that they hold for every format.

use std::collections::HashMap;

use itertools::Itertools;

use crate::{
    formats::read::{
        decision::Decision,
        error::{ReadError, Result},
        job::Job,
        options::{InputFormat, Setting},
        problem::LinkProblem,
        side::Side,
        syntax::graph::Graph,
        values::mark,
        vocabulary::{self, skeleton},
    },
    model::network::Names,
};

/// Refuses a label that is a record, or that seems to list several nodes.
pub(crate) fn check_single(graph: &Graph, job: &Job) -> Result<()> {
    let labels = &graph.nodes.labels;
    let refusal = |node: usize, problem: fn(String) -> LinkProblem| {
        let error = ReadError::new(problem(labels[node].clone()));
        match graph.pairs.iter().find(|pair| pair.ends.contains(&node)) {
            Some(pair) => error.at(pair.place),
            None => error,
        }
    };
    if let Some(record) = labels.iter().position(|label| label.contains("\":")) {
        return Err(refusal(record, LinkProblem::NotANode));
    }
    if job.options.from.is_some_and(InputFormat::is_list) {
        return Ok(());
    }
    for side in Side::BOTH {
        if let Some(list) = find_list(graph, side) {
            let mut settings = Vec::new();
            if graph.has_columns && side == Side::Relay {
                settings.push(Setting::From(InputFormat::Adjacency));
            }
            if graph.has_columns {
                settings.push(Setting::From(InputFormat::Edges));
            }
            return Err(refusal(list, LinkProblem::MaybeList).settled_by(settings));
        }
    }
    Ok(())
}

/// A node on this side whose label has several parts that other labels have too. Where no node
/// has two pairs, any label with a separator is suspect, and spaces part a label as well.
///
/// ```text
/// dam,"north, ridge"
/// mill,"ridge, tower"
/// ```
fn find_list(graph: &Graph, side: Side) -> Option<usize> {
    let ends = |side: Side| graph.pairs.iter().map(move |pair| pair.ends[side as usize]);
    let is_one_to_one = Side::BOTH.into_iter().all(|side| ends(side).all_unique());
    let nodes = ends(side).unique().collect_vec();
    let label = |node: usize| graph.nodes.labels[node].as_str();
    let uses = nodes
        .iter()
        .flat_map(|&node| parts(label(node), is_one_to_one))
        .counts();
    // What every label has, as "North Mast" in "North Mast 1", tells nothing.
    let is_shared = |part: &&str| (2..nodes.len()).contains(&uses[part]);
    nodes.iter().copied().find(|&node| {
        let shared = parts(label(node), is_one_to_one)
            .into_iter()
            .filter(is_shared);
        shared.count() > 1 || is_one_to_one && parts(label(node), false).len() > 1
    })
}

fn parts(label: &str, splits_at_spaces: bool) -> Vec<&str> {
    let is_separator = |c: char| ",;|".contains(c) || splits_at_spaces && c == ' ';
    let parts = label
        .split(" and ")
        .flat_map(|part| part.split(is_separator));
    let bare = parts.map(|part| part.trim_matches([' ', '[', ']', '{', '}', '\'', '"']));
    bare.filter(|part| !part.is_empty()).unique().collect()
}

/// Points out names on one side that are the same or nearly so, and those that say that they are
/// no working node, as `Total` and `pump (removed)` do.
pub(crate) fn note_odd(names: &Names, job: &Job) {
    for side in [&names.sources, &names.relays] {
        let mut seen = HashMap::new();
        for name in side.iter().filter(|name| !name.is_empty()) {
            match seen.insert(skeleton(name), name) {
                Some(twin) if twin == name => job.note(Decision::Duplicate(name.clone())),
                Some(twin) => job.note(Decision::NearTwins(twin.clone(), name.clone())),
                None => {}
            }
            let remark = name.split_once(['(', '[']).or(name.split_once(" - "));
            if remark.is_some_and(|(_, remark)| mark::mentions_failure(remark)) {
                job.note(Decision::NodeDown(name.clone()));
            } else if vocabulary::is_no_name(name) {
                job.note(Decision::Unlike(name.clone()));
            }
        }
    }
}

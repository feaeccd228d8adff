//! From labelled edges to sources, relays and links.

use std::collections::HashMap;

use itertools::Itertools;

use super::{ReadError, grid::too_large, text::quoted};
use crate::model::network::{MAX_RELAYS, Names};

/// Whether a source and a relay may have the same label.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sides {
    /// Each edge goes from a source to a relay.
    Separate,
    /// A label names one node, and an edge may be written either way.
    Shared,
    Unknown,
}

/// The links of a network, by number.
pub(super) struct Links {
    pub shape: (usize, usize),
    pub names: Names,
    pub pairs: Vec<(usize, usize)>,
    /// Whether the file says that its first column holds the relays.
    pub swapped: bool,
}

#[derive(Default)]
pub(super) struct Graph {
    labels: Vec<String>,
    numbers: HashMap<String, usize>,
    edges: Vec<(usize, usize)>,
    /// The nodes that have begun a line or an edge, and those that have ended an edge.
    starts: Vec<bool>,
    ends: Vec<bool>,
    /// Sources and relays that the file lists as such, in its order.
    pub listed: [Vec<String>; 2],
}

impl Graph {
    fn node(&mut self, label: &str) -> Result<usize, ReadError> {
        if let Some(&number) = self.numbers.get(label) {
            return Ok(number);
        }
        if self.labels.len() > 2 * MAX_RELAYS {
            return Err(too_large());
        }
        self.numbers.insert(label.to_owned(), self.labels.len());
        self.labels.push(label.to_owned());
        self.starts.push(false);
        self.ends.push(false);
        Ok(self.labels.len() - 1)
    }

    /// A node that begins a line.
    pub(super) fn mention(&mut self, label: &str) -> Result<(), ReadError> {
        let node = self.node(label)?;
        self.starts[node] = true;
        Ok(())
    }

    /// Adds both nodes, and an edge if they are `linked`.
    pub(super) fn add(&mut self, from: &str, to: &str, linked: bool) -> Result<(), ReadError> {
        let (from, to) = (self.node(from)?, self.node(to)?);
        (self.starts[from], self.ends[to]) = (true, true);
        self.edges.extend(linked.then_some((from, to)));
        Ok(())
    }

    /// Prose has the form of an adjacency list, but most of its words are unnumbered and used once.
    pub(super) fn has_regular_names(&self) -> bool {
        let uses = self
            .edges
            .iter()
            .flat_map(|&(from, to)| [from, to])
            .counts();
        let is_regular = |&(node, label): &(usize, &String)| {
            uses.get(&node) > Some(&1) || natural_key(label).1.is_some()
        };
        2 * self.labels.iter().enumerate().filter(is_regular).count() > self.labels.len()
    }

    pub(super) fn has_sink(&self) -> bool {
        self.labels
            .iter()
            .any(|label| label.eq_ignore_ascii_case("sink"))
    }

    pub(super) fn into_links(mut self, sides: Sides) -> Result<Links, ReadError> {
        let is_sink: Vec<bool> = self
            .labels
            .iter()
            .map(|label| label.eq_ignore_ascii_case("sink"))
            .collect();
        self.edges
            .retain(|&(from, to)| !is_sink[from] && !is_sink[to]);
        let numeric = self
            .labels
            .iter()
            .all(|label| label.parse::<usize>().is_ok());
        let mut sends = vec![false; self.labels.len()];
        self.edges.iter().for_each(|&(from, _)| sends[from] = true);
        let overlaps = self.edges.iter().any(|&(_, to)| sends[to]);
        let colours = self.colours();
        let separate = match (sides, &colours) {
            (Sides::Unknown, Ok(_)) if numeric && overlaps => {
                return Err(ReadError::new(
                    "some numbers stand in both columns; pass --from pairs if sources and relays are numbered apart, or --from edges if each node has a number of its own",
                ));
            }
            (Sides::Unknown, Err(_)) => numeric,
            (sides, _) => sides == Sides::Separate,
        };
        let roles: Vec<[bool; 2]> = if separate {
            self.starts
                .iter()
                .zip(&self.ends)
                .map(|(&source, &relay)| [source, relay])
                .collect()
        } else {
            let colours = colours?;
            let side =
                |node: usize| colours[node].map_or_else(|| self.side_of_lone(node, &colours), Ok);
            (0..self.labels.len())
                .map(|node| {
                    if is_sink[node] {
                        Ok([false; 2])
                    } else {
                        side(node).map(|side| [side == 0, side == 1])
                    }
                })
                .try_collect()?
        };
        let [sources, relays] = [0, 1].map(|side| {
            let found = self
                .labels
                .iter()
                .zip(&roles)
                .zip(&is_sink)
                .filter(|((_, roles), sink)| roles[side] && !**sink);
            ordered(
                &self.listed[side],
                found.map(|((label, _), _)| label.clone()).collect(),
            )
        });
        let (sources, relays) = (sources?, relays?);
        let places = [&sources, &relays].map(|labels| {
            let places: HashMap<&String, usize> = labels.iter().zip(0..).collect();
            self.labels
                .iter()
                .map(|label| places.get(label).copied().unwrap_or(0))
                .collect::<Vec<_>>()
        });
        let pair = |&(from, to): &(usize, usize)| {
            if separate || roles[from][0] {
                (places[0][from], places[1][to])
            } else {
                (places[0][to], places[1][from])
            }
        };
        let unless_counting = |labels: Vec<String>| {
            if labels
                .iter()
                .zip(1..)
                .all(|(label, number)| label.parse() == Ok::<usize, _>(number))
            {
                Vec::new()
            } else {
                labels
            }
        };
        Ok(Links {
            shape: (sources.len(), relays.len()),
            pairs: self.edges.iter().map(pair).collect(),
            names: Names::new(unless_counting(sources), unless_counting(relays)),
            swapped: false,
        })
    }

    /// 0 for sources and 1 for relays; `None` for a node without edges. Unless the file lists its
    /// sources, the first node of each connected part is one.
    fn colours(&self) -> Result<Vec<Option<usize>>, ReadError> {
        let mut neighbours = vec![Vec::new(); self.labels.len()];
        for &(from, to) in &self.edges {
            neighbours[from].push(to);
            neighbours[to].push(from);
        }
        let mut colours = vec![None; self.labels.len()];
        let listed = (0..2).flat_map(|side| {
            self.listed[side]
                .iter()
                .filter_map(move |label| Some((*self.numbers.get(label)?, side)))
        });
        for (start, side) in listed.chain(self.edges.iter().map(|&(from, _)| (from, 0))) {
            let mut stack = if colours[start].is_none() {
                vec![(start, side)]
            } else {
                Vec::new()
            };
            while let Some((node, side)) = stack.pop() {
                match colours[node].replace(side) {
                    None => stack.extend(neighbours[node].iter().map(|&next| (next, 1 - side))),
                    Some(known) if known == side => {}
                    Some(_) => {
                        let name = quoted(&self.labels[node]);
                        return Err(ReadError::new(format!(
                            "{name} would be both a source and a relay; give each node a name of its own, or pass --from pairs"
                        )));
                    }
                }
            }
        }
        Ok(colours)
    }

    /// A node without edges goes with those whose names are like its own.
    fn side_of_lone(&self, node: usize, colours: &[Option<usize>]) -> Result<usize, ReadError> {
        let (stem, number) = natural_key(&self.labels[node]);
        let alike = |side: usize| {
            let labels = self
                .labels
                .iter()
                .zip(colours)
                .filter(move |(_, colour)| **colour == Some(side));
            labels
                .map(|(label, _)| natural_key(label))
                .filter(|key| key.0 == stem)
                .map(|key| key.1)
                .max()
                .map(|largest| (side, largest))
        };
        let first_relay = self
            .labels
            .iter()
            .zip(colours)
            .filter(|(_, colour)| **colour == Some(1))
            .map(|(label, _)| natural_key(label).1)
            .min();
        match (alike(0), alike(1)) {
            _ if self.ends[node] => Ok(1),
            (Some((side, _)), None) | (None, Some((side, _))) => Ok(side),
            (Some((_, last_source)), Some(_))
                if number < last_source && Some(last_source) < first_relay =>
            {
                Ok(0)
            }
            (Some((_, last_source)), Some(_))
                if Some(number) > first_relay && Some(last_source) < first_relay =>
            {
                Ok(1)
            }
            _ => Err(ReadError::new(format!(
                "{} has no links, so it may be a source or a relay; give the network as a matrix",
                quoted(&self.labels[node])
            ))),
        }
    }
}

/// The listed order; else by number, where the labels differ only in one; else as they came.
fn ordered(listed: &[String], mut found: Vec<String>) -> Result<Vec<String>, ReadError> {
    if listed.len().max(found.len()) > MAX_RELAYS {
        return Err(too_large());
    }
    if !listed.is_empty() {
        return match found.iter().find(|label| !listed.contains(label)) {
            Some(label) => Err(ReadError::new(format!(
                "a link names {}, which the file does not list on that side; correct it",
                quoted(label)
            ))),
            None => Ok(listed.to_vec()),
        };
    }
    if found.iter().map(|label| natural_key(label).0).all_equal()
        || found.iter().all(|label| label.chars().count() == 1)
    {
        found.sort_by(|a, b| natural_key(a).cmp(&natural_key(b)));
    }
    Ok(found)
}

/// A label's stem, and the number at its end.
pub(super) fn natural_key(label: &str) -> (&str, Option<u64>) {
    let stem = label.trim_end_matches(|c: char| c.is_ascii_digit());
    (stem, label[stem.len()..].parse().ok())
}

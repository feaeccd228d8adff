//! Telling edge lists and adjacency lists from tables, and reading their lines.

use std::collections::HashSet;

use itertools::Itertools;

use super::{
    InputFormat, ReadError, ReadOptions, element,
    graph::{Graph, Links, Sides, natural_key},
    grid::{Cell, Grid},
};

const SOURCE_WORDS: [&str; 9] = [
    "source", "src", "from", "sender", "sensor", "station", "tail", "u", "quelle",
];
const RELAY_WORDS: [&str; 11] = [
    "relay", "target", "to", "dst", "dest", "receiver", "gateway", "mast", "head", "v", "relais",
];
pub(super) const WEIGHT_WORDS: [&str; 8] = [
    "weight",
    "value",
    "link",
    "linked",
    "connected",
    "active",
    "enabled",
    "present",
];
const ARROWS: [&str; 5] = ["->", "--", "→", "=>", ":"];

/// The lines of a grid, seen as a list.
pub(super) struct List<'g> {
    grid: &'g Grid<'g>,
    options: &'g ReadOptions,
    heading: Option<Vec<String>>,
    /// The first line of links.
    start: usize,
    /// The cells before the first name in each line: empty ones, or a data frame's index.
    margin: usize,
}

impl<'g> List<'g> {
    pub(super) fn new(grid: &'g Grid<'g>, options: &'g ReadOptions) -> Self {
        let indent = |row: &[Cell]| row.iter().position(|&cell| !grid.text(cell).is_empty());
        let margin = grid.rows().take(64).filter_map(indent).min().unwrap_or(0);
        let list = Self {
            grid,
            options,
            heading: None,
            start: 0,
            margin,
        };
        let found = (0..grid.len().saturating_sub(1).min(8)).find(|&row| list.is_heading(row));
        let row = match options.header {
            Some(true) if grid.len() > 0 => found.unwrap_or(0),
            None if found.is_some() => found.unwrap_or(0),
            _ => return list,
        };
        let heading = list.names(grid.row(row)).map(str::to_lowercase).collect();
        Self {
            heading: Some(heading),
            start: row + 1,
            margin: indent(grid.row(row)).unwrap_or(margin),
            ..list
        }
    }

    fn names(&self, row: &'g [Cell]) -> impl Iterator<Item = &'g str> + Clone + use<'g> {
        let grid = self.grid;
        let texts = row
            .iter()
            .skip(self.margin)
            .map(|&cell| grid.text(cell).trim_end_matches([':', ';']));
        texts
            .filter(|text| !text.is_empty() && !ARROWS.contains(text))
            .take_while(|text| !text.starts_with('{'))
    }

    fn rows(&self) -> impl Iterator<Item = &'g [Cell]> + Clone {
        self.grid
            .rows()
            .skip(self.start)
            .filter(|row| self.names(row).next().is_some())
    }

    /// Whether a line says "source" and "relay" in some words that name no node.
    fn is_heading(&self, row: usize) -> bool {
        let Some([first, second]) = self.names(self.grid.row(row)).take(2).collect_array() else {
            return false;
        };
        let fits = |a, b| says(a, &SOURCE_WORDS) && says(b, &RELAY_WORDS);
        let is_node = |name: &str| name == first || name == second;
        (fits(first, second) || fits(second, first))
            && !first.ends_with(char::is_numeric)
            && !self
                .grid
                .rows()
                .skip(row + 1)
                .any(|later| self.names(later).take(2).any(is_node))
    }

    fn has_marker(&self, row: &[Cell], markers: &[&str]) -> bool {
        self.grid.text(row[0]).ends_with(':')
            || row
                .get(1)
                .is_some_and(|&cell| markers.contains(&self.grid.text(cell)))
    }

    fn data(&self, row: &[Cell]) -> Option<&'g str> {
        self.grid.text(*row.last()?).strip_prefix('{')
    }

    /// The kind of list that this is, unless it is a table of links or no network at all.
    pub(super) fn detect(&self) -> Option<InputFormat> {
        let is_label = |text: &str| element::link(text).is_none();
        let is_number = |text: &str| text.parse::<f64>().is_ok();
        let (mut lines, mut worded, mut labelled, mut longest, mut singles, mut any_label) =
            (0, 0, 0, 0, 0, false);
        for row in self.rows() {
            let rest = self.names(row).skip(1);
            let count = rest.clone().count();
            // Marks repeat within a line, and neighbours do not.
            if count > 2 && self.heading.is_none() && !rest.clone().all_unique()
                || !self.names(row).all(is_name)
            {
                return None;
            }
            (lines, longest, singles) = (
                lines + usize::from(count > 0),
                longest.max(count),
                singles + usize::from(count == 0),
            );
            worded += usize::from(
                rest.clone()
                    .take(1)
                    .any(|text| is_label(text) && !is_number(text)),
            );
            labelled += usize::from(rest.clone().take(1).any(is_label));
            any_label |= rest.clone().any(is_label);
        }
        let has_data = self.rows().any(|row| self.data(row).is_some());
        let is_weight = |text: &str| !is_label(text) || is_number(text);
        let weighted = longest == 2
            && singles == 0
            && self
                .rows()
                .all(|row| self.names(row).nth(2).is_some_and(is_weight));
        let is_edges = singles == 0 && (longest == 1 || weighted);
        let kind = |edges: bool| {
            Some(if edges {
                InputFormat::Edges
            } else {
                InputFormat::Adjacency
            })
        };
        let lists_relays = |heading: &[String]| {
            heading
                .get(1)
                .is_some_and(|word| word.ends_with('s') && word != "relais")
                || heading.get(2).is_some_and(|word| says(word, &RELAY_WORDS))
        };
        match &self.heading {
            _ if lines == 0 => None,
            Some(heading)
                if self.options.header.is_none()
                    && (2 * labelled > lines
                        || is_edges && lines > heading.len() && !lists_relays(heading)) =>
            {
                kind(!lists_relays(heading))
            }
            _ if any_label && !has_data && self.rows().all(|row| self.has_marker(row, &ARROWS)) => {
                kind(false)
            }
            _ if 2 * worded
                > lines + usize::from(self.grid.is_spreadsheet() && longest > 1 && !weighted) =>
            {
                kind(is_edges)
            }
            _ if is_edges && (has_data || labelled > 0 && lines > longest + 1 && worded == 0) => {
                kind(true)
            }
            _ if singles > 0
                && 2 * labelled > lines
                && lines > 1
                && !self.grid.is_spreadsheet()
                && worded == 0 =>
            {
                kind(false)
            }
            _ => None,
        }
    }

    pub(super) fn read(&self, format: InputFormat) -> Result<Links, ReadError> {
        let (mut graph, mut previous) = (Graph::default(), None);
        let (declared, marked) = (
            self.options.from.is_some(),
            self.rows().all(|row| self.has_marker(row, &ARROWS)),
        );
        let mut heads = HashSet::new();
        for row in self.rows() {
            let mut names = self.names(row);
            // Under a merged cell, the source is that of the line above.
            let is_merged = row
                .get(self.margin)
                .is_some_and(|&cell| self.grid.text(cell).is_empty());
            let Some(first) = previous.filter(|_| is_merged).or_else(|| names.next()) else {
                continue;
            };
            previous = Some(first);
            if format != InputFormat::Adjacency {
                let second = names.next().ok_or_else(|| {
                    self.grid.error(
                        row[0],
                        "an edge takes a source and a relay; correct this line",
                    )
                })?;
                graph.add(first, second, self.is_link(row, names)?)?;
                continue;
            }
            if !(heads.insert(first) || declared || marked || is_merged) {
                return Err(self.grid.error(row[0], "this name begins a second line, and a further column may be no relay; add a header such as source,relay,type, or pass --from adjacency"));
            }
            graph.mention(first)?;
            let in_one_cell = self
                .heading
                .as_ref()
                .is_some_and(|heading| heading.len() == 2);
            let others = names.flat_map(|cell| {
                cell.split(move |c| {
                    in_one_cell && (c == ',' || c == ';' || c == ' ' && !cell.contains([',', ';']))
                })
            });
            let mut others = others
                .map(str::trim)
                .filter(|other| !["", "-", "none"].contains(&other.to_lowercase().as_str()));
            others.try_for_each(|other| graph.add(first, other, true))?;
        }
        let is_plain =
            self.heading.is_none() && !marked && self.rows().all(|row| self.data(row).is_none());
        if is_plain && !declared && !graph.has_regular_names() {
            let message = "this is no table of 0 and 1, and few of its words recur as the names in a list of links would; if it is such a list, pass --from edges or --from adjacency";
            return Err(self.grid.error(self.grid.row(0)[0], message));
        }
        if let Some(first) = self
            .rows()
            .next()
            .filter(|first| is_plain && self.options.header.is_none() && self.stands_apart(first))
        {
            return Err(self.grid.error(first[0], "the names in this line occur in no other, so it may be a header or a title; pass --header or --no-header"));
        }
        let sides = match format {
            InputFormat::Pairs => Sides::Separate,
            _ if self.rows().all(|row| self.has_marker(row, &[":"]))
                || self.heading.is_some() && !graph.has_sink() =>
            {
                Sides::Separate
            }
            _ if declared => Sides::Shared,
            _ => Sides::Unknown,
        };
        let swapped = self
            .heading
            .as_ref()
            .and_then(|heading| heading.first())
            .is_some_and(|word| says(word, &["relay", "gateway", "mast"]));
        Ok(Links {
            swapped,
            ..graph.into_links(sides)?
        })
    }

    /// What the cells after an edge's two names say about it.
    fn is_link(
        &self,
        row: &'g [Cell],
        rest: impl Iterator<Item = &'g str>,
    ) -> Result<bool, ReadError> {
        let in_data = self.data(row).and_then(|data| {
            data.split_once("weight")?
                .1
                .trim_start_matches(['\'', '"', ':', ' '])
                .split([',', '}'])
                .next()
        });
        let mut linked = true;
        for (column, text) in rest.chain(in_data).enumerate() {
            let title = self
                .heading
                .as_ref()
                .and_then(|heading| heading.get(2 + column));
            match (
                title.is_none_or(|title| WEIGHT_WORDS.contains(&title.as_str())),
                element::link(text),
            ) {
                (true, Some(present)) => linked &= present,
                (false, None | Some(true)) => {}
                _ => {
                    return Err(self.grid.error(
                        row[0],
                        "a further column may change this edge; keep only source, relay and a weight of 0 or 1",
                    ));
                }
            }
        }
        Ok(linked)
    }

    /// Whether no name in the first line is like any in the others.
    fn stands_apart(&self, first: &'g [Cell]) -> bool {
        let stems: HashSet<&str> = self.names(first).map(|name| natural_key(name).0).collect();
        let mut later = self
            .rows()
            .skip(1)
            .flat_map(|row| self.names(row).take(64))
            .peekable();
        later.peek().is_some() && !later.any(|name| stems.contains(natural_key(name).0))
    }
}

/// Whether one of the words of a heading is, or for a long one begins with, one of these.
fn says(heading: &str, words: &[&str]) -> bool {
    let heading = heading.to_lowercase();
    heading.split(|c: char| !c.is_alphabetic()).any(|part| {
        words
            .iter()
            .any(|word| part == *word || word.len() > 3 && part.starts_with(word))
    })
}

/// Whether a cell could name a node, and is no piece of a matrix that another tool printed.
fn is_name(text: &str) -> bool {
    let is_balanced =
        |(open, close): (char, char)| text.matches(open).count() == text.matches(close).count();
    let is_row_of_digits =
        text.len() > 3 && text.starts_with('0') && text.bytes().all(|digit| b"01".contains(&digit));
    !(text.contains(['^', '='])
        || text.starts_with(['[', '('])
        || text.contains(" + ")
        || element::is_omission(text)
        || is_row_of_digits)
        && [('(', ')'), ('[', ']')].into_iter().all(is_balanced)
}

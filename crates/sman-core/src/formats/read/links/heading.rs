//! The header of a list of links, and which of its columns are the two ends.
//!
//! Exports put the two ends anywhere, among times, ids and measures. So they are found by their
//! titles, and taken by position only where the titles say nothing.

use std::ops::Range;

use itertools::Itertools;

use crate::formats::read::{
    error::{ReadError, Result},
    job::Job,
    options::Setting,
    problem::LinkProblem,
    side::Side,
    syntax::{
        attribute::is_named,
        graph::Order,
        grid::{Cell, Grid},
    },
    values::mark::is_word,
    vocabulary::{self, is_among, words},
};

/// How far down a header is looked for.
const MOST_TITLES: usize = 16;
/// What may stand between two names, and is no cell.
pub(super) const ARROWS: [&str; 7] = ["->", "-->", "--", "→", "=>", "<->", ":"];
/// Words that may stand beside "gateway" in the title of a column of gateways.
const NAME_WORDS: &str = "id ids name node eui addr address mac label no nr number s end";

/// The header of a list, and what its titles say.
pub(crate) struct Heading {
    /// The first row below it.
    pub start: usize,
    pub titles: Vec<String>,
    /// The columns of the first and the second end.
    pub ends: [usize; 2],
    pub order: Order,
    /// Whether the first end is the relay.
    pub is_turned: bool,
    /// Whether the rows have one more cell than it, at their start, as pandas prints them.
    pub lacks_corner: bool,
    /// Whether the titles of the ends say that they are.
    pub names_ends: bool,
}

/// The cells of a row, without the arrows between them.
pub(super) fn fields<'g>(
    grid: &'g Grid,
    row: &'g [Cell],
) -> impl Iterator<Item = Cell> + Clone + 'g {
    row.iter()
        .copied()
        .filter(|&cell| grid.is_spreadsheet() || !ARROWS.contains(&grid.text(cell)))
}

/// The header that the caller's columns are in, or else one that the titles show.
pub(super) fn find(grid: &Grid, job: &Job) -> Result<Option<Heading>> {
    let options = job.options;
    if let Some(columns) = &options.columns {
        return with_columns(grid, columns).map(Some);
    }
    if options.header == Some(false) {
        return Ok(None);
    }
    for row in top_rows(grid) {
        let ends = ends_by_title(&titles(grid, row));
        if let Some([source, relay]) = ends.filter(|&ends| names_no_node(grid, row, ends)) {
            let mut heading = Heading::new(grid, row, [source, relay], true);
            heading.ends.sort();
            heading.is_turned = relay < source;
            return Ok(Some(heading));
        }
    }
    if is_stacked(grid) {
        return Ok(Some(Heading::new(grid, 0, [0, 1], false)));
    }
    // Titles that say nothing stand over the ends in their order.
    for row in top_rows(grid) {
        let titles = titles(grid, row);
        if titles.iter().filter(|title| !title.is_empty()).count() > 1 {
            let is_header = options.header == Some(true) || titles_numbers(grid, row);
            let first = margin(&titles);
            return Ok(is_header.then(|| Heading::new(grid, row, [first, first + 1], false)));
        }
    }
    Ok(None)
}

/// Whether only the third of three columns has a title, and the first has names that repeat, as
/// pandas writes a stacked table.
///
/// ```text
/// ,,0
/// dam,north,1
/// dam,south,0
/// ```
fn is_stacked(grid: &Grid) -> bool {
    let firsts = || grid.rows().skip(1).map(|row| grid.text(row[0]));
    grid.len() > 2
        && matches!(titles(grid, 0)[..], ["", "", title] if !title.is_empty())
        && firsts().all(is_word)
        && !firsts().all_unique()
}

/// The rows that may be a header.
fn top_rows(grid: &Grid) -> Range<usize> {
    0..grid.len().saturating_sub(1).min(MOST_TITLES)
}

fn titles<'g>(grid: &'g Grid, row: usize) -> Vec<&'g str> {
    fields(grid, grid.row(row))
        .map(|cell| grid.text(cell))
        .collect()
}

/// The number of columns without a title at the left.
fn margin(titles: &[&str]) -> usize {
    titles.iter().take_while(|title| title.is_empty()).count()
}

/// The first row that has both of the caller's titles. A refusal lists those of the widest row.
fn with_columns(grid: &Grid, columns: &[String; 2]) -> Result<Heading> {
    let position =
        |titles: &[&str], typed: &str| titles.iter().position(|title| is_named(title, typed));
    for row in top_rows(grid) {
        let titles = titles(grid, row);
        if let [Some(from), Some(to)] = columns.each_ref().map(|typed| position(&titles, typed))
            && from != to
        {
            return Ok(Heading::new(grid, row, [from, to], true));
        }
    }
    let widest = top_rows(grid)
        .rev()
        .max_by_key(|&row| grid.used(grid.row(row)).len());
    let titles = widest.map_or(Vec::new(), |row| titles(grid, row));
    let missing = columns
        .iter()
        .find(|typed| position(&titles, typed).is_none());
    let titles = titles.into_iter().map(String::from).collect();
    let problem = LinkProblem::NoSuchColumn(missing.unwrap_or(&columns[1]).clone(), titles);
    Err(ReadError::new(problem).settled_by([Setting::Columns]))
}

impl Heading {
    fn new(grid: &Grid, row: usize, ends: [usize; 2], names_ends: bool) -> Self {
        let cells = fields(grid, grid.row(row)).collect_vec();
        let titles = cells
            .iter()
            .map(|&cell| grid.text(cell).to_owned())
            .collect_vec();
        let [from, to] = ends.map(|column| titles[column].to_lowercase());
        // `u,v` and `node1,node2` are the usual titles of a graph without directions.
        let order = if vocabulary::role(&to) == Some(Side::Relay) {
            Order::Roles
        } else if names_ends && from != "u" && !from.starts_with("node") {
            Order::Directed
        } else {
            Order::Unknown
        };
        let is_longer = |row: &[Cell]| fields(grid, row).count() == titles.len() + 1;
        let lacks_corner =
            grid.is_set_off(cells[0]) && grid.rows().skip(row + 1).take(8).all(is_longer);
        Self {
            start: row + 1,
            titles,
            ends,
            order,
            is_turned: false,
            lacks_corner,
            names_ends,
        }
    }

    /// The cells of a row, under their titles.
    pub(super) fn cells<'g>(
        &self,
        grid: &'g Grid,
        row: &'g [Cell],
    ) -> impl Iterator<Item = Cell> + Clone + 'g {
        fields(grid, row).skip(self.lacks_corner.into())
    }

    /// The labels of the two ends among those cells.
    pub(super) fn labels<'g>(&self, grid: &'g Grid, cells: &[Cell]) -> [&'g str; 2] {
        self.ends
            .map(|column| grid.text_at(cells, column).trim_end_matches([':', ';']))
    }

    /// Whether several relays stand in each row: in one column of `relays`, or in `Relay 1`,
    /// `Relay 2` and so on.
    pub(super) fn lists_relays(&self) -> bool {
        let title = &self.titles[self.ends[1]];
        let is_plural = |word: &String| {
            word.ends_with('s') && word != "relais" && vocabulary::end(word).is_some()
        };
        words(title).last().is_some_and(is_plural) || self.has_several_relays()
    }

    /// Whether the next title is one more like the relay's, as `Relay 2` is after `Relay 1`, and
    /// `Relay id` and `Relay RSSI` are not.
    pub(super) fn has_several_relays(&self) -> bool {
        let relay = &self.titles[self.ends[1]];
        let Some(next) = self.titles.get(self.ends[1] + 1) else {
            return false;
        };
        let (relay_words, next_words) = (words(relay), words(next));
        let is_detail = |word: &String| is_among(word, NAME_WORDS) && word != "s";
        let names_end = |word: &&String| vocabulary::end(word).is_some();
        vocabulary::end(next) == Some(Side::Relay)
            && vocabulary::topic(next) == vocabulary::Topic::Unknown
            && !next_words.iter().any(is_detail)
            && next_words.iter().find(names_end) == relay_words.iter().find(names_end)
            && next_words.len() == relay_words.len()
    }

    /// Whether the second end's title is that of a column of names, as `relay` and `gateway_id`
    /// are, and not the name of one relay, as `Relay 1` and `Mast A` are.
    pub(super) fn has_generic_title(&self) -> bool {
        let title = &self.titles[self.ends[1]];
        self.names_ends && is_only_name(title) && !title.contains(char::is_numeric)
    }
}

/// Whether a title names an end and says nothing more.
fn is_only_name(title: &str) -> bool {
    let fits = |word: &String| vocabulary::end(word).is_some() || is_among(word, NAME_WORDS);
    words(title).iter().all(fits)
}

/// The columns of the source and of the relay. Titles that say nothing else are preferred, so
/// that `tx_power` is not the sender.
fn ends_by_title(titles: &[&str]) -> Option<[usize; 2]> {
    let leading = margin(titles) + 2;
    let find = |side: Side| {
        let fitting = titles
            .iter()
            .positions(|title| vocabulary::end(title) == Some(side));
        // Further right, `u` and `v` are more likely nodes.
        let is_exact = |title: &str| title.len() > 1 && is_only_name(title);
        let exact = fitting.clone().find(|&column| is_exact(titles[column]));
        exact.or(fitting.clone().find(|&column| column < leading))
    };
    let relay = find(Side::Relay)?;
    let is_node = |title: &&str| {
        words(title).first().is_some_and(|word| word == "node") && is_only_name(title)
    };
    let source = find(Side::Source).or_else(|| titles.iter().position(is_node))?;
    // `sensor1` is a node, so its line is a link and no header.
    let is_title = !titles[source].ends_with(char::is_numeric);
    (source != relay && is_title).then_some([source, relay])
}

/// Whether the titles of the ends come in no later row, other than a header again.
fn names_no_node(grid: &Grid, row: usize, ends: [usize; 2]) -> bool {
    let text = |row, column| {
        fields(grid, row)
            .nth(column)
            .map_or("", |cell| grid.text(cell))
    };
    let pair = |row| ends.map(|column| text(row, column));
    let titles = pair(grid.row(row));
    let mut later = grid.rows().skip(row + 1).map(pair);
    later.all(|labels| labels == titles || !labels.iter().any(|label| titles.contains(label)))
}

/// Whether a row has words above a column of numbers or marks, beside two columns of names that
/// repeat, as `a,b,rssi` has.
fn titles_numbers(grid: &Grid, row: usize) -> bool {
    let below = |column: usize| {
        grid.rows()
            .skip(row + 1)
            .take(256)
            .map(move |row| grid.text_at(row, column))
    };
    let titles = grid.texts(grid.row(row)).collect_vec();
    let are_names = |column: usize| {
        below(column).all(|text| is_word(text) || vocabulary::is_number(text))
            && !below(column).all_unique()
    };
    if titles.len() <= 2 || !titles.iter().all(|title| is_word(title)) {
        return false;
    }
    // Under three unknown titles, columns of numbers may as well be a table's.
    let is_telling =
        below(1).any(is_word) || vocabulary::topic(titles[2]) != vocabulary::Topic::Unknown;
    are_names(0) && are_names(1) && is_telling && !below(2).any(is_word)
}

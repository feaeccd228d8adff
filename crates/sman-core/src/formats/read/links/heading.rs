//! The header of a list of links, and which of its columns are the two ends.

use itertools::Itertools;

use crate::formats::read::{
    error::{ReadError, Result},
    job::Job,
    options::Setting,
    problem::LinkProblem,
    syntax::{
        graph::{Order, is_named},
        grid::{Cell, Grid},
    },
    values::mark::Value,
    vocabulary::{self, Side, is_among, words},
};

/// How far down a header is looked for.
const MOST_TITLES: usize = 16;
pub(super) const ARROWS: [&str; 7] = ["->", "-->", "--", "→", "=>", "<->", ":"];
/// Words that may stand beside "gateway" in the title of a column of gateways.
const NAME_WORDS: &str = "id ids name node eui addr address mac label no nr number s end";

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

pub(super) fn find(grid: &Grid, job: &Job) -> Result<Option<Heading>> {
    let options = job.options;
    let rows = 0..grid.len().saturating_sub(1).min(MOST_TITLES);
    let titles = |row: usize| {
        fields(grid, grid.row(row))
            .map(|cell| grid.text(cell))
            .collect_vec()
    };
    let first_full = rows
        .clone()
        .find(|&row| titles(row).iter().filter(|title| !title.is_empty()).count() > 1);
    if let Some(asked) = &options.columns {
        let position = |row: usize, typed: &String| {
            titles(row).iter().position(|title| is_named(title, typed))
        };
        let by_name =
            |row: usize| Some((row, [position(row, &asked[0])?, position(row, &asked[1])?]));
        let Some((row, ends)) = rows
            .clone()
            .find_map(by_name)
            .filter(|(_, ends)| ends[0] != ends[1])
        else {
            let row = rows.rev().max_by_key(|&row| grid.used(grid.row(row)).len());
            let missing = asked
                .iter()
                .find(|typed| row.and_then(|row| position(row, typed)).is_none());
            let titles = row
                .map(titles)
                .unwrap_or_default()
                .into_iter()
                .map(String::from)
                .collect();
            let problem = LinkProblem::NoSuchColumn(missing.unwrap_or(&asked[1]).clone(), titles);
            return Err(ReadError::new(problem).settled_by([Setting::Columns]));
        };
        return Ok(Some(Heading::new(grid, row, ends, true)));
    }
    if options.header == Some(false) {
        return Ok(None);
    }
    for row in rows {
        if let Some([source, relay]) =
            ends_by_title(&titles(row)).filter(|&ends| names_no_node(grid, row, ends))
        {
            let heading = Heading::new(grid, row, [source, relay], true);
            return Ok(Some(Heading {
                ends: [source.min(relay), source.max(relay)],
                is_turned: relay < source,
                ..heading
            }));
        }
    }
    let row = first_full.filter(|&row| options.header == Some(true) || titles_numbers(grid, row));
    Ok(row.map(|row| {
        let first = titles(row)
            .iter()
            .take_while(|title| title.is_empty())
            .count();
        Heading::new(grid, row, [first, first + 1], false)
    }))
}

impl Heading {
    fn new(grid: &Grid, row: usize, ends: [usize; 2], names_ends: bool) -> Self {
        let cells = fields(grid, grid.row(row)).collect_vec();
        let titles = cells
            .iter()
            .map(|&cell| grid.text(cell).to_owned())
            .collect_vec();
        let [from, to] = ends.map(|column| titles[column].to_lowercase());
        let order = if vocabulary::role(&to) == Some(Side::Relay) {
            Order::Roles
        } else if names_ends && from != "u" && !from.starts_with("node") {
            Order::Directed
        } else {
            Order::Unknown
        };
        let is_longer = |row: &[Cell]| fields(grid, row).count() == titles.len() + 1;
        let is_set_off = grid.is_indented(cells[0]) || grid.is_quoted(cells[0]);
        let lacks_corner = is_set_off && grid.rows().skip(row + 1).take(8).all(is_longer);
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

    /// Whether several relays stand in each row: in one column of `relays`, or in `Relay 1`,
    /// `Relay 2` and so on.
    pub(super) fn lists_relays(&self) -> bool {
        let title = &self.titles[self.ends[1]];
        let is_plural = |word: &String| {
            word.ends_with('s') && word != "relais" && vocabulary::end(word).is_some()
        };
        words(title).last().is_some_and(is_plural) || self.has_several_relays()
    }

    pub(super) fn has_several_relays(&self) -> bool {
        let is_relay = |title: &String| {
            let is_detail = |word: &String| is_among(word, NAME_WORDS) && word != "s";
            vocabulary::end(title) == Some(Side::Relay)
                && vocabulary::topic(title) == vocabulary::Topic::Unknown
                && !words(title).iter().any(is_detail)
        };
        let first_word = |title: &String| {
            words(title)
                .into_iter()
                .find(|word| vocabulary::end(word).is_some())
        };
        let (relay, next) = (
            &self.titles[self.ends[1]],
            self.titles.get(self.ends[1] + 1),
        );
        next.is_some_and(|next| {
            is_relay(next)
                && first_word(next) == first_word(relay)
                && words(next).len() == words(relay).len()
        })
    }
}

/// The columns of the source and of the relay. Titles that say nothing else are preferred, so
/// that `tx_power` is not the sender.
fn ends_by_title(titles: &[&str]) -> Option<[usize; 2]> {
    let is_only_name = |title: &str| {
        words(title)
            .iter()
            .all(|word| vocabulary::end(word).is_some() || is_among(word, NAME_WORDS))
    };
    let leading = titles.iter().take_while(|title| title.is_empty()).count() + 2;
    let find = |side: Side| {
        let fitting = titles
            .iter()
            .positions(|title| vocabulary::end(title) == Some(side));
        let exact = fitting.clone().find(|&column| is_only_name(titles[column]));
        exact.or(fitting.clone().find(|&column| column < leading))
    };
    let relay = find(Side::Relay)?;
    let node = || {
        titles.iter().position(|title| {
            words(title).first().is_some_and(|word| word == "node") && is_only_name(title)
        })
    };
    let source = find(Side::Source)
        .or_else(node)
        .filter(|&source| source != relay)?;
    (!titles[source].ends_with(char::is_numeric)).then_some([source, relay])
}

/// Whether the titles of the ends come in no later row, other than a header again.
fn names_no_node(grid: &Grid, row: usize, ends: [usize; 2]) -> bool {
    let pair = |row: &'_ [Cell]| {
        ends.map(|column| {
            fields(grid, row)
                .nth(column)
                .map_or("", |cell| grid.text(cell))
        })
    };
    let titles = pair(grid.row(row));
    let mut later = grid.rows().skip(row + 1).map(pair);
    later.all(|labels| labels == titles || !labels.iter().any(|label| titles.contains(label)))
}

/// Whether a row has words above a column of numbers or marks, beside two columns of names that
/// repeat, as `a,b,rssi` has.
fn titles_numbers(grid: &Grid, row: usize) -> bool {
    let is_word = |text: &str| Value::of(text) == Value::Word;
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
    titles.len() > 2
        && titles.iter().all(|title| is_word(title))
        && are_names(0)
        && are_names(1)
        && (below(1).any(is_word) || vocabulary::topic(titles[2]) != vocabulary::Topic::Unknown)
        && !below(2).any(is_word)
}

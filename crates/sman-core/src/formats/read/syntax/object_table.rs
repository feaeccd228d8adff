//! Tables in JSON and Python, as pandas writes them: by records, by columns, or by named rows.
//!
//! They become grids, so that they get the same care as a CSV file.

use itertools::Itertools;

use super::{
    grid::{Grid, Layout},
    literal::{Literal, Member, Places, find},
};
use crate::formats::read::{
    decision::Decision,
    error::Result,
    job::Job,
    problem::LinkProblem,
    side::Side,
    values::mark::{self, Value},
    vocabulary::{self},
};

/// The cells of a row, of which a record may lack some.
type Row<'a> = Vec<Option<Literal<'a>>>;

/// Makes grids of the values in one text. A method gives `None` if they do not have its shape.
pub(super) struct Tables<'s> {
    pub places: &'s Places<'s>,
    pub job: &'s Job<'s>,
}

impl Tables<'_> {
    /// Whether these titles are those of a list of links.
    pub(super) fn names_ends(&self, titles: &[String]) -> bool {
        if let Some(columns) = &self.job.options.columns {
            return columns.iter().all(|typed| titles.contains(typed));
        }
        let unnumbered = titles
            .iter()
            .filter(|title| !title.ends_with(char::is_numeric));
        let ends = unnumbered
            .filter_map(|title| vocabulary::end(title))
            .collect_vec();
        matches!(ends[..], [one, other] if one != other)
    }

    /// A list of lists under these titles.
    pub(super) fn of_lists(&self, titles: &[String], lists: Literal) -> Result<Grid<'static>> {
        let mut rows = Vec::new();
        for list in lists.items()? {
            rows.push(list.items()?.into_iter().map(Some).collect());
        }
        self.grid(Layout::Free, titles, rows)
    }

    /// Records that are each a row, if most values of the first are entries.
    ///
    /// Such as `[{"index": "dam", "north": 1, "south": 0}]`.
    pub(super) fn of_records(&self, items: &[Literal]) -> Result<Option<Grid<'static>>> {
        let first = items
            .first()
            .map_or(Ok(Vec::new()), |first| first.members())?;
        let is_entry = |member: &&Member| {
            member
                .value
                .scalar()
                .is_some_and(|text| !mark::is_word(&text))
        };
        let entry_keys = first
            .iter()
            .filter(is_entry)
            .map(|member| &*member.name)
            .collect_vec();
        if 2 * entry_keys.len() <= first.len() {
            return Ok(None);
        }
        let records: Vec<Vec<Member>> = items
            .iter()
            .map(|item| item.distinct_members())
            .try_collect()?;
        let mut titles = keys(records.iter().flatten().unique_by(|member| &member.name));
        // The names of the rows come first, wherever a record has them.
        titles.sort_by_cached_key(|title| {
            entry_keys.contains(&title.as_str()) && !vocabulary::is_corner(title)
        });
        let rows = records
            .iter()
            .map(|record| titles.iter().map(|title| find(record, &[title])).collect());
        self.grid(Layout::Free, &titles, rows).map(Some)
    }

    /// A list of links that is stored column by column.
    ///
    /// Such as `{"source": ["dam", "mill"], "relay": ["north", "north"]}`.
    pub(super) fn of_columns(&self, members: &[Member]) -> Result<Option<Grid<'static>>> {
        let titles = keys(members);
        let is_plural = |title: &String| title == "sources" || title == "relays";
        if !self.names_ends(&titles) || titles.iter().any(is_plural) {
            return Ok(None);
        }
        let mut columns = Vec::new();
        for Member { value, .. } in members {
            let by_index = value.members()?.into_iter().map(|cell| cell.value);
            columns.push(by_index.chain(value.items()?).collect_vec());
        }
        let Ok(height @ 1..) = columns.iter().map(Vec::len).all_equal_value() else {
            return Ok(None);
        };
        let row = |index: usize| columns.iter().map(|column| Some(column[index])).collect();
        self.grid(Layout::Free, &titles, (0..height).map(row))
            .map(Some)
    }

    /// A table with a key for each row: a list of entries for `relays`, or a dict with a value for
    /// every column.
    pub(super) fn of_rows_by_key(
        &self,
        members: &[Member],
        relays: Option<Vec<String>>,
    ) -> Result<Option<Grid<'static>>> {
        let Some(first) = members.first() else {
            return Ok(None);
        };
        let inner_keys = keys(&first.value.members()?);
        let width = inner_keys.len() + first.value.items()?.len();
        let mut rows = Vec::new();
        for member in members {
            let cells = match inner_keys[..] {
                [] => self.entries_of_list(member.value)?,
                _ => values_under(&inner_keys, member.value)?,
            };
            if width == 0 || cells.len() != width {
                return Ok(None);
            }
            rows.push([member.key].into_iter().chain(cells).map(Some).collect());
        }
        let mut header = vec![String::new()];
        if !inner_keys.is_empty() {
            header.extend(inner_keys.iter().cloned());
        } else if let Some(relays) = relays {
            header.extend(relays);
        } else {
            header.extend((1..=width).map(|number| number.to_string()));
        }
        let mut grid = self.grid(Layout::Labelled, &header, rows)?;
        if !inner_keys.is_empty() {
            grid.around.is_turned = self.is_turned(&keys(members), &inner_keys);
        }
        Ok(Some(grid))
    }

    /// Whether the outer keys are relays. pandas writes the columns outside by default, and there
    /// are seldom fewer relays than sources. That is a guess, unless the names say so too.
    fn is_turned(&self, outer: &[String], inner: &[String]) -> Option<bool> {
        if self.job.options.transpose.is_some() {
            return None;
        }
        if vocabulary::common_role(outer) == Some(Side::Source) {
            return Some(false);
        }
        if outer.len() > inner.len() {
            // `r1` may be just a row, so the outer keys must say it in words.
            let are_relays = |key: &String| vocabulary::role(key) == Some(Side::Relay);
            let names_agree = outer.iter().all(are_relays)
                || vocabulary::common_role(inner) == Some(Side::Source);
            if !names_agree {
                self.job.note(Decision::KeysAreRelays);
            }
            return Some(true);
        }
        if outer.len() == inner.len() && outer != inner {
            self.job.note(Decision::KeysAreSources);
        }
        None
    }

    /// The items of a list, or none if any may be the name of a relay.
    fn entries_of_list<'a>(&self, list: Literal<'a>) -> Result<Vec<Literal<'a>>> {
        let takes_any_number = self.job.is_measuring() || self.job.wants_matrix();
        let is_entry = |text: &str| match Value::of(text) {
            Value::Number(_) => {
                takes_any_number || mark::link(text).is_some() || mark::is_plainly_measure(text)
            }
            Value::Blank => true,
            _ => ["true", "false"].contains(&text.to_lowercase().as_str()),
        };
        let items = list.items()?;
        let are_entries = items
            .iter()
            .all(|item| item.scalar().is_some_and(|text| is_entry(&text)));
        Ok(if are_entries { items } else { Vec::new() })
    }

    fn grid<'a>(
        &self,
        layout: Layout,
        header: &[String],
        rows: impl IntoIterator<Item = Row<'a>>,
    ) -> Result<Grid<'static>> {
        let mut grid = Grid::spreadsheet(None, layout);
        for title in header {
            grid.push(title)?;
        }
        grid.end_row_of_line(1);
        for row in rows {
            for cell in &row {
                let Some(cell) = cell else {
                    grid.push("")?;
                    continue;
                };
                let text = cell.scalar();
                grid.push(&text.ok_or_else(|| cell.error(LinkProblem::UnknownObject))?)?;
            }
            let first = row.into_iter().flatten().next();
            grid.end_row_of_line(first.map_or(1, |cell| self.places.of(cell).line()));
        }
        Ok(grid)
    }
}

fn keys<'m, 'a: 'm>(members: impl IntoIterator<Item = &'m Member<'a>>) -> Vec<String> {
    members
        .into_iter()
        .map(|member| member.name.to_string())
        .collect()
}

/// The plain values of a dict in the order of `titles`. They are fewer if it has other keys.
fn values_under<'a>(titles: &[String], dict: Literal<'a>) -> Result<Vec<Literal<'a>>> {
    let cells = dict.distinct_members()?;
    if cells.len() != titles.len() {
        return Ok(Vec::new());
    }
    let value = |(index, title): (usize, &String)| {
        // Most dicts keep one order, and then none is searched.
        let mut candidates = [&cells[index]].into_iter().chain(&cells);
        let cell = candidates.find(|cell| cell.name == *title)?;
        cell.value.scalar().map(|_| cell.value)
    };
    Ok(titles.iter().enumerate().filter_map(value).collect())
}

//! Lines of the form `name: ...` and `name -> ...`.
//!
//! They are looked for before any separator is, since the commas in `dam: north, ridge` part only
//! the neighbours.

use super::{
    grid::Grid,
    words::{entries, uncommented},
};
use crate::formats::read::{
    error::Result, place::offset_in, text::content_lines, values::mark, vocabulary::is_footer,
};

/// A line, cut at its first arrow or colon.
pub(super) struct MarkedLine<'a> {
    pub name: &'a str,
    marker: &'a str,
    pub rest: &'a str,
}

/// The last few lines of data, the last first. Titles are above, so these tell the format best.
pub(super) fn last_lines(text: &str) -> Vec<&str> {
    let lines = content_lines(text).rev().map(uncommented);
    let is_remark = |line: &&str| is_footer(line) && !line.contains([',', ';', '\t', '|', '>']);
    let footers = lines.clone().take(4).take_while(is_remark).count();
    // So many footers are more likely rows that have dates for names.
    let skipped = if footers == 4 { 0 } else { footers };
    lines.skip(skipped).take(4).collect()
}

/// Whether the lines are marked, but perhaps for a title.
pub(super) fn is_marked_list(text: &str) -> bool {
    let lines = last_lines(text);
    let marked = lines
        .iter()
        .take_while(|line| MarkedLine::split(line).is_some())
        .count();
    let is_titled = marked >= 2
        && lines[marked..]
            .iter()
            .all(|line| !line.contains([',', ';', '\t']));
    let are_marked = marked > 0 && marked == lines.len() || is_titled;
    let has_corner = text.starts_with([',', ';', '\t']);
    are_marked && !has_corner && !text.contains("[[") && !text.contains("([")
}

impl<'a> MarkedLine<'a> {
    pub(super) fn split(line: &'a str) -> Option<Self> {
        let in_quotes = line.strip_prefix('"').and_then(|rest| rest.split_once('"'));
        let unquoted = in_quotes.map_or(line, |(_, rest)| rest);
        let head = unquoted.split([',', ';', '"', '{']).next()?;
        let arrow = ["<->", "-->", "->", "→", "=>"]
            .into_iter()
            .find_map(|arrow| Some((head.find(arrow)?, arrow.len())));
        let colon = || {
            let at_end = head.strip_suffix(':').map(str::len);
            Some((head.find(": ").or(head.find(":\t")).or(at_end)?, 1))
        };
        // Dashes between several entries are marks.
        let dashes = || Some((head.find(" -- ")? + 1, 2)).filter(|_| entries(line).count() == 3);
        let (at, length) = arrow.or_else(dashes).or_else(colon)?;
        let name = line[..offset_in(line, head) + at].trim();
        let (marker, rest) = unquoted[at..].split_at(length);
        // `const M: [u8; 4] = ...` declares a constant, and `sage:` is a prompt.
        let is_declaration = length == 1 && line.contains(" = ");
        let is_marked =
            !name.is_empty() && !head[..at].contains('\t') && !is_declaration && name != "sage";
        is_marked.then_some(Self {
            name,
            marker,
            rest: rest.trim(),
        })
    }

    /// Names may have spaces here: before the marker always, and after it if commas part them.
    pub(super) fn push(&self, grid: &mut Grid<'a>) -> Result<()> {
        let unquoted = |name: &'a str| name.trim().trim_matches(['"', '\'']);
        let mut rest = self.rest.trim_end_matches(';');
        if rest.starts_with(['[', '{']) {
            rest = rest
                .trim_start_matches(['[', '{'])
                .trim_end_matches([']', '}']);
        }
        let are_marks = entries(rest).all(|entry| mark::link(entry).is_some());
        grid.push(unquoted(self.name))?;
        // `dam: 1 0 1` is the row of a table, and keeps no marker.
        if !are_marks || entries(rest).count() < 2 {
            grid.push(self.marker)?;
        }
        let has_spaced_names = rest.contains(',')
            || self.marker != ":" && self.name.contains(' ') && !self.name.starts_with('"');
        if !are_marks && has_spaced_names && !rest.contains(['{', '=']) {
            grid.push_row(between_commas(rest).map(unquoted))
        } else {
            grid.push_row(entries(rest))
        }
    }
}

/// The parts of a text between the commas that are outside double quotes.
fn between_commas(text: &str) -> impl Iterator<Item = &str> {
    let mut in_quotes = false;
    text.split(move |c| {
        in_quotes ^= c == '"';
        c == ',' && !in_quotes
    })
}

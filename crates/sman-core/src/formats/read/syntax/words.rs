//! Cutting a line of plain text into entries.
//!
//! A space usually parts two entries, but not in `a^3 + 1` or `"Old dam"`. Every entry is a slice
//! of the line, and so keeps its place.

use itertools::Either;

use crate::formats::read::place::offset_in;

/// The entries in a line: split at spaces, commas and bars, but not inside quotes, parentheses or
/// braces, nor around the operators of a polynomial.
pub(super) fn entries(line: &str) -> impl Iterator<Item = &str> + Clone {
    let mut rest = line;
    std::iter::from_fn(move || {
        let entry;
        (entry, rest) = next_entry(rest)?;
        Some(entry)
    })
}

/// The entries in a list of code. Where operators have spaces around them, only commas part them.
///
/// So `p - 1, 1 << 4` is two entries, and `1 - 1` is three, of which one is a dash.
pub(super) fn list_items(list: &str) -> impl Iterator<Item = &str> {
    let has_operator = || entries(list).any(|entry| ["-", "/", "<<", "as"].contains(&entry));
    let may_have_operator = list.contains(['-', '/', '<', 's']) && list.contains(',');
    let is_code =
        may_have_operator && has_operator() && !list.contains(" -,") && !list.ends_with('-');
    if !is_code {
        return Either::Left(entries(list));
    }
    let mut depth = 0;
    let items = list.split(move |c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == ',' && depth == 0
    });
    Either::Right(items.map(str::trim).filter(|item| !item.is_empty()))
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || c == ',' || c == '|'
}

/// The first entry, and the text after it.
#[inline]
fn next_entry(text: &str) -> Option<(&str, &str)> {
    // Most of any large network is single digits with a space or a comma after each.
    if let [b' ', b'0'..=b'9', b' ', b'0'..=b'9', ..] = text.as_bytes() {
        return Some(text[1..].split_at(1));
    }
    if let [b',', b' ', b'0'..=b'9', b',', ..] = text.as_bytes() {
        return Some(text[2..].split_at(1));
    }
    let text = text.trim_start_matches(is_separator);
    let first = text.chars().next()?;
    let enclosed = match first {
        '"' | '\'' => text[1..]
            .split_once(first)
            .filter(|(_, rest)| !rest.starts_with('.') || method(rest).is_none()),
        '[' => r_label(text),
        _ => None,
    };
    Some(enclosed.unwrap_or_else(|| text.split_at(entry_length(text))))
}

/// The number in R's `[,3]` or `[3,]`, and the text after it.
pub(super) fn r_label(text: &str) -> Option<(&str, &str)> {
    let (inside, rest) = text.strip_prefix('[')?.split_once(']')?;
    let number = inside.strip_prefix(',').or(inside.strip_suffix(','))?;
    number.parse::<u32>().is_ok().then_some((number, rest))
}

/// The length of the entry that begins a text. It goes on past a space before an operator, before a
/// method, and after `new`.
fn entry_length(text: &str) -> usize {
    let (mut depth, mut glued_until) = (0usize, 0);
    for (index, c) in text.char_indices() {
        match c {
            '(' | '{' => depth += 1,
            ')' | '}' => depth = depth.saturating_sub(1),
            _ if depth == 0 && index >= glued_until && is_separator(c) => {
                let (before, after) = text.split_at(index);
                let operand = operand(after).filter(|_| !text.starts_with(['-', '+']));
                let call = || method(after).filter(|_| before.ends_with(')'));
                let constructor =
                    || Some(after.trim_start()).filter(|_| before == "new" && after.contains('('));
                match operand.or_else(call).or_else(constructor) {
                    Some(operand) => glued_until = offset_in(text, operand),
                    None => return index,
                }
            }
            _ => {}
        }
    }
    text.len()
}

/// The text from the operand on, if an operator comes next. `+1` is a number with its sign.
fn operand(text: &str) -> Option<&str> {
    let after = text.trim_start().strip_prefix(['+', '*', '^'])?;
    let is_signed_number =
        text.trim_start().starts_with('+') && after.starts_with(char::is_numeric);
    let starts_operand = |c: char| c.is_alphanumeric() || c == '\\' || c == '$';
    Some(after.trim_start())
        .filter(|operand| !is_signed_number && operand.starts_with(starts_operand))
}

/// The text from a method such as `.unwrap()` on, which a formatter may have put on the next line.
fn method(text: &str) -> Option<&str> {
    let call = text.trim_start();
    call.strip_prefix('.')?
        .starts_with(char::is_alphabetic)
        .then_some(call)
}

/// A line without the comment at its end.
pub(super) fn uncommented(line: &str) -> &str {
    let bytes = line.as_bytes();
    for at in memchr::memchr2_iter(b'#', b'/', bytes) {
        let is_mark = bytes[at] == b'#' || bytes[at..].starts_with(b"//");
        let follows_space = at > 0 && bytes[at - 1].is_ascii_whitespace();
        // "Mast #3" is a name.
        let is_numeral =
            line[at + 1..].starts_with(char::is_numeric) && ends_with_word(&line[..at]);
        let is_unquoted = || line[..at].matches('"').count().is_multiple_of(2);
        if is_mark && !is_numeral && follows_space && is_unquoted() {
            return line[..at].trim_end();
        }
    }
    line
}

fn ends_with_word(text: &str) -> bool {
    let letters = text.trim_end().chars().rev().take(2);
    letters.filter(|c| c.is_alphabetic()).count() == 2
}

/// Whether the text has only spaces and these characters.
pub(super) fn is_made_of(text: &str, characters: &str) -> bool {
    text.bytes()
        .all(|byte| byte == b' ' || characters.as_bytes().contains(&byte))
}

/// Whether the text is part of a line drawn under a header.
pub(super) fn is_rule(text: &str) -> bool {
    (text.contains("--") || text.contains("===")) && is_made_of(text, "-+:=|")
}

//! Where an object begins in a text that may be a program, and what may follow it.
//!
//! People paste a dict with its import, its name and a line that uses it. That is allowed, but a
//! second value is not, since either could be the network.

use super::literal::{Literal, opens_object, skip_space};
use crate::formats::read::{
    decision::Decision,
    error::{ReadError, Result},
    job::Job,
    place::offset_in,
    problem::SyntaxProblem,
    text::content_lines,
};

/// The text from the first object or list of records on, if only imports, a name and the type of a
/// Python container precede it.
pub(super) fn start(text: &str) -> Option<&str> {
    let is_import = |line: &&str| {
        line.starts_with("import ") || line.starts_with("from ") && line.contains(" import ")
    };
    let mut lines = content_lines(text).filter(|line| !is_import(line));
    let line = lines.next()?.trim_start();
    let mut value = without_container(&text[offset_in(text, line)..]);
    if !value.starts_with(['{', '[']) {
        let after_name = offset_in(text, line) + line.find('=')? + 1;
        value = without_container(text[after_name..].trim_start());
    }
    // Some surveys describe themselves in a line of JSON above their CSV.
    let is_header = |next: &str| {
        next.starts_with(char::is_alphabetic) && next.contains(',') && !next.contains(['(', '='])
    };
    if line.starts_with('{') && line.ends_with('}') && lines.next().is_some_and(is_header) {
        return None;
    }
    let first = value.strip_prefix('[').map_or(value, skip_space);
    (opens_object(first) || opens_edge_with_data(first)).then_some(value)
}

/// The text after the `OrderedDict(` or `EdgeDataView(` with which Python prints a container.
fn without_container(text: &str) -> &str {
    let rest = text.trim_start_matches(char::is_alphabetic);
    let name = &text[..text.len() - rest.len()];
    let is_container = name.to_lowercase().ends_with("dict") || name.ends_with("DataView");
    match rest.find(['{', '[']) {
        Some(at) if is_container && rest.starts_with('(') => &rest[at..],
        _ => text,
    }
}

/// Whether the text begins with an edge as networkx lists it: `('dam', 'north', {})`.
fn opens_edge_with_data(text: &str) -> bool {
    let has_dict = |(edge, _): (Literal, &str)| {
        edge.items()
            .is_ok_and(|items| items.len() > 2 && items[items.len() - 1].is_object())
    };
    text.starts_with(['(', '['])
        && text.contains('{')
        && Literal::first(text, text).is_ok_and(has_dict)
}

/// After the value may come code that uses it, such as `print(net)`, but no further data.
pub(super) fn check_only_code(text: &str, rest: &str, job: &Job) -> Result<()> {
    for line in content_lines(rest) {
        let is_code = line.starts_with(char::is_alphabetic) && line.contains(['(', '=']);
        if !is_code || line.contains(['[', '\'', '"']) {
            return Err(ReadError::in_text(text, line, SyntaxProblem::SecondMatrix));
        }
        job.note(Decision::Skipped(line.to_owned()));
    }
    Ok(())
}

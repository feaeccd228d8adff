//! How names are kept as text in CSV and LaTeX. Exports apply it, and the reader undoes it.
//!
//! Both directions are in one file, so that every export reads back with the names that it was
//! given.

/// They are undone from the last to the first. The backslash must be undone last, or it would make
/// an escape of the character after it.
const LATEX_ESCAPES: [(char, &str); 10] = [
    ('\\', "\\textbackslash{}"),
    ('^', "\\textasciicircum{}"),
    ('~', "\\textasciitilde{}"),
    ('&', "\\&"),
    ('%', "\\%"),
    ('$', "\\$"),
    ('#', "\\#"),
    ('_', "\\_"),
    ('{', "\\{"),
    ('}', "\\}"),
];

pub(crate) fn to_latex(name: &str) -> String {
    let mut escaped = String::new();
    for c in name.chars() {
        match LATEX_ESCAPES.iter().find(|(plain, _)| *plain == c) {
            Some((_, escape)) => escaped += escape,
            None => escaped.push(c),
        }
    }
    escaped
}

pub(crate) fn from_latex(name: &str) -> String {
    let mut name = name.to_owned();
    for (plain, escape) in LATEX_ESCAPES.iter().rev() {
        name = name.replace(escape, &plain.to_string());
    }
    name
}

/// Whether a spreadsheet would run the text as a formula, or the reader skip it as a comment.
fn needs_guard(name: &str) -> bool {
    let start = name.trim_start_matches(['\'', ' ']);
    start.starts_with(['=', '+', '-', '@', '#', '%', '/'])
}

/// The name for a CSV cell. A leading `'` makes a spreadsheet show `=1+1` and not run it.
pub(crate) fn guarded(name: &str) -> String {
    let guard = if needs_guard(name) { "'" } else { "" };
    format!("{guard}{name}")
}

/// Undoes [`guarded`]. The apostrophe of `'t Hooft` guards nothing, and stays.
pub(crate) fn unguarded(name: &str) -> &str {
    name.strip_prefix('\'')
        .filter(|rest| needs_guard(rest))
        .unwrap_or(name)
}

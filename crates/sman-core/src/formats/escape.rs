//! How names are kept as text in CSV and LaTeX. Exports apply it, and the reader undoes it.

/// The backslash comes first, since they are undone in reverse.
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

pub(crate) fn guarded(name: &str) -> String {
    let guard = if needs_guard(name) { "'" } else { "" };
    format!("{guard}{name}")
}

pub(crate) fn unguarded(name: &str) -> &str {
    name.strip_prefix('\'')
        .filter(|rest| needs_guard(rest))
        .unwrap_or(name)
}

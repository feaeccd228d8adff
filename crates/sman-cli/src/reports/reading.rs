//! The reader's refusals and decisions, each with the flags that settle it.
//!
//! The library names a [`Setting`] and no flag. This is the one place that knows how each is typed.

use std::path::Path;

use itertools::Itertools;
use sman_core::{Decision, Excerpt, ReadError, Setting};
use unicode_width::UnicodeWidthStr;

use crate::{
    failure::Failure,
    terminal::{
        messages::{QUOTED_LINE, warn},
        text::{harmless, quoted, shown},
    },
};

/// The flag that chooses the column of measures in a network's file.
pub const WEIGHT_FLAG: &str = "--weight";

/// The cause, the remedy, and the line with the place marked. `weight_flag` is the flag that
/// chooses the column of measures in this file.
pub fn refusal(path: &Path, error: &ReadError, weight_flag: &str) -> Failure {
    let mut message = format!("{error:#}");
    if !error.settings().is_empty() {
        // A problem has a semicolon if it says how the file itself can be mended.
        let joint = match (message.contains("; "), message.ends_with('?')) {
            (_, true) => " Pass",
            (true, _) => ", or pass",
            _ => "; pass",
        };
        message += &format!("{joint} {}", flags(error.settings(), weight_flag));
    }
    message = harmless(&message);
    if let Some(excerpt) = error.excerpt() {
        message += &marked(excerpt);
    }
    Failure::in_file(path, message)
}

/// The line, and under it a caret. A tab becomes a space, since its width is not known.
fn marked(excerpt: &Excerpt) -> String {
    let [before, rest] =
        [&excerpt.before, &excerpt.rest].map(|part| harmless(&part.replace('\t', " ")));
    let indent = " ".repeat(before.width());
    format!("{QUOTED_LINE}{before}{rest}{QUOTED_LINE}{indent}^")
}

/// Warns of each doubtful decision.
pub fn warn_of(path: &Path, decisions: &[Decision]) {
    for decision in decisions.iter().filter(|decision| decision.is_doubtful()) {
        let remedy = match decision.settings().as_slice() {
            [] => String::new(),
            settings => format!("; to change that, pass {}", flags(settings, WEIGHT_FLAG)),
        };
        warn(&format!("{}: {decision}{remedy}", shown(path)));
    }
}

fn flags(settings: &[Setting], weight_flag: &str) -> String {
    let typed = |setting| flag(setting, weight_flag);
    settings.iter().filter_map(typed).join(" or ")
}

/// `None` for a setting of a newer library, which this program has no flag for.
fn flag(setting: &Setting, weight_flag: &str) -> Option<String> {
    let switch = |name: &str, is_on: bool| format!("--{}{name}", if is_on { "" } else { "no-" });
    Some(match setting {
        Setting::From(format) => format!("--from {}", format.name()),
        Setting::Encoding => "--encoding NAME".into(),
        Setting::Sheet => "--sheet NAME".into(),
        Setting::Header(is_on) => switch("header", *is_on),
        Setting::RowNames(is_on) => switch("row-names", *is_on),
        Setting::Transpose(is_on) => switch("transpose", *is_on),
        Setting::Ignore(name) => format!("--ignore {}", quoted(name)),
        Setting::Columns => "--columns SOURCE,RELAY".into(),
        Setting::Weight(Some(name)) => format!("{weight_flag} {}", quoted(name)),
        Setting::Weight(None) => format!("{weight_flag} NAME"),
        Setting::AtLeast(Some(bound)) => format!("--at-least {bound}"),
        Setting::AtLeast(None) => "--at-least X".into(),
        Setting::AtMost => "--at-most X".into(),
        Setting::Link(mark) => format!("--link-mark {}", quoted(mark)),
        Setting::NoLink(mark) => format!("--no-link-mark {}", quoted(mark)),
        Setting::SourceNodes => "--source-nodes A,B,...".into(),
        Setting::SinkNode(label) => format!("--sink-node {}", quoted(label)),
        Setting::Circulant => "--circulant".into(),
        Setting::Rows(rows) => format!("--rows {rows}"),
        Setting::Radix(radix) => format!("--radix {radix}"),
        Setting::Order => "--field F".into(),
        Setting::Modulus => "--modulus POLY".into(),
        Setting::Generator(element) => format!("--generator {element}"),
        _ => return None,
    })
}

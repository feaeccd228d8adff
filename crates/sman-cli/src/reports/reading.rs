//! The reader's refusals and decisions, each with the flags that settle it.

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

/// The cause, the remedy, and the line with the place marked.
pub fn refusal(path: &Path, error: &ReadError) -> Failure {
    let mut message = format!("{error:#}");
    if !error.settings().is_empty() {
        // A problem has a semicolon if it says how the file itself can be mended.
        let joint = match (message.contains("; "), message.ends_with('?')) {
            (_, true) => " Pass",
            (true, _) => ", or pass",
            _ => "; pass",
        };
        message += &format!("{joint} {}", flags(error.settings()));
    }
    message = harmless(&message);
    message.extend(error.excerpt().map(marked));
    Failure::in_file(path, message)
}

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
            settings => format!("; to change that, pass {}", flags(settings)),
        };
        warn(&format!("{}: {decision}{remedy}", shown(path)));
    }
}

fn flags(settings: &[Setting]) -> String {
    settings.iter().filter_map(flag).join(" or ")
}

fn flag(setting: &Setting) -> Option<String> {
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
        Setting::Weight(Some(name)) => format!("--weight {}", quoted(name)),
        Setting::Weight(None) => "--weight NAME".into(),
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

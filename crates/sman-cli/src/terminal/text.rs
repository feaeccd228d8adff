//! Words for reports, and users' text made safe for a terminal.

use std::path::Path;

use itertools::Itertools;
use sman_core::{Guarantee, Names};

/// Longer lists are cut in reports. JSON always has them whole.
const LONGEST_LIST: usize = 40;

/// Spells out the characters that could move the cursor or reorder a line.
pub fn harmless(text: &str) -> String {
    let is_harmful =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars()
        .map(|c| {
            if is_harmful(c) {
                c.escape_default().to_string()
            } else {
                c.to_string()
            }
        })
        .collect()
}

pub fn shown(path: &Path) -> String {
    if path == Path::new("-") {
        "standard input".to_owned()
    } else {
        harmless(&path.to_string_lossy())
    }
}

/// A path as it would be typed in a shell.
pub fn typed(path: &Path) -> String {
    quoted(&path.to_string_lossy())
}

/// A word as it would be typed in a shell.
pub fn quoted(word: &str) -> String {
    let word = harmless(word);
    let is_plain = |c: char| c.is_alphanumeric() || "/._-+=,:".contains(c);
    if !word.is_empty() && word.chars().all(is_plain) {
        word
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

/// "1 relay", "2 relays".
pub fn count(number: impl TryInto<u64>, noun: &str) -> String {
    let number = number.try_into().unwrap_or(u64::MAX);
    format!(
        "{} {noun}{}",
        grouped(number),
        if number == 1 { "" } else { "s" }
    )
}

/// "1,234,567".
pub fn grouped(number: u64) -> String {
    let digits = number.to_string();
    digits
        .as_bytes()
        .rchunks(3)
        .rev()
        .map(String::from_utf8_lossy)
        .join(",")
}

pub fn list(mut items: impl Iterator<Item = String>) -> String {
    let listed = items.by_ref().take(LONGEST_LIST).join(", ");
    if items.next().is_some() {
        listed + " and more (--json lists all)"
    } else {
        listed
    }
}

/// "relay 3", "relays 1-8, 11", "relays north, south", "no relay".
pub fn relays(names: &Names, relays: &[usize]) -> String {
    members("relay", relays, names.relays.is_empty(), |relay| {
        names.relay(relay)
    })
}

pub fn sources(names: &Names, sources: &[usize]) -> String {
    members("source", sources, names.sources.is_empty(), |source| {
        names.source(source)
    })
}

/// "row 3", "rows 1-8, 11".
pub fn numbered(noun: &str, indices: &[usize]) -> String {
    members(noun, indices, true, |index| (index + 1).to_string())
}

fn members(
    noun: &str,
    members: &[usize],
    numbered: bool,
    label: impl Fn(usize) -> String,
) -> String {
    let labels = members
        .chunk_by(|a, b| numbered && a + 1 == *b)
        .flat_map(|run| match run {
            [first, _, _, _, .., last] => vec![format!("{}-{}", label(*first), label(*last))],
            _ => run.iter().map(|&member| harmless(&label(member))).collect(),
        });
    match members.len() {
        0 => format!("no {noun}"),
        1 => format!("{noun} {}", list(labels)),
        _ => format!("{noun}s {}", list(labels)),
    }
}

/// The same words at the start of a sentence.
pub fn capital(text: &str) -> String {
    let mut characters = text.chars();
    characters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(characters)
        .collect()
}

pub fn percent(share: f64) -> String {
    match 100.0 * share {
        0.0 => "0%".to_owned(),
        tiny if tiny < 0.01 => format!("{tiny:.1e}%"),
        percent => format!("{:.2}%", percent.min(99.99)),
    }
}

/// "survives 2 lost relays and resists 3 taps".
pub fn guarantee(guarantee: Guarantee) -> String {
    let taps = match guarantee.taps {
        0 => "hides nothing".to_owned(),
        taps => format!("resists {}", count(taps, "tap")),
    };
    match guarantee.survive {
        0 => format!("survives no loss and {taps}"),
        lost => format!("survives {} and {taps}", count(lost, "lost relay")),
    }
}

/// What a code that survives this many losses can take.
pub fn tolerance(spare: usize) -> String {
    match spare {
        0 => "no lost relay and no lying one".to_owned(),
        1 => "1 lost relay, or notices 1 lying relay but cannot correct it".to_owned(),
        2 => "2 lost relays, or 1 lying relay".to_owned(),
        _ => format!(
            "{spare} lost relays, or {}, or e lost and t lying if 2t + e <= {spare}",
            count(spare / 2, "lying relay")
        ),
    }
}

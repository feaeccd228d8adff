//! Words for reports, and users' text made safe for a terminal.
//!
//! Names come from files that anyone may have written. So every function here that takes a name or
//! a path passes it through [`harmless`].

use std::path::Path;

use itertools::Itertools;
use sman_core::{AnyField, Guarantee, Names, Natural};

/// Longer lists are cut in reports. JSON always has them whole.
const LONGEST_LIST: usize = 40;

/// This many consecutive numbers are written as a range.
const SHORTEST_RANGE: usize = 5;

/// Spells out the characters that could move the cursor or reorder a line.
pub fn harmless(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        if is_harmful(character) {
            safe.extend(character.escape_default());
        } else {
            safe.push(character);
        }
    }
    safe
}

/// Control characters, Unicode's line breaks, and the marks that turn the direction of text.
fn is_harmful(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// A path as a report names it.
pub fn shown(path: &Path) -> String {
    if path == Path::new("-") {
        "standard input".to_owned()
    } else {
        harmless(&path.to_string_lossy())
    }
}

/// A path as it would be typed in a shell.
pub fn typed(path: &Path) -> String {
    let path = path.to_string_lossy();
    let looks_like_a_flag = path.starts_with('-') && path != "-";
    let prefix = if looks_like_a_flag { "./" } else { "" };
    quoted(&format!("{prefix}{path}"))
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
    let ending = if number == 1 { "" } else { "s" };
    format!("{} {noun}{ending}", grouped(number))
}

/// "1,234,567".
pub fn grouped(number: u64) -> String {
    let digits = number.to_string();
    let groups = digits.as_bytes().rchunks(3).rev();
    groups.map(String::from_utf8_lossy).join(",")
}

/// The items with commas between them, cut short if they are many.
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
    if names.relays.is_empty() {
        return numbered("relay", relays);
    }
    named("relay", relays, |relay| names.relay(relay))
}

/// As [`relays`].
pub fn sources(names: &Names, sources: &[usize]) -> String {
    if names.sources.is_empty() {
        return numbered("source", sources);
    }
    named("source", sources, |source| names.source(source))
}

/// "row 3", "rows 1-8, 11".
pub fn numbered(noun: &str, indices: &[usize]) -> String {
    with_noun(noun, indices.len(), numbers_and_ranges(indices))
}

fn named(noun: &str, members: &[usize], name: impl Fn(usize) -> String) -> String {
    let labels = members.iter().map(|&member| harmless(&name(member)));
    with_noun(noun, members.len(), labels.collect())
}

fn with_noun(noun: &str, members: usize, labels: Vec<String>) -> String {
    let labels = list(labels.into_iter());
    match members {
        0 => format!("no {noun}"),
        1 => format!("{noun} {labels}"),
        _ => format!("{noun}s {labels}"),
    }
}

/// The indices, counted from 1.
fn numbers_and_ranges(indices: &[usize]) -> Vec<String> {
    let mut labels = Vec::new();
    for run in indices.chunk_by(|a, b| a + 1 == *b) {
        if run.len() >= SHORTEST_RANGE {
            labels.push(format!("{}-{}", run[0] + 1, run[0] + run.len()));
        } else {
            labels.extend(run.iter().map(|index| (index + 1).to_string()));
        }
    }
    labels
}

/// The entries of a vector that any nonzero multiple may stand for: small integers if it can be.
pub fn up_to_scale(field: &AnyField, vector: &[Natural]) -> Vec<String> {
    match field.small_multiple(vector) {
        Some(small) => small.iter().map(i64::to_string).collect(),
        None => vector.iter().map(Natural::to_string).collect(),
    }
}

/// The same words at the start of a sentence.
pub fn capital(text: &str) -> String {
    let mut characters = text.chars();
    match characters.next() {
        Some(first) => format!("{}{}", first.to_uppercase(), characters.as_str()),
        None => String::new(),
    }
}

/// The part of an unfinished search that is done. It is never rounded to all or nothing.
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

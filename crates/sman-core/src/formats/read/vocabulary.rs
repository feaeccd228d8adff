//! What the words in titles and names suggest.
//!
//! The lists that several steps need are here, so that every format knows the same words. Each is
//! one string with spaces between its words, in lower case. The words for "link" and "no link" are
//! in `values::mark`.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, char::is_combining_mark, is_nfc};

use super::side::Side;

/// Kinds of node. These say which side a node is on.
const SOURCES: &str = "source sensor station device dev deveui mote meter quelle";
const RELAYS: &str = "relay gateway gw gtw mast relais repeater hotspot";
/// Directions. These say only which end of a pair it is: in a survey every node is both.
const SENDERS: &str = "src from sender tail u tx transmitter origin von";
const RECEIVERS: &str = "target to dst dest destination receiver head v rx neighbor neighbour nach";
const SINKS: &str = "sink hub server collector coordinator cloud backend root base basestation hq";

/// This list and those down to `BOOKKEEPING` give a column its [`Topic`].
const STATES: &str = "status state link linked connected connection active enabled present up \
    online alive reachable range heard hears visible exists available usable working works ok \
    valid service operational covered coverage los sight";
const FAULTS: &str = "down disabled blocked failed offline inactive broken dead disconnected \
    unreachable removed deleted excluded obstructed decommissioned";
const NEGATIONS: &str = "no not non out";
/// A column with such a word has a value for each link that has ended, or will.
const ENDINGS: &str = "until expired expires expiry ended retired";
/// Words that add nothing to a title: `is_link_up` says what `up` does.
const FILLERS: &str = "is has in of line link edge can hear oper admin current";
const QUALITIES: &str = "weight value pdr prr psr delivery delivered quality lqi capacity \
    bandwidth throughput reliability probability prob success received count packets uptime";
const LOSSES: &str = "loss per plr";
const SIGNALS: &str = "rssi rss rsrp dbm signal strength";
const SIGNALS_TO_NOISE: &str = "snr lsnr sinr";
const COSTS: &str = "cost distance dist etx latency delay length price metres meters km";
const BOOKKEEPING: &str = "time timestamp ts tmst date datetime at seq sequence id ids key index \
    unnamed fcnt cnt counter port channel chan freq frequency sf spreading dr lat latitude lon \
    lng longitude alt altitude x y z year direction dir color penwidth pos len minlen fontsize \
    arrowsize constraint settings location payload object txinfo battery temperature humidity";
const REMARKS: &str = "note notes remark remarks comment comments description bemerkung \
    bemerkungen notiz";
const TOTALS: &str = "total totals sum summe";
/// What a table may have a row or a column for, besides its nodes.
const ASIDES: &str = "battery count status checked verified updated date owner lat latitude lon \
    lng longitude altitude elevation height firmware serial active enabled installed online \
    location type priority degree average mean median best worst min max minimum maximum mains \
    powered key legend";
/// What people write where they have no one node to name.
const NO_NAMES: &str = "tbd tba todo unknown unassigned all any and sources sensors devices \
    relays gateways nodes links edges offline disabled removed";
/// Words that stand between names in a sentence about links.
const JOINING: &str = "hears hear sees reaches via";
const FOOTERS: &str = "updated exported generated printed created revised copyright legend note \
    notes page means checked prepared surveyed";

/// In bytes. The rows of a large matrix are longer, and are not searched for words.
const LONGEST_FOOTER: usize = 1024;

/// What a further column of a list says about a link, going by its title.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Topic {
    /// Whether it exists, as `status` does.
    State,
    /// Whether it is out of order, as `disabled` does.
    Fault,
    /// How good it is, where 0 is none, as `pdr` does.
    Quality,
    /// What share it loses.
    Loss,
    /// How strong it is, in decibels.
    Signal,
    /// How far it is above the noise, in decibels, where 0 is a value like any other.
    SignalToNoise,
    /// What it costs.
    Cost,
    /// Nothing, as `timestamp` does.
    Bookkeeping,
    Unknown,
}

/// The words of a title in lower case: `rxInfo.gateway_id` has `rx`, `info`, `gateway` and `id`.
pub(super) fn words(title: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut follows_lowercase = false;
    for c in title.chars() {
        if !c.is_alphabetic() || c.is_uppercase() && follows_lowercase {
            spaced.push(' ');
        }
        if c.is_alphabetic() {
            spaced.extend(c.to_lowercase());
        }
        follows_lowercase = c.is_lowercase();
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}

/// Whether `word` is in a list of words that spaces part.
pub(super) fn is_among(word: &str, list: &str) -> bool {
    let mut listed = list.as_bytes().split(|&byte| byte == b' ');
    listed.any(|listed| listed == word.as_bytes())
}

fn mentions(title: &str, list: &str) -> bool {
    words(title).iter().any(|word| is_among(word, list))
}

/// The side of the first word that is among a side's words. A word may go on after a listed one of
/// four letters or more, as `gateways` does, but `total` is not `to`.
fn first_side(title: &str, lists: [&[&str]; 2]) -> Option<Side> {
    let fits =
        |word: &str, listed: &str| word == listed || listed.len() > 3 && word.starts_with(listed);
    for word in words(title) {
        for side in Side::BOTH {
            let mut listed = lists[side as usize].iter().flat_map(|list| list.split(' '));
            if listed.any(|listed| fits(&word, listed)) {
                return Some(side);
            }
        }
    }
    None
}

/// The kind of node that a title names, as `gateway` does and `dst` does not.
pub(super) fn role(title: &str) -> Option<Side> {
    first_side(title, [&[SOURCES], &[RELAYS]])
}

/// The end of a link that a title names, by its kind or by the direction.
pub(super) fn end(title: &str) -> Option<Side> {
    first_side(title, [&[SOURCES, SENDERS], &[RELAYS, RECEIVERS]])
}

/// The kind of node that all these names have in them, as `gw1`, `gw2` or `r1`, `r2` do.
pub(super) fn common_role(names: &[String]) -> Option<Side> {
    let first = role_in_name(names.first()?)?;
    let all_agree = names.iter().all(|name| role_in_name(name) == Some(first));
    all_agree.then_some(first)
}

fn role_in_name(name: &str) -> Option<Side> {
    let lowercase = name.to_lowercase();
    let (stem, _) = stem_and_number(&lowercase);
    match stem.trim_end_matches([' ', '_', '-']) {
        "s" => Some(Side::Source),
        "r" => Some(Side::Relay),
        _ => role(name),
    }
}

/// What a column with this title, or a key with this dotted path, says about a link.
pub(super) fn topic(title: &str) -> Topic {
    // In a path, the last key says what the value is, and the others whose it is.
    let (outer, key) = title
        .rsplit_once('.')
        .filter(|(_, key)| !key.is_empty())
        .unwrap_or(("", title));
    if mentions(outer, BOOKKEEPING) {
        return Topic::Bookkeeping;
    }
    // A list without a header has its weights after the two names.
    if key.strip_prefix("column ").is_some_and(is_number) {
        return Topic::Quality;
    }
    if names_fault(key) {
        return Topic::Fault;
    }
    if says_only(key, STATES) {
        return Topic::State;
    }
    // The first that fits decides: `signal_snr` is no signal, and `packets_lost` no quality.
    let by_mention = [
        ("status", Topic::Unknown),
        (SIGNALS_TO_NOISE, Topic::SignalToNoise),
        (SIGNALS, Topic::Signal),
        (BOOKKEEPING, Topic::Bookkeeping),
        (LOSSES, Topic::Loss),
        (COSTS, Topic::Cost),
        ("error errors lost dropped retry retries", Topic::Unknown),
        (QUALITIES, Topic::Quality),
    ];
    let found = by_mention.into_iter().find(|(list, _)| mentions(key, list));
    found.map_or(Topic::Unknown, |(_, topic)| topic)
}

/// Whether a title has a word of the list, and otherwise only fillers. `link_up` is a state, and
/// `power_up` is not.
fn says_only(title: &str, list: &str) -> bool {
    let fits = |word: &String| is_among(word, list) || is_among(word, FILLERS);
    mentions(title, list) && words(title).iter().all(fits)
}

/// Whether a value under this title means no link, as under `disabled` and `not_connected`, or
/// under `removed_on`, which has a date for each link that is gone.
fn names_fault(title: &str) -> bool {
    let words = words(title);
    let is_dated = match &words[..] {
        [fault, when] => is_among(fault, FAULTS) && is_among(when, "on at since date"),
        _ => false,
    };
    let starts_negated = words.first().is_some_and(|word| is_among(word, NEGATIONS));
    let is_negated_state = starts_negated && negates_state(&words.join(" "));
    says_only(title, FAULTS) || is_dated || is_negated_state || mentions(title, ENDINGS)
}

/// Whether a text in lower case has words such as `not working` or `no line of sight`.
pub(super) fn negates_state(text: &str) -> bool {
    let mut words = text.split(|c: char| !c.is_alphabetic());
    while words.any(|word| is_among(word, NEGATIONS)) {
        let is_filler = |word: &&str| is_among(word, FILLERS) && !is_among(word, STATES);
        let negated = words.clone().find(|word| !is_filler(word));
        if negated.is_some_and(|word| is_among(word, STATES)) {
            return true;
        }
    }
    false
}

/// Whether the title of a table's column suggests something other than a relay.
pub(super) fn is_aside(title: &str) -> bool {
    let has_odd_word = [ASIDES, REMARKS, TOTALS]
        .iter()
        .any(|list| mentions(title, list));
    has_odd_word && role(title) != Some(Side::Relay)
}

pub(super) fn is_for_remarks(title: &str) -> bool {
    mentions(title, REMARKS)
}

pub(super) fn is_total(name: &str) -> bool {
    is_among(&name.to_lowercase(), TOTALS)
}

/// Whether a name says that the node is not known, or stands for several or for none.
pub(super) fn is_no_name(name: &str) -> bool {
    let name = name.to_lowercase();
    is_total(&name)
        || is_among(&name, NO_NAMES)
        || name.starts_with("not ")
        || name.ends_with(['?', '/'])
}

/// Whether a word joins names, as `hears` does, and so is none itself.
pub(super) fn is_joining(word: &str) -> bool {
    is_among(word, JOINING)
}

/// Whether a name is one that people give to the sink.
pub(super) fn is_sink_name(name: &str) -> bool {
    is_among(&words(name).concat(), SINKS)
}

/// Whether a header's first cell labels the column of row names.
pub(super) fn is_corner(title: &str) -> bool {
    let title = title.to_lowercase();
    is_among(&title, "source sources src name id index row #")
        || title == "unnamed: 0"
        || title.starts_with("source") && title.contains("relay")
}

/// Whether a line reads as a remark under a table, and not as a name.
///
/// Such are `Last updated 2026-03-01`, `Source: field survey` and psql's `(12 rows)`.
pub(super) fn is_footer(line: &str) -> bool {
    if line.len() > LONGEST_FOOTER || line.split_whitespace().nth(1).is_none() {
        return false;
    }
    let is_credit = ["Source:", "Data:", "©", "* "]
        .iter()
        .any(|start| line.starts_with(start));
    let is_count = line.starts_with('(') && line.ends_with(" rows)");
    is_credit || is_count || mentions(line, FOOTERS) || line.split_whitespace().any(is_date)
}

fn is_date(word: &str) -> bool {
    let parts: Vec<&str> = word.split(['-', '/', '.']).collect();
    let has_year = parts.iter().any(|part| part.len() == 4);
    parts.len() == 3 && has_year && parts.iter().all(|part| is_number(part))
}

/// A name in the one form in which names are compared and kept: composed, and without the
/// characters that take no room.
pub(super) fn normalised(name: &str) -> Cow<'_, str> {
    const INVISIBLE: [char; 3] = ['\u{200b}', '\u{2060}', '\u{feff}'];
    if name.is_ascii() || is_nfc(name) && !name.contains(INVISIBLE) {
        return name.into();
    }
    name.nfc().filter(|c| !INVISIBLE.contains(c)).collect()
}

/// What is left of a name without its case, spacing, accents, leading zeros and final stop.
pub(super) fn skeleton(name: &str) -> String {
    let name = name.trim_end_matches(['.', ',', ';', ' ']);
    let (stem, number) = stem_and_number(name);
    let is_kept = |&c: &char| !is_combining_mark(c) && !c.is_whitespace() && !"-_".contains(c);
    let letters = stem.nfkd().filter(is_kept).flat_map(char::to_lowercase);
    match number {
        // The mark keeps "1-12" from "11-2".
        Some(number) => format!("{}#{number}", letters.collect::<String>()),
        None => letters.chain(name[stem.len()..].chars()).collect(),
    }
}

/// Whether `typed` is this label, or the name `n28` of the label `28`.
pub(super) fn is_called(label: &str, typed: &str) -> bool {
    let typed = normalised(typed.trim());
    normalised(label) == typed || is_number(label) && typed.strip_prefix('n') == Some(label)
}

/// Whether a label is all digits.
pub(super) fn is_number(label: &str) -> bool {
    !label.is_empty() && label.bytes().all(|byte| byte.is_ascii_digit())
}

/// A label's stem, and the number at its end. Labels sort by these.
pub(super) fn stem_and_number(label: &str) -> (&str, Option<u64>) {
    let stem = label.trim_end_matches(|c: char| c.is_ascii_digit());
    (stem, label[stem.len()..].parse().ok())
}

/// Whether the texts are `start`, `start + 1`, and so on.
pub(super) fn counts_from<'t>(start: usize, texts: impl Iterator<Item = &'t str>) -> bool {
    texts
        .zip(start..)
        .all(|(text, number)| text.parse() == Ok(number))
}

/// Whether the texts are 0, 1, 2, ... or 1, 2, 3, ...
pub(super) fn counts<'t>(texts: impl Iterator<Item = &'t str> + Clone) -> bool {
    counts_from(0, texts.clone()) || counts_from(1, texts)
}

/// Puts things in the order of their labels, if those differ only in a number or are single
/// letters. Other labels keep the order of the file.
pub(super) fn sort_if_numbered<T>(things: &mut [T], label: impl Fn(&T) -> String) {
    let labels: Vec<String> = things.iter().map(&label).collect();
    let share_stem = labels
        .windows(2)
        .all(|pair| stem_and_number(&pair[0]).0 == stem_and_number(&pair[1]).0);
    if share_stem || labels.iter().all(|label| label.chars().count() == 1) {
        things.sort_by_cached_key(|thing| {
            let label = label(thing);
            let (stem, number) = stem_and_number(&label);
            (stem.to_owned(), number)
        });
    }
}

//! Sources and relays as users name them in flags.
//!
//! Either a position from 1 or a name will do. Names may themselves be numbers, so one rule says
//! which is meant, and every flag follows it.

use itertools::Itertools;
use sman_core::{Names, Network, Scheme};

use crate::{
    failure::{Failure, Outcome},
    terminal::{messages::warn, text},
};

/// The source of `network` that `word` stands for.
pub fn source_named(network: &Network, word: &str) -> Outcome<usize> {
    member("source", word, &network.names().sources, network.sources())
}

/// The relay that `word` stands for, which must be one that sends a packet.
pub fn used_relay(scheme: &Scheme, word: &str) -> Outcome<usize> {
    let (network, names) = (scheme.network(), scheme.network().names());
    let relay = member("relay", word, &names.relays, network.relays())?;
    if scheme.layout().is_used(relay) {
        return Ok(relay);
    }
    Err(Failure::usage(format!(
        "{} is unused in this scheme, so it has no packet; only {} send one",
        text::relays(names, &[relay]),
        text::relays(names, &scheme.layout().used())
    )))
}

/// The source or relay that a number from 1, or else a name, stands for.
///
/// A number in range is always a position. If it is also another's name, the user is warned.
pub fn member(noun: &str, word: &str, names: &[String], count: usize) -> Outcome<usize> {
    let word = word.trim();
    match (by_position(word, count), by_name(word, names)) {
        (Some(position), Some(named)) if position != named => {
            warn(&format!(
                "{word} is taken as a position, which is the {noun} named {:?}; the {noun} named \
                 {:?} is at position {}",
                names[position],
                names[named],
                named + 1
            ));
            Ok(position)
        }
        (Some(found), _) | (None, Some(found)) => Ok(found),
        (None, None) => {
            let or_names = if names.is_empty() {
                ""
            } else {
                ", or go by a name that is theirs alone"
            };
            Err(Failure::usage(format!(
                "there is no {noun} {word:?}; the {noun}s are 1 to {count}{or_names}"
            )))
        }
    }
}

fn by_position(word: &str, count: usize) -> Option<usize> {
    let number: usize = word.parse().ok()?;
    (1..=count).contains(&number).then(|| number - 1)
}

/// `None` too if several have the name.
fn by_name(word: &str, names: &[String]) -> Option<usize> {
    let called = |name: &str| {
        let namesakes = names.iter().positions(|other| Names::are_same(other, name));
        namesakes.exactly_one().ok()
    };
    if let Some(found) = called(word) {
        return Some(found);
    }
    // A node that a survey numbers 28 is called n28.
    let number: usize = word.parse().ok()?;
    called(&format!("n{number}"))
}

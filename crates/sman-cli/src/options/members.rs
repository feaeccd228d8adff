//! Sources and relays as users name them in flags.

use itertools::Itertools;

use crate::{
    failure::{Failure, Outcome},
    terminal::messages::warn,
};

/// The source or relay that a number from 1, or else a name, stands for.
///
/// A number in range is always a position. If it is also another's name, the user is warned.
pub fn member(noun: &str, text: &str, names: &[String], count: usize) -> Outcome<usize> {
    let text = text.trim();
    let number = text.parse::<usize>().ok();
    let position = number
        .and_then(|number| number.checked_sub(1))
        .filter(|&index| index < count);
    let called = |name: &str| {
        names
            .iter()
            .positions(|other| sman_core::Names::are_same(other, name))
            .exactly_one()
            .ok()
    };
    // A node that a survey numbers 28 is called n28.
    let named = called(text).or_else(|| called(&format!("n{}", number?)));
    if let (Some(position), Some(named)) = (position, named)
        && position != named
    {
        warn(&format!(
            "{text} is taken as a position, which is the {noun} named {:?}; the {noun} named \
             {:?} is at position {}",
            names[position],
            names[named],
            named + 1
        ));
    }
    position.or(named).ok_or_else(|| {
        let or_names = if names.is_empty() {
            ""
        } else {
            ", or go by a name that is theirs alone"
        };
        Failure::usage(format!(
            "there is no {noun} {text:?}; the {noun}s are 1 to {count}{or_names}"
        ))
    })
}

//! Sources and relays as users name them in flags.

use itertools::Itertools;

use crate::failure::{Failure, Outcome};

/// The source or relay that a number from 1, or else a name, stands for.
pub fn member(noun: &str, text: &str, names: &[String], count: usize) -> Outcome<usize> {
    let by_number = text
        .trim()
        .parse::<usize>()
        .ok()
        .and_then(|number| number.checked_sub(1))
        .filter(|&index| index < count);
    let by_name = || {
        names
            .iter()
            .positions(|name| name == text.trim())
            .exactly_one()
            .ok()
    };
    let or_names = if names.is_empty() {
        ""
    } else {
        ", or go by a name that is theirs alone"
    };
    by_number.or_else(by_name).ok_or_else(|| {
        Failure::usage(format!(
            "there is no {noun} {text:?}; the {noun}s are 1 to {count}{or_names}"
        ))
    })
}

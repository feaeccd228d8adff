//! The few words that are shown in colour.
//!
//! Colour only repeats what the word says, so nothing is lost in a pipe.

use anstyle::{AnsiColor, Style};

/// The colour is dropped for pipes, and under `NO_COLOR`.
pub(super) fn painted(text: &str, colour: AnsiColor) -> String {
    let style = Style::new().bold().fg_color(Some(colour.into()));
    format!("{style}{text}{style:#}")
}

/// "yes", "no" or "undecided".
pub fn answer(holds: Option<bool>) -> String {
    match holds {
        Some(true) => painted("yes", AnsiColor::Green),
        Some(false) => painted("no", AnsiColor::Red),
        None => caution("undecided"),
    }
}

pub fn caution(word: &str) -> String {
    painted(word, AnsiColor::Yellow)
}

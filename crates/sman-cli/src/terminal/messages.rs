//! Warnings and errors, which go to standard error as they arise.
//!
//! Warnings are also kept, so that `--json` can list them whichever step raised them.

use std::{io::Write, sync::Mutex};

use anstyle::AnsiColor;

use super::{colour::painted, text::harmless};

/// Begins a line of a file that an error quotes. No other line break gets through.
pub const QUOTED_LINE: &str = "\n  | ";

static WARNINGS: Mutex<Vec<String>> = Mutex::new(Vec::new());

/// Prints a warning, unless the same one has been printed before.
pub fn warn(message: &str) {
    let mut warnings = WARNINGS.lock().expect("nothing panics under the lock");
    if !warnings.iter().any(|earlier| earlier == message) {
        warnings.push(message.to_owned());
        print_line("warning", AnsiColor::Yellow, message);
    }
}

/// All the warnings so far.
pub fn warnings() -> Vec<String> {
    WARNINGS
        .lock()
        .expect("nothing panics under the lock")
        .clone()
}

/// Prints an error, with the lines of a file that it quotes below it.
pub fn error(message: &str) {
    let mut lines = message.split(QUOTED_LINE);
    print_line("error", AnsiColor::Red, lines.next().unwrap_or_default());
    for line in lines {
        let margin = QUOTED_LINE.trim_start_matches('\n');
        let _ = writeln!(anstream::stderr(), "{margin}{}", harmless(line));
    }
}

fn print_line(kind: &str, colour: AnsiColor, message: &str) {
    let kind = painted(kind, colour);
    // If standard error fails too, nobody can be told.
    let _ = writeln!(anstream::stderr(), "{kind}: {}", harmless(message));
}

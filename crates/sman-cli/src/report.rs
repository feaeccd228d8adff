//! What a command prints: lines for people, or one JSON object.

use std::{
    fmt::Display,
    io::{self, Write},
    path::Path,
    process::ExitCode,
};

use anstyle::{AnsiColor, Style};
use serde::{Serialize, ser::SerializeMap};
use serde_json::value::{RawValue, to_raw_value};
use unicode_width::UnicodeWidthStr;

use crate::{
    failure::{Failure, Status},
    text::harmless,
};

#[derive(Default)]
pub struct Report {
    pub status: Status,
    /// Whether standard output has carried data, so that the lines go to standard error.
    pub beside_data: bool,
    text: String,
    keys: Vec<(String, Box<RawValue>)>,
    error: Option<String>,
}

impl Report {
    /// Users' text in it must have been made [`harmless`].
    pub fn line(&mut self, line: impl Display) {
        self.text += &format!("{line}\n");
    }

    /// Lines with their cells in columns.
    pub fn table(&mut self, rows: impl IntoIterator<Item = Vec<String>>) {
        let rows: Vec<Vec<String>> = rows.into_iter().collect();
        let width = |cell: &str| anstream::adapter::strip_str(cell).to_string().width();
        let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
        for row in &rows {
            widths
                .iter_mut()
                .zip(&row[..row.len().saturating_sub(1)])
                .for_each(|(widest, cell)| *widest = width(cell).max(*widest));
        }
        for row in rows {
            let padded = row.iter().zip(&widths).map(|(cell, widest)| {
                format!("{cell}{}  ", " ".repeat(widest.saturating_sub(width(cell))))
            });
            self.line(padded.collect::<String>().trim_end());
        }
    }

    pub fn key(&mut self, name: &str, value: impl Serialize) {
        self.keys
            .push((name.to_owned(), to_raw_value(&value).expect("plain data")));
    }

    /// Takes the keys of a JSON object that the library wrote.
    pub fn adopt(&mut self, object: &str) {
        let object: serde_json::Map<_, _> = serde_json::from_str(object).expect("a JSON object");
        object
            .iter()
            .for_each(|(name, value)| self.key(name, value));
    }

    /// Ends the report with an error.
    pub fn fail(mut self, failure: Failure) -> Self {
        self.key("error", &failure.message);
        Self {
            status: failure.status,
            error: Some(failure.message),
            ..self
        }
    }

    pub fn print(self, json: bool) -> ExitCode {
        let printed = match () {
            () if json => {
                writeln!(
                    io::stdout(),
                    "{}",
                    serde_json::to_string(&self).expect("plain data")
                )
            }
            () if self.beside_data => write!(anstream::stderr(), "{}", self.text),
            () => write!(anstream::stdout(), "{}", self.text).and_then(|()| io::stdout().flush()),
        };
        if let Some(error) = &self.error {
            aside("error", AnsiColor::Red, error);
        }
        match printed {
            // A reader that has seen enough does not change the verdict.
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                aside(
                    "error",
                    AnsiColor::Red,
                    &Failure::io("write", Path::new("-"), &error).message,
                );
                ExitCode::from(Status::Usage as u8)
            }
            _ => ExitCode::from(self.status as u8),
        }
    }
}

impl Serialize for Report {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(Some(self.keys.len()))?;
        self.keys
            .iter()
            .try_for_each(|(name, value)| object.serialize_entry(name, value))?;
        object.end()
    }
}

impl From<Failure> for Report {
    fn from(failure: Failure) -> Self {
        Self::default().fail(failure)
    }
}

pub fn warn(message: &str) {
    aside("warning", AnsiColor::Yellow, message);
}

/// If standard error fails too, nobody can be told.
fn aside(kind: &str, colour: AnsiColor, message: &str) {
    let _ = writeln!(
        anstream::stderr(),
        "{}: {}",
        painted(kind, colour),
        harmless(message)
    );
}

/// The colour is dropped for pipes, and under `NO_COLOR`.
fn painted(text: &str, colour: AnsiColor) -> String {
    let style = Style::new().bold().fg_color(Some(colour.into()));
    format!("{style}{text}{style:#}")
}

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

/// Numbers as the command line and JSON have them.
pub fn from_one(numbers: &[usize]) -> Vec<usize> {
    numbers.iter().map(|number| number + 1).collect()
}

pub fn rows<T: Copy>(matrix: &sman_core::ndarray::Array2<T>) -> Vec<Vec<T>> {
    matrix.outer_iter().map(|row| row.to_vec()).collect()
}

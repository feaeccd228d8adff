//! What every command returns, and how it is printed: as lines for people, or as one JSON object.
//!
//! Both forms come from one value, so they cannot disagree, and a command prints nothing of its own
//! before it knows its result.

use std::{
    io::{self, Write},
    path::Path,
    process::ExitCode,
};

use serde::Serialize;

use crate::{
    failure::{Failure, Status},
    io::output::stdout_has_data,
    terminal::{messages, page::Page},
};

/// The result of a command. Its fields, through [`Serialize`], are its JSON keys.
pub trait Report {
    /// Says the same in words.
    fn write(&self, page: &mut Page);

    /// The exit status.
    fn status(&self) -> Status {
        Status::Done
    }

    /// What went wrong, if the command has findings and failed all the same.
    fn error(&self) -> Option<String> {
        None
    }
}

/// The result of a command that can end in several ways, each with a report of its own.
pub trait OneOf {
    /// The report of the way in which it did end.
    fn chosen(&self) -> &dyn Report;
}

impl<T: OneOf> Report for T {
    fn write(&self, page: &mut Page) {
        self.chosen().write(page);
    }

    fn status(&self) -> Status {
        self.chosen().status()
    }

    fn error(&self) -> Option<String> {
        self.chosen().error()
    }
}

impl Report for Failure {
    fn write(&self, _: &mut Page) {}

    fn status(&self) -> Status {
        self.status
    }

    fn error(&self) -> Option<String> {
        Some(self.message.clone())
    }
}

/// A report's keys, and those that every command has.
#[derive(Serialize)]
struct Envelope<'a, R> {
    #[serde(flatten)]
    report: &'a R,
    warnings: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
}

/// Prints the report, and its error if it has one, and returns the exit status.
pub fn print(report: &(impl Report + Serialize), json: bool) -> ExitCode {
    let printed = if json {
        print_json(report)
    } else {
        print_text(report)
    };
    if let Some(error) = report.error() {
        messages::error(&error);
    }
    match printed {
        // A reader that has seen enough does not change the verdict.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            messages::error(&Failure::io("write", Path::new("-"), &error).message);
            ExitCode::from(Status::Usage as u8)
        }
        _ => ExitCode::from(report.status() as u8),
    }
}

fn print_json(report: &(impl Report + Serialize)) -> io::Result<()> {
    let envelope = Envelope {
        report,
        warnings: messages::warnings(),
        error: report.error(),
    };
    let object = serde_json::to_string(&envelope).expect("plain data");
    writeln!(io::stdout(), "{object}")
}

/// On standard error if an output has taken standard output, so that a pipe gets only data.
fn print_text(report: &impl Report) -> io::Result<()> {
    let mut page = Page::default();
    report.write(&mut page);
    if stdout_has_data() {
        return write!(anstream::stderr(), "{}", page.text());
    }
    write!(anstream::stdout(), "{}", page.text())?;
    io::stdout().flush()
}

//! The `sman` command: arguments, files and terminal output. The mathematics is in `sman-core`.
//!
//! A run goes one way: [`options`] are parsed, one of the [`commands`] reads through [`io`] and
//! calls the library, and its result is printed as one of the [`reports`], or as a [`failure`].

mod commands;
mod failure;
mod io;
mod options;
mod reports;
mod terminal;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use failure::Failure;
use options::cli::Cli;
use reports::{document::Document, report::print};

fn main() -> ExitCode {
    io::signals::survive_file_size_limit();
    let cli = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(error) => return refuse_arguments(&error),
    };
    let Some(command) = cli.command else {
        let text = Cli::command().render_help().to_string();
        return print(&Document { text }, cli.global.json);
    };
    match cli.global.apply() {
        Ok(()) => commands::run(command, &cli.global),
        Err(failure) => print(&failure, cli.global.json),
    }
}

/// A script that asked for JSON gets it even when its arguments cannot be parsed.
fn refuse_arguments(error: &clap::Error) -> ExitCode {
    let wants_json = std::env::args_os().any(|argument| argument == "--json");
    if !(error.use_stderr() && wants_json) {
        error.exit();
    }
    let message = error.to_string();
    let first_paragraph = message.split("\n\n").next().unwrap_or_default();
    let cause = first_paragraph
        .trim_start_matches("error: ")
        .replace('\n', " ");
    print(&Failure::usage(cause), true)
}

//! The `sman` command: arguments, files and terminal output. The mathematics is in `sman-core`.

mod args;
mod commands;
mod failure;
mod input;
mod options;
mod output;
mod progress;
mod report;
mod text;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use args::Cli;
use failure::Failure;
use report::Report;

fn main() -> ExitCode {
    let cli = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(error) => {
            if error.use_stderr() && std::env::args_os().any(|argument| argument == "--json") {
                let message = error.to_string();
                let cause = message
                    .trim_start_matches("error: ")
                    .split("\n\n")
                    .next()
                    .unwrap_or_default();
                return Report::from(Failure::usage(cause.replace('\n', " "))).print(true);
            }
            error.exit()
        }
    };
    let Some(command) = cli.command else {
        let mut report = Report::default();
        report.line(Cli::command().render_help());
        return report.print(cli.global.json);
    };
    let outcome = cli
        .global
        .apply()
        .and_then(|()| commands::run(command, &cli.global));
    progress::clear();
    outcome.unwrap_or_else(Report::from).print(cli.global.json)
}

//! One module for each command, or for a few that share their arguments.
//!
//! A command reads its inputs, opens its outputs, calls the library and returns a report. Outputs
//! are opened after the inputs, so that none can replace one, and before the work, so that a bad
//! path costs no time.

mod advice;
mod audit;
mod check;
mod convert;
mod costs;
mod design;
mod draw;
mod load;
mod manual;
mod plan;
mod profile;
mod round;
mod shape;
mod simulate;

use std::process::ExitCode;

use serde::Serialize;

use crate::{
    failure::Outcome,
    options::{cli::Command, global::Global},
    reports::report::{Report, print},
    terminal::progress,
};
use costs::Task;

/// Runs a command and prints its report.
pub fn run(command: Command, global: &Global) -> ExitCode {
    match command {
        Command::Plan(args) => conclude(plan::run(&args, global), global),
        Command::Check(args) => conclude(check::run(&args, global), global),
        Command::Profile(args) => conclude(profile::run(&args, global), global),
        Command::Trim(args) => conclude(shape::run(Task::Trim, &args, global), global),
        Command::Repair(args) => conclude(shape::run(Task::Repair, &args, global), global),
        Command::Generate(args) => conclude(shape::generate(&args, global), global),
        Command::Design(args) => conclude(design::run(&args, global), global),
        Command::Verify(args) => conclude(audit::verify::run(&args, global), global),
        Command::Merge(args) => conclude(audit::merge::run(&args), global),
        Command::Eavesdrop(args) => conclude(audit::eavesdrop::run(&args, global), global),
        Command::Seal(args) => conclude(round::seal(&args, global), global),
        Command::Relay(args) => conclude(round::relay(&args, global), global),
        Command::Encode(args) => conclude(round::encode(&args, global), global),
        Command::Decode(args) => conclude(round::decode(&args, global), global),
        Command::Rebuild(args) => conclude(round::rebuild(&args, global), global),
        Command::Simulate(args) => conclude(simulate::run(&args, global), global),
        Command::Draw(args) => conclude(draw::run(&args, global), global),
        Command::Convert(args) => conclude(convert::run(&args, global), global),
        Command::Completions(args) => print(&manual::completions(&args), global.json),
        Command::Man => print(&manual::man(), global.json),
    }
}

fn conclude(outcome: Outcome<impl Report + Serialize>, global: &Global) -> ExitCode {
    progress::clear();
    match outcome {
        Ok(report) => print(&report, global.json),
        Err(failure) => print(&failure, global.json),
    }
}

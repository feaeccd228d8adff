//! One module for each command, or for a few that share their arguments.

pub mod check;
pub mod convert;
pub mod decode;
pub mod design;
pub mod draw;
pub mod eavesdrop;
pub mod manual;
pub mod merge;
pub mod profile;
pub mod send;
pub mod shape;
pub mod simulate;
pub mod verify;

mod randomness;
mod verdicts;

use crate::{args::Command, failure::Outcome, options::Global, report::Report};

pub fn run(command: Command, global: &Global) -> Outcome<Report> {
    match command {
        Command::Check(args) => check::run(&args, global),
        Command::Profile(args) => profile::run(&args, global),
        Command::Trim(args) => shape::trim(&args, global),
        Command::Repair(args) => shape::repair(&args, global),
        Command::Generate(args) => shape::generate(&args, global),
        Command::Design(args) => design::run(&args, global),
        Command::Verify(args) => verify::run(&args, global),
        Command::Merge(args) => merge::run(&args),
        Command::Eavesdrop(args) => eavesdrop::run(&args, global),
        Command::Seal(args) => send::seal(&args, global),
        Command::Relay(args) => send::relay(&args, global),
        Command::Encode(args) => send::encode(&args, global),
        Command::Decode(args) => decode::run(&args, global),
        Command::Simulate(args) => simulate::run(&args, global),
        Command::Draw(args) => draw::run(&args, global),
        Command::Convert(args) => convert::run(&args, global),
        Command::Completions(args) => Ok(manual::completions(&args)),
        Command::Man => Ok(manual::man()),
    }
}

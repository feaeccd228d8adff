//! The command line, as clap types.

pub mod audits;
pub mod cli;
pub mod convert;
pub mod field;
pub mod global;
pub mod members;
pub mod networks;
pub mod reading;
pub mod require;
pub mod rounds;

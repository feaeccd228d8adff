//! The command line, as clap types.
//!
//! The comments on their fields are the help and the man page, so they speak to users. The methods
//! turn flags into the library's options, and back into flags for suggested commands.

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

//! All that a command asks of the operating system: inputs that are remembered, outputs that
//! appear whole, and the signals and threads of the process.

pub mod descriptors;
mod identity;
pub mod input;
pub mod output;
pub mod signals;
pub mod threads;

//! The commands of one round: at a source, at a relay and at the sink.

mod decode;
mod randomness;
mod send;

pub use decode::{rebuild, run as decode};
pub use send::{encode, failure as send_failure, name_of, relay, seal};

//! The commands of one round: at a source, at a relay and at the sink.

mod arrivals;
mod failures;
mod packet_output;
mod pipes;
mod receive;
mod secrecy;
mod send;

pub use failures::send_failure;
pub use receive::{decode, rebuild};
pub use send::{encode, name_of, relay, seal};

//! The commands of one round: at a source, at a relay and at the sink.
//!
//! | Module | Job |
//! |---|---|
//! | [`send`] | `seal`, `relay` and `encode` |
//! | [`given`], [`secrecy`], [`failures`] | A sender's inputs, its checks and its errors |
//! | [`receive`] | `decode` and `rebuild` |
//! | [`arrivals`], [`pipes`] | The sink's inputs, as files in which it can seek |
//! | [`packet_output`] | A packet as bytes or as text |

mod arrivals;
mod failures;
mod given;
mod packet_output;
mod pipes;
mod receive;
mod secrecy;
mod send;

pub use failures::send_failure;
pub use given::{in_order, name_of};
pub use receive::{decode, rebuild};
pub use send::{encode, relay, seal};

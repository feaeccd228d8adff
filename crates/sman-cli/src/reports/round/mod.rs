//! The reports of the commands that send and receive data.

mod findings;
pub mod received;
pub mod secrecy;
pub mod sent;

pub use findings::{FindingsEntry, PacketOrigin};

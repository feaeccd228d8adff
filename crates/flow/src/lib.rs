//! Maximum flows with their minimum cuts, and bipartite assignment. Nothing here knows of codes.
//!
//! [`FlowNetwork`] solves a general problem once. [`Assignment`] keeps a matching on bit sets
//! while jobs come and go, so that each answer is a warm start for the next.

mod assignment;
mod bipartite;
mod bits;
mod max_flow;

pub use assignment::Assignment;
pub use bipartite::Bipartite;
pub use bits::first_common;
pub use fixedbitset::FixedBitSet;
pub use max_flow::{FlowNetwork, MaxFlow};

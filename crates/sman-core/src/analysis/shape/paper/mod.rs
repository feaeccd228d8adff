//! The paper's requirements as a goal: MDS, weak security and block levels, on all the relays.

mod blocks;
pub(super) mod goal;
mod rules;
mod thin;

//! The paper's requirements as a goal: MDS, weak security and block levels, on all the relays.
//!
//! [`tasks`] has the steps of a trim, a repair and a new network, and hands [`goal`] to the solver.
//! That gets its answers from [`thin`], and its bounds and cuts in part from [`blocks`].

mod blocks;
mod goal;
mod rules;
pub(super) mod tasks;
mod thin;

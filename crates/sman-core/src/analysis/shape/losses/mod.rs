//! Losses and taps as a goal, at fixed stripes. A relay is used if it has a link.
//!
//! [`tasks`] has the steps of a trim, a repair and a new network. The first two hand [`goal`] to
//! the solver, and the third is built by [`balanced`]. All test their networks by [`rules`].

mod balanced;
mod build;
mod goal;
mod needless;
mod rules;
pub(super) mod tasks;

//! Losses and taps as a goal, at fixed stripes. A relay is used if it has a link.

pub(super) mod balanced;
mod build;
pub(super) mod goal;
pub(super) mod needless;
mod rules;

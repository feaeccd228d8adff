//! The commands that examine a matrix.

pub mod eavesdrop;
pub mod merge;
pub mod verify;

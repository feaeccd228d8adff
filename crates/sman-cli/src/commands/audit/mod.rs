//! The commands that examine a matrix.

pub mod eavesdrop;
pub mod merge;
mod subject;
pub mod verify;

//! Inputs that are remembered, and outputs that appear whole.

pub mod input;
pub mod output;

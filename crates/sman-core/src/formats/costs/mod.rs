//! From the measures in a file to the costs of a network's links.
//!
//! The file goes through the same reader as a network, so it may be in any of those formats. Its
//! rows and columns are then matched by name, since two files seldom list them in the same order.

pub(crate) mod error;
mod matching;
pub(crate) mod scale;
pub(crate) mod site;

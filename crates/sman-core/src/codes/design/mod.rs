//! Building a code for a network.
//!
//! There is one way to build one: [`drawing`] draws certificates on a pattern until one passes.
//! What differs is how its secrecy is then proved, and so which fields are worth trying: [`paper`]
//! does that for weak security and block levels, and [`planned`] for a plan's taps.

mod drawing;
pub(crate) mod options;
pub(crate) mod paper;
pub(crate) mod planned;
mod recipe;

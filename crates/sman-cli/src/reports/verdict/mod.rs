//! Verdicts in JSON and in words: on a network or a code, by the paper's properties or by losses
//! and taps.

pub mod code;
pub mod demand;
pub mod entry;
pub mod flaw;
pub mod guarantee;
pub mod network;
pub mod submatrix;

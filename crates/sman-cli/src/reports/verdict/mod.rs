//! Verdicts in JSON and in words: on a network or a code, by the paper's properties or by losses
//! and taps.
//!
//! | | The paper's properties | Losses and taps |
//! |---|---|---|
//! | Of a network | [`network`] | [`demand`] |
//! | Of a code | [`code`] | [`guarantee`] |
//!
//! All four take the form in [`entry`], so a script reads any verdict in one way. [`flaw`] and
//! [`submatrix`] word the witnesses against a code.

pub mod code;
pub mod demand;
pub mod entry;
pub mod flaw;
pub mod guarantee;
pub mod network;
pub mod submatrix;

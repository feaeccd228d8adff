//! Symbols and buffers through a scheme, with the correction of errors.
//!
//! The used relays' symbols are a word of a Reed-Solomon code of some dimension D, and that code's
//! `checks` locate wrong symbols. The scheme's own K <= D rows span a subcode, so the sources are
//! then found by solving a linear system, which needs only rank K.

#[cfg_attr(
    not(feature = "files"),
    allow(dead_code, reason = "the sink uses the rest")
)]
pub(crate) mod buffers;
mod checks;
pub(crate) mod error;
mod reduction;
pub(crate) mod symbols;

//! Symbols and buffers through a scheme, with the correction of errors.

#[cfg_attr(
    not(feature = "files"),
    allow(dead_code, reason = "the sink uses the rest")
)]
pub(crate) mod buffers;
pub(crate) mod symbols;

pub use buffers::BufferCoder;
pub use symbols::{DecodedSymbols, SymbolError};

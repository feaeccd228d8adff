//! Coding whole buffers of symbols on the vector kernel.
//!
//! The `coder` encodes and solves, on the `columns` of one round. `decode` chooses which columns to
//! believe. For that, `correct` finds the errors of each symbol, by `lanes` if the points fit a
//! byte and else as `wide` symbols.

mod block;
mod cache;
pub(crate) mod coder;
pub(crate) mod columns;
mod correct;
pub(crate) mod decode;
mod lanes;
mod pieces;
mod two_faced;
mod wide;

//! Coding whole buffers of symbols on the vector kernel.

mod block;
mod cache;
pub(crate) mod coder;
pub(crate) mod columns;
mod correct;
mod lanes;
mod pieces;
mod two_faced;
mod wide;

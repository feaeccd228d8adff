//! Coding whole buffers of symbols on the vector kernel.

mod cache;
pub(crate) mod coder;
pub(crate) mod columns;
mod correct;
mod lanes;
mod two_faced;

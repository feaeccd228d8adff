//! Integers too large for a word: the orders of fields, and their elements as people write them.

mod expression;
mod number;

pub use number::{Natural, NaturalError};

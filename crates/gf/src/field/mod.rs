//! The fields whose elements fit a word. Codes are designed, and data is sent, over these alone.

mod carryless;
mod conway;
mod error;
mod logarithms;
pub(crate) mod name;
mod operations;
mod prime;
mod word;

pub use error::FieldError;
pub(crate) use logarithms::Logarithms;
pub use word::Field;

//! Every field that can be audited, behind one type.
//!
//! `word`, `extension` and `wide` each implement [`Arithmetic`](crate::Arithmetic) for one kind of
//! field. [`AnyField`] picks among them at run time.

mod conway;
mod extension;
mod field;
mod name;
mod quotient;
mod small;
mod wide;
mod word;

pub use field::{AnyField, FieldJob};

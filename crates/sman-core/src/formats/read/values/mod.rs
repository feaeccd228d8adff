//! What the text of a cell stands for: a mark, a measure, or an element of a field.
//!
//! A network needs only `mark`. For a matrix, `element` parses each entry, with `integer` and
//! `polynomial`; `phrases` and `stated` find the field; and `evaluate` puts the two together.

pub(super) mod element;
pub(super) mod evaluate;
pub(super) mod integer;
pub(crate) mod mark;
pub(super) mod phrases;
pub(super) mod polynomial;
pub(super) mod stated;

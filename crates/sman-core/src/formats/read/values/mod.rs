//! What the text of a cell stands for: a mark, a measure, or an element of a field.

pub(super) mod element;
pub(super) mod evaluate;
pub(super) mod integer;
pub(crate) mod mark;
pub(super) mod phrases;
pub(super) mod polynomial;
pub(super) mod stated;

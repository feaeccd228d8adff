//! How things look on a terminal: colour, tables, progress and the wording of lists.

pub mod colour;
pub mod messages;
pub mod page;
pub mod progress;
pub mod text;

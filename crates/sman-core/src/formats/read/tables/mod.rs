//! Steps 3 and 4 for a table: telling its entries from its titles, names, remarks and footers.
//!
//! ```text
//! Coverage plan                         a title        header
//!       north  south  Notes             the header     header, columns
//! dam   x             new antenna       two sources    row_names
//! mill  x      x
//! Last updated 2026-03-01               a footer       outline
//! ```
//!
//! `layout` asks the questions in order. Each takes its part out of a `sheet`, from the edges
//! inwards, and what is left is a [`table::Table`].

mod columns;
mod header;
pub(super) mod layout;
mod outline;
mod row_names;
mod sheet;
pub(super) mod table;

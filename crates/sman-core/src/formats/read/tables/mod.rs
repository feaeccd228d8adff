//! Steps 3 and 4 for a table: telling its entries from its titles, names, remarks and footers.
//!
//! `layout` asks the questions in order. The answer is a [`table::Table`].

mod columns;
mod header;
pub(super) mod layout;
mod outline;
mod row_names;
mod sheet;
pub(super) mod table;

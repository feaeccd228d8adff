//! Steps 3 to 5 for networks: from a table or a graph to sources, relays and links.
//!
//! A list becomes a graph (`heading`, `list_kind`, `list`). One rule says which pairs of a graph or
//! a table are links (`rule`, `cells`, `scale`). What has no sides yet is a `mesh`, and gets them
//! from `sides` and `colouring`; `of_table` tells whether a table is one, and `labels` whether each
//! name is that of one node.

mod cells;
mod colouring;
pub(super) mod heading;
pub(super) mod labels;
pub(super) mod list;
mod list_kind;
pub(crate) mod measures;
pub(super) mod mesh;
pub(super) mod of_table;
pub(super) mod rule;
mod scale;
pub(super) mod sides;

//! Steps 3 to 5 for networks: from a table or a graph to sources, relays and links.
//!
//! | Question | For a table | For a list or a graph |
//! |---|---|---|
//! | Is the grid a list, and what are its cells? | | `heading`, `list_kind`, `list` |
//! | Is each name that of one node? | `labels` | `labels` |
//! | Which pairs are links? | `cells`, `scale` | `column_use`, `rule`, `scale` |
//! | Which nodes are the sources? | `of_table` | `sides`, `colouring` |
//!
//! The last two are asked apart, since a survey has links between all its nodes. Between them
//! stands a `mesh`: links without sides. A table of all nodes by all nodes becomes one too.

mod cells;
mod colouring;
mod column_use;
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

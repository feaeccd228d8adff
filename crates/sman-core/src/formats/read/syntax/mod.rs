//! Step 2: the syntax of each format, and only that. The result is a grid or a graph.
//!
//! No parser here decides what is a header, a link or a source. So a new format gets all the later
//! checks as they are. It needs:
//!
//! 1. a function that fills a `grid` or a `graph`;
//! 2. a variant of `InputFormat` with its name, and a test and an arm for it in `detect`;
//! 3. a place in the binary's list of formats, in `options/reading.rs`, if users may ask for it.
//!
//! | Files | Parser | With the help of |
//! |---|---|---|
//! | CSV, TSV, Markdown | `delimited` | |
//! | Entries between spaces | `aligned` | `words`, `marked`, `wrapped` |
//! | Prints and code with brackets | `brackets` | `snippet`, `nesting`, `changes` |
//! | JSON and Python's dicts | `object` | `literal`, `records`, the other `object_*` |
//! | Workbooks | `workbook` | `archive` |
//! | One format each | `dot`, `graphml`, `latex`, `market`, `npy` | |

mod aligned;
#[cfg(feature = "formats")]
mod archive;
pub(super) mod attribute;
mod brackets;
mod changes;
mod delimited;
pub(super) mod detect;
pub(super) mod document;
mod dot;
pub(super) mod graph;
#[cfg(feature = "formats")]
mod graphml;
pub(super) mod grid;
mod latex;
pub(super) mod literal;
mod marked;
mod market;
mod nesting;
#[cfg(feature = "formats")]
mod npy;
mod object;
mod object_bounds;
mod object_field;
mod object_graph;
mod object_table;
pub(super) mod records;
mod snippet;
mod words;
#[cfg(feature = "formats")]
mod workbook;
mod wrapped;

//! What the syntax of a file yields.
//!
//! There are only two shapes, so the steps that follow are written twice and not once for each
//! format.

use super::{graph::Graph, grid::Grid};
use crate::formats::read::options::InputFormat;

pub(crate) struct Document<'a> {
    pub format: InputFormat,
    pub body: Body<'a>,
}

pub(crate) enum Body<'a> {
    /// Rows of cells: a table, or a list of links in lines.
    Grid(Grid<'a>),
    /// Pairs of nodes, from a syntax that says which values are the ends.
    Graph(Graph),
}

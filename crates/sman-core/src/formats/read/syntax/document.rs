//! What the syntax of a file yields.

use super::{graph::Graph, grid::Grid};
use crate::formats::read::options::InputFormat;

pub(crate) struct Document<'a> {
    pub format: InputFormat,
    pub body: Body<'a>,
}

pub(crate) enum Body<'a> {
    Grid(Grid<'a>),
    Graph(Graph),
}

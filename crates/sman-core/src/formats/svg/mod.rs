//! Pictures of networks, plans and profiles, as standalone SVG.
//!
//! They are written as text, with no layout engine, so that the same input gives the same bytes.

// A `scene` says what a picture of a network shows, and `graph` or `matrix` lays it out. `plots`
// draws on a `chart`. All of them write to a `canvas`.
mod canvas;
mod chart;
mod graph;
mod matrix;
mod network;
mod plots;
mod scene;

pub use network::network;
pub use plots::{front, profile};
pub use scene::Emphasis;

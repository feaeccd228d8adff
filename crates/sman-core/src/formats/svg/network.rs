//! A network as a graph if it is small, and as a matrix if not.

use super::{
    graph, matrix,
    scene::{Emphasis, Scene},
};
use crate::{analysis::grouping::Grouping, model::network::Network};

/// Past either of these, the lines of a graph cannot be followed.
const GRAPH_NODES: usize = 16;
const GRAPH_LINKS: usize = 80;

/// Draws the sources, the relays and the sink.
///
/// In a sparse network, where at most a third of the pairs are linked, related sources and relays
/// are drawn together. Other networks keep their order.
///
/// ```
/// use sman_core::svg::{self, Emphasis};
///
/// let picture = svg::network(&"110 / 011".parse()?, Emphasis::Changes(&"111 / 011".parse()?));
/// assert!(picture.contains("links to add (1)"));
/// # Ok::<(), sman_core::NetworkError>(())
/// ```
pub fn network(network: &Network, emphasis: Emphasis) -> String {
    let (k, n, links) = (network.sources(), network.relays(), network.links());
    let scene = Scene::new(network, emphasis);
    let is_sparse = 3 * links <= k * n;
    let order = if is_sparse {
        Grouping::of(network)
    } else {
        Grouping::unchanged(network)
    };
    if k.max(n) <= GRAPH_NODES && links <= GRAPH_LINKS {
        graph::draw(&scene, &order)
    } else {
        matrix::draw(&scene, &order, is_sparse)
    }
}

//! Proposition 1 as the paper states it, kept as a check on [`matchings`](super::matchings).
//!
//! ```text
//!         1             any              1                  any
//! start ----> packet j -----> coding i ----> broadcast i -------> every sink
//!                                |             any
//!                                +------------------------------> sink i
//! ```
//!
//! Packet j leads to coding i if relay j hears source i. For a set of c sources, a cut that puts
//! the sources I on a sink's side has capacity |R(I)| + c - |I|. With one source left out, flows of
//! n to every sink mean weak security. With none left out, they mean MDS.

use flow::FlowNetwork;
use rayon::prelude::*;

use crate::{
    base::budget::Budget,
    model::{
        network::Network,
        verdict::Verdict,
        witness::{Bottleneck, NetworkProof, NetworkVerdict},
    },
};

/// By k flows.
pub(super) fn mds(network: &Network, budget: &Budget) -> NetworkVerdict {
    all_sinks(network, None, budget)
}

/// By k(k - 1) flows, for k >= 2.
pub(super) fn weak(network: &Network, budget: &Budget) -> NetworkVerdict {
    let sources = network.sources();
    for left_out in 0..sources {
        let done = left_out as f64 / sources as f64;
        budget.report("flows", done);
        match all_sinks(network, Some(left_out), budget) {
            Verdict::Holds(_) => {}
            Verdict::Undecided(_) => return Verdict::Undecided(done),
            failure => return failure,
        }
    }
    Verdict::Holds(NetworkProof::Flows)
}

/// Whether n units flow to the sink of every source but `left_out`.
fn all_sinks(network: &Network, left_out: Option<usize>, budget: &Budget) -> NetworkVerdict {
    if budget.is_spent() {
        return Verdict::Undecided(0.0);
    }
    let nodes = Nodes::of(network);
    let sources: Vec<usize> = (0..network.sources())
        .filter(|&source| Some(source) != left_out)
        .collect();
    let flows = flow_network(network, &sources);
    // The first in order, and not the first to end, so the witness does not depend on threads.
    let stopped = sources.par_iter().find_map_first(|&source| {
        if budget.is_spent() {
            return Some(Verdict::Undecided(0.0));
        }
        let flow = flows.max_flow(nodes.start(), nodes.sink(source));
        if flow.value == network.relays() as u64 {
            return None;
        }
        // The packets on the near side of the cut are relays that miss all of I: the bottleneck.
        let is_packet = |&node: &usize| node < network.relays();
        let relays = flow.source_side.ones().take_while(is_packet).collect();
        let surplus = usize::from(left_out.is_some());
        Some(Verdict::Fails(Bottleneck::shrunk(network, relays, surplus)))
    });
    stopped.unwrap_or(Verdict::Holds(NetworkProof::Flows))
}

/// The proposition's network for these sources.
fn flow_network(network: &Network, sources: &[usize]) -> FlowNetwork {
    const UNBOUNDED: u32 = u32::MAX;
    let nodes = Nodes::of(network);
    let mut flows = FlowNetwork::new(nodes.start() + 1);
    for packet in 0..network.relays() {
        flows.add_edge(nodes.start(), packet, 1);
    }
    for &source in sources {
        for packet in network.relays_of(source) {
            flows.add_edge(packet, nodes.coding(source), UNBOUNDED);
        }
        flows.add_edge(nodes.coding(source), nodes.broadcast(source), 1);
        flows.add_edge(nodes.coding(source), nodes.sink(source), UNBOUNDED);
        for &other in sources {
            flows.add_edge(nodes.broadcast(source), nodes.sink(other), UNBOUNDED);
        }
    }
    flows
}

/// The numbers of the proposition's nodes. Packet nodes come first, numbered as the relays are.
struct Nodes {
    k: usize,
    n: usize,
}

impl Nodes {
    fn of(network: &Network) -> Self {
        Self {
            k: network.sources(),
            n: network.relays(),
        }
    }

    fn coding(&self, source: usize) -> usize {
        self.n + source
    }

    fn broadcast(&self, source: usize) -> usize {
        self.n + self.k + source
    }

    fn sink(&self, source: usize) -> usize {
        self.n + 2 * self.k + source
    }

    fn start(&self) -> usize {
        self.n + 3 * self.k
    }
}

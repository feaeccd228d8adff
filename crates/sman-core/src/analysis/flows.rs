//! Proposition 1 as the paper states it.
//!
//! For a set of c sources, a cut that puts the sources I on a sink's side has capacity
//! |R(I)| + c - |I|. With one source left out, flows of n to every sink mean weak security. With
//! none left out, they mean MDS.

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

pub(super) fn mds(network: &Network, budget: &Budget) -> NetworkVerdict {
    all_sinks(network, None, budget)
}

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

fn all_sinks(network: &Network, left_out: Option<usize>, budget: &Budget) -> NetworkVerdict {
    if budget.is_spent() {
        return Verdict::Undecided(0.0);
    }
    let (k, n) = (network.sources(), network.relays());
    let sources: Vec<usize> = (0..k).filter(|&source| Some(source) != left_out).collect();
    // Packet nodes are numbered as the relays are.
    let (coding, broadcast, sink, start) = (n, n + k, n + 2 * k, n + 3 * k);
    let mut flows = FlowNetwork::new(start + 1);
    (0..n).for_each(|packet| flows.add_edge(start, packet, 1));
    for &i in &sources {
        network
            .relays_of(i)
            .into_iter()
            .for_each(|packet| flows.add_edge(packet, coding + i, u32::MAX));
        flows.add_edge(coding + i, broadcast + i, 1);
        flows.add_edge(coding + i, sink + i, u32::MAX);
        sources
            .iter()
            .for_each(|&j| flows.add_edge(broadcast + i, sink + j, u32::MAX));
    }
    let stopped = sources.par_iter().find_map_first(|&source| {
        if budget.is_spent() {
            return Some(Verdict::Undecided(0.0));
        }
        let flow = flows.max_flow(start, sink + source);
        (flow.value < n as u64).then(|| {
            let relays = flow
                .source_side
                .ones()
                .take_while(|&node| node < n)
                .collect();
            Verdict::Fails(Bottleneck::shrunk(
                network,
                relays,
                usize::from(left_out.is_some()),
            ))
        })
    });
    stopped.unwrap_or(Verdict::Holds(NetworkProof::Flows))
}

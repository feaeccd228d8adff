//! Both conditions by one matching for each source.
//!
//! Relays that hear too few sources miss some source r. So it is enough that, for each r, the
//! relays deaf to r can be matched to distinct sources (MDS, by Hall's theorem), and that no set of
//! them uses up all that it hears (weak security). Each matching starts from the one before.

use flow::Assignment;

use crate::model::{network::Network, witness::Bottleneck};

/// A witness against the MDS condition, and one against weakly secure MDS.
pub(crate) fn bottlenecks(network: &Network) -> (Option<Bottleneck>, Option<Bottleneck>) {
    let mut matching = DeafMatching::new(network);
    let mut weak = None;
    for source in 0..network.sources() {
        if let Err(relays) = matching.turn_to(network, source) {
            let surplus = usize::from(network.sources() > 1);
            let weak = Bottleneck::shrunk(network, relays.clone(), surplus);
            return (Some(Bottleneck::of(network, relays)), Some(weak));
        }
        if weak.is_none() {
            weak = matching
                .tight_relays(network)
                .map(|relays| Bottleneck::of(network, relays));
        }
    }
    (None, weak)
}

/// A matching of the relays that do not hear one source.
pub(crate) struct DeafMatching(Assignment);

impl DeafMatching {
    pub(crate) fn new(network: &Network) -> Self {
        Self(Assignment::new(network.graph()))
    }

    /// Matches exactly the relays deaf to `source`, or fails with relays that outnumber their sources.
    pub(crate) fn turn_to(&mut self, network: &Network, source: usize) -> Result<(), Vec<usize>> {
        let graph = network.graph();
        let leaving: Vec<usize> = self
            .0
            .assigned()
            .intersection(&graph.jobs_of()[source])
            .collect();
        leaving.into_iter().for_each(|relay| self.0.release(relay));
        let mut joining = network.deaf_to(source);
        joining.difference_with(self.0.assigned());
        joining
            .ones()
            .try_for_each(|relay| self.0.assign(graph, relay))
    }

    /// A minimal set of matched relays that hear only as many sources as their number.
    pub(crate) fn tight_relays(&mut self, network: &Network) -> Option<Vec<usize>> {
        let graph = network.graph();
        let first = self.0.tight_jobs(graph).minimum()?;
        let outer = self.0.tight_set(graph, first)?;
        outer
            .iter()
            .filter_map(|&relay| self.0.tight_set(graph, relay))
            .min_by_key(Vec::len)
    }

    /// Matches one more relay, which has just become deaf to the source, if every set that holds it
    /// keeps a spare source (`spare`) or just enough sources.
    pub(crate) fn admit(&mut self, network: &Network, relay: usize, spare: bool) -> bool {
        let graph = network.graph();
        let admitted = self.0.assign(graph, relay).is_ok()
            && !(spare && self.0.tight_set(graph, relay).is_some());
        if !admitted {
            self.release(relay);
        }
        admitted
    }

    pub(crate) fn release(&mut self, relay: usize) {
        self.0.release(relay);
    }
}

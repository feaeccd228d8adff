//! Both conditions by one matching for each source.
//!
//! Relays that hear too few sources miss some source r. So it is enough that, for each r, the
//! relays deaf to r can be matched to distinct sources (MDS, by Hall's theorem), and that no set of
//! them uses up all that it hears (weak security). Each matching starts from the one before.
//!
//! A matching holds at most k relays, so each takes at most k + 1 searches, however many relays
//! there are. `docs/theory.md` has the proof and an example.

use flow::Assignment;

use crate::model::{network::Network, witness::Bottleneck};

/// The witnesses against each condition that fails.
pub(crate) struct Bottlenecks {
    pub(crate) mds: Option<Bottleneck>,
    /// Against weakly secure MDS, so there is one whenever `mds` is.
    pub(crate) weak: Option<Bottleneck>,
}

/// Decides both conditions, for a network with no more sources than relays.
pub(crate) fn bottlenecks(network: &Network) -> Bottlenecks {
    let mut matching = DeafMatching::new(network);
    let mut weak = None;
    for source in 0..network.sources() {
        if let Err(relays) = matching.turn_to(network, source) {
            // With one source, weak security asks for no more than MDS does.
            let surplus = usize::from(network.sources() > 1);
            return Bottlenecks {
                weak: Some(Bottleneck::shrunk(network, relays.clone(), surplus)),
                mds: Some(Bottleneck::of(network, relays)),
            };
        }
        // A witness against weak security does not end the loop, since MDS may yet fail.
        if weak.is_none()
            && let Some(relays) = matching.tight_relays(network)
        {
            weak = Some(Bottleneck::of(network, relays));
        }
    }
    Bottlenecks { mds: None, weak }
}

/// A matching of the relays that do not hear one source.
pub(crate) struct DeafMatching(Assignment);

impl DeafMatching {
    pub(crate) fn new(network: &Network) -> Self {
        Self(Assignment::new(network.graph()))
    }

    /// Matches exactly the relays deaf to `source`, or fails with relays that outnumber their
    /// sources.
    pub(crate) fn turn_to(&mut self, network: &Network, source: usize) -> Result<(), Vec<usize>> {
        let graph = network.graph();
        let hearing = network.relay_set(source);
        let leaving: Vec<usize> = self.0.assigned().intersection(hearing).collect();
        for relay in leaving {
            self.0.release(relay);
        }
        let mut joining = network.deaf_to(source);
        joining.difference_with(self.0.assigned());
        for relay in joining.ones() {
            self.0.assign(graph, relay)?;
        }
        Ok(())
    }

    /// A minimal set of matched relays that hear only as many sources as their number.
    pub(crate) fn tight_relays(&mut self, network: &Network) -> Option<Vec<usize>> {
        let graph = network.graph();
        let first = self.0.tight_jobs(graph).minimum()?;
        // The tight set of one relay may hold a smaller one, which is that of another member.
        let outer = self.0.tight_set(graph, first)?;
        let inner = outer
            .iter()
            .filter_map(|&relay| self.0.tight_set(graph, relay));
        inner.min_by_key(Vec::len)
    }

    /// Matches one more relay, which has just become deaf to the source. False, with the relay left
    /// out, if some set that holds it then hears too few sources: fewer than its size, or with
    /// `spare` no more than its size.
    pub(crate) fn admit(&mut self, network: &Network, relay: usize, spare: bool) -> bool {
        let graph = network.graph();
        let mut admitted = self.0.assign(graph, relay).is_ok();
        if admitted && spare {
            admitted = self.0.tight_set(graph, relay).is_none();
        }
        if !admitted {
            self.release(relay);
        }
        admitted
    }

    pub(crate) fn release(&mut self, relay: usize) {
        self.0.release(relay);
    }
}

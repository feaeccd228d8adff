//! The sets of sources that a fractional point leaves short of relays, by maximum flows.
//!
//! Let each source ask for its stripes, and one of them for the spare relays as well. Let each link
//! and each relay carry the part of it that is chosen. If the flow falls short, the sources and
//! relays on the near side of the minimum cut form the most broken [`Cut::Cover`]. That takes one
//! flow for each source.

use flow::{FixedBitSet, FlowNetwork};
use rayon::prelude::*;

use super::cut::{Cut, Point};
use crate::base::budget::{Budget, OutOfTime};

/// Capacities are whole numbers, of which this many make one link.
const UNIT: f64 = 65536.0;

/// Each set of sources needs `spare` more relays than it has stripes.
pub(super) struct Cover<'a> {
    pub stripes: &'a [usize],
    pub spare: usize,
    /// Whether the set of all sources is exempt, as it is from weak security.
    pub exempts_all: bool,
}

impl Cover<'_> {
    /// The cut on one source alone.
    pub(super) fn of_source(&self, source: usize) -> Cut {
        self.cut(vec![source], Vec::new())
    }

    /// If the point breaks any cut of this kind, it breaks one of these.
    pub(super) fn cuts_near(&self, point: &Point, budget: &Budget) -> Result<Vec<Cut>, OutOfTime> {
        let found = (0..point.sources).into_par_iter().map(|source| {
            budget.check()?;
            Ok(self.cuts_for(point, source))
        });
        Ok(found.collect::<Result<Vec<_>, OutOfTime>>()?.concat())
    }

    /// The most broken cuts among those that hold the source `asking`.
    ///
    /// The nodes are the sources, then the relays, then the two ends.
    fn cuts_for(&self, point: &Point, asking: usize) -> Vec<Cut> {
        let (k, n) = (point.sources, point.used.len());
        let (start, end) = (k + n, k + n + 1);
        // Any set but that of all sources holds some source and not the next one.
        let left_out = self.exempts_all.then_some((asking + 1) % k);
        let mut flows = FlowNetwork::new(end + 1);
        for source in (0..k).filter(|&source| Some(source) != left_out) {
            let spare = if source == asking { self.spare } else { 0 };
            let wanted = self.stripes[source] + spare;
            flows.add_edge(start, source, capacity(wanted as f64));
        }
        for (relay, links) in point.links.iter().enumerate() {
            for link in links.iter().filter(|link| Some(link.source) != left_out) {
                flows.add_edge(link.source, k + relay, capacity(link.part));
            }
            flows.add_edge(k + relay, end, capacity(point.used[relay]));
        }
        let near_side = flows.max_flow(start, end).source_side;
        self.split(point, &near_side)
    }

    /// A cut for each connected part of the near side. Parts that share no counted relay each need
    /// their own spare relays, so their cuts are stronger apart.
    fn split(&self, point: &Point, near_side: &FixedBitSet) -> Vec<Cut> {
        let k = point.sources;
        let mut parts = Parts::apart(k);
        // Each counted relay, with a source that tells which part it is in.
        let mut counted = Vec::new();
        for relay in (0..point.used.len()).filter(|relay| near_side.contains(k + relay)) {
            let heard = point.links[relay].iter().map(|link| link.source);
            let mut heard = heard.filter(|&source| near_side.contains(source));
            let Some(first) = heard.next() else {
                continue;
            };
            for other in heard {
                parts.join(first, other);
            }
            counted.push((relay, first));
        }

        let mut sources_of_part = vec![Vec::new(); k];
        for source in near_side.ones().take_while(|&node| node < k) {
            sources_of_part[parts.leader(source)].push(source);
        }
        let mut relays_of_part = vec![Vec::new(); k];
        for (relay, source) in counted {
            relays_of_part[parts.leader(source)].push(relay);
        }
        let mut cuts = Vec::new();
        for (sources, relays) in sources_of_part.into_iter().zip(relays_of_part) {
            if !sources.is_empty() {
                cuts.push(self.cut(sources, relays));
            }
        }
        cuts
    }

    fn cut(&self, sources: Vec<usize>, counted: Vec<usize>) -> Cut {
        let stripes: usize = sources.iter().map(|&source| self.stripes[source]).sum();
        Cut::Cover {
            sources,
            counted,
            need: stripes + self.spare,
        }
    }
}

fn capacity(links: f64) -> u32 {
    (links * UNIT).round() as u32
}

/// A union-find forest: each source points to another of its part, or to itself.
struct Parts(Vec<usize>);

impl Parts {
    fn apart(sources: usize) -> Self {
        Self((0..sources).collect())
    }

    /// The source that stands for the whole part. The path to it is halved on the way.
    fn leader(&mut self, mut source: usize) -> usize {
        while self.0[source] != source {
            self.0[source] = self.0[self.0[source]];
            source = self.0[source];
        }
        source
    }

    fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.leader(a), self.leader(b));
        self.0[b] = a;
    }
}

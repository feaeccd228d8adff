//! Maximum flows, after Dinic, *Algorithm for Solution of a Problem of Maximum Flow in Networks
//! with Power Estimation*.
//!
//! Each phase sorts the nodes by their distance from the source, and fills all the shortest paths
//! that have room. The distance to the sink then grows, so there are fewer phases than nodes. In
//! the last the sink is out of reach, and the nodes reached are one side of a minimum cut.

use fixedbitset::FixedBitSet;

/// A directed graph with capacities.
///
/// ```
/// let mut network = flow::FlowNetwork::new(3);
/// network.add_edge(0, 1, 5);
/// network.add_edge(1, 2, 3);
/// let flow = network.max_flow(0, 2);
/// assert_eq!(flow.value, 3);
/// assert_eq!(flow.source_side.ones().collect::<Vec<_>>(), [0, 1]);
/// ```
#[derive(Clone, Debug)]
pub struct FlowNetwork {
    /// The node at which each arc ends. Arc 2e is edge e and arc 2e + 1 its reverse, so `arc ^ 1`
    /// turns an arc round.
    heads: Vec<usize>,
    /// A reverse arc has none of its own. It gains room as flow is sent along its edge.
    capacities: Vec<u32>,
    arcs_from: Vec<Vec<usize>>,
}

/// A maximum flow's value, with a cut of the same capacity that proves it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MaxFlow {
    /// The amount that reaches the sink.
    pub value: u64,
    /// The smallest source side of a minimum cut.
    pub source_side: FixedBitSet,
}

/// The level of a node to which no path has room.
const UNREACHED: usize = usize::MAX;

impl FlowNetwork {
    /// Nodes 0 to `nodes - 1`, without edges.
    pub fn new(nodes: usize) -> Self {
        Self {
            heads: Vec::new(),
            capacities: Vec::new(),
            arcs_from: vec![Vec::new(); nodes],
        }
    }

    /// Adds an edge, beside any between the same nodes.
    ///
    /// # Panics
    ///
    /// If a node is out of range.
    pub fn add_edge(&mut self, from: usize, to: usize, capacity: u32) {
        self.arcs_from[from].push(self.heads.len());
        self.arcs_from[to].push(self.heads.len() + 1);
        self.heads.extend([to, from]);
        self.capacities.extend([capacity, 0]);
    }

    /// A maximum flow, in O(V^2 E) time at worst. The network is not changed, so several threads
    /// can ask it about different ends.
    ///
    /// # Panics
    ///
    /// If a node is out of range, or the source is the sink.
    pub fn max_flow(&self, source: usize, sink: usize) -> MaxFlow {
        assert_ne!(source, sink, "a flow needs two ends");
        let mut room = self.capacities.clone();
        let mut value = 0;
        loop {
            let levels = self.levels(&room, source);
            if levels[sink] == UNREACHED {
                let reached = (0..levels.len()).filter(|&node| levels[node] != UNREACHED);
                let mut source_side = FixedBitSet::with_capacity(levels.len());
                source_side.extend(reached);
                return MaxFlow { value, source_side };
            }
            value += self.blocking_flow(&mut room, &levels, source, sink);
        }
    }

    /// Each node's distance from `source`, along arcs that have room.
    fn levels(&self, room: &[u32], source: usize) -> Vec<usize> {
        let mut levels = vec![UNREACHED; self.arcs_from.len()];
        levels[source] = 0;
        let mut queue = std::collections::VecDeque::from([source]);
        while let Some(node) = queue.pop_front() {
            for &arc in &self.arcs_from[node] {
                if room[arc] > 0 && levels[self.heads[arc]] == UNREACHED {
                    levels[self.heads[arc]] = levels[node] + 1;
                    queue.push_back(self.heads[arc]);
                }
            }
        }
        levels
    }

    /// Fills shortest paths until none has room, and returns the amount sent.
    ///
    /// The path is kept on the heap, since it may be as long as the graph.
    fn blocking_flow(&self, room: &mut [u32], levels: &[usize], source: usize, sink: usize) -> u64 {
        // For each node, how many of its arcs are known to be of no more use in this phase.
        let mut tried = vec![0; levels.len()];
        let mut path: Vec<usize> = Vec::new();
        let mut total = 0;
        loop {
            let node = path.last().map_or(source, |&arc| self.heads[arc]);
            if node == sink {
                let amount = path.iter().map(|&arc| room[arc]).min().unwrap_or(0);
                for arc in path.drain(..) {
                    room[arc] -= amount;
                    room[arc ^ 1] += amount;
                }
                total += u64::from(amount);
                continue;
            }
            let Some(&arc) = self.arcs_from[node].get(tried[node]) else {
                // A dead end: step back, and give up the arc that led here.
                let Some(last) = path.pop() else {
                    return total;
                };
                let tail = self.heads[last ^ 1];
                tried[tail] += 1;
                continue;
            };
            if room[arc] > 0 && levels[self.heads[arc]] == levels[node] + 1 {
                path.push(arc);
            } else {
                tried[node] += 1;
            }
        }
    }
}

"""Proposition 1 on OR-Tools. Prints whether the network is weakly secure, and the seconds spent.

The imports and the reading of the file are not timed, and each graph serves all its sinks.
"""

import sys
import time

import numpy as np
from ortools.graph.python import max_flow


def all_sinks_get_n(links):
    count, n = links.shape
    coding, broadcast, sink = (n + step * count + np.arange(count) for step in range(3))
    start = n + 3 * count
    rows, relays = np.nonzero(links)
    flows = max_flow.SimpleMaxFlow()
    for tails, heads, capacity in [
        (np.full(n, start), np.arange(n), 1),
        (relays, coding[rows], n),
        (coding, broadcast, 1),
        (coding, sink, n),
        (np.repeat(broadcast, count), np.tile(sink, count), n),
    ]:
        flows.add_arcs_with_capacity(tails, heads, np.full(len(tails), capacity))
    return all(
        flows.solve(start, node) == flows.OPTIMAL and flows.optimal_flow() >= n for node in sink
    )


network = np.loadtxt(sys.argv[1], dtype=int)
began = time.perf_counter()
holds = all(all_sinks_get_n(np.delete(network, source, axis=0)) for source in range(len(network)))
print(str(holds).lower(), time.perf_counter() - began)

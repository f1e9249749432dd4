"""Times the Python peers, in seconds per null. One that is not installed gives None."""

import importlib.util
import math
import time
from collections.abc import Callable
from statistics import median
from typing import Any

import numpy as np
from numpy.typing import NDArray


def median_time(work: Callable[[], object], times: int = 3) -> float:
    results = []
    for _ in range(times):
        started = time.perf_counter()
        result = work()
        results.append(time.perf_counter() - started)
        del result  # freeing it is no part of the work
    return median(results)


def networkit(m: NDArray[Any], trades: int) -> float | None:
    """GlobalCurveball on the directed graph from the shorter side, with as many trades there."""
    if importlib.util.find_spec("networkit") is None:
        return None
    nk = importlib.import_module("networkit")
    m = m.T if len(m) > m.shape[1] else m
    graph = nk.Graph(sum(m.shape), directed=True)
    for i, j in np.argwhere(m).tolist():
        graph.addEdge(i, len(m) + j)
    # It pairs all nodes, so two rows meet in only this many of each round's trades.
    useful = len(m) * (len(m) - 1) / 2 / (sum(m.shape) - 1)
    needed = math.ceil(trades / useful)
    rounds = min(max(needed, 200_000 // int(m.sum())), 200)
    chain = nk.randomization.GlobalCurveball
    return median_time(lambda: chain(graph, rounds, False, False).run()) * needed / rounds


def pybirewirex(m: NDArray[Any]) -> float | None:
    """Its swaps, with the length that it chooses."""
    if importlib.util.find_spec("pybirewirex") is None:
        return None
    rewire = importlib.import_module("pybirewirex").rewire_bipartite
    cells = np.ascontiguousarray(m, np.int16)
    return median_time(lambda: rewire(cells, verbose=False, seed=1))

"""Watches chains forget the observed matrix."""

from typing import Any

import numpy as np

from baberuth import _abi
from baberuth._arguments import Method, Seed, Strata, whole_number
from baberuth._context import Context
from baberuth._library import check_memory
from baberuth._source import Sampling
from baberuth._subject import Subject
from baberuth.results import MixingTrace


def mixing_trace(
    m: Any,
    *,
    chains: int = 4,
    length: int | None = None,
    points: int = 41,
    seed: Seed = None,
    method: Method | None = None,
    steps: int | None = None,
    strata: Strata = None,
    column_strata: Strata = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> MixingTrace:
    """Run a few chains from `m` and record how far each has moved.

    The curves should be level well before the chosen length, which the plot marks.

    Parameters
    ----------
    chains
        How many chains to run.
    length
        How many steps to run; by default twice the chosen length.
    points
        At most how many times to record each chain.
    m, seed, method, steps, strata, column_strata, threads, progress
        As in `null_test`.

    Examples
    --------
    >>> trace = mixing_trace(np.eye(10), length=20, points=3, seed=1)
    >>> trace.step.tolist(), trace.perturbation.shape
    ([0, 10, 20], (4, 3))
    """
    chains, points = whole_number(chains, "chains"), whole_number(points, "points", 2)
    length = 0 if length is None else whole_number(length, "length")
    check_memory("statistics", chains * points, 24)
    with Context(threads, progress) as context:
        source, record = Subject(m, context).open(Sampling(seed, method, steps, strata, column_strata))
        taken, values = np.empty(points), np.empty(2 * chains * points)
        trace = _abi.Trace(chains, length, points, taken.ctypes.data, values.ctypes.data)
        context.call("mixing_trace", source.handle(context), trace)
    recorded = values[: 2 * chains * trace.points].reshape(chains, trace.points, 2)
    return MixingTrace(
        step=taken[: trace.points].astype(np.int64),
        perturbation=recorded[..., 0],
        checkerboards=recorded[..., 1],
        **record,
    )

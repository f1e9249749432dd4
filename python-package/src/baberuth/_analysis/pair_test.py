"""Tests each pair of species."""

import functools
from concurrent.futures import Executor
from ctypes import c_int64
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from baberuth import _abi
from baberuth._arguments import Method, Seed, Species, Strata, one_string, whole_number
from baberuth._context import Context
from baberuth._executor import run_in_parts
from baberuth._library import check_memory
from baberuth._output import selection_of
from baberuth._source import Sampling, Source
from baberuth._subject import Subject
from baberuth.results import PAIR_COLUMNS, PairTest


def pair_test(
    m: Any,
    n: int = 999,
    *,
    species: Species = "columns",
    adjust: Literal["BH", "BY", "holm", "hochberg", "bonferroni", "none"] = "BH",
    executor: Executor | None = None,
    seed: Seed = None,
    method: Method | None = None,
    steps: int | None = None,
    strata: Strata = None,
    column_strata: Strata = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> PairTest:
    """Compare the sites that each pair of species shares with the number in `n` nulls.

    A small `p_greater` marks a pair that meets more than its totals explain, and a small
    `p_less` one that meets less. Each tail is adjusted over all pairs, so halve the
    level for a two-sided test.

    Parameters
    ----------
    adjust
        The correction for multiple tests, as in R's p.adjust. No p-value can be under
        1 / (n + 1), so many pairs need a large `n`; `FewNullsWarning` says when it is
        too small.
    m, n, species, executor, seed, method, steps, strata, column_strata, threads, progress
        As in `null_test`.

    Examples
    --------
    >>> m = np.kron(np.eye(2), np.ones((10, 2)))  # species 0 lives with 1, and 2 with 3
    >>> pairs = pair_test(m, seed=1)
    >>> pairs.species_2[pairs.p_greater_adjusted < 0.05].tolist()
    [1, 3]
    """
    n = whole_number(n, "n")
    side = one_string(species, "species")
    with Context(threads, progress) as context:
        subject = Subject(m, context)
        data = subject.data
        given = _abi.PairTally(species=side, adjust=one_string(adjust, "adjust"))
        context.call("summarize_pairs", data.handle, given, None, c_int64(0))
        by_rows = species == "rows"
        count = data.shape.rows if by_rows else data.shape.cols
        pairs = count * (count - 1) // 2
        check_memory("pairs", pairs, 200)
        source, record = subject.open(Sampling(seed, method, steps, strata, column_strata))
        tally, results = np.zeros(_abi.TALLY_FIELDS * pairs), np.empty((pairs, _abi.PAIR_FIELDS))
        for _, part in run_in_parts(functools.partial(_tally, side, pairs), source, n, executor, context):
            tally += part
        given.tally, given.length, given.nulls = tally.ctypes.data, len(tally), n
        context.call("summarize_pairs", data.handle, given, results.ctypes.data, c_int64(results.size))
    labels = data.likeness.rows if by_rows else data.likeness.columns
    names = np.arange(count) if labels is None else np.fromiter(labels, object, count)
    columns = dict(zip(PAIR_COLUMNS, results[:, 2:].T, strict=True))
    return PairTest(
        species=names, positions=results[:, :2].astype(np.intp), n=n, adjust=adjust, **columns, **record
    )


def _tally(species: bytes, pairs: int, source: Source, nulls: range, context: Context) -> NDArray[np.float64]:
    tally, handle = np.zeros(_abi.TALLY_FIELDS * pairs), source.handle(context)
    context.call("tally_pairs", handle, selection_of(nulls), species, tally.ctypes.data, c_int64(len(tally)))
    return tally

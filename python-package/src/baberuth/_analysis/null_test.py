"""Compares statistics of the data with those of its nulls."""

from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from baberuth import _abi
from baberuth._arguments import Method, Seed, Species, Strata, one_string, whole_number
from baberuth._context import Context
from baberuth._executor import run_in_parts
from baberuth._input import load
from baberuth._library import check_memory
from baberuth._measures import BuiltInMeasure, OwnMeasure
from baberuth._source import Sampling
from baberuth._subject import Subject
from baberuth.results import NamedValues, NullTest


def matrix_statistics(m: Any, statistic: str | Iterable[str], *, species: Species = "columns") -> NamedValues:
    """Measure co-occurrence and nestedness.

    Parameters
    ----------
    m
        As in `babe_ruth`.
    statistic
        One or more of these names:

        - "checkerboards": checkerboard units, as in vegan's nestedchecker.
        - "c_score": those units per pair of species. EcoSimR first drops empty species.
        - "checker": pairs of species that occur but never meet.
        - "combinations": distinct species lists among the sites.
        - "nodf", "nodf_rows", "nodf_columns": nestedness, from 0 to 100.
        - "nested_subsets": absences from sites richer than the poorest that a species occupies.
        - "perturbation": percent of cells that differ from the data. It has no p-value.
    species
        Whether the species are the "columns" or the "rows".

    Examples
    --------
    >>> matrix_statistics([[1, 1, 0], [0, 1, 1]], ["checkerboards", "checker"])
    NamedValues(checkerboards=1, checker=1)
    """
    with Context() as context:
        return BuiltInMeasure(statistic, load(m, context), species, context).observed


def null_test(
    m: Any,
    statistic: str | Iterable[str] | Callable[[Any], Any] = "c_score",
    n: int = 999,
    *,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    species: Species = "columns",
    executor: Executor | None = None,
    seed: Seed = None,
    method: Method | None = None,
    steps: int | None = None,
    strata: Strata = None,
    column_strata: Strata = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> NullTest:
    """Test a matrix against nulls with the same totals, without keeping the nulls.

    They are the nulls that `babe_ruth` gives for the same seed. The effect size and
    p-value follow vegan's oecosimu: ties count as extreme, and p is (k + 1) / (n + 1),
    where a two-sided k is twice the smaller tail.

    Parameters
    ----------
    m
        A matrix, as for `babe_ruth`, or a `NullSampler`, whose nulls are then used.
    statistic
        Names from `matrix_statistics`, or a function of one matrix that returns a
        number, a sequence, a dict, a Series, or an object with `statistic`. It gets
        presences and absences in the type of `m`, with a column of names moved to the
        index. Named values are matched by name. Nulls on which it returns NaN or None
        are counted and left out.
    alternative
        Whether the observed value may be "less" or "greater" than the nulls, or either.
    species
        Whether the species are the "columns" or the "rows".
    executor
        Spreads the nulls over its workers, which need this package. It does not
        change the result. For Dask, pass ``client.get_executor()``.
    method
        As in `babe_ruth`. None is "global", or the sampler's own.
    n, seed, steps, strata, column_strata, threads, progress
        As in `babe_ruth`.

    Examples
    --------
    >>> m = np.kron(np.eye(2), np.ones((5, 4)))  # two guilds that never meet
    >>> result = null_test(m, "c_score", alternative="greater", seed=1)
    >>> float(result.p_value["c_score"])
    0.001
    """
    n = whole_number(n, "n")
    with Context(threads, progress) as context:
        # A trial summary refuses a bad alternative before the work is done.
        _summarize("", 0, np.empty(0), False, alternative, context)
        subject = Subject(m, context)
        data = subject.data
        measure = (
            OwnMeasure(statistic, data, context)
            if callable(statistic)
            else BuiltInMeasure(statistic, data, species, context)
        )
        names = measure.observed.names
        check_memory("statistics", n, 24 * len(names))
        source, record = subject.open(Sampling(seed, method, steps, strata, column_strata))
        simulated = np.empty((n, len(names)))
        for part, values in run_in_parts(measure, source, n, executor, context):
            simulated[part.start : part.stop] = values
        summaries = [
            _summarize(name, observed, column, not callable(statistic), alternative, context)
            for name, observed, column in zip(names, measure.observed, simulated.T, strict=True)
        ]
    fields: dict[str, Any] = {
        field: NamedValues([getattr(summary, field) for summary in summaries], names)
        for field in ("mean", "sd", "ses", "p_value", "missing")
    }
    return NullTest(
        observed=measure.observed,
        note={name: summary.note.decode() for name, summary in zip(names, summaries, strict=True)},
        simulated=simulated,
        n=n,
        alternative=alternative,
        species=species,
        **fields,
        **record,
    )


def _summarize(
    name: str,
    observed: float,
    simulated: NDArray[np.float64],
    built_in: bool,
    alternative: str,
    context: Context,
) -> _abi.Summary:
    values, summary = np.ascontiguousarray(simulated), _abi.Summary()
    tails = one_string(alternative, "alternative")
    comparison = _abi.Comparison(name.encode(), built_in, tails, observed, values.ctypes.data, len(values))
    context.call("summarize", comparison, summary)
    return summary

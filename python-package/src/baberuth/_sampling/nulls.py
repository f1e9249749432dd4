"""Draws nulls in one call."""

import dataclasses
from typing import Any

from numpy.typing import DTypeLike

from baberuth._arguments import Method, Output, Seed, Strata, whole_number
from baberuth._context import Context
from baberuth._input import load
from baberuth._library import check_memory
from baberuth._likeness import Likeness
from baberuth._source import Sampling, form_of


def present(nulls: Any, output: Output, likeness: Likeness) -> Any:
    """Give fetched nulls the form that `output` asks for."""
    if output == "list" and likeness.kind in ("pandas", "polars"):
        uniform = dataclasses.replace(likeness, column_types=[], sparse_class=None)
        return [uniform.dress(null) for null in nulls]
    if output == "sparse" and likeness.kind == "sparse":
        return [likeness.dress(null) for null in nulls]
    return nulls if output == "array" else list(nulls)


def babe_ruth(
    m: Any,
    n: int = 1,
    *,
    seed: Seed = None,
    method: Method = "global",
    steps: int | None = None,
    strata: Strata = None,
    column_strata: Strata = None,
    output: Output = "array",
    dtype: DTypeLike | None = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> Any:
    """Draw random matrices with the row and column totals of `m`, each equally likely.

    Parameters
    ----------
    m
        An array, nested lists, a pandas or polars data frame, or a SciPy sparse
        matrix. A cell above 0 is a presence; counts give a `CountsWarning`. In a data
        frame, a first column of unique names or identifiers gives the row names, and
        wholly blank rows and columns are dropped.
    n
        How many nulls to draw.
    seed
        An int gives the same nulls on any machine, and in R if it is at most 2**53.
        A `numpy.random.Generator` supplies one, and None draws a fresh one.
    method
        "global" trades all rows or all columns in each step, and gives valid p-values
        however short the chain. "curveball", "original" and "trial_swap" are the
        chains of the literature. "swap" is biased, and is there for comparison.
        "exact" needs no chain, but only suits small matrices.
    steps
        The length of the chain. None chooses it from the totals.
    strata
        A label for each row. Column totals then hold within each stratum. A pandas
        Series is matched to the row names by its index, and other labels go by position.
    column_strata
        The same for the columns: row totals then hold within each stratum. With both,
        all totals hold wherever two strata cross.
    output
        "array"; "list", whose items are data frames with names if `m` is one; or
        "sparse", a list of SciPy matrices of the class of `m`, or else CSR arrays.
    dtype
        By default that of `m`, so that a statistic behaves on a null as on the data.
    threads
        How many to use; see `library_info` for the default.
    progress
        Whether to show a bar during long work. None does at a prompt or in a notebook.

    Returns
    -------
    An array of shape (n, rows, cols), or a list.

    See Also
    --------
    null_test : computes statistics without keeping the nulls.
    NullSampler : draws the same nulls by number, and records the seed and steps.

    Examples
    --------
    >>> nulls = babe_ruth([[1, 1, 0], [0, 1, 1], [1, 0, 0]], n=1000, seed=1)
    >>> nulls.shape
    (1000, 3, 3)
    >>> nulls[0].sum(axis=0), nulls[0].sum(axis=1)
    (array([2, 2, 1]), array([2, 2, 1]))
    """
    nulls = range(whole_number(n, "n"))
    with Context(threads, progress) as context:
        data = load(m, context)
        form = form_of(data, output, dtype)
        check_memory("nulls", len(nulls), form.bytes_each)
        source, _ = Sampling(seed, method, steps, strata, column_strata).open(data, context)
        return present(form.fetch(source.handle(context), nulls, context), output, data.likeness)


def shuffle_matrix(
    m: Any,
    *,
    seed: Seed = None,
    method: Method = "global",
    steps: int | None = None,
    strata: Strata = None,
    column_strata: Strata = None,
    threads: int | None = None,
    progress: bool | None = None,
) -> Any:
    """Return one null, in the type and with the names of `m`.

    The parameters are those of `babe_ruth`.

    Examples
    --------
    >>> sorted(shuffle_matrix([[1, 0], [0, 1]], seed=1))
    [[0, 1], [1, 0]]
    """
    with Context(threads, progress) as context:
        data = load(m, context)
        source, _ = Sampling(seed, method, steps, strata, column_strata).open(data, context)
        null = form_of(data).fetch(source.handle(context), range(1), context)[0]
        return data.likeness.dress(null, keep_names_column=True)

"""Small programs such as users write. compare-release.sh runs them on a release and on this build.

Those that run a chain give its `steps`, since the default may improve.
"""

import functools
import pickle
import sys
import warnings
from collections.abc import Callable
from typing import Any

import anndata
import baberuth
import biom
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import xarray as xr
from scipy import sparse, stats

COUNTS = pd.DataFrame(
    np.random.default_rng(1).poisson(0.8, (9, 8)), [f"plot{k}" for k in range(9)], list("abcdefgh")
)
FRAME = COUNTS.clip(0, 1)
M = FRAME.to_numpy()
TREE = "(((a:1,b:1):1,(c:1,d:1):1):3,((e:2,f:2):1,(g:1,h:1):2):2);"
DISTANCES = pd.DataFrame(abs(np.subtract.outer(range(8), range(8))), FRAME.columns, FRAME.columns)
NAMED = FRAME.reset_index(names="site")
SEEDED: dict[str, Any] = {"seed": 1, "steps": 20}
CONTAINERS = {
    "array": M,
    "bool": M > 0,
    "lists": M.tolist(),
    "sparse": sparse.csc_matrix(M),
    "pandas": FRAME,
    "pandas_with_names": NAMED,
    "pandas_subset": NAMED.iloc[[7, 0, 2, 3, 5]],
    "pandas_numbered": NAMED.assign(site=range(19, 10, -1)),
    "polars": pl.DataFrame(NAMED.to_dict("list")),
    "pyarrow": pa.table(NAMED.to_dict("list")),
    "pyarrow_of_numbers": pa.table(FRAME.to_dict("list")),
    "xarray": xr.DataArray(FRAME, dims=["site", "species"]),
    "anndata": anndata.AnnData(FRAME),
    "biom": biom.Table(M.T, list(FRAME.columns), list(FRAME.index)),
}


def outline(x: Any) -> Any:
    """Return the type of a matrix, and its cells with their names, order and types."""
    kind = type(x).__name__
    for method in ("to_pydict", "to_dicts", "to_df", "to_pandas", "to_dataframe", "toarray"):
        if hasattr(x, method):
            return kind, outline(getattr(x, method)())
    if isinstance(x, pd.DataFrame):
        return kind, x.to_dict("split"), [str(own) for own in x.dtypes]
    return (kind, str(x.dtype), x.tolist()) if isinstance(x, np.ndarray) else (kind, x)


def columns(result: Any, *names: str) -> Any:
    """Return some columns of a result's table."""
    return result.to_frame()[list(names)].round(10).to_dict("list")


def values(statistic: Any) -> Any:
    """Return what a test of the whole matrix finds."""
    result = baberuth.null_test(FRAME, statistic, 19, **SEEDED)
    return result.observed.names, result.simulated.round(10).tolist(), columns(result, "mean", "p_value")


def tails(result: Any) -> Any:
    """Return what a test of both tails finds."""
    return columns(result, "observed", "mean", "ses", "p_less", "p_greater_adjusted")


def null_of(m: Any, **options: Any) -> Any:
    """Return the outline of one null."""
    return outline(baberuth.shuffle_matrix(m, **SEEDED | options))


def statistic_gets(m: Any) -> Any:
    """Return the outline of each matrix that a user's statistic is called on."""
    got = []

    def statistic(null: Any) -> int:
        got.append(outline(null))
        return 1

    baberuth.null_test(m, statistic, 2, **SEEDED)
    return got


PROGRAMS: dict[str, Callable[[], Any]] = {
    "array": lambda: outline(baberuth.babe_ruth(FRAME, 3, **SEEDED)),
    "sparse": lambda: outline(baberuth.babe_ruth(M, 2, output="sparse", **SEEDED)[1]),
    "sampler": lambda: outline(pickle.loads(pickle.dumps(baberuth.NullSampler(M, **SEEDED)))[[9, 2]]),
    "strata": lambda: null_of(FRAME, strata=pd.Series(list("aaaabbbbb"), FRAME.index)[::-1]),
    "mask": lambda: null_of(M, fixed_cells=np.eye(9, 8)),
    "mask_frame": lambda: null_of(FRAME, fixed_cells=(COUNTS > 1)[::-1]),
    "missing": lambda: null_of(FRAME.mask(COUNTS > 2), fixed_cells=COUNTS > 2),
    "abundances": lambda: null_of(COUNTS, abundances=True),
    "models": lambda: [null_of(COUNTS, model=name, steps=None) for name in ("rows", "fill", "table")],
    "graph": lambda: sorted(baberuth.shuffle_matrix(nx.petersen_graph(), **SEEDED).edges),
    "built_in": lambda: values(["c_score", "nodf"]),
    "own_number": lambda: values(lambda x: x.iloc[:4, :4].sum().sum()),
    "own_dict": lambda: values(lambda x: {"a": x.iloc[0, 0], "b": x.iloc[1, 1]}),
    "own_sorted": lambda: values(lambda x: x.iloc[:4].sum().sort_values()),
    "own_top": lambda: values(lambda x: x.iloc[:4].sum().nlargest(3)),
    "own_test": lambda: values(lambda x: stats.pearsonr(x.a, x.b)),
    "own_frame": lambda: values(lambda x: x.iloc[:2, :2].reset_index()),
    "own_polars": lambda: values(lambda x: pl.DataFrame(x.iloc[:2, :3].to_dict("list"))),
    "pairs": lambda: tails(baberuth.pair_test(FRAME, 19, **SEEDED)),
    "sites": lambda: tails(baberuth.site_test(FRAME, "pd", 19, tree=TREE, model="column_labels", seed=1)),
    "beta": lambda: tails(baberuth.beta_test(FRAME, n=19, **SEEDED)),
    "distances": lambda: (
        baberuth.matrix_statistics(FRAME, "beta_mpd", distances=DISTANCES).round(10).tolist()
    ),
    "margins": lambda: (baberuth.from_margins([3, 2, 1], [2, 2, 2]).tolist(), baberuth.count_matrices(M)),
}
for name, container in CONTAINERS.items():
    PROGRAMS[f"null_of_{name}"] = functools.partial(null_of, container)
    PROGRAMS[f"statistic_gets_{name}"] = functools.partial(statistic_gets, container)

warnings.simplefilter("ignore")
for name, program in PROGRAMS.items():
    try:
        returned = repr(program())
    except Exception:  # noqa: BLE001 (the comparison judges it)
        returned = "error"
    sys.stdout.write(f"Python {name}\t{' '.join(returned.split())}\n")

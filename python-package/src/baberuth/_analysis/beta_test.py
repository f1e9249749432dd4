"""Tests each pair of sites."""

from collections.abc import Iterable
from concurrent.futures import Executor
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from baberuth._analysis.executor import parts_held
from baberuth._analysis.run import Analysis
from baberuth._analysis.subject import Subject
from baberuth._library.arguments import names_in, one_string, whole_number
from baberuth._sampling.options import Sampling, SamplingOptions, takes_options
from baberuth.results import BetaTest

if TYPE_CHECKING:
    from typing_extensions import Unpack


@takes_options
def beta_test(
    m: Any,
    statistic: str | Iterable[str] = "jaccard",
    n: int = 999,
    *,
    species: Literal["columns", "rows"] = "columns",
    adjust: Literal["BH", "BY", "holm", "hochberg", "bonferroni", "none"] = "BH",
    executor: Executor | None = None,
    **options: "Unpack[SamplingOptions]",
) -> BetaTest:
    """Compare how much each two sites differ with how much they do in `n` nulls.

    A small `p_greater` marks sites that differ more than the model explains, and a small
    `p_less` sites that are more alike. With ``model="rows_weighted"``, `p_less` of "jaccard"
    is what vegan's raupcrick estimates. For the Raup-Crick index of Stegen et al. (2013), use
    "bray_curtis" with that model and ``abundances=True``.

    Parameters
    ----------
    statistic
        One or more of "jaccard", "sorensen", "turnover" (Simpson's) and "bray_curtis".
        The last weighs by abundance if `abundances` is set; the others read presences.
    adjust
        The correction for multiple tests, as in R's p.adjust. Each tail of each
        statistic is adjusted over all pairs.
    m, n, species, executor
        As in `null_test`.

    Examples
    --------
    >>> m = np.kron(np.eye(2), np.ones((2, 10)))  # site 0 is like 1, and 2 like 3
    >>> beta_test(m, seed=1).to_matrix("raup_crick").round().astype(int)[0].tolist()
    [0, -1, 1, 1]
    """
    n, sampling = whole_number(n, "n"), Sampling(options)
    design = {
        "test": "beta_test",
        "statistic": names_in(statistic),
        "n": n,
        "species": one_string(species, "species"),
        "adjust": one_string(adjust, "adjust"),
        "parts": parts_held(executor),
    }
    with sampling.context as context:
        subject = Subject(m, sampling)
        test = Analysis(subject.data.handle, design, context)
        source, record = subject.open(test.plan)
        table = test.run(source, n, executor)
    (side,) = test.plan["species"]
    return BetaTest(
        sites=subject.labels("rows" if side == "columns" else "columns"),
        positions=np.column_stack([table["site_1"], table["site_2"]]),
        statistics=tuple(test.plan["statistic"]),
        n=n,
        adjust=adjust,
        species=side,
        **{name: table[name] for name in test.plan["long_columns"]},
        **record,
    )

"""Gathers the columns of each result's summary. The library does the sums."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from baberuth._library.records import ask

Columns = dict[str, Any]
"""Those of a result's data frame, or of its summary."""


def of_nulls(columns: Columns, simulated: Any, weights: Any, notes: list[str]) -> Columns:
    spread = ask("null_summary", n=len(simulated), simulated=simulated.T, weights=weights)
    return columns | spread | {"note": notes}


def of_tails(columns: Columns, statistics: Sequence[str]) -> Columns:
    """The columns hold all the rows of one statistic, then those of the next."""
    parts = {name: np.split(values, len(statistics)) for name, values in columns.items()}
    rows = [ask("tails_summary", **{name: parts[name][k] for name in parts}) for k in range(len(statistics))]
    return {"statistic": statistics} | {name: np.concatenate([row[name] for row in rows]) for name in rows[0]}

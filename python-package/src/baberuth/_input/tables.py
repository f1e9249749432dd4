"""Reads a table of numbers that is not the data, such as distances or a mask."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from baberuth._input.frames import from_pandas, from_polars, is_instance
from baberuth._input.names import own_names, texts_of
from baberuth._library.arguments import describe, quoted
from baberuth.errors import BaberuthError


def labelled_cells(
    table: Any, what: str, width: int | None = None
) -> tuple[NDArray[np.float64], list[str] | None, list[str] | None]:
    """Return the numbers, row names and column names of a table of that width, or else a square one.

    A data frame's first column gives the row names if it is text, or is one more than there should be.
    """
    is_pandas = is_instance(table, "pandas", "DataFrame")
    if not is_pandas and not is_instance(table, "polars", "DataFrame"):
        return as_numbers(table, what), None, None
    rows, headers = (own_names(table.index), own_names(table.columns)) if is_pandas else (None, table.columns)
    columns = from_pandas(table) if is_pandas else from_polars(table)
    with_text = [j for j, text in enumerate(columns.text) if text is not None and any(text)]
    first = int(table.shape[1] == 1 + (len(table) if width is None else width) or 0 in with_text)
    if with_text and (with_text[-1] > 0 or table.shape[1] == 1):
        raise BaberuthError(
            f"{what} must hold only numbers after any first column of names, but the column "
            f"{quoted(table.columns[with_text[-1]])} has text; check how the file was read"
        )
    if first:
        rows = table.iloc[:, 0] if is_pandas else table.to_series(0)
    cells = as_numbers(columns.numbers[:, first:], what)
    return cells, texts_of(rows), texts_of(None if headers is None else headers[first:])


def as_numbers(values: Any, what: str) -> NDArray[np.float64]:
    try:
        numbers = np.ma.filled(np.ma.asarray(values, np.float64), math.nan)
    except (TypeError, ValueError):
        numbers = None
    if numbers is None or numbers.ndim == 0:
        raise BaberuthError(f"{what} must be an array or a data frame of numbers, not {describe(values)}")
    return np.asarray(numbers)

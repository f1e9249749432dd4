"""Reads a table of numbers that is not the data, such as distances or a mask."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from baberuth._input.frames import from_pandas, from_polars, from_pyarrow, library_of_frame
from baberuth._input.names import own_names, texts_of
from baberuth._input.objects import as_pandas
from baberuth._library.arguments import describe
from baberuth._library.records import ask
from baberuth.errors import BaberuthError


def labelled_cells(
    table: Any, what: str, width: int | None = None
) -> tuple[NDArray[np.float64], list[str] | None, list[str] | None]:
    """Return the numbers, row names and column names of a table of that width, or else a square one.

    The library says whether a data frame's first column gives the row names.
    """
    table = as_pandas(table)
    library = library_of_frame(table)
    if library is None:
        return as_numbers(table, what), None, None
    all_headers = table.column_names if library == "pyarrow" else table.columns
    rows, headers = own_names(table.index) if library == "pandas" else None, own_names(all_headers)
    columns = {"pandas": from_pandas, "polars": from_polars, "pyarrow": from_pyarrow}[library](table)
    is_text = np.array([text is not None and any(text) for text in columns.text], bool)
    asked = {"argument": what.strip("`"), "headers": texts_of(all_headers), "is_text": is_text}
    first = int(ask("_names_column", width=len(table) if width is None else width, **asked)["has_names"][0])
    if first and library == "pyarrow":
        rows = table.column(0).to_pylist()
    elif first:
        rows = table.iloc[:, 0] if library == "pandas" else table.to_series(0)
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

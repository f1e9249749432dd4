"""Reads a table of numbers that is not the data, such as distances or a mask."""

import itertools
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from baberuth._input.arrow import split_index
from baberuth._input.frames import Columns, from_pandas, from_polars, from_pyarrow, library_of_frame
from baberuth._input.names import own_names, texts_of
from baberuth._input.objects import as_pandas
from baberuth._library import check_memory_for_copy
from baberuth._library.arguments import describe
from baberuth._library.context import Context
from baberuth._library.records import Given, ask
from baberuth.errors import BaberuthError

Labelled = tuple[NDArray[Any], list[str] | None, list[str] | None]
"""Numbers, with their row names and column names."""


@dataclass
class Frame:
    table: Any
    columns: Columns
    index: Any  # the frame's own row names, or None
    headers: Any

    def row_names(self, column: int) -> list[str] | None:
        if column < 0:
            return texts_of(self.index)
        library = library_of_frame(self.table)
        if library == "pyarrow":
            return texts_of(self.table.column(column).to_pylist())
        return texts_of(self.table.iloc[:, column] if library == "pandas" else self.table.to_series(column))


def take_apart(table: Any) -> Frame:
    library = library_of_frame(table)
    if library == "pandas":
        return Frame(table, from_pandas(table), own_names(table.index), table.columns)
    if library == "polars":
        return Frame(table, from_polars(table), None, table.columns)
    table, index = split_index(table)
    return Frame(table, from_pyarrow(table), index, table.column_names)


def side_table(table: Any, argument: str) -> Labelled:
    """Return what is in an array or a data frame. The library finds the names and blank lines of a frame."""
    table = as_pandas(table)
    if library_of_frame(table) is None:
        return as_numbers(table, f"`{argument}`"), None, None
    frame = take_apart(table)
    cells, text = as_numbers(frame.columns.numbers, f"`{argument}`"), frame.columns.text
    asked = {
        "argument": argument,
        "shape": np.array(cells.shape),
        "headers": texts_of(frame.headers),
        "row_names": frame.row_names(-1),
        "cells": cells.T,
        "text": np.array([own is not None for own in text]),
        "texts": [cell or b"" for cell in itertools.chain(*filter(None, text))],
        "factors": frame.columns.factors,
    }
    labels = frame.index, frame.headers
    read = Context(progress=False).fetch("query", b"_side_table", Given(asked), labels=lambda: labels)
    if "cells" in read:
        cells = read["cells"].reshape(cells.shape, order="F")
    kept = read["rows"], read["columns"]
    if tuple(map(len, kept)) != cells.shape:
        check_memory_for_copy(cells.size)
        cells = cells[np.ix_(*kept)]
    names = frame.row_names(read["names_column"].item()), texts_of(own_names(frame.headers))
    rows, columns = (own and [own[k] for k in lines] for own, lines in zip(names, kept, strict=True))
    return cells, rows, columns


def returned_table(table: Any) -> Labelled:
    """Return what is in a data frame from the user's statistic, whose first column may have names."""
    frame = take_apart(table)
    is_text = np.array([text is not None and any(text) for text in frame.columns.text], bool)
    first = int(ask("_returned_frame", headers=texts_of(frame.headers), is_text=is_text)["has_names"][0])
    headers = texts_of(own_names(frame.headers))
    cells = as_numbers(frame.columns.numbers[:, first:], "`statistic`")
    return cells, frame.row_names(first - 1), headers and headers[first:]


def as_numbers(values: Any, what: str) -> NDArray[np.float64]:
    if type(values) is np.ndarray and values.dtype == np.float64 and values.ndim > 0:
        return values
    if isinstance(values, np.ndarray):
        check_memory_for_copy(values.size)
    try:
        numbers = np.ma.filled(np.ma.asarray(values, np.float64), math.nan)
    except (TypeError, ValueError):
        numbers = None
    if numbers is None or numbers.ndim == 0:
        raise BaberuthError(f"{what} must be an array or a data frame of numbers, not {describe(values)}")
    return np.asarray(numbers)

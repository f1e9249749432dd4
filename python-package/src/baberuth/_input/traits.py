"""Turns traits into the options of a test. The library finds their names and judges their columns."""

import itertools
from dataclasses import dataclass
from typing import Any

import numpy as np

from baberuth._input.frames import Columns, from_arrays, is_instance, is_polars_factor, library_of_frame
from baberuth._input.names import own_names, texts_of
from baberuth._input.objects import as_pandas
from baberuth._input.tables import as_numbers, take_apart
from baberuth._library.arguments import describe, is_missing
from baberuth.errors import BaberuthError


@dataclass
class _Column:
    cells: list[Any]
    levels: list[Any] | None = None  # those of a categorical
    is_ordered: bool = False

    def kind(self, *, is_text: bool) -> str:
        if self.levels is not None:
            return "ordered" if self.is_ordered else "factor"
        known = next((cell for cell in self.cells if not is_missing(cell)), None)
        return "text" if is_text else "logical" if isinstance(known, bool | np.bool_) else "number"


def trait_fields(traits: Any) -> dict[str, Any]:
    read, columns, rows, headers = _read(as_pandas(traits))
    kinds = [c.kind(is_text=text is not None) for c, text in zip(columns, read.text, strict=True)]
    texts = (c.cells for c, kind in zip(columns, kinds, strict=True) if kind not in ("number", "logical"))
    return {
        "traits": as_numbers(read.numbers, "`traits`").T,
        "traits_shape": np.array(read.numbers.shape),
        "traits_rows": rows,
        "traits_columns": headers,
        "traits_kinds": kinds,
        "traits_texts": texts_of(itertools.chain(*texts)),
        "traits_levels": texts_of(itertools.chain(*(c.levels or [] for c in columns))),
        "traits_level_counts": np.array([len(c.levels or []) for c in columns]),
    }


def _read(traits: Any) -> tuple[Columns, list[_Column], list[str] | None, list[str] | None]:
    """Return the numbers, the columns, and the names of the rows and of the columns."""
    if is_instance(traits, "pandas", "Series") or is_instance(traits, "polars", "Series"):
        traits = traits.to_frame()
    if library := library_of_frame(traits):
        frame = take_apart(traits)
        column_at = {"pandas": _of_pandas, "polars": _of_polars, "pyarrow": _of_pyarrow}[library]
        columns = [column_at(frame.table, j) for j in range(len(frame.headers))]
        return frame.columns, columns, frame.row_names(-1), texts_of(own_names(frame.headers))
    if isinstance(traits, list | tuple):
        traits = np.array(traits, object)
    if not isinstance(traits, np.ndarray) or traits.ndim not in (1, 2) or traits.dtype.names:
        is_distances = is_instance(traits, "skbio", "DistanceMatrix")
        raise BaberuthError(
            f"`traits` must be a data frame, a Series or an array, not {describe(traits)}"
            + is_distances * "; pass distances as `distances`"
        )
    # As lists, masked cells are None.
    columns = [_Column(cells) for cells in (traits.T.tolist() if traits.ndim == 2 else [traits.tolist()])]
    arrays = [np.fromiter(c.cells, object) for c in columns]
    return from_arrays(len(traits), arrays), columns, None, None


def _of_pandas(frame: Any, j: int) -> _Column:
    series = frame.iloc[:, j]
    if series.dtype.name != "category":
        return _Column(series.tolist())
    return _Column(series.tolist(), series.cat.categories.tolist(), series.cat.ordered)


def _of_polars(frame: Any, j: int) -> _Column:
    series = frame.to_series(j)
    if str(series.dtype).startswith("Enum"):
        return _Column(series.to_list(), series.dtype.categories.to_list(), is_ordered=True)
    levels = (
        series.drop_nulls().cast(str).unique().sort().to_list() if is_polars_factor(series.dtype) else None
    )
    return _Column(series.to_list(), levels)


def _of_pyarrow(table: Any, j: int) -> _Column:
    column = table.column(j)
    if not hasattr(column.type, "ordered"):
        return _Column(column.to_pylist())
    return _Column(column.to_pylist(), column.combine_chunks().dictionary.to_pylist(), column.type.ordered)

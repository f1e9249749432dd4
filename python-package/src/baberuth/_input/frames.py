"""Takes pandas, polars and pyarrow data frames apart into numbers and text."""

import numbers
import sys
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from baberuth._library import check_memory_for_copy
from baberuth._library.arguments import is_missing, quoted
from baberuth.errors import BaberuthError


def is_instance(m: object, module: str, name: str) -> bool:
    """Test for a class of an optional package without importing it."""
    return isinstance(m, getattr(sys.modules.get(module), name, ()))


def is_sparse(m: object) -> bool:
    return "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(m)


def library_of_frame(m: object) -> str | None:
    classes = {"pandas": "DataFrame", "polars": "DataFrame", "pyarrow": "Table"}
    return next((library for library, name in classes.items() if is_instance(m, library, name)), None)


@dataclass
class Columns:
    """A table's cells. `numbers` is ignored where `text` has a list."""

    numbers: NDArray[Any]
    text: list[list[bytes | None] | None]
    dtypes: list[np.dtype[Any]]
    factors: NDArray[np.bool_] | None = None

    def restore_dtype(self, j: int, known_cells: Any) -> None:
        """Give column j the type of its known cells, since missing ones made it float or object."""
        if self.text[j] is None and (own := np.asarray(known_cells).dtype).kind in "biuf":
            self.dtypes[j] = own


def _nested_error(column: str) -> BaberuthError:
    return BaberuthError(f"column {column} holds lists or records; each column must hold one number per row")


def from_arrays(rows: int, arrays: list[NDArray[Any]], headers: Sequence[Any] | None = None) -> Columns:
    """Gather columns, of which those of Python objects may be numbers, text or missing."""
    check_memory_for_copy(rows * len(arrays))
    columns = Columns(np.zeros((rows, len(arrays)), order="F"), [], [])
    for j, array in enumerate(arrays):
        text, dtype = None, array.dtype
        if dtype.kind in "biuf":
            columns.numbers[:, j] = array
        else:
            cells = array.tolist()
            if any(
                issubclass(t, Collection) and not issubclass(t, str | bytes | tuple)
                for t in set(map(type, cells))
            ):
                raise _nested_error(str(j) if headers is None else quoted(headers[j]))
            cells = [None if is_missing(cell) else cell for cell in cells]
            known = [cell for cell in cells if cell is not None]
            if all(isinstance(cell, numbers.Real | Decimal | np.bool_) for cell in known):
                columns.numbers[:, j] = [np.nan if cell is None else float(cell) for cell in cells]
                dtype = np.dtype(np.int64 if all(isinstance(cell, int) for cell in known) else np.float64)
            else:
                text = [None if cell is None else str(cell).encode(errors="replace") for cell in cells]
        columns.text.append(text)
        columns.dtypes.append(dtype)
    return columns


def from_pandas(frame: Any) -> Columns:
    dtypes = list(frame.dtypes)
    if len(set(dtypes)) == 1 and isinstance(dtypes[0], np.dtype) and dtypes[0].kind in "biuf":
        return Columns(frame.to_numpy(), [None] * len(dtypes), dtypes)
    check_memory_for_copy(frame.size, 16)  # once as columns, and once together
    plain = [getattr(dtype, "numpy_dtype", dtype) for dtype in dtypes]
    numeric = [isinstance(dtype, np.dtype) and dtype.kind in "biuf" for dtype in plain]
    arrays = [
        series.to_numpy(np.float64, na_value=np.nan) if is_numeric else series.to_numpy(object)
        for is_numeric, (_, series) in zip(numeric, frame.items(), strict=True)
    ]
    columns = from_arrays(len(frame), arrays, frame.columns)
    columns.dtypes = [
        own if n else found for own, n, found in zip(plain, numeric, columns.dtypes, strict=True)
    ]
    return _with_factors(columns, [dtype.name == "category" for dtype in dtypes])


def _with_factors(columns: Columns, factors: list[bool]) -> Columns:
    """Mark the categorical columns. Those of text are data only if they hold 0 and 1."""
    columns.factors = np.array(factors, bool)
    for j in np.flatnonzero(columns.factors):
        if columns.text[j] is not None:
            columns.dtypes[j] = np.dtype(np.int64)
    return columns


def _readable_series(series: Any) -> Any:
    if series.dtype.is_nested():
        raise _nested_error(quoted(series.name))
    if str(series.dtype) in ("Int128", "UInt128"):  # NumPy has nothing so wide
        narrow = series.cast(int, strict=False)
        return narrow if narrow.null_count() == series.null_count() else series.cast(float)
    return series


def is_polars_factor(dtype: Any) -> bool:
    return str(dtype).startswith(("Categorical", "Enum"))


def from_polars(frame: Any) -> Columns:
    readable = [_readable_series(series) for series in frame]
    columns = from_arrays(frame.height, [series.to_numpy() for series in readable], frame.columns)
    for j, series in enumerate(readable):
        if series.null_count():
            columns.restore_dtype(j, series.drop_nulls())
    return _with_factors(columns, [is_polars_factor(dtype) for dtype in frame.dtypes])


def from_pyarrow(table: Any) -> Columns:
    import pyarrow as pa

    arrays, factors = [], [pa.types.is_dictionary(dtype) for dtype in table.schema.types]
    for name, column, is_factor in zip(table.column_names, table.columns, factors, strict=True):
        if pa.types.is_nested(column.type):
            raise _nested_error(quoted(name))
        arrays.append(np.asarray(column.cast(column.type.value_type) if is_factor else column))
    columns = from_arrays(table.num_rows, arrays, table.column_names)
    for j, column in enumerate(table.columns):
        if column.null_count:
            columns.restore_dtype(j, column.drop_null())
    return _with_factors(columns, factors)

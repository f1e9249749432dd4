"""Hands a data frame to the library, which finds any names in it and drops its blank lines."""

import ctypes
import dataclasses
import itertools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from baberuth._input import arrow, frames
from baberuth._input.names import names_of, own_names
from baberuth._input.reader import Input, Reader, load_sparse
from baberuth._input.template import Template
from baberuth._library import Handle, Labels, abi
from baberuth._library.arguments import is_missing
from baberuth._library.buffers import dense_of, readable, strings_of
from baberuth._library.records import Fields


@dataclasses.dataclass
class _Table:
    opened: tuple[Handle, Fields]
    rows: NDArray[np.bool_]
    cols: NDArray[np.bool_]
    names_column: int
    dtype: np.dtype[Any]

    @property
    def kept(self) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        return self.rows, self.cols


def load_table(columns: frames.Columns, headers: list[Any] | None, row_names: Any, reader: Reader) -> _Table:
    numbers = readable(columns.numbers)
    strings = [None if text is None else strings_of(text) for text in columns.text]
    pointers = (ctypes.c_void_p * len(strings))(
        *(None if s is None else ctypes.addressof(s) for s in strings)
    )
    rows, cols = (np.zeros(size, bool) for size in numbers.shape)
    header = str(headers[0]).encode(errors="replace") if headers else None
    table = abi.Table(
        dense_of(numbers), ctypes.addressof(pointers), header, rows.ctypes.data, cols.ctypes.data
    )

    def labels() -> Labels:
        return row_names(table.names_column) if row_names else None, headers

    own_rows = names_of(row_names(-1) if row_names else None)
    given = abi.Input(table=ctypes.pointer(table), rows=own_rows, cols=names_of(headers))
    opened = reader.open(given, labels, factors=columns.factors)
    dtype = np.result_type(*set(itertools.compress(columns.dtypes, cols)))
    return _Table(opened, rows, cols, table.names_column, dtype)


def load_pandas(frame: Any, reader: Reader) -> Input:
    import pandas as pd

    def omits_zeros(dtype: Any) -> bool:
        return (
            isinstance(dtype, pd.SparseDtype) and not is_missing(dtype.fill_value) and dtype.fill_value == 0
        )

    if frame.size and all(map(omits_zeros, frame.dtypes)):
        cells = frame.sparse.to_coo()
        template = Template("pandas", cells.dtype, frame.index, frame.columns, sparse_class=type(cells))
        return load_sparse(cells, template, reader)

    def row_names(column: int) -> Any:
        if column >= 0:
            return pd.Index(frame.iloc[:, column])
        return own_names(frame.index)

    table = load_table(frames.from_pandas(frame), list(frame.columns), row_names, reader)
    names = frame.iloc[table.rows, table.names_column] if table.names_column >= 0 else None
    index = frame.index[table.rows] if names is None else pd.Index(names)
    for_others = np.dtype(np.float64) if "missing_cells" in table.opened[1] else table.dtype
    types = [t if pd.api.types.is_numeric_dtype(t) else for_others for t in frame.dtypes.iloc[table.cols]]
    template = Template("pandas", table.dtype, index, frame.columns[table.cols], types, names)
    return Input(*table.opened, template, table.kept, frame.index)


def load_polars(frame: Any, reader: Reader) -> Input:
    def row_names(column: int) -> Any:
        return frame.to_series(column) if column >= 0 else None

    headers = frame.columns
    types = [int if frames.is_polars_factor(dtype) else dtype for dtype in frame.dtypes]
    table = load_table(frames.from_polars(frame), headers, row_names, reader)
    names = row_names(table.names_column).filter(table.rows) if table.names_column >= 0 else None
    template = Template(
        "polars",
        table.dtype,
        None if names is None else names.to_list(),
        list(itertools.compress(headers, table.cols)),
        list(itertools.compress(types, table.cols)),
        names,
    )
    return Input(*table.opened, template, table.kept)


def load_pyarrow(whole: Any, reader: Reader) -> Input:
    import pyarrow as pa

    frame, index = arrow.split_index(whole)

    def row_names(column: int) -> Any:
        return frame.column(column).to_pylist() if column >= 0 else index

    table = load_table(frames.from_pyarrow(frame), frame.column_names, row_names, reader)
    beside = [arrow.data_positions(whole)[table.names_column]] if table.names_column >= 0 else []
    beside += map(whole.column_names.index, arrow.index_headers(whole))
    names = whole.select(beside).filter(table.rows) if beside else None
    numeric = (pa.types.is_integer, pa.types.is_floating, pa.types.is_boolean)
    types = [
        own if any(test(own) for test in numeric) else pa.from_numpy_dtype(table.dtype)
        for own in itertools.compress(frame.schema.types, table.cols)
    ]
    rows = row_names(table.names_column)
    rows = None if rows is None else list(itertools.compress(rows, table.rows))
    headers = list(itertools.compress(frame.column_names, table.cols))
    return Input(*table.opened, Template("pyarrow", table.dtype, rows, headers, types, names), table.kept)

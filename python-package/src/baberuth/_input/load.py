"""Hands the user's data to the library."""

import ctypes
import dataclasses
import itertools
import os
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from baberuth._input import frames, graphs
from baberuth._input.likeness import Kind, Likeness
from baberuth._input.names import names_of, own_names
from baberuth._input.reach import Reach
from baberuth._library import Handle, Labels, abi
from baberuth._library.arguments import describe, is_missing
from baberuth._library.buffers import dense_of, readable, strings_of
from baberuth._library.context import Context
from baberuth._library.records import Fields, Given
from baberuth.errors import BaberuthError


@dataclasses.dataclass
class Input:
    """A matrix in the library, with what is needed to present its nulls."""

    handle: Handle
    about: Fields
    likeness: Likeness
    # For a data frame: which rows and columns are in the matrix, and pandas' index of all its rows.
    kept: tuple[NDArray[np.bool_] | None, NDArray[np.bool_] | None] = (None, None)
    index: Any = None

    def __post_init__(self) -> None:
        self.shape: list[int] = self.about["shape"].tolist()
        self.reach = Reach.from_library(self.about)
        self.likeness = self.reach.widen(self.likeness)

    @property
    def names(self) -> Labels:
        # Dropping blank rows leaves gaps in a default index, which is still no names.
        numbered = (
            self.index is not None and self.likeness.names_column is None and own_names(self.index) is None
        )
        return None if numbered else own_names(self.likeness.rows), own_names(self.likeness.columns)


@dataclasses.dataclass
class _Reader:
    """Loads a matrix for a sampler with these options."""

    context: Context
    options: dict[str, Any]

    def open(self, given: abi.Input, labels: Callable[[], Labels], **more: Any) -> tuple[Handle, Fields]:
        handle = Handle("matrix")
        return handle, self.context.fetch(
            "matrix_open", given, Given(self.options | more), handle, labels=labels
        )


def load(m: Any, context: Context, *, returns_graph: bool = False, **options: Any) -> Input:
    """Load any kind of data. With `returns_graph`, warn of what the nulls of a graph will lack."""
    reader = _Reader(context, options)
    if graphs.is_graph(m):
        return _load_graph(m, reader, returns_graph)
    if isinstance(m, str | bytes | os.PathLike):
        raise BaberuthError(
            f"`m` is the text {describe(os.fsdecode(m))}, but baberuth reads no files; "
            "read the file first, for example with pandas.read_csv()"
        )
    if frames.is_instance(m, "baberuth", "NullSampler"):
        raise BaberuthError("`m` is a sampler, which only the tests take; index it to draw its nulls")
    if frames.is_instance(m, "pandas", "DataFrame"):
        return _load_pandas(m, reader)
    if frames.is_instance(m, "polars", "DataFrame"):
        return _load_polars(m, reader)
    if frames.is_sparse(m):
        return _load_sparse(m, Likeness("sparse", m.dtype, sparse_class=type(m)), reader)
    return _load_array(m, reader)


def _check_dimensions(m: object, count: int) -> None:
    if count != 2:
        found = f"a {count} dimensional array" if count else describe(m)
        raise BaberuthError(f"`m` must be a matrix or a data frame with two dimensions, not {found}")


def _load_array(m: Any, reader: _Reader) -> Input:
    if isinstance(m, list | tuple) and len({len(row) if hasattr(row, "__len__") else 0 for row in m}) > 1:
        raise BaberuthError("the rows of `m` must all have the same length")
    cells = np.asarray(m)
    _check_dimensions(m, cells.ndim)
    dtype = cells.dtype
    if dtype.kind in "OUST":
        columns = frames.from_arrays(len(cells), list((cells.astype(str) if dtype.kind == "S" else cells).T))
        if any(text is not None for text in columns.text):  # the library says what is wrong with it
            _load_table(columns, None, None, reader)
        cells, dtype = columns.numbers, np.result_type(np.int64, *set(columns.dtypes))
    cells = readable(cells)
    if np.ma.is_masked(m):
        cells = np.where(m.mask, np.nan, cells)
    opened = reader.open(abi.Input(dense=ctypes.pointer(dense_of(cells))), lambda: (None, None))
    kinds: dict[type, Kind] = {list: "lists", np.matrix: "matrix", np.ma.MaskedArray: "masked"}
    return Input(*opened, Likeness(kinds.get(type(m), "array"), dtype))


def _load_sparse(m: Any, likeness: Likeness, reader: _Reader) -> Input:
    _check_dimensions(m, len(m.shape))
    if m.format not in ("csr", "csc"):
        m = m.tocsr()
    by_columns = m.format == "csc"
    starts, values = np.ascontiguousarray(m.indptr, np.int64), np.ascontiguousarray(readable(m.data))
    # Clipping keeps an index that is out of range from wrapping into it.
    narrow = m.indices if m.indices.dtype == np.int32 else m.indices.clip(-1, 2**31 - 1)
    indices = np.ascontiguousarray(narrow, np.int32)
    if len(starts) != m.shape[by_columns] + 1 or len(values) != len(indices):
        raise BaberuthError("the sparse matrix is malformed: its arrays do not match in length")
    return _load_compressed((starts, indices, values), m.shape, by_columns, likeness, reader)


def _load_compressed(
    arrays: tuple[Any, Any, Any],
    shape: tuple[int, int],
    by_columns: bool,
    likeness: Likeness,
    reader: _Reader,
) -> Input:
    """Load the starts, the indices, and the values or None."""
    _, indices, values = arrays
    addresses = (None if array is None else array.ctypes.data for array in arrays)
    cell_type = abi.CELL_TYPES[np.dtype(np.uint8) if values is None else values.dtype]
    sparse = abi.Sparse(*addresses, len(indices), *shape, cell_type, by_columns)
    rows, cols = (names_of(own_names(index)) for index in (likeness.rows, likeness.columns))
    given = abi.Input(sparse=ctypes.pointer(sparse), rows=rows, cols=cols)
    return Input(*reader.open(given, lambda: (likeness.rows, likeness.columns)), likeness)


def _load_graph(graph: Any, reader: _Reader, returns_graph: bool) -> Input:
    parts = graphs.take_apart(graph)
    names, outline = parts.names, parts.outline
    asked = parts.fields() | {name: reader.options.get(name) for name in ("model", "abundances")}
    if returns_graph:
        asked["attributes"] = sorted(map(str, parts.edge_attributes - {"weight"}))
    read = reader.context.fetch("query", b"graph", Given(asked), labels=lambda: (names, None))
    del parts, asked  # the edges can be large
    sides = read["rows"], read["columns"]
    outline |= {"graph": read["graph"][0], "rows": sides[0], "columns": sides[1]}
    outline |= {"from_columns": read["from_columns"].item(), "weighted": False}
    rows, columns = (None if names is None else [names[vertex] for vertex in side] for side in sides)
    likeness = Likeness("graph", np.dtype(np.int64), rows, columns, outline=outline)
    reader.options["graph"] = outline["graph"]
    arrays = read["starts"], read["indices"], read.get("values")
    data = _load_compressed(arrays, (len(sides[0]), len(sides[1])), False, likeness, reader)
    outline["weighted"] = data.reach.has_values and ("values" in read or data.reach.largest > 1)
    return data


@dataclasses.dataclass
class _Table:
    opened: tuple[Handle, Fields]
    rows: NDArray[np.bool_]
    cols: NDArray[np.bool_]
    names_column: int
    dtype: np.dtype[Any]


def _load_table(
    columns: frames.Columns, headers: list[Any] | None, row_names: Any, reader: _Reader
) -> _Table:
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


def _load_pandas(frame: Any, reader: _Reader) -> Input:
    import pandas as pd

    def omits_zeros(dtype: Any) -> bool:
        return (
            isinstance(dtype, pd.SparseDtype) and not is_missing(dtype.fill_value) and dtype.fill_value == 0
        )

    if frame.size and all(map(omits_zeros, frame.dtypes)):
        cells = frame.sparse.to_coo()
        likeness = Likeness("pandas", cells.dtype, frame.index, frame.columns, sparse_class=type(cells))
        return _load_sparse(cells, likeness, reader)

    def row_names(column: int) -> Any:
        if column >= 0:
            return pd.Index(frame.iloc[:, column])
        return own_names(frame.index)

    table = _load_table(frames.from_pandas(frame), list(frame.columns), row_names, reader)
    names = frame.iloc[table.rows, table.names_column] if table.names_column >= 0 else None
    index = frame.index[table.rows] if names is None else pd.Index(names)
    for_others = np.dtype(np.float64) if "missing_cells" in table.opened[1] else table.dtype
    types = [t if pd.api.types.is_numeric_dtype(t) else for_others for t in frame.dtypes.iloc[table.cols]]
    likeness = Likeness("pandas", table.dtype, index, frame.columns[table.cols], types, names)
    return Input(*table.opened, likeness, (table.rows, table.cols), frame.index)


def _load_polars(frame: Any, reader: _Reader) -> Input:
    def row_names(column: int) -> Any:
        return frame.to_series(column) if column >= 0 else None

    headers = frame.columns
    types = [int if frames.is_polars_factor(dtype) else dtype for dtype in frame.dtypes]
    table = _load_table(frames.from_polars(frame), headers, row_names, reader)
    names = row_names(table.names_column).filter(table.rows) if table.names_column >= 0 else None
    likeness = Likeness(
        "polars",
        table.dtype,
        None if names is None else names.to_list(),
        list(itertools.compress(headers, table.cols)),
        list(itertools.compress(types, table.cols)),
        names,
    )
    return Input(*table.opened, likeness, (table.rows, table.cols))

"""Opens a matrix in the library. Every kind of data ends up here."""

import ctypes
import dataclasses
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from baberuth._input.bounds import Bounds
from baberuth._input.names import names_of, own_names, texts_of
from baberuth._input.template import Template
from baberuth._library import Handle, Labels, abi
from baberuth._library.arguments import describe
from baberuth._library.buffers import readable
from baberuth._library.context import Context
from baberuth._library.records import Fields, Given
from baberuth.errors import BaberuthError


@dataclasses.dataclass
class Input:
    """A matrix in the library, with what is needed to present its nulls."""

    handle: Handle
    about: Fields
    template: Template
    # For a data frame: which rows and columns are in the matrix, and pandas' index of all its rows.
    kept: tuple[NDArray[np.bool_] | None, NDArray[np.bool_] | None] = (None, None)
    index: Any = None

    def __post_init__(self) -> None:
        self.shape: list[int] = self.about["shape"].tolist()
        self.bounds = Bounds.from_library(self.about)
        self.template = self.bounds.widen(self.template)

    @property
    def names(self) -> Labels:
        # Dropping blank rows leaves gaps in a default index, which is still no names.
        numbered = (
            self.index is not None and self.template.names_column is None and own_names(self.index) is None
        )
        return None if numbered else own_names(self.template.rows), own_names(self.template.columns)

    def labels(self, side: str) -> NDArray[Any]:
        """Return the names of the "rows" or "columns", or else their numbers."""
        labels, count = getattr(self.template, side), self.shape[side == "columns"]
        return np.arange(count) if labels is None else np.fromiter(labels, object, count)

    def line_fields(self, names: Labels | None = None) -> dict[str, Any]:
        """Describe the lines, to which the library matches labels, masks and trees."""
        rows, columns = map(texts_of, names or self.names)
        return {
            "row_names": rows,
            "column_names": columns,
            "row_kept": self.kept[0],
            "column_kept": self.kept[1],
        }


@dataclasses.dataclass
class Reader:
    """Loads a matrix for a sampler with these options."""

    context: Context
    options: dict[str, Any]

    def open(self, given: abi.Input, labels: Callable[[], Labels], **more: Any) -> tuple[Handle, Fields]:
        handle = Handle("matrix")
        return handle, self.context.fetch(
            "matrix_open", given, Given(self.options | more), handle, labels=labels
        )


def check_dimensions(m: object, count: int) -> None:
    if count != 2:
        found = f"a {count} dimensional array" if count else describe(m)
        raise BaberuthError(f"`m` must be a matrix or a data frame with two dimensions, not {found}")


def load_sparse(m: Any, template: Template, reader: Reader) -> Input:
    check_dimensions(m, len(m.shape))
    if m.format not in ("csr", "csc"):
        m = m.tocsr()
    by_columns = m.format == "csc"
    starts, values = np.ascontiguousarray(m.indptr, np.int64), np.ascontiguousarray(readable(m.data))
    # Clipping keeps an index that is out of range from wrapping into it.
    narrow = m.indices if m.indices.dtype == np.int32 else m.indices.clip(-1, 2**31 - 1)
    indices = np.ascontiguousarray(narrow, np.int32)
    if len(starts) != m.shape[by_columns] + 1 or len(values) != len(indices):
        raise BaberuthError("the sparse matrix is malformed: its arrays do not match in length")
    addresses = (array.ctypes.data for array in (starts, indices, values))
    sparse = abi.Sparse(*addresses, len(indices), *m.shape, abi.CELL_TYPES[values.dtype], by_columns)
    rows, cols = (names_of(own_names(index)) for index in (template.rows, template.columns))
    given = abi.Input(sparse=ctypes.pointer(sparse), rows=rows, cols=cols)
    return Input(*reader.open(given, lambda: (template.rows, template.columns)), template)

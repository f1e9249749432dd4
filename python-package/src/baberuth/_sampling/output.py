"""Fetches matrices from the library. With None for `nulls`, the handle is the data's own."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from baberuth import _abi
from baberuth._buffers import writable_type
from baberuth._context import Context
from baberuth._library import Handle, check_memory

Numbers = range | NDArray[np.int64]
"""Numbers of nulls. A range has step 1."""


def selection_of(nulls: Numbers) -> _abi.Selection:
    if isinstance(nulls, range):
        return _abi.Selection(nulls.start, len(nulls))
    return _abi.Selection(0, len(nulls), nulls.ctypes.data)


@dataclass(frozen=True)
class Form:
    """The shape and storage of matrices to fetch."""

    rows: int
    cols: int
    presences: int
    dtype: np.dtype[Any]
    sparse: bool

    @property
    def bytes_each(self) -> int:
        if self.sparse:
            return (4 + self.dtype.itemsize) * self.presences + 4 * self.rows + 1000
        return self.rows * self.cols * self.dtype.itemsize

    def batches(self, nulls: Numbers) -> Iterator[Numbers]:
        """Split nulls into parts of about 8 MB, but enough to keep threads busy."""
        size = max(4 if self.bytes_each < 2**23 else 1, min(1000, 2**23 // self.bytes_each))
        return (nulls[done : done + size] for done in range(0, len(nulls), size))

    def fetch(self, handle: Handle, nulls: Numbers | None, context: Context) -> Any:
        """Return a 3-D array, or a list of CSR arrays."""
        count = 1 if nulls is None else len(nulls)
        check_memory("nulls", count, self.bytes_each)
        return (self._sparse if self.sparse else self._dense)(handle, nulls, count, context)

    def _dense(self, handle: Handle, nulls: Numbers | None, count: int, context: Context) -> Any:
        cells, native = np.empty((count, self.rows, self.cols), self.dtype), writable_type(self.dtype)
        if native is not None:
            output = _abi.DenseOutput(cells.ctypes.data, cells.size, _abi.CELL_TYPES[native], _abi.BY_ROWS)
            _write("dense", handle, nulls, output, context)
            return cells
        small, done = Form(self.rows, self.cols, self.presences, np.dtype(np.uint8), sparse=False), 0
        for batch in [None] if nulls is None else small.batches(nulls):
            part = small.fetch(handle, batch, context.quiet())
            cells[done : done + len(part)] = part
            done += len(part)
            context.report(done, count)
        return cells

    def _sparse(self, handle: Handle, nulls: Numbers | None, count: int, context: Context) -> Any:
        from scipy.sparse import csr_array

        starts, indices = np.empty(self.rows + 1, np.int64), np.empty((count, self.presences), np.int32)
        output = _abi.SparseOutput(
            starts.ctypes.data, starts.size, indices.ctypes.data, indices.size, _abi.BY_ROWS
        )
        _write("sparse", handle, nulls, output, context)
        start_type = np.int32 if self.presences < 2**31 else np.int64
        return [
            csr_array(
                (np.ones(self.presences, self.dtype), own, starts.astype(start_type)), (self.rows, self.cols)
            )
            for own in indices
        ]


def _write(layout: str, handle: Handle, nulls: Numbers | None, output: Any, context: Context) -> None:
    if nulls is None:
        context.call(f"matrix_write_{layout}", handle, output)
    else:
        context.call(f"draw_{layout}", handle, selection_of(nulls), output)

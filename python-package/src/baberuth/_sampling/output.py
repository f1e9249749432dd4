"""Fetches matrices from the library. With None for `nulls`, the handle is the data's own."""

import functools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import DTypeLike, NDArray

from baberuth._input.load import Input
from baberuth._library import Handle, abi
from baberuth._library.arguments import one_string
from baberuth._library.buffers import writable_type
from baberuth._library.context import Context
from baberuth._library.records import ask
from baberuth.errors import BaberuthError

Output = Literal["array", "list", "sparse"]
Numbers = range | NDArray[np.int64]
"""Numbers of nulls. A range has step 1."""


def _selection_of(nulls: Numbers) -> abi.Selection:
    if isinstance(nulls, range):
        return abi.Selection(nulls.start, len(nulls))
    return abi.Selection(0, len(nulls), nulls.ctypes.data)


@dataclass(frozen=True)
class Form:
    """The shape and storage of matrices to fetch."""

    rows: int
    cols: int
    presences: int
    dtype: np.dtype[Any]
    sparse: bool

    def check_room(self, count: int) -> int:
        """Refuse that many unless they fit, and return how many are best held at a time."""
        size = (
            {"lines": self.rows, "presences": self.presences}
            if self.sparse
            else {"cells": float(self.rows * self.cols)}
        )
        return int(ask("room", n=count, cell_bytes=self.dtype.itemsize, **size)["batch"][0])

    def batches(self, nulls: Numbers) -> Iterator[Numbers]:
        size = self.check_room(0)
        return (nulls[done : done + size] for done in range(0, len(nulls), size))

    def fetch(self, handle: Handle, nulls: Numbers | None, context: Context) -> Any:
        """Return a 3-D array, or a list of CSR arrays. The caller has checked the room."""
        count = 1 if nulls is None else len(nulls)
        return (self._sparse if self.sparse else self._dense)(handle, nulls, count, context)

    def fetch_one(self, handle: Handle, nulls: Numbers | None, context: Context) -> Any:
        self.check_room(1)
        return self.fetch(handle, nulls, context)[0]

    def _dense(self, handle: Handle, nulls: Numbers | None, count: int, context: Context) -> Any:
        cells, native = np.empty((count, self.rows, self.cols), self.dtype), writable_type(self.dtype)
        if native is not None:
            output = abi.DenseOutput(cells.ctypes.data, cells.size, abi.CELL_TYPES[native], abi.BY_ROWS)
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

        room = self.presences
        starts, indices = np.empty((count, self.rows + 1), np.int64), np.empty((count, room), np.int32)
        output = abi.CompressedOutput(
            starts.ctypes.data, starts.size, indices.ctypes.data, None, indices.size, room, abi.BY_ROWS
        )
        _write("compressed", handle, nulls, output, context)
        start_type = np.int32 if room < 2**31 else np.int64
        return [
            csr_array(
                (np.ones(room, self.dtype), indices[k], starts[k].astype(start_type)), (self.rows, self.cols)
            )
            for k in range(count)
        ]


@functools.cache
def _full_name(output: str) -> str:
    return str(ask("output", output=output)["output"][0])


def output_kind(output: Output) -> str:
    return _full_name(one_string(output, "output"))


def form_of(data: Input, output: str | None = None, dtype: DTypeLike | None = None) -> Form:
    """Return the form of a kind of output, or with None that of the data."""
    sparse = data.likeness.is_sparse if output is None else output == "sparse"
    chosen = data.likeness.dtype if dtype is None else np.dtype(dtype)
    if chosen.kind not in "biufc":
        raise BaberuthError(f"`dtype` must be numeric or bool, not {chosen}")
    rows, cols = data.shape
    return Form(rows, cols, data.about["presences"].item(), chosen, sparse)


def _write(layout: str, handle: Handle, nulls: Numbers | None, output: Any, context: Context) -> None:
    if nulls is None:
        context.call(f"matrix_write_{layout}", handle, output)
    else:
        context.call(f"draw_{layout}", handle, _selection_of(nulls), output)

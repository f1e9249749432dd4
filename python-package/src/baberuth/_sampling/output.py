"""Fetches matrices from the library: a sampler's nulls, or with None for `nulls`, the data itself."""

import functools
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import DTypeLike, NDArray

from baberuth._input.reader import Input
from baberuth._library import Handle, abi, check_memory_for_nulls
from baberuth._library.arguments import one_string
from baberuth._library.buffers import writable_type
from baberuth._library.context import Context
from baberuth._library.records import Fields, ask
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
    """The shape and storage of matrices to fetch. Saved samplers store these fields."""

    rows: int
    cols: int
    presences: int  # the most that one can have
    dtype: np.dtype[Any]
    sparse: bool
    has_values: bool = False
    missing: bytes = b""  # those cells, numbered down the columns, as little-endian int64

    def saved(self) -> dict[str, Any]:
        """Leave out what format 1 lacks, unless it is needed."""
        return {
            name: value
            for name, value in vars(self).items()
            if name not in ("has_values", "missing") or value
        }

    def check_memory(self, count: int) -> None:
        """Refuse that many unless they fit."""
        check_memory_for_nulls(count, _sizes(self)["bytes"].item())

    def batches(self, nulls: Numbers) -> Iterator[Numbers]:
        size = _sizes(self)["batch"].item()
        return (nulls[done : done + size] for done in range(0, len(nulls), size))

    def fetch(self, handle: Handle, nulls: Numbers | None, context: Context) -> Any:
        """Return a 3-D array, or a list of CSR arrays. The caller has checked that they fit."""
        count = 1 if nulls is None else len(nulls)
        if self.sparse:
            return self._sparse(handle, nulls, count, context)
        cells = self._dense(handle, nulls, count, context)
        if not self.missing:
            return cells
        mask = np.zeros(cells.shape, bool)
        i, j = self.missing_cells()
        mask[:, i, j] = True
        return np.ma.array(cells, mask=mask)

    def missing_cells(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """Return their rows and their columns."""
        columns, rows = np.divmod(np.frombuffer(self.missing, "<i8"), self.rows)
        return rows, columns

    def fetch_one(self, handle: Handle, nulls: Numbers | None, context: Context) -> Any:
        self.check_memory(1)
        return self.fetch(handle, nulls, context)[0]

    def _dense(self, handle: Handle, nulls: Numbers | None, count: int, context: Context) -> Any:
        cells, native = np.empty((count, self.rows, self.cols), self.dtype), writable_type(self.dtype)
        if native is not None and (native == self.dtype or not self.has_values):
            output = abi.DenseOutput(cells.ctypes.data, cells.size, abi.CELL_TYPES[native], abi.BY_ROWS)
            _write("dense", handle, nulls, output, context)
            return cells
        between = np.dtype(np.float64 if self.has_values else np.uint8)
        writable, done = replace(self, dtype=between, missing=b""), 0
        for batch in [None] if nulls is None else writable.batches(nulls):
            part = writable.fetch(handle, batch, context.quiet())
            cells[done : done + len(part)] = np.nan_to_num(part) if self.missing else part
            done += len(part)
            context.report(done, count)
        return cells

    def _sparse(self, handle: Handle, nulls: Numbers | None, count: int, context: Context) -> Any:
        from scipy.sparse import csr_array

        capacity = self.presences
        starts, indices = np.empty((count, self.rows + 1), np.int64), np.empty((count, capacity), np.int32)
        values = np.empty((count, capacity)) if self.has_values else None
        output = abi.CompressedOutput(
            starts.ctypes.data, starts.size, indices.ctypes.data, None, indices.size, capacity, abi.BY_ROWS
        )
        output.values = None if values is None else values.ctypes.data
        _write("compressed", handle, nulls, output, context)
        matrices = []
        for k, size in enumerate(starts[:, -1]):
            own = (
                np.ones(size, self.dtype)
                if values is None
                else values[k, :size].astype(self.dtype, copy=False)
            )
            own_starts = starts[k].astype(np.int32 if capacity < 2**31 else np.int64)
            matrices.append(csr_array((own, indices[k, :size], own_starts), (self.rows, self.cols)))
        return matrices


@functools.lru_cache
def _sizes(form: Form) -> Fields:
    if form.sparse:
        conversion = 8 * (form.has_values and form.dtype != np.float64)
        return ask(
            "room", cell_bytes=form.dtype.itemsize + conversion, lines=form.rows, presences=form.presences
        )
    return ask("room", cell_bytes=form.dtype.itemsize + bool(form.missing), cells=form.rows * form.cols)


@functools.cache
def _full_name(output: str) -> str:
    return str(ask("output", output=output)["output"][0])


def output_kind(output: Output) -> str:
    return _full_name(one_string(output, "output"))


def form_of(data: Input, output: str | None = None, dtype: DTypeLike | None = None) -> Form:
    """Return the form of a kind of output, or with None that of the data."""
    as_objects = output == "list" and data.template.outline is not None
    sparse = data.template.is_sparse if output is None or as_objects else output == "sparse"
    own, bounds = data.template.dtype, data.bounds
    chosen = np.dtype(dtype) if dtype is not None else own if output is None else bounds.default_type(own)
    if chosen.kind not in "biufc":
        raise BaberuthError(f"`dtype` must be numeric or bool, not {chosen}")
    if not bounds.fits(chosen):
        values = (
            f"counts of up to {bounds.largest:.0f}"
            if bounds.whole
            else f"fractions, and values of up to {bounds.largest:g}"
        )
        raise BaberuthError(f"`dtype` {chosen} is too narrow: the nulls can hold {values}")
    rows, cols = data.shape
    missing = np.asarray(data.about.get("missing_cells", []), "<i8").tobytes()
    return Form(rows, cols, bounds.presences, chosen, sparse, bounds.has_values, missing)


def _write(layout: str, handle: Handle, nulls: Numbers | None, output: Any, context: Context) -> None:
    if nulls is None:
        context.call(f"matrix_write_{layout}", handle, output)
    else:
        context.call(f"draw_{layout}", handle, _selection_of(nulls), output)

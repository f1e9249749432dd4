"""Describes NumPy arrays to the library."""

import ctypes
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from baberuth._library import abi, check_memory_for_copy
from baberuth.errors import BaberuthError

_WIDER = {"i1": "i2", "u2": "i4", "u4": "i8", "u8": "f8", "f2": "f4", "b1": "u1"}


def readable(values: NDArray[Any]) -> NDArray[Any]:
    """Return the same numbers in a form that the library reads, copying only if need be."""
    if values.dtype.kind == "c" and not np.any(values.imag):
        values = values.real
    if values.dtype.kind not in "biuf":
        raise BaberuthError(f"`m` must hold numbers, not {values.dtype} values")
    if values.dtype.kind == "b":
        return values.view(np.uint8)
    code = values.dtype.str[1:]
    wanted = np.dtype(_WIDER.get(code, code if values.itemsize <= 8 else "f8"))
    if (
        values.dtype == wanted
        and values.flags.aligned
        and not any(s % values.itemsize for s in values.strides)
    ):
        return values
    check_memory_for_copy(values.size, wanted.itemsize)
    return values.astype(wanted)


def dense_of(cells: NDArray[Any]) -> abi.Dense:
    """Describe a readable matrix, which the caller keeps alive."""
    strides = [stride // cells.itemsize for stride in cells.strides]
    spans = [max(size - 1, 0) * stride for size, stride in zip(cells.shape, strides, strict=True)]
    offset = -sum(span for span in spans if span < 0)
    start = cells.ctypes.data - offset * cells.itemsize
    length = sum(map(abs, spans)) + 1 if cells.size else 0
    return abi.Dense(start, length, *cells.shape, offset, *strides, abi.CELL_TYPES[cells.dtype])


def writable_type(dtype: np.dtype[Any]) -> np.dtype[Any] | None:
    """Return a type of the library's that stores 0 and 1 as this one does."""
    same = np.dtype({1: "u1"}.get(dtype.itemsize, f"i{dtype.itemsize}")) if dtype.kind in "biu" else dtype
    return same if dtype.isnative and same in abi.CELL_TYPES else None


def strings_of(texts: Sequence[bytes | None]) -> "ctypes.Array[ctypes.c_char_p]":
    return (ctypes.c_char_p * len(texts))(*texts)

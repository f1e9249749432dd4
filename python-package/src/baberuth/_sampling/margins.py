"""What follows from the row and column totals alone."""

import ctypes
from ctypes import c_int64
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from baberuth._input.load import load
from baberuth._library import Handle
from baberuth._library.arguments import LARGEST_WHOLE, whole_numbers
from baberuth._library.context import Context
from baberuth._sampling.output import Form
from baberuth.errors import BaberuthError


def from_margins(rows: ArrayLike, cols: ArrayLike) -> NDArray[np.int64]:
    """Return some matrix with these row and column totals.

    It is not random: pass it to `babe_ruth` for that.

    Raises
    ------
    BaberuthError
        If there is none. The message says which condition fails.

    Examples
    --------
    >>> from_margins([2, 1], [1, 2])
    array([[1, 1],
           [0, 1]])
    """
    message = "`rows` and `cols` must hold whole numbers"
    by_row, by_col = (whole_numbers(totals, message, -LARGEST_WHOLE) for totals in (rows, cols))
    form = Form(len(by_row), len(by_col), 0, np.dtype(np.int64), sparse=False)
    form.check_memory(1)
    handle, context = Handle("matrix"), Context(progress=False)
    totals = by_row.ctypes.data, c_int64(form.rows), by_col.ctypes.data, c_int64(form.cols)
    context.call("matrix_from_margins", *totals, handle)
    return np.asarray(form.fetch(handle, None, context)[0])


def count_matrices(m: Any) -> int:
    """Count the matrices with the row and column totals of `m`, exactly.

    This uses the method of Miller & Harrison (2013), which suits small matrices.

    Raises
    ------
    TooLargeError
        If it would need more than 1 GB.

    Examples
    --------
    >>> count_matrices(from_margins([2, 2, 2, 2], [2, 2, 2, 2]))
    90
    """
    with Context() as context:
        data, needed = load(m, context), c_int64(1 << 16)
        while True:
            digits = ctypes.create_string_buffer(needed.value)
            try:
                context.call("matrix_count", data.handle, digits, c_int64(len(digits)), ctypes.byref(needed))
            except BaberuthError:
                if needed.value <= len(digits):
                    raise
            else:
                return int(Decimal(digits.value.decode()))  # int() refuses very long strings

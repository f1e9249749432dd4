"""Describes `fixed_cells` to the library, which lines it up with the matrix."""

from typing import Any

import numpy as np

from baberuth._input.frames import is_sparse
from baberuth._input.objects import as_pandas
from baberuth._input.tables import labelled_cells
from baberuth._library.arguments import describe
from baberuth.errors import BaberuthError


def mask_fields(mask: Any) -> dict[str, Any]:
    """Return the cells that are not false, with the mask's shape and names."""
    mask, rows, columns = as_pandas(mask), None, None
    if is_sparse(mask):
        cells = mask.tocoo()
    elif isinstance(mask, np.ndarray) and mask.dtype == bool and not np.ma.is_masked(mask):
        cells = np.asarray(mask)  # spares a copy as doubles
    else:
        width = mask.shape[1] if hasattr(mask, "columns") else None
        cells, rows, columns = labelled_cells(mask, "`fixed_cells`", width)
    if cells.ndim != 2:
        raise BaberuthError(f"`fixed_cells` must be a matrix of true and false, not {describe(mask)}")
    i, j = cells.nonzero()
    values = cells.data[cells.data != 0] if is_sparse(cells) else cells[i, j]
    return {
        "fixed_cells": j.astype(np.int64) * cells.shape[0] + i,
        "fixed_values": np.unique(values).astype(np.float64),
        "fixed_shape": np.array(cells.shape),
        "fixed_rows": rows,
        "fixed_columns": columns,
    }

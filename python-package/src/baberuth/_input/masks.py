"""Describes `fixed_cells` and `probabilities` to the library, which lines them up with the matrix."""

import math
from typing import Any

import numpy as np

from baberuth._input.frames import is_sparse
from baberuth._input.objects import as_pandas
from baberuth._input.tables import side_table
from baberuth._library import check_memory_for_copy
from baberuth._library.arguments import describe
from baberuth.errors import BaberuthError


def mask_fields(mask: Any) -> dict[str, Any]:
    """Return the mask's cells, shape and names."""
    mask, rows, columns = as_pandas(mask), None, None
    if is_sparse(mask):
        cells = mask.tocoo()
    elif isinstance(mask, np.ndarray) and mask.dtype.kind in "biuf" and not np.ma.is_masked(mask):
        cells = np.asarray(mask)  # spares a copy as doubles
    else:
        cells, rows, columns = side_table(mask, "fixed_cells")
    if cells.ndim != 2:
        raise BaberuthError(f"`fixed_cells` must be a matrix of true and false, not {describe(mask)}")
    fields = {"fixed_shape": np.array(cells.shape), "fixed_rows": rows, "fixed_columns": columns}
    if is_sparse(cells):
        i, j = cells.nonzero()
        values = np.unique(cells.data[cells.data != 0]).astype(np.float64)
        return fields | {"fixed_cells": j.astype(np.int64) * cells.shape[0] + i, "fixed_values": values}
    if cells.flags.f_contiguous:
        return fields | {"fixed_cells": cells.T, "fixed_order": "columns"}
    return fields | {"fixed_cells": cells, "fixed_order": "rows"}


def probability_fields(chances: Any) -> dict[str, Any]:
    """Return the cells, shape and names of the probabilities."""
    if is_sparse(chances):
        check_memory_for_copy(math.prod(chances.shape))
    cells, rows, columns = side_table(chances.toarray() if is_sparse(chances) else chances, "probabilities")
    if cells.ndim != 2:
        raise BaberuthError(
            f"`probabilities` must be a matrix with a number for each cell, not {describe(chances)}"
        )
    by_columns = cells.flags.f_contiguous
    return {
        "probabilities": cells.T if by_columns else cells,
        "probabilities_order": "columns" if by_columns else "rows",
        "probabilities_shape": np.array(cells.shape),
        "probabilities_rows": rows,
        "probabilities_columns": columns,
    }

"""Describes `fixed_cells` to the library, which lines it up with the matrix."""

from typing import Any

import numpy as np

from baberuth._input.frames import is_sparse
from baberuth._input.objects import as_pandas
from baberuth._input.tables import side_table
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

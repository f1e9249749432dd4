"""Takes some rows and columns of a matrix, in its own type."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from baberuth._input.frames import is_instance, is_sparse, library_of_frame
from baberuth._input.graphs import is_graph
from baberuth.errors import BaberuthError


def part_of(m: Any, rows: NDArray[np.int32], columns: NDArray[np.int32]) -> Any:
    """Take them from a rebuilt matrix, or from every matrix of a stack."""
    if is_graph(m):
        raise BaberuthError("your function cannot be given one group of a graph; pass its matrix")
    if library := library_of_frame(m):
        return _part_of_frame(m, library, rows.tolist(), columns.tolist())
    if is_instance(m, "biom", "Table"):
        some = m.filter(m.ids("observation")[rows], "observation", inplace=False)
        return some.filter(m.ids("sample")[columns], "sample")
    if isinstance(m, np.ndarray | list):
        cells = np.asanyarray(m).take(rows, axis=-2).take(columns, axis=-1)
        return cells.tolist() if isinstance(m, list) else cells
    return type(m)(m.tocsr()[rows][:, columns]) if is_sparse(m) else m[rows][:, columns].copy()


def _part_of_frame(frame: Any, library: str, rows: list[int], columns: list[int]) -> Any:
    if library == "pyarrow":
        return frame.take(rows).select(columns)
    return frame.iloc[rows, columns].copy() if library == "pandas" else frame[rows, columns]

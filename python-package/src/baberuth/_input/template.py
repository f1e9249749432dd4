"""Gives a null the type and names of the data."""

from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from baberuth._input import arrow, graphs, objects

Kind = Literal[
    "array", "lists", "matrix", "masked", "sparse", "pandas", "polars", "pyarrow", "graph", "object"
]


@dataclass(frozen=True)
class Template:
    """All that is needed to give a null the data's type and names, without the data's cells.

    Saved samplers store these fields, so they are part of the saved format.
    """

    kind: Kind
    dtype: np.dtype[Any]
    rows: Any = None
    columns: Any = None
    column_types: list[Any] = field(default_factory=list)
    names_column: Any = None  # a Series that gave the row names, or a table of such a column and any index
    sparse_class: Any = None
    outline: dict[str, Any] | None = None  # a graph without its edges, or a data object without its matrix

    def saved(self) -> dict[str, Any]:
        """Leave out what format 1 lacks, unless it is needed."""
        return {name: value for name, value in vars(self).items() if name != "outline" or value}

    def rebuild(self, null: Any, *, keep_names_column: bool = False) -> Any:
        """Convert an array, or a CSR array if the data is sparse."""
        if self.outline is not None and self.kind == "graph":
            return graphs.build(null, self.outline)
        if self.outline is not None:
            return objects.build(self.sparse_class(null) if self.is_sparse else _with_nan(null), self.outline)
        frames = {"pandas": self._pandas, "polars": self._polars, "pyarrow": self._pyarrow}
        if self.kind in frames:
            return frames[self.kind](null, keep_names_column)
        convert: dict[Kind, Any] = {
            "lists": lambda cells: cells.tolist(),
            "matrix": lambda cells: np.asarray(cells).view(np.matrix),
            "masked": np.ma.array,
            "sparse": self.sparse_class,
        }
        return convert[self.kind](null) if self.kind in convert else null

    @property
    def is_sparse(self) -> bool:
        return self.sparse_class is not None or self.kind == "graph"

    @property
    def species(self) -> str | None:
        """The side on which a data object has its species."""
        return None if self.outline is None else self.outline.get("species")

    def _pandas(self, null: Any, keep_names_column: bool) -> Any:
        import pandas as pd

        null = _with_nan(null)
        if self.is_sparse:
            array_type: Any = pd.arrays.SparseArray
            stored = null.tocsc()
            frame = pd.DataFrame({j: array_type.from_spmatrix(stored[:, [j]]) for j in range(null.shape[1])})
        else:
            frame = pd.DataFrame(null)
        if not self.is_sparse and any(own != null.dtype for own in self.column_types):
            frame = frame.astype(dict(enumerate(self.column_types)))
        frame.index, frame.columns = self.rows, self.columns
        if keep_names_column and self.names_column is not None:
            frame.index = self.names_column.index
            frame.insert(0, self.names_column.name, self.names_column.array, allow_duplicates=True)
        return frame

    def _polars(self, null: Any, keep_names_column: bool) -> Any:
        import polars as pl

        frame = pl.DataFrame(_with_nan(null), schema=self.columns, orient="row")
        if np.ma.isMaskedArray(null):
            frame = frame.fill_nan(None)
        if self.column_types:
            frame = frame.cast(dict(zip(self.columns, self.column_types, strict=True)))
        if keep_names_column and self.names_column is not None:
            frame = frame.insert_column(0, self.names_column)
        return frame

    def _pyarrow(self, null: Any, keep_names_column: bool) -> Any:
        import pyarrow as pa

        arrays = [pa.array(column) for column in null.T]  # masked cells become nulls
        if self.column_types:
            arrays = [array.cast(own) for array, own in zip(arrays, self.column_types, strict=True)]
        table = pa.Table.from_arrays(arrays, self.columns)
        if not keep_names_column or self.names_column is None:
            return table
        index = arrow.index_headers(self.names_column)
        for own, column in zip(self.names_column.schema, self.names_column.columns, strict=True):
            table = table.add_column(table.num_columns if own.name in index else 0, own, column)
        return table.replace_schema_metadata(self.names_column.schema.metadata) if index else table


def _with_nan(null: Any) -> Any:
    """Put NaN in the missing cells, for the types that take no mask."""
    return np.ma.filled(null.astype(np.float64), np.nan) if np.ma.isMaskedArray(null) else null

"""Tells what kind of data the user has, and hands it to the library."""

import ctypes
import os
from typing import Any

import numpy as np

from baberuth._input import frames, graphs, objects
from baberuth._input.load_frames import load_pandas, load_polars, load_pyarrow, load_table
from baberuth._input.names import names_of
from baberuth._input.reader import Input, Reader, check_dimensions, load_sparse
from baberuth._input.template import Kind, Template
from baberuth._library import Labels, abi
from baberuth._library.arguments import describe
from baberuth._library.buffers import dense_of, readable
from baberuth._library.context import Context
from baberuth._library.records import Given
from baberuth.errors import BaberuthError


def load(m: Any, context: Context, *, returns_object: bool = False, **options: Any) -> Input:
    """Load any kind of data. With `returns_object`, warn of what the null of a graph or object will lack."""
    reader = Reader(context, options)
    if graphs.is_graph(m):
        return _load_graph(m, reader, returns_object)
    if parts := objects.take_apart(m):
        return _load_object(parts, reader, returns_object)
    if isinstance(m, str | bytes | os.PathLike):
        raise BaberuthError(
            f"`m` is the text {describe(os.fsdecode(m))}, but baberuth reads no files; "
            "read the file first, for example with pandas.read_csv()"
        )
    if frames.is_instance(m, "baberuth", "NullSampler"):
        raise BaberuthError("`m` is a sampler, which only the tests take; index it to draw its nulls")
    if library := frames.library_of_frame(m):
        return {"pandas": load_pandas, "polars": load_polars, "pyarrow": load_pyarrow}[library](m, reader)
    if frames.is_sparse(m):
        return load_sparse(m, Template("sparse", m.dtype, sparse_class=type(m)), reader)
    return _load_array(m, reader)


def _load_array(m: Any, reader: Reader, labels: Labels = (None, None)) -> Input:
    if isinstance(m, list | tuple) and len({len(row) if hasattr(row, "__len__") else 0 for row in m}) > 1:
        raise BaberuthError("the rows of `m` must all have the same length")
    cells = np.asarray(m)
    check_dimensions(m, cells.ndim)
    dtype = cells.dtype
    if dtype.kind in "OUST":
        columns = frames.from_arrays(len(cells), list((cells.astype(str) if dtype.kind == "S" else cells).T))
        if any(text is not None for text in columns.text):  # the library says what is wrong with it
            load_table(columns, None, None, reader)
        cells, dtype = columns.numbers, np.result_type(np.int64, *set(columns.dtypes))
    cells = readable(cells)
    if np.ma.is_masked(m):
        cells = np.where(m.mask, np.nan, cells)
    rows, cols = map(names_of, labels)
    given = abi.Input(dense=ctypes.pointer(dense_of(cells)), rows=rows, cols=cols)
    opened = reader.open(given, lambda: labels)
    kinds: dict[type, Kind] = {list: "lists", np.matrix: "matrix", np.ma.MaskedArray: "masked"}
    return Input(*opened, Template(kinds.get(type(m), "array"), dtype))


def _load_object(parts: objects.Parts, reader: Reader, returns_object: bool) -> Input:
    lost = parts.other_matrices if returns_object else None
    asked = {"species": parts.species, "dimensions": parts.dimensions, "other_matrices": lost}
    outline = parts.outline | {
        "species": reader.context.fetch("query", b"object", Given(asked))["species"][0]
    }
    reader.options.setdefault("species", outline["species"])
    cells, labels = parts.cells, (parts.rows, parts.columns)
    if frames.is_sparse(cells):
        template = Template("object", cells.dtype, *labels, sparse_class=type(cells), outline=outline)
        return load_sparse(cells, template, reader)
    data = _load_array(cells, reader, labels)
    data.template = Template("object", data.template.dtype, *labels, outline=outline)
    return data


def _load_graph(graph: Any, reader: Reader, returns_object: bool) -> Input:
    parts = graphs.take_apart(graph)
    names, asked = parts.names, parts.fields()
    if returns_object:
        asked["attributes"] = sorted(map(str, parts.edge_attributes - {"weight"}))
    handle, about = reader.open(abi.Input(rows=names_of(names)), lambda: (names, names), **asked)
    sides = about["rows"], about["columns"]
    outline = parts.outline | {"graph": about["graph"][0], "rows": sides[0], "columns": sides[1]}
    weighted = about["has_weights"].item() or ("largest" in about and about["largest"].item() > 1)
    outline |= {"from_columns": about["from_columns"].item(), "weighted": weighted}
    rows, columns = (None if names is None else [names[vertex] for vertex in side] for side in sides)
    return Input(handle, about, Template("graph", np.dtype(np.int64), rows, columns, outline=outline))

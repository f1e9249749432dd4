"""Takes the matrix out of a data object (AnnData, a biom table or an xarray array), and puts a null back."""

import copy
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from baberuth._input.frames import is_instance, is_sparse
from baberuth._library import check_memory_for_copy
from baberuth._library.arguments import quoted
from baberuth.errors import BaberuthError

_ANNOTATIONS = ("uns", "obsm", "varm", "obsp", "varp", "obs", "var")


@dataclass
class Parts:
    """What a data object holds."""

    cells: Any  # an array or a SciPy sparse matrix
    rows: Any
    columns: Any
    # What `build` needs besides a null. Saved samplers store it, so it is part of the saved format.
    outline: dict[str, Any]
    # The side that has the species, or else the names of the dimensions, which may show it.
    species: str | None = None
    dimensions: list[str] | None = None
    other_matrices: list[str] = field(default_factory=list)


def take_apart(m: Any) -> Parts | None:
    """Return None if `m` is no data object."""
    if is_instance(m, "anndata", "AnnData"):
        return _from_anndata(m)
    if is_instance(m, "biom", "Table"):
        return _from_biom(m)
    if is_instance(m, "xarray", "Dataset"):
        raise BaberuthError("`m` is a Dataset, which can hold several arrays; pass one, as in m[name]")
    return _from_xarray(m) if is_instance(m, "xarray", "DataArray") and m.ndim == 2 else None


def build(null: Any, outline: dict[str, Any]) -> Any:
    """Return an object that holds the null. It shares nothing with the data, so it may be changed."""
    makers = {"anndata": _to_anndata, "biom": _to_biom, "xarray": _to_xarray}
    return makers[outline["library"]](null, copy.deepcopy(outline["arguments"]))


def _from_anndata(data: Any) -> Parts:
    if data.X is None:
        raise BaberuthError("`m` has no X; move one of its layers there, as in m.X = m.layers[name]")
    cells = _in_memory(data.X, is_view=data.is_view)
    arguments = {name: _in_memory(getattr(data, name), is_view=data.is_view) for name in _ANNOTATIONS}
    others = [name for name in data.layers if name is not None] + ["raw"] * (data.raw is not None)
    outline = {"library": "anndata", "arguments": arguments}
    return Parts(cells, data.obs_names, data.var_names, outline, "columns", other_matrices=others)


def _in_memory(part: Any, *, is_view: bool) -> Any:
    """Return part of an AnnData as an ordinary object, though it lies on disk or is a view of another."""
    if hasattr(part, "to_memory"):
        return part.to_memory()
    if is_instance(part, "dask.array", "Array"):
        if not is_sparse(part._meta):  # noqa: SLF001 (dask's documented way to the type of its chunks)
            check_memory_for_copy(part.size, part.dtype.itemsize)
        return part.compute()
    if isinstance(part, Mapping):
        return {name: _in_memory(item, is_view=is_view) for name, item in part.items()}
    # A deep copy of a view would be that of the whole, in its order.
    return part.copy() if is_view and hasattr(part, "copy") else part


def mend_saved_view(outline: dict[str, Any] | None, rows: Any, columns: Any) -> None:
    """Cut down `obs` and `var`, which version 1.1.0 saved for the whole of a view's parent."""
    if outline and outline.get("library") == "anndata":
        for name, own in (("obs", rows), ("var", columns)):
            table = outline["arguments"][name]
            if not table.index.equals(own) and table.index.is_unique and own.isin(table.index).all():
                outline["arguments"][name] = table.loc[own]


def _to_anndata(null: Any, arguments: dict[str, Any]) -> Any:
    import anndata

    return anndata.AnnData(null, **arguments)


def _from_biom(table: Any) -> Parts:
    arguments = {name: getattr(table, name) for name in ("table_id", "type")}
    for axis in ("observation", "sample"):
        metadata = table.metadata(axis=axis)
        arguments[f"{axis}_ids"] = np.array(table.ids(axis))
        # biom's own dictionaries cannot be pickled.
        arguments[f"{axis}_metadata"] = None if metadata is None else [dict(entry) for entry in metadata]
        arguments[f"{axis}_group_metadata"] = table.group_metadata(axis)
    rows, columns = table.ids("observation").tolist(), table.ids("sample").tolist()
    return Parts(table.matrix_data, rows, columns, {"library": "biom", "arguments": arguments}, "rows")


def _to_biom(null: Any, arguments: dict[str, Any]) -> Any:
    import biom

    return biom.Table(null, **arguments)


def _from_xarray(array: Any) -> Parts:
    arguments = {name: getattr(array, name) for name in ("dims", "name", "attrs")}
    outline = {"library": "xarray", "arguments": arguments | {"coords": array.coords.to_dataset()}}
    rows, columns = (array.indexes.get(name) for name in array.dims)
    if array.chunks is not None:
        check_memory_for_copy(array.size, array.dtype.itemsize)
    return Parts(array.to_numpy(), rows, columns, outline, dimensions=[str(name) for name in array.dims])


def _to_xarray(null: Any, arguments: dict[str, Any]) -> Any:
    import xarray

    return xarray.DataArray(null, **arguments | {"coords": arguments["coords"].coords})


def sample_column(outline: dict[str, Any], name: str) -> tuple[Any, Any]:
    """Return a column of a data object's sample data, and the names of its samples unless it has them."""
    arguments, names = outline["arguments"], None
    if outline["library"] == "anndata":
        columns = dict(arguments["obs"].items())
    elif outline["library"] == "xarray":
        sites = arguments["dims"][outline["species"] == "rows"]
        columns = {key: own for key, own in arguments["coords"].coords.items() if own.dims == (sites,)}
    else:
        metadata, names = arguments["sample_metadata"] or [], arguments["sample_ids"]
        columns = {
            key: [entry.get(key) for entry in metadata] for key in {key for own in metadata for key in own}
        }
    if name not in columns:
        raise BaberuthError(
            f"`groups` must be a label for each site, or a column of the sample data, not {quoted(name)}; "
            f"its columns are: {', '.join(sorted(map(str, columns)))}"
        )
    return columns[name], names


def as_pandas(value: Any) -> Any:
    """Turn an xarray array into a Series or a data frame, whose names we can read. Leave all else."""
    if not is_instance(value, "xarray", "DataArray"):
        return value
    if value.ndim not in (1, 2) or not value.indexes:
        return value.to_numpy()
    unlabelled = [axis for axis, name in enumerate(value.dims) if name not in value.indexes]
    table = value.to_pandas()
    return table.rename_axis(None, axis=unlabelled[0]) if unlabelled else table

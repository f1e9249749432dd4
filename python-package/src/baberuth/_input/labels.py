"""Describes the user's labels for some lines, and a choice of species. The library matches them."""

import numbers
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from baberuth._input.frames import is_instance
from baberuth._input.names import own_names, texts_of
from baberuth._input.objects import as_pandas, sample_column
from baberuth._input.reader import Input
from baberuth._library.arguments import describe, is_missing, whole_number
from baberuth.errors import BaberuthError

_LINES = {"strata": "row", "column_strata": "column", "groups": "site", "bins": "species"}


def label_fields(labels: Any, name: str, data: Input) -> dict[str, Any]:
    return read_labels(labels, name, data)[0]


def read_labels(labels: Any, name: str, data: Input) -> tuple[dict[str, Any], list[Any]]:
    """Return the library's fields, and the label that has each code. Those follow any categories' order."""
    names = None
    if name == "groups" and isinstance(labels, str) and data.template.kind == "object":
        labels, names = sample_column(data.template.outline or {}, labels)
    labels = labels.to_pylist() if hasattr(labels, "to_pylist") else as_pandas(labels)
    if not _is_vector(labels) or isinstance(labels, set):
        raise BaberuthError(
            f"`{name}` must be a vector with a label for each {_LINES[name]}, not {describe(labels)}"
        )
    categories = (
        labels.dtype.categories
        if is_instance(getattr(labels, "dtype", None), "pandas", "CategoricalDtype")
        else ()
    )
    seen = {label: code for code, label in enumerate(categories)}
    codes = np.array([-1 if is_missing(x) else seen.setdefault(x, len(seen)) for x in labels], np.int32)
    names = texts_of(_names_of(labels, name, data) if names is None else names)
    return {name: codes, f"{name}_names": names, f"{name}_levels": texts_of(seen)}, list(seen)


def read_bins(bins: Any, data: Input) -> tuple[dict[str, Any], list[Any]]:
    """Return what `read_labels` does, or for a size of bin its field and no labels."""
    if isinstance(bins, str | bool | np.bool_):
        raise BaberuthError(
            f"`bins` must label the species, or be the least size of a bin, such as 24; not {describe(bins)}"
        )
    if isinstance(bins, numbers.Real):
        return {"bin_size": whole_number(bins, "bins")}, []
    return read_labels(bins, "bins", data)


def among_fields(among: Any, species: Any) -> dict[str, Any]:
    """Whole numbers are positions, unless the `species` are named by such numbers."""
    among = among.to_pylist() if hasattr(among, "to_pylist") else among
    items = list(among) if _is_vector(among) else [among]
    if any(is_missing(item) or not np.isscalar(item) for item in items):
        raise BaberuthError(
            "`among` must be the names, the positions or flags of species, with none missing, "
            f"not {describe(among)}"
        )
    if items and all(isinstance(item, bool | np.bool_) for item in items):
        return {"among_flags": np.array(items)}
    has_numbers = species is not None and all(isinstance(name, numbers.Integral) for name in species)
    if not has_numbers and all(isinstance(item, numbers.Real) for item in items):
        return {"among": np.array(items, np.float64)}
    return {"among": texts_of(items)}


def _is_vector(values: Any) -> bool:
    is_sequence = isinstance(values, Iterable) and not isinstance(values, str | Mapping)
    return is_sequence and getattr(values, "ndim", 1) == 1


def _names_of(labels: Any, name: str, data: Input) -> Any:
    if not is_instance(labels, "pandas", "Series"):
        return None
    # A Series taken from the frame has its index, which is not the row names if a column gave those.
    is_of_rows = name == "strata" or (name != "column_strata" and data.template.names_column is not None)
    if is_of_rows and data.index is not None and labels.index.equals(data.index):
        return None
    return own_names(labels.index)

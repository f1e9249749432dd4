"""Turns the user's labels into strata."""

from collections.abc import Iterable, Mapping
from ctypes import c_int64
from typing import Any

import numpy as np
from numpy.typing import NDArray

from baberuth._input.frames import is_instance
from baberuth._input.names import names_of, own_names
from baberuth._input.objects import as_pandas
from baberuth._input.reader import Input
from baberuth._library import abi
from baberuth._library.arguments import describe, is_missing
from baberuth._library.context import Context
from baberuth.errors import BaberuthError


def strata_from(labels: Any, side: int, data: Input, context: Context) -> NDArray[np.int64]:
    """Return the stratum of each row (side 0) or column (side 1)."""
    labels = labels.to_pylist() if hasattr(labels, "to_pylist") else as_pandas(labels)
    is_sequence = isinstance(labels, Iterable) and not isinstance(labels, str | Mapping | set)
    if not is_sequence or getattr(labels, "ndim", 1) != 1:
        argument, line = [("strata", "row"), ("column_strata", "column")][side]
        raise BaberuthError(
            f"`{argument}` must be a vector with a label for each {line}, not {describe(labels)}"
        )
    seen: dict[Any, int] = {}
    codes = np.array([-1 if is_missing(x) else seen.setdefault(x, len(seen)) for x in labels], np.int32)
    names = _names_of_labels(labels, side, data)
    given = abi.Labels(codes.ctypes.data, names_of(names, len(codes)), side=side)
    if (kept := data.kept[side]) is not None:
        given.kept, given.kept_length = kept.ctypes.data, len(kept)
    counts = data.shape
    lines = [
        names_of(None if names is None else own, count) for own, count in zip(data.names, counts, strict=True)
    ]
    strata = np.empty(counts[side], np.int64)
    context.call("match_strata", given, *lines, strata.ctypes.data, c_int64(len(strata)))
    return strata


def _names_of_labels(labels: Any, side: int, data: Input) -> Any:
    if not is_instance(labels, "pandas", "Series"):
        return None
    # A Series taken from the frame has its index, which is not the row names if a column gave those.
    if side == abi.BY_ROWS and data.index is not None and labels.index.equals(data.index):
        return None
    return own_names(labels.index)

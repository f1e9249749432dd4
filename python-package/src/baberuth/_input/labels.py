"""Describes the user's labels for some lines, such as strata. The library matches them."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from baberuth._input.frames import is_instance
from baberuth._input.names import own_names, texts_of
from baberuth._input.objects import as_pandas
from baberuth._input.reader import Input
from baberuth._library.arguments import describe, is_missing
from baberuth.errors import BaberuthError

_LINES = {"strata": "row", "column_strata": "column"}


def label_fields(labels: Any, name: str, data: Input) -> dict[str, Any]:
    labels = labels.to_pylist() if hasattr(labels, "to_pylist") else as_pandas(labels)
    is_sequence = isinstance(labels, Iterable) and not isinstance(labels, str | Mapping | set)
    if not is_sequence or getattr(labels, "ndim", 1) != 1:
        raise BaberuthError(
            f"`{name}` must be a vector with a label for each {_LINES[name]}, not {describe(labels)}"
        )
    seen: dict[Any, int] = {}
    codes = np.array([-1 if is_missing(x) else seen.setdefault(x, len(seen)) for x in labels], np.int32)
    names = texts_of(_names_of(labels, name, data))
    return {name: codes, f"{name}_names": names, f"{name}_levels": texts_of(seen)}


def _names_of(labels: Any, name: str, data: Input) -> Any:
    if not is_instance(labels, "pandas", "Series"):
        return None
    # A Series taken from the frame has its index, which is not the row names if a column gave those.
    if name == "strata" and data.index is not None and labels.index.equals(data.index):
        return None
    return own_names(labels.index)

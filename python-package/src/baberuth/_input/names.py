"""Passes names to the library, which matches things by them."""

from collections.abc import Iterable, Sequence
from ctypes import c_int64
from typing import Any

import numpy as np
from numpy.typing import NDArray

from baberuth import _abi
from baberuth._arguments import is_missing
from baberuth._buffers import strings_of
from baberuth._frames import is_instance
from baberuth._library import attempt, check


def own_names(index: Any) -> Any:
    """Return None in place of the numbers that pandas gives to lines that have no names."""
    if not is_instance(index, "pandas", "Index") or index.name is not None:
        return index
    import pandas as pd

    return None if index.equals(pd.RangeIndex(len(index))) else index


def _text(name: object) -> bytes | None:
    if isinstance(name, float) and name.is_integer():  # a blank cell turns identifiers into floats
        name = int(name)
    return None if is_missing(name) else str(name).encode(errors="replace")


def names_of(names: Iterable[Any] | None, count: int = 0) -> _abi.Names:
    """Describe the names, or that many things with none."""
    if names is None:
        return _abi.Names(None, count)
    plain = names.tolist() if hasattr(names, "tolist") else names
    # Most names are plain, and a table can have a million.
    texts = [str(x).encode(errors="replace") if type(x) in (str, int) else _text(x) for x in plain]
    return _abi.Names(strings_of(texts), len(texts))


def match_values(
    observed: tuple[Sequence[str] | None, int], returned: tuple[Sequence[str] | None, int], where: str
) -> NDArray[np.int64]:
    """Return where each of a statistic's values on the data stands among those on a null."""
    positions = np.empty(observed[1], np.int64)
    both = names_of(*observed), names_of(*returned)
    check(
        attempt("match_values", *both, where.encode(), positions.ctypes.data, c_int64(len(positions)), None)
    )
    return positions

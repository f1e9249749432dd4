"""Passes names to the library, which matches things by them."""

from collections.abc import Iterable
from typing import Any

from baberuth._input.frames import is_instance
from baberuth._library import abi
from baberuth._library.arguments import is_missing
from baberuth._library.buffers import strings_of


def own_names(index: Any) -> Any:
    """Return None in place of the numbers that pandas gives to lines that have no names."""
    if not is_instance(index, "pandas", "Index") or index.name is not None:
        return index
    import pandas as pd

    return None if index.equals(pd.RangeIndex(len(index))) else index


def _text(name: object) -> str:
    if isinstance(name, float) and name.is_integer():  # a blank cell turns identifiers into floats
        name = int(name)
    return "" if is_missing(name) else str(name)


def texts_of(names: Iterable[Any] | None) -> list[str] | None:
    """Return the names as the library compares them. A missing one is blank."""
    if names is None:
        return None
    plain = names.tolist() if hasattr(names, "tolist") else names
    # Most names are plain, and a table can have a million.
    return [str(x) if type(x) in (str, int) else _text(x) for x in plain]


def names_of(names: Iterable[Any] | None, count: int = 0) -> abi.Names:
    """Describe the names, or that many things with none."""
    texts = texts_of(names)
    if texts is None:
        return abi.Names(None, count)
    return abi.Names(strings_of([text.encode(errors="replace") for text in texts]), len(texts))

"""Takes apart what the user's statistic returned. The library makes names of its labels."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from baberuth._input.frames import is_instance, is_sparse, library_of_frame
from baberuth._input.names import texts_of
from baberuth._input.objects import as_pandas
from baberuth._input.tables import labelled_cells
from baberuth._library.arguments import is_missing
from baberuth._library.records import ask


class Layout(NamedTuple):
    """How one array among the values is labelled."""

    path: tuple[str, ...]  # the keys of the dicts that it was in
    shape: tuple[int, ...]
    labels: tuple[list[str] | None, ...]  # along each dimension
    pairs: bool = False  # whether the values are those of each pair of the labelled things


def take_apart(returned: Any) -> tuple[NDArray[np.float64] | None, list[Layout]]:
    """Return all the numbers, or None if it holds anything else, and how they are labelled."""
    try:
        pieces = list(_pieces(returned, ()))
    except ValueError:  # lists of unequal lengths, or a data frame with more text than its row names
        return None, []
    arrays = [_as_numbers(items) for items, _ in pieces]
    numbers = [array for array in arrays if array is not None]
    whole = numbers and len(numbers) == len(arrays)
    return (np.concatenate(numbers), [layout for _, layout in pieces]) if whole else (None, [])


def names_from(layouts: list[Layout]) -> list[str] | None:
    names: list[str] = []
    for path, shape, labels, pairs in layouts:
        along = [label for own, size in zip(labels, shape, strict=True) for label in own or [""] * size]
        given = {"path": path, "shape": np.array(shape, np.int64), "labels": along, "pairs": pairs}
        names += ask("own_names", **given)["names"]
    return names or None


def _pieces(returned: Any, path: tuple[str, ...]) -> Iterator[tuple[Any, Layout]]:
    returned = as_pandas(getattr(returned, "statistic", returned))
    if is_sparse(returned):
        returned = returned.toarray()
    if isinstance(returned, Mapping):
        for key, value in returned.items():
            yield from _pieces(value, (*path, str(key)))
    elif is_instance(returned, "skbio", "DistanceMatrix"):
        ids = texts_of(returned.ids)
        yield returned.condensed_form(), Layout(path, returned.shape[:1], (ids,), pairs=True)
    elif library_of_frame(returned):
        cells, rows, columns = labelled_cells(returned, "`statistic`", returned.shape[1])
        labels = rows, columns or texts_of(range(cells.shape[1]))
        yield cells.ravel("F"), Layout(path, cells.shape, labels)
    elif hasattr(returned, "keys"):
        keys = [str(key) for key in returned.keys()]  # noqa: SIM118
        yield np.ravel(returned), Layout(path, (len(keys),), (keys,))
    else:
        items = returned if np.ma.isMaskedArray(returned) else np.asarray(returned)
        # The library names values down the columns. Those that get no names keep NumPy's order.
        yield items.ravel("F" if path else "C"), Layout(path, items.shape, (None,) * items.ndim)


def _as_numbers(items: NDArray[Any]) -> NDArray[np.float64] | None:
    if items.dtype == object:
        items = np.array([np.nan if is_missing(item) else item for item in items], object)
        items = np.array(items.tolist()) if all(map(np.isscalar, items)) else items
    return np.ma.filled(items.astype(np.float64), np.nan) if items.dtype.kind in "biuf" else None

"""Takes apart what the user's statistic returned. The library finds the values in it."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from baberuth._input.frames import is_instance, is_sparse, library_of_frame
from baberuth._input.names import texts_of
from baberuth._input.objects import as_pandas
from baberuth._input.tables import returned_table
from baberuth._library.arguments import is_missing
from baberuth._library.records import Fields
from baberuth.errors import BaberuthError

Values = NDArray[np.float64]
"""The returned numbers, with a row for each matrix."""


class Layout(NamedTuple):
    """How one array among the values is labelled. Its last dimension varies fastest."""

    path: tuple[str, ...]  # the keys of the dicts that it was in
    shape: tuple[int, ...]
    labels: tuple[list[str] | None, ...]  # along each dimension
    pairs: bool = False  # whether the values are those of each pair of the labelled things


def take_apart(returned: Any, stacked: int | None) -> tuple[Values | None, list[Layout]]:
    """Return all the numbers, or None if it holds anything else, and how they are labelled.

    For a vectorized function, every array must have a first axis for the `stacked` matrices.
    """
    try:
        pieces = list(_pieces(returned, ()))
    except BaberuthError:
        raise
    except ValueError:  # lists of unequal lengths
        return None, []
    arrays = [_as_numbers(items) for items, _ in pieces]
    numbers = [array for array in arrays if array is not None]
    if len(numbers) < len(arrays) or not any(array.size for array in numbers):
        return None, []
    layouts = [layout if stacked is None else _of_one(layout, stacked) for _, layout in pieces]
    rows = [array.reshape(stacked or 1, -1) for array in numbers]
    return rows[0] if len(rows) == 1 else np.concatenate(rows, axis=1), layouts


def _of_one(layout: Layout, stacked: int) -> Layout:
    if layout.pairs or layout.shape[:1] != (stacked,):
        raise BaberuthError(
            f"with vectorized=True the statistic gets a stack of matrices, and its result needs a first axis "
            f"for those; but for a stack of {stacked} it returned the shape {layout.shape}"
        )
    return Layout(layout.path, layout.shape[1:], layout.labels[1:])


def layout_fields(calls: list[list[Layout]]) -> Fields:
    """Describe what each call returned to the library."""
    layouts = [layout for own in calls for layout in own]
    labels = [along for layout in layouts for along in layout.labels]
    numbers = {
        "call": [call for call, own in enumerate(calls) for _ in own],
        "pairs": [layout.pairs for layout in layouts],
        "by_rows": [True] * len(layouts),
        "depth": [len(layout.path) for layout in layouts],
        "rank": [len(layout.shape) for layout in layouts],
        "shape": [length for layout in layouts for length in layout.shape],
        "labelled": [along is not None for along in labels],
    }
    return {name: np.array(field, np.int64) for name, field in numbers.items()} | {
        "path": [key for layout in layouts for key in layout.path],
        "labels": [label for along in labels for label in along or []],
    }


def _pieces(returned: Any, path: tuple[str, ...]) -> Iterator[tuple[Any, Layout]]:
    if type(returned) is np.ndarray or isinstance(returned, float | int | np.number):  # the usual case
        items = np.asarray(returned)
        yield items, Layout(path, items.shape, (None,) * items.ndim)
        return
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
        cells, rows, columns = returned_table(returned)
        yield cells, Layout(path, cells.shape, (rows, columns or texts_of(range(cells.shape[1]))))
    elif hasattr(returned, "keys"):
        keys = [str(key) for key in returned.keys()]  # noqa: SIM118
        items = np.asarray(returned)  # NamedValues can have a row for each of several matrices
        yield items, Layout(path, items.shape, (*[None] * (items.ndim - 1), keys))
    else:
        items = returned if np.ma.isMaskedArray(returned) else np.asarray(returned)
        yield items, Layout(path, items.shape, (None,) * items.ndim)


def _as_numbers(items: NDArray[Any]) -> NDArray[np.float64] | None:
    if items.dtype == object:
        items = np.array([np.nan if is_missing(item) else item for item in items.ravel()], object)
        items = np.array(items.tolist()) if all(map(np.isscalar, items)) else items
    if items.dtype.kind not in "biuf":
        return None
    numbers = items.astype(np.float64, order="C")  # a copy, since a function may reuse its array
    return numbers if type(numbers) is np.ndarray else np.ma.filled(numbers, np.nan)

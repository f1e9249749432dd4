"""Measures the data and its nulls, with our statistics or the user's own."""

import ctypes
from collections.abc import Callable, Iterable, Mapping
from ctypes import c_int64
from typing import Any

import numpy as np
from numpy.typing import NDArray

from baberuth import _abi
from baberuth._arguments import Species, describe, is_missing, one_string
from baberuth._buffers import strings_of
from baberuth._context import Context
from baberuth._input import Input
from baberuth._names import match_values
from baberuth._output import selection_of
from baberuth._source import Source, form_of
from baberuth.errors import BaberuthError
from baberuth.results import NamedValues


class BuiltInMeasure:
    """Has the `observed` values, and is the job that measures nulls in the library."""

    def __init__(
        self, statistic: str | Iterable[str], data: Input, species: Species, context: Context
    ) -> None:
        names = (
            list(statistic)
            if isinstance(statistic, Iterable) and not isinstance(statistic, str)
            else [statistic]
        )
        self._names = [one_string(name, "statistic") for name in names]
        self._species = one_string(species, "species")
        self.observed = NamedValues(self._call("matrix_statistics", 1, context, data.handle)[0], names)

    def __call__(self, source: Source, nulls: range, context: Context) -> NDArray[np.float64]:
        return self._call("draw_statistics", len(nulls), context, source.handle(context), selection_of(nulls))

    def _call(self, function: str, count: int, context: Context, *subject: Any) -> NDArray[np.float64]:
        names, values = strings_of(self._names), np.empty((count, len(self._names)))
        request = _abi.Statistics(ctypes.addressof(names), len(names), self._species)
        context.call(function, *subject, request, values.ctypes.data, c_int64(values.size))
        return values


class OwnMeasure:
    """Has the `observed` values, and is the job that calls the user's function on nulls."""

    def __init__(self, statistic: Callable[[Any], Any], data: Input, context: Context) -> None:
        self._statistic, self._form, self._likeness = statistic, form_of(data), data.likeness
        values, names = self._apply(self._form.fetch(data.handle, None, context)[0], "the observed matrix")
        self._returned = names, len(values)
        numbered = ["statistic"] if len(values) == 1 else [f"statistic_{k}" for k in range(len(values))]
        self.observed = NamedValues(values, names or numbered)

    def __call__(self, source: Source, nulls: range, context: Context) -> NDArray[np.float64]:
        quiet, results, done = context.quiet(), np.empty((len(nulls), len(self.observed))), 0
        for batch in self._form.batches(nulls):
            for null in self._form.fetch(source.handle(quiet), batch, quiet):
                results[done] = self._measure_null(null, f"null {nulls[done]}")
                done += 1
                context.report(done, len(nulls))
        return results

    def _measure_null(self, null: Any, where: str) -> NDArray[np.float64]:
        values, names = self._apply(null, where)
        if (names, len(values)) == self._returned or (len(values) == 1 and np.isnan(values[0])):
            return values
        return values[match_values(self._returned, (names, len(values)), where)]

    def _apply(self, cells: Any, where: str) -> tuple[NDArray[np.float64], list[str] | None]:
        matrix = self._likeness.dress(cells)
        try:
            result = self._statistic(matrix)
        except Exception as cause:
            raise BaberuthError(f"the statistic failed on {where}: {cause!r}") from cause
        result, names = getattr(result, "statistic", result), None
        if hasattr(result, "keys"):
            names = [str(key) for key in result.keys()]  # noqa: SIM118
        items = np.ravel(list(result.values()) if isinstance(result, Mapping) else result)
        if items.dtype == object:
            items = np.array([np.nan if is_missing(item) else item for item in items])
        if items.dtype.kind not in "biuf" or items.size == 0 or (names and len(names) != items.size):
            raise BaberuthError(
                "the statistic must return numbers, or an object with `statistic`, "
                f"but on {where} it returned {describe(result)}"
            )
        return np.ma.filled(items.astype(np.float64), np.nan), names

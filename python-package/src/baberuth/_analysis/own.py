"""Calls the user's own statistic. The library judges what it returns."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from baberuth._analysis.own_values import names_from, take_apart
from baberuth._input.reader import Input
from baberuth._library.arguments import describe
from baberuth._library.context import Context
from baberuth._library.records import Fields, ask
from baberuth._sampling.output import form_of
from baberuth._sampling.source import Source
from baberuth.errors import BaberuthError


class OwnStatistic:
    """Has the `observed` values and their `names`, and is the job that measures nulls."""

    def __init__(self, statistic: Callable[[Any], Any], data: Input, context: Context) -> None:
        self._statistic, self._form, self._template = statistic, form_of(data), data.template
        where = "the observed matrix"
        returned = self._call(self._form.fetch_one(data.handle, None, context), where)
        values, self._layouts = take_apart(returned)
        self.names = names_from(self._layouts)
        read = ask("own_values", where=where, returned=describe(returned), values=values, names=self.names)
        self.observed: NDArray[np.float64] = read["values"]

    def __call__(self, source: Source, nulls: range, context: Context) -> Fields:
        quiet, results, done = context.quiet(), np.empty((len(nulls), len(self.observed))), 0
        for batch in self._form.batches(nulls):
            for null in self._form.fetch(source.handle(quiet), batch, quiet):
                results[done] = self._measure_null(null, f"null {nulls[done]}")
                done += 1
                context.report(done, len(nulls))
        return {"first": nulls.start, "count": len(nulls), "values": results}

    def _measure_null(self, null: Any, where: str) -> Any:
        returned = self._call(null, where)
        values, layouts = take_apart(returned)
        if layouts == self._layouts:
            return values
        names = names_from(layouts)
        given = {"values": values, "names": names, "observed": self.observed, "observed_names": self.names}
        return ask("own_values", where=where, returned=describe(returned), **given)["values"]

    def _call(self, cells: Any, where: str) -> Any:
        matrix = self._template.rebuild(cells)
        try:
            return self._statistic(matrix)
        except Exception as cause:
            raise BaberuthError(f"the statistic failed on {where}: {cause!r}") from cause

"""Calls the user's own statistic. The library judges what it returns."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from baberuth._analysis.own_values import Layout, Values, layout_fields, take_apart
from baberuth._input.parts import part_of
from baberuth._input.reader import Input
from baberuth._library.arguments import describe, quoted
from baberuth._library.context import Context
from baberuth._library.records import Fields, ask
from baberuth._sampling.output import form_of
from baberuth._sampling.source import Source
from baberuth.errors import BaberuthError

Measured = tuple[range, Fields]
"""Some nulls, and the library's fields for what the function returned on them."""


class _Returned(NamedTuple):
    values: Values | None  # None unless all are numbers
    layouts: list[list[Layout]]  # for each call
    described: str = ""  # what was returned in place of numbers

    def fields(self) -> Fields:
        if self.values is None:
            return {"returned": self.described}
        return layout_fields(self.layouts) | {"values": self.values}


class OwnStatistic:
    """Has the fields of what it `observed` on the data, and measures nulls. It must pickle."""

    def __init__(
        self, function: Callable[[Any], Any], data: Input, plan: Fields, context: Context, *, vectorized: bool
    ) -> None:
        self._function, self._vectorized, self._template = function, vectorized, data.template
        self._form, self._parts = form_of(data, "array" if vectorized else None), _parts_of(plan)
        matrix = self.argument_for(data, context)
        self._usual = self._call(matrix[None] if vectorized else matrix, None)
        self.observed = self._usual.fields()
        self._most_held = ask("room", cells=np.size(self.observed.get("values", 0)))["batch"].item()

    def argument_for(self, data: Input, context: Context) -> Any:
        """Return a loaded matrix as the function gets it."""
        cells = form_of(data, "array" if self._vectorized else None).fetch_one(data.handle, None, context)
        return cells if self._vectorized else data.template.rebuild(cells)

    def measure_drawn(self, source: Source, nulls: range, context: Context) -> Iterator[Measured]:
        quiet = context.quiet()
        for numbers in self._form.batches(nulls):
            batch = range(numbers[0], numbers[-1] + 1)
            cells = self._form.fetch(source.handle(quiet), batch, quiet)
            matrices = cells if self._vectorized else map(self._template.rebuild, cells)
            yield from self._measure(
                matrices, batch, lambda number: context.report(number - nulls.start, len(nulls))
            )

    def measure_given(self, matrices: Sequence[Any], nulls: range) -> list[Measured]:
        """Measure what `argument_for` returned."""
        return list(
            self._measure(np.stack(matrices) if self._vectorized else matrices, nulls, lambda _: None)
        )

    def _measure(self, matrices: Any, nulls: range, report: Callable[[int], None]) -> Iterator[Measured]:
        if self._vectorized:
            for done in range(0, len(nulls), self._most_held):
                some = nulls[done : done + self._most_held]
                yield some, self._call(matrices[done : done + len(some)], some).fields()
                report(some.stop)
            return
        held: list[Any] = []  # the values of the last nulls, if those were laid out as on the data
        for number, matrix in zip(nulls, matrices, strict=True):
            only = range(number, number + 1)
            returned = self._call(matrix, only)
            is_usual = returned.values is not None and returned.layouts == self._usual.layouts
            if is_usual:
                held.append(returned.values)
            if held and (not is_usual or len(held) == self._most_held or only.stop == nulls.stop):
                end = number + is_usual
                yield range(end - len(held), end), self.observed | {"values": np.concatenate(held, axis=None)}
                held = []
            if not is_usual:
                yield only, returned.fields()
            report(only.stop)

    def _call(self, matrix: Any, nulls: range | None) -> _Returned:
        """Call the function on one matrix or stack, or on each group's part of it."""
        values, layouts = [], []
        for group, rows, columns in self._parts:
            own = matrix if group is None else part_of(matrix, rows, columns)
            try:
                returned = self._function(own)
            except Exception as cause:
                raise BaberuthError(f"the statistic failed on {_where(nulls, group)}: {cause!r}") from cause
            numbers, layout = take_apart(returned, len(matrix) if self._vectorized else None)
            if numbers is None:
                return _Returned(None, [], describe(returned))
            values.append(numbers)
            layouts.append(layout)
        return _Returned(values[0] if len(values) == 1 else np.concatenate(values, axis=1), layouts)


def _parts_of(plan: Fields) -> list[tuple[str | None, Any, Any]]:
    """Return the name, the rows and the columns of each group that is measured by itself."""
    if "call_groups" not in plan:
        return [(None, None, None)]
    rows, columns = (
        np.split(plan[f"call_{side}s"], np.cumsum(plan[f"call_{side}_counts"])[:-1])
        for side in ("row", "column")
    )
    return list(zip(plan["call_groups"], rows, columns, strict=True))


def _where(nulls: range | None, group: str | None) -> str:
    if nulls is None:
        matrix = "the observed matrix"
    else:
        matrix = f"null {nulls[0]}" if len(nulls) == 1 else f"nulls {nulls[0]} to {nulls[-1]}"
    return matrix if group is None else f"{matrix}, in group {quoted(group)}"

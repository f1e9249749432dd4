"""Takes the user's own nulls in place of a model's."""

import contextlib
import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from baberuth._input.frames import is_instance, library_of_frame
from baberuth._input.graphs import is_graph
from baberuth._input.load import load
from baberuth._input.names import texts_of
from baberuth._input.reader import Input
from baberuth._library.arguments import describe, whole_number
from baberuth._library.context import Context
from baberuth._library.records import Fields, Given, ask
from baberuth._sampling.options import Sampling
from baberuth._sampling.output import form_of
from baberuth.errors import BaberuthError


def is_stack(m: Any) -> bool:
    """Whether it is several matrices: an array of three dimensions, or a list of anything with two."""
    if not isinstance(m, list | tuple):
        return len(getattr(m, "shape", ())) == 3
    first = m[0] if m else None
    if isinstance(first, list | tuple):
        return bool(first) and isinstance(first[0], list | tuple | np.ndarray)
    return is_graph(first) or len(getattr(first, "shape", ())) == 2


@contextlib.contextmanager
def about_null(number: int) -> Iterator[None]:
    """Give errors the number of the null."""
    try:
        yield
    except BaberuthError as error:
        text = re.sub("; if they are unknown.*", "", str(error).replace("`m`", "it"))
        raise type(error)(f"null {number}: {text}") from None


class GivenNulls:
    """Refuses the options that have no meaning beside `nulls`, and has their number `n`."""

    def __init__(self, nulls: Any, m: Any, n: Any, sampling: Sampling) -> None:
        is_ready = is_stack(nulls) or (isinstance(nulls, Sequence) and not isinstance(nulls, str))
        if not is_ready and not callable(nulls):
            advice = "; pass a sampler as `m`" * is_instance(nulls, "baberuth", "NullSampler")
            raise BaberuthError(
                "`nulls` must be a list or a 3 dimensional array of matrices, or a function of the data, "
                f"not {describe(nulls)}{advice}"
            )
        self._nulls, self._m, self._is_ready = nulls, m, is_ready
        self.n: int = ask(
            "_given_nulls",
            sampling=sorted(sampling.given.keys() - {"abundances", "threads", "progress"}),
            abundances=sampling.abundances,
            is_sampler=is_instance(m, "baberuth", "NullSampler"),
            n=None if n is None else whole_number(n, "n"),
            count=len(nulls) if is_ready else None,
        )["n"].item()

    def batches(self, data: Input, plan: Fields, context: Context) -> Iterator[tuple[range, list[Input]]]:
        """Yield some numbers at a time, with those nulls loaded as a test's plan says."""
        reading = {"model": plan["model"][0], "abundances": bool(plan["abundances"])}
        silent, are_binary = context.silent(), True
        source = None if self._is_ready else self._data_for_nulls(silent)
        size = ask("room", cells=data.shape[0] * data.shape[1])["batch"].item()
        for first in range(0, self.n, size):
            numbers = range(first, min(first + size, self.n))
            loaded = [self._load(self._take(k, source), k, data, reading, silent) for k in numbers]
            are_binary = are_binary and all(map(_is_binary, loaded))
            yield numbers, loaded
            context.report(numbers.stop, self.n)
        binary = {"data_is_binary": _is_binary(data), "nulls_are_binary": are_binary}
        context.fetch("query", b"_given_values", Given(binary))

    def _data_for_nulls(self, context: Context) -> Any:
        """Return the data with its values, and without any column of names."""
        if not library_of_frame(self._m):
            return self._m
        data = load(self._m, context, abundances=True)
        return data.template.rebuild(form_of(data).fetch_one(data.handle, None, context))

    def _take(self, number: int, source: Any) -> Any:
        if self._is_ready:
            return self._nulls[number]
        try:  # a function that shuffles in place must not change the user's data
            null = self._nulls(source.copy() if hasattr(source, "copy") else source)
        except Exception as cause:
            raise BaberuthError(f"`nulls` failed to make null {number}: {cause!r}") from cause
        return null[0] if is_stack(null) and len(null) == 1 else null

    def _load(self, null: Any, number: int, data: Input, reading: dict[str, Any], context: Context) -> Input:
        with about_null(number):
            loaded = load(null, context, **reading)
            rows, columns = map(texts_of, loaded.names)
            if loaded.shape != data.shape or rows or columns:
                shapes = {"shape": data.about["shape"], "null_shape": loaded.about["shape"]}
                ask(
                    "_given_null",
                    **data.line_fields(),
                    **shapes,
                    null_row_names=rows,
                    null_column_names=columns,
                )
        return Input(loaded.handle, loaded.about, data.template)


def _is_binary(data: Input) -> bool:
    return bool(data.bounds.whole and data.bounds.largest <= 1)

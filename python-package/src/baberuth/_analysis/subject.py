"""What a test is run on: a matrix, or a sampler that holds one."""

import dataclasses
from typing import Any

from baberuth._context import Context
from baberuth._input import Input, load
from baberuth._library import Handle, attempt, check
from baberuth._source import Sampling, Source
from baberuth.results import Result
from baberuth.sampler import NullSampler

# ruff: noqa: SLF001


class Subject:
    """Has the `data`, so that arguments can be checked against it before `open` does any work."""

    def __init__(self, m: Any, context: Context) -> None:
        self._context, self._sampler = context, m if isinstance(m, NullSampler) else None
        if self._sampler is None:
            self.data = load(m, context)
        else:
            handle = Handle("matrix")
            check(attempt("sampler_matrix", self._sampler._source.handle(context), handle))
            self.data = Input(handle, self._sampler._likeness)

    def open(self, sampling: Sampling) -> tuple[Source, dict[str, Any]]:
        """Return the source of the nulls, and the fields that record how they are made."""
        if self._sampler is None:
            return sampling.open(self.data, self._context)
        sampling.confirm(self._sampler._source, self.data, self._context)
        record = {field.name: getattr(self._sampler, field.name) for field in dataclasses.fields(Result)}
        return self._sampler._source, record

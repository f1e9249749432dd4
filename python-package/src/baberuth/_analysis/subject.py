"""What a test is run on: a matrix, or a sampler that holds one."""

import dataclasses
from typing import Any

import numpy as np
from numpy.typing import NDArray

from baberuth._input.names import texts_of
from baberuth._input.reader import Input
from baberuth._library.records import Fields, Given
from baberuth._sampling.options import Sampling
from baberuth._sampling.source import Source, open_with_record
from baberuth.results import Result
from baberuth.sampler import NullSampler

# ruff: noqa: SLF001


class Subject:
    """Has the `data`, so that arguments can be checked against it before `open` does any work."""

    def __init__(self, m: Any, sampling: Sampling) -> None:
        self._sampling, self._sampler = sampling, m if isinstance(m, NullSampler) else None
        if self._sampler is None:
            self.data, self.model = sampling.load(m), sampling.model
        else:
            source, context = self._sampler._source, sampling.context
            about = context.fetch("sampler_about", source.handle(context))
            self.data = Input(source.matrix(context), about, self._sampler._template)
            self.model = self._sampler.model

    def labels(self, side: str) -> NDArray[Any]:
        """Return the names of the "rows" or "columns", or else their numbers."""
        axis, template = ["rows", "columns"].index(side), self.data.template
        labels, count = (template.rows, template.columns)[axis], self.data.shape[axis]
        return np.arange(count) if labels is None else np.fromiter(labels, object, count)

    def add_species(self, side: str, names: list[str]) -> None:
        """Describe the matrix as the sampler will have it, with empty lines for the rest of the pool."""
        axis, labels = ["rows", "columns"].index(side), [*self.labels(side), *names]
        self.data.shape[axis] = len(labels)
        changed: dict[str, Any] = {side: labels}
        self.data.template = dataclasses.replace(self.data.template, **changed)

    def open(self, plan: Fields | None = None) -> tuple[Source, dict[str, Any]]:
        """Return the source of the nulls, and the fields that record how they are made."""
        use = {} if plan is None else {name: plan.get(name) for name in ("species", "added", "weighs")}
        if self._sampler is None:
            return open_with_record(self.data, self._sampling, **use)
        source, context = self._sampler._source, self._sampling.context
        if mask := self._sampling.mask():
            mask["row_names"], mask["column_names"] = map(texts_of, self.data.names)
        given = Given(self._sampling.fields(self.data) | mask | use)
        context.call("sampler_check", source.handle(context), given)
        return source, {
            field.name: getattr(self._sampler, field.name) for field in dataclasses.fields(Result)
        }

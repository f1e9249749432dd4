"""What a test is run on: a matrix, or a sampler that holds one."""

from typing import Any

from baberuth._input.reader import Input
from baberuth._library.records import Fields, Given
from baberuth._sampling.options import Sampling
from baberuth._sampling.source import Source, open_source
from baberuth.sampler import NullSampler

# ruff: noqa: SLF001


class Subject:
    """Has the `data`, so that arguments can be checked against it before `open` does any work."""

    def __init__(self, m: Any, sampling: Sampling, **purpose: Any) -> None:
        self._sampling = sampling
        self._source = m._checked_source(sampling.context) if isinstance(m, NullSampler) else None
        if self._source is None:
            self.data, self.model = sampling.load(m, **purpose), sampling.given.get("model")
        else:
            context = sampling.context
            self.data = Input(self._source.matrix(context), self._source.about(context), m._template)
            sampling.asked = m._asked | sampling.asked
            self.model = sampling.asked.get("model", m.model)

    def open(self, plan: Fields | None = None) -> Source:
        """Return the source of the nulls."""
        use = {} if plan is None else {name: plan.get(name) for name in plan["for_sampler"]}
        if self._source is None:
            return open_source(self.data, self._sampling, **use)
        given, context = self._sampling.fields(self.data, with_cells=True) | use, self._sampling.context
        context.call("sampler_check", self._source.handle(context), Given(given))
        return self._source

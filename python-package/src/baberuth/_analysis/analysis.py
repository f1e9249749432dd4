"""A test in the library, which gathers nulls here or in parts on an executor."""

import functools
from concurrent.futures import Executor
from ctypes import c_int64, c_void_p
from typing import Any

import numpy as np

from baberuth._analysis.executor import Job, run_in_parts
from baberuth._library import Handle, abi
from baberuth._library.buffers import strings_of
from baberuth._library.context import Context
from baberuth._library.records import Fields, Given
from baberuth._sampling.source import Source


class Analysis:
    """Checks the options and measures the data. `plan` has what the library made of them."""

    def __init__(self, matrix: Handle, options: dict[str, Any], context: Context) -> None:
        self._handle, self._context = Handle("test"), context
        self.plan = context.fetch("test_new", matrix, Given(options), self._handle)
        self._options = options | {"added_names": self.plan.get("added_names")}  # for the sampler's matrix

    def run(self, source: Source, n: int, executor: Executor | None, own: Job | None = None) -> Fields:
        """Add the first `n` nulls, and return the columns of the result."""
        if own is None and executor is None:
            self._add(source, range(n))
        else:
            job = own or functools.partial(Analysis._make_part, self._options)
            for part in run_in_parts(job, source, n, executor, self._context):
                self._context.call("test_merge", self._handle, Given(part))
        return self._tabulate(source)

    def _tabulate(self, source: Source) -> Fields:
        names, (rows,) = self.plan.get("long_columns", []), self.plan.get("rows", [0])
        columns = {name: np.empty(rows) for name in names}
        addresses = (c_void_p * len(names))(*(column.ctypes.data for column in columns.values()))
        output = abi.Columns(
            abi.Names(strings_of([name.encode() for name in names]), len(names)), addresses, rows
        )
        sampler = source.handle(self._context)
        return self._context.fetch("test_tabulate_into", self._handle, sampler, output) | columns

    def _add(self, source: Source, nulls: range) -> None:
        sampler = source.handle(self._context)
        self._context.call("test_run", self._handle, sampler, c_int64(nulls.start), c_int64(len(nulls)))

    @classmethod
    def _make_part(cls, options: dict[str, Any], source: Source, nulls: range, context: Context) -> Fields:
        test = cls(source.matrix(context), options | {"n": len(nulls)}, context)
        test._add(source, nulls)
        return context.fetch("test_part", test._handle)

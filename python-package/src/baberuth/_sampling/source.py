"""A sampler in the library, and the state from which another process rebuilds it."""

import ctypes
from ctypes import c_int64
from typing import Any

from baberuth._input.reader import Input
from baberuth._library import Handle, attempt, check
from baberuth._library.context import Context
from baberuth._library.records import Fields, Given
from baberuth._sampling.options import Sampling, fresh_seed


class Source:
    """Threads may share it. Call `save` before a fork or pickling."""

    def __init__(self, handle: Handle | None = None, state: bytes = b"") -> None:
        self._handle, self.state = handle or Handle("sampler"), state
        self.is_vouched_for = handle is not None  # whether what was saved beside it is known to agree

    def handle(self, context: Context) -> Handle:
        if not self._handle.is_live():
            restored = Handle("sampler")
            context.call("sampler_restore", self.state, c_int64(len(self.state)), restored)
            self._handle = restored
        return self._handle

    def matrix(self, context: Context) -> Handle:
        """Return a new handle on the observed matrix."""
        handle = Handle("matrix")
        check(attempt("sampler_matrix", self.handle(context), handle))
        return handle

    def about(self, context: Context) -> Fields:
        return context.fetch("sampler_about", self.handle(context))

    def save(self, context: Context) -> None:
        if self.state:
            return
        needed = c_int64()
        context.call("sampler_save", self._handle, None, c_int64(0), ctypes.byref(needed))
        state = ctypes.create_string_buffer(needed.value)
        context.call("sampler_save", self._handle, state, needed, ctypes.byref(needed))
        self.state = state.raw

    def __reduce__(self) -> tuple[Any, ...]:
        return Source, (None, self.state)


def open_source(data: Input, sampling: Sampling, **use: Any) -> Source:
    """Return a new sampler. `use` is what a test's plan says of the nulls."""
    handle, fields = Handle("sampler"), {"seed": fresh_seed()} | sampling.fields(data) | use
    sampling.context.call("sampler_make", data.handle, Given(fields), handle, labels=lambda: data.names)
    return Source(handle)

"""A sampler in the library, and the state from which another process rebuilds it."""

import ctypes
from ctypes import c_int64
from typing import Any

import numpy as np

from baberuth._input.reader import Input
from baberuth._library import Handle, attempt, check
from baberuth._library.context import Context
from baberuth._library.records import Given
from baberuth._sampling.options import STRATA, Sampling, fresh_seed

_OF_OPTIONS = ("model", "abundances", "method", "steps", "format_version", "stream_version")
_OF_DATA = ("fixed_count", "missing_count", "bipartite")


class Source:
    """Threads may share it. Call `save` before a fork or pickling."""

    def __init__(self, handle: Handle | None = None, state: bytes = b"") -> None:
        self._handle, self.state = handle or Handle("sampler"), state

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


def open_source(data: Input, sampling: Sampling, **use: Any) -> tuple[Source, dict[str, Any]]:
    """Return a new sampler, and the options that made it. `use` is what a test's plan says of the nulls."""
    handle, fields = Handle("sampler"), sampling.fields(data)
    fields.setdefault("seed", fresh_seed())
    sampling.context.call("sampler_make", data.handle, Given(fields | use), handle, labels=lambda: data.names)
    return Source(handle), fields


def open_with_record(data: Input, sampling: Sampling, **use: Any) -> tuple[Source, dict[str, Any]]:
    """Return a new sampler, and the attributes that record how its nulls are made."""
    source, fields = open_source(data, sampling, **use)
    about = sampling.context.fetch("sampler_about", source.handle(sampling.context))
    record = {name: np.asarray(about[name]).item() for name in _OF_OPTIONS + _OF_DATA if name in about}
    record |= {name: fields[name].astype(np.int32) if name in fields else None for name in STRATA}
    return source, {"seed": fields["seed"], "abundances": False, "method": None, "steps": None} | record

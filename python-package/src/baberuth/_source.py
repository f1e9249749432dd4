"""A sampler in the library, and the state from which another process rebuilds it."""

import ctypes
from ctypes import c_int64
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from baberuth import _abi
from baberuth._arguments import (
    Method,
    Output,
    Seed,
    Strata,
    one_string,
    output_kind,
    seed_from,
    strata_from,
    whole_number,
)
from baberuth._context import Context
from baberuth._input import Input
from baberuth._library import Handle, attempt, check, library_info
from baberuth._output import Form
from baberuth.errors import BaberuthError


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

    def save(self, context: Context) -> None:
        needed = c_int64()
        context.call("sampler_save", self._handle, None, c_int64(0), ctypes.byref(needed))
        state = ctypes.create_string_buffer(needed.value)
        context.call("sampler_save", self._handle, state, needed, ctypes.byref(needed))
        self.state = state.raw

    def __reduce__(self) -> tuple[Any, ...]:
        return Source, (None, self.state)


@dataclass(frozen=True)
class Sampling:
    """The user's sampling options."""

    seed: Seed
    method: Method
    steps: int | None
    strata: Strata

    def open(self, data: Input, context: Context) -> tuple[Source, dict[str, Any]]:
        """Return the sampler, and the fields that record how its nulls are made."""
        options = _abi.Options(
            method=one_string(self.method, "method"),
            steps=0 if self.steps is None else whole_number(self.steps, "steps"),
        )
        strata = strata_from(self.strata, data.kept_rows)
        if strata is not None:
            options.strata, options.strata_length = strata.ctypes.data, len(strata)
        options.seed = seed_from(self.seed)
        handle, info, library = Handle("sampler"), _abi.SamplerInfo(), library_info()
        context.call("sampler_new", data.handle, options, handle)
        check(attempt("sampler_describe", handle, info))
        return Source(handle), {
            "seed": info.seed,
            "method": self.method,
            "steps": info.steps or None,
            "strata": strata,
            "format_version": library.format_version,
            "stream_version": library.stream_version,
        }


def form_of(data: Input, output: Output | None = None, dtype: DTypeLike | None = None) -> Form:
    """Return the form of the requested output, or with None that of the data."""
    sparse = data.likeness.is_sparse if output is None else output_kind(output) == "sparse"
    chosen = data.likeness.dtype if dtype is None else np.dtype(dtype)
    if chosen.kind not in "biufc":
        raise BaberuthError(f"`dtype` must be numeric or bool, not {chosen}")
    return Form(data.shape.rows, data.shape.cols, data.shape.presences, chosen, sparse)

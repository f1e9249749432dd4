"""A sampler in the library, and the state from which another process rebuilds it."""

import ctypes
from ctypes import c_int64
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from baberuth import _abi
from baberuth._arguments import (
    Method,
    Output,
    Seed,
    Strata,
    one_string,
    output_kind,
    seed_from,
    whole_number,
)
from baberuth._context import Context
from baberuth._input import Input
from baberuth._library import Handle, attempt, check
from baberuth._output import Form
from baberuth._strata import strata_from
from baberuth.errors import BaberuthError

_STRATA = ("strata", "column_strata")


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
        if self.state:
            return
        needed = c_int64()
        context.call("sampler_save", self._handle, None, c_int64(0), ctypes.byref(needed))
        state = ctypes.create_string_buffer(needed.value)
        context.call("sampler_save", self._handle, state, needed, ctypes.byref(needed))
        self.state = state.raw

    def __reduce__(self) -> tuple[Any, ...]:
        return Source, (None, self.state)


@dataclass(frozen=True)
class Sampling:
    """The user's sampling options. None stands for one that was not given."""

    seed: Seed
    method: Method | None
    steps: int | None
    strata: Strata
    column_strata: Strata

    def open(self, data: Input, context: Context) -> tuple[Source, dict[str, Any]]:
        """Return the sampler, and the fields that record how its nulls are made."""
        handle, values = Handle("sampler"), self._values(data, context)
        values.setdefault("seed", _one_number(seed_from(None)))
        context.call("sampler_open", data.handle, *_settings(values), handle, labels=lambda: data.names)
        info, versions = _abi.SamplerInfo(), _abi.Versions()
        check(attempt("sampler_describe", handle, info))
        check(attempt("sampler_versions", handle, versions))
        return Source(handle), {
            "seed": info.seed,
            "method": info.method.decode(),
            "steps": info.steps or None,
            **{name: values[name].astype(np.int32) if name in values else None for name in _STRATA},
            "format_version": versions.format_version,
            "stream_version": versions.stream_version,
        }

    def confirm(self, source: Source, data: Input, context: Context) -> None:
        """Refuse any option that would change a sampler's nulls."""
        values = self._values(data, context)
        context.call("sampler_confirm", source.handle(context), *_settings(values))

    def _values(self, data: Input, context: Context) -> dict[str, Any]:
        values: dict[str, Any] = {}
        if self.method is not None:
            values["method"] = one_string(self.method, "method")
        if self.steps is not None:
            values["steps"] = _one_number(whole_number(self.steps, "steps"))
        for side, name in enumerate(_STRATA):
            if getattr(self, name) is not None:
                values[name] = strata_from(getattr(self, name), side, data, context)
        if self.seed is not None:
            values["seed"] = _one_number(seed_from(self.seed))
        return values


def _one_number(number: int) -> NDArray[np.uint64]:
    return np.array([number], np.uint64)


def _settings(values: dict[str, Any]) -> tuple[Any, c_int64]:
    """Describe texts and arrays, which the caller keeps alive."""
    settings = [
        _abi.Setting(name.encode(), value)
        if isinstance(value, bytes)
        else _abi.Setting(name.encode(), None, value.ctypes.data, len(value))
        for name, value in values.items()
    ]
    return (_abi.Setting * len(settings))(*settings), c_int64(len(settings))


def form_of(data: Input, output: Output | None = None, dtype: DTypeLike | None = None) -> Form:
    """Return the form of the requested output, or with None that of the data."""
    sparse = data.likeness.is_sparse if output is None else output_kind(output) == "sparse"
    chosen = data.likeness.dtype if dtype is None else np.dtype(dtype)
    if chosen.kind not in "biufc":
        raise BaberuthError(f"`dtype` must be numeric or bool, not {chosen}")
    return Form(data.shape.rows, data.shape.cols, data.shape.presences, chosen, sparse)

"""Finds the library's functions in this process, and turns their failures into exceptions."""

import ctypes
import functools
import os
import re
import sys
from collections.abc import Callable, Sequence
from ctypes import byref, c_double, c_int32, c_int64, c_void_p
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from baberuth._library import abi
from baberuth._library.arguments import is_missing, quoted
from baberuth.errors import BaberuthError, TooLargeError

_FOLDER = Path(__file__).parents[1]
_SUFFIX = {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")
_FEW_CELLS = 2**20  # asking costs more than a copy of fewer
_REMEDIES = {
    abi.MISSING_CELLS: ": m.fillna(0) or numpy.nan_to_num(m); if they are unknown, leave them out of the "
    "nulls: fixed_cells=m.isna() or numpy.isnan(m)",
    abi.LONG_TABLE: ': pandas.crosstab(records["site"], records["species"])',
}

Labels = tuple[Sequence[Any] | None, Sequence[Any] | None]
"""The names of the rows and of the columns."""


def get_include() -> str:
    """Return the folder that holds baberuth.h, for compiling code that calls the library."""
    return str(_FOLDER / "include")


def get_library_path() -> str:
    """Return the path of the shared library that baberuth.h describes."""
    return str(_FOLDER / "lib" / f"libbaberuth{_SUFFIX}")


@functools.cache
def _function(name: str, types: tuple[Any, ...], process: int) -> Callable[..., int]:  # noqa: ARG001
    """Look a function up once for each process, since a forked child has its own copy."""
    find = ctypes.CDLL(str(_FOLDER / "lib" / f"loader{_SUFFIX}")).baberuth_loader_find
    find.restype = c_void_p
    error = abi.Error()
    address = find(os.fsencode(get_library_path()), f"baberuth_{name}".encode(), byref(error))
    if not address:
        raise BaberuthError(error.message.decode(errors="replace"))
    return ctypes.CFUNCTYPE(c_int32, *types, c_void_p)(address)


def attempt(name: str, *arguments: Any) -> abi.Error:
    """Call a function without the GIL. Structs go by reference, and ints are addresses."""
    types = tuple(type(a) if isinstance(a, c_int64 | c_double) else c_void_p for a in arguments)
    passed = [byref(a) if isinstance(a, ctypes.Structure) else a for a in arguments]
    error = abi.Error()
    _function(name, types, os.getpid())(*passed, byref(error))
    return error


def with_names(message: bytes, labels: Labels) -> str:
    """Replace marks such as "row #0" by the line's name, or else its index."""

    def name(mark: re.Match[str]) -> str:
        names, index = labels[mark[1] == "column"], int(mark[2])
        label = None if names is None or index >= len(names) else names[index]
        return f"{mark[1]} {index}" if is_missing(label) or label == "" else f"{mark[1]} {quoted(label)}"

    return re.sub(r"(row|column|vertex) #(\d+)", name, message.decode(errors="replace"))


def check(error: abi.Error, labels: Labels = (None, None)) -> None:
    """Raise the error, if it is one."""
    if error.status:
        kind = TooLargeError if error.status == abi.TOO_LARGE else BaberuthError
        raise kind(with_names(error.message, labels) + _REMEDIES.get(error.status, ""))


def check_memory_for_nulls(count: int, bytes_each: float) -> None:
    """Refuse nulls that would not fit."""
    check(attempt("check_memory", b"nulls", c_double(count), c_double(bytes_each)))


def check_memory_for_copy(cells: int, bytes_each: int = 8) -> None:
    """Refuse a dense copy of the user's cells that would not fit."""
    if cells > _FEW_CELLS:
        check(attempt("check_memory", b"cells", c_double(cells), c_double(bytes_each)))


class Handle(abi.Handle):
    """A "matrix", a "sampler" or a "test" in the library. It is dead in a forked child."""

    def __init__(self, kind: str) -> None:
        self.kind, self.process = kind, os.getpid()

    def is_live(self) -> bool:
        return bool(self.slot) and self.process == os.getpid()

    def __del__(self, exiting: Callable[[], bool] = sys.is_finalizing) -> None:
        if not exiting() and self.slot and self.is_live():
            attempt(f"{self.kind}_free", self)


@dataclass(frozen=True)
class LibraryInfo:
    """The library's version, CPU kernel, default threads, and the latest versions of saved objects."""

    version: str
    kernel: str
    threads: int
    format_version: int
    stream_version: int


def library_info() -> LibraryInfo:
    """Describe the library.

    The default number of threads is the environment variable ``BABERUTH_THREADS``,
    or else the CPUs that the process may use. Threads never change a result.

    Examples
    --------
    >>> library_info().stream_version
    3
    """
    info = abi.LibraryInfo()
    check(attempt("library_describe", info))
    return LibraryInfo(
        info.version.decode(), info.kernel.decode(), info.threads, info.format_version, info.stream_version
    )

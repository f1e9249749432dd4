"""Converts between dicts and the library's records, which carry options in and results out."""

import ctypes
from collections.abc import Mapping
from typing import Any, NoReturn

import numpy as np

from baberuth._library import abi, attempt, check, check_memory_for_copy
from baberuth._library.buffers import strings_of

Fields = dict[str, Any]
"""What the library returned: for each name, an array or a list of strings."""

_DTYPES = {code: dtype for dtype, code in abi.CELL_TYPES.items()}
_DTYPES[abi.CELL_TYPES[np.dtype(np.uint8)]] = np.dtype(np.bool_)  # results use it for flags
_INT64 = abi.CELL_TYPES[np.dtype(np.int64)]


class _ByName(dict[str, Any]):
    """Later releases add fields, so the order of an answer means nothing."""

    def values(self) -> NoReturn:
        raise TypeError("read the library's answer by name, not by position")


def _storage(value: Any) -> tuple[int, Any]:
    """Return the type of a field and the array that holds it. Lists and objects are strings."""
    if isinstance(value, str | list | tuple) or getattr(value, "dtype", None) == np.object_:
        texts = [value] if isinstance(value, str) else value
        return abi.TEXT, strings_of(
            [t if isinstance(t, bytes) else t.encode(errors="replace") for t in texts]
        )
    if isinstance(value, int):  # a seed past 2^63 wraps, as the library expects
        return _INT64, (ctypes.c_int64 * 1)(value)
    numbers = np.asarray(value)
    if numbers.dtype == np.bool_:
        numbers = numbers.view(np.uint8)
    dtype = numbers.dtype
    if dtype not in (np.uint8, np.int32):  # a mask stays small, and a part's words arrive as they left
        dtype = np.dtype(np.float64 if dtype.kind == "f" else np.int64)
    if dtype != numbers.dtype or not numbers.flags.c_contiguous:
        check_memory_for_copy(numbers.size, dtype.itemsize)
    return abi.CELL_TYPES[dtype], np.require(numbers, dtype, ["C", "ALIGNED"]).ravel()


class Given(abi.Record):
    """A record for the library to read. It leaves out what is None."""

    def __init__(self, values: Mapping[str, Any]) -> None:
        self._held = [(name, *_storage(value)) for name, value in values.items() if value is not None]
        fields = (abi.Field * len(self._held))()
        for field, (name, code, array) in zip(fields, self._held, strict=True):
            field.name, field.type, field.length = name.encode(), code, len(array)
            field.data = array.ctypes.data if isinstance(array, np.ndarray) else ctypes.addressof(array)
        super().__init__(fields, len(fields))


class Answer(abi.Record):
    """A record for the library to write."""

    def take(self) -> Fields:
        """Copy the fields, and free the library's memory."""
        try:
            return _ByName((field.name.decode(), _copy(field)) for field in self.fields[: self.count])
        finally:
            self._free()

    def __del__(self) -> None:
        """Free a record that was not taken, as when a warning was raised as an error."""
        self._free()

    def _free(self) -> None:
        if self.fields:
            attempt("record_free", self)


def _copy(field: abi.Field) -> Any:
    if field.type == abi.TEXT:
        texts = (ctypes.c_char_p * field.length).from_address(field.data)
        return [text.decode(errors="replace") for text in texts]
    dtype = _DTYPES[field.type]
    return np.frombuffer(
        bytearray((ctypes.c_char * (field.length * dtype.itemsize)).from_address(field.data)), dtype
    )


def ask(question: str, /, **given: Any) -> Fields:
    """Put a question that needs no handle."""
    answer = Answer()
    check(attempt("query", question.encode(), Given(given), answer, None))
    return answer.take()

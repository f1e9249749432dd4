"""The structs and constants of baberuth.h."""

from ctypes import (
    CFUNCTYPE,
    POINTER,
    Structure,
    c_char,
    c_char_p,
    c_int32,
    c_int64,
    c_uint32,
    c_uint64,
    c_void_p,
    sizeof,
)
from typing import Any

import numpy as np

MISSING_CELLS, LONG_TABLE, TOO_LARGE = 3, 4, 5
BY_ROWS, BY_COLUMNS = 0, 1
TEXT = 7
CELL_TYPES = {
    np.dtype(name): code
    for code, name in enumerate(["uint8", "int16", "int32", "int64", "float32", "float64"], 1)
}


def _fields(**types: Any) -> list[tuple[str, Any]]:
    return list(types.items())


class Sized(Structure):
    """A struct that begins with its own size."""

    _fields_ = _fields(size=c_uint32)

    def __init__(self, **values: Any) -> None:
        super().__init__(size=sizeof(self), **values)


class Error(Structure):
    _fields_ = _fields(status=c_int32, message=c_char * 1020)


class Notices(Structure):
    _fields_ = _fields(count=c_int32, topics=c_int32 * 8, messages=c_char * 512 * 8)


class Progress(Structure):
    _fields_ = _fields(context=c_void_p, done=c_int64, total=c_int64)


PollFunction = CFUNCTYPE(c_int32, POINTER(Progress))


class Call(Sized):
    _fields_ = _fields(threads=c_int32, poll=PollFunction, context=c_void_p, notices=c_void_p)


class LibraryInfo(Sized):
    _fields_ = _fields(
        threads=c_int32,
        format_version=c_int32,
        stream_version=c_int32,
        version=c_char * 16,
        kernel=c_char * 16,
    )


class Handle(Structure):
    _fields_ = _fields(slot=c_void_p, serial=c_uint64)


class Dense(Structure):
    _fields_ = _fields(
        cells=c_void_p,
        length=c_int64,
        rows=c_int64,
        cols=c_int64,
        offset=c_int64,
        row_stride=c_int64,
        col_stride=c_int64,
        type=c_int32,
    )


class Sparse(Structure):
    _fields_ = _fields(
        starts=c_void_p,
        indices=c_void_p,
        values=c_void_p,
        length=c_int64,
        rows=c_int64,
        cols=c_int64,
        type=c_int32,
        order=c_int32,
    )


class Table(Structure):
    _fields_ = _fields(
        numbers=Dense,
        text=c_void_p,
        first_header=c_char_p,
        row_kept=c_void_p,
        col_kept=c_void_p,
        names_column=c_int64,
    )


class Names(Structure):
    _fields_ = _fields(names=POINTER(c_char_p), count=c_int64)


class Input(Sized):
    _fields_ = _fields(
        dense=POINTER(Dense), sparse=POINTER(Sparse), table=POINTER(Table), rows=Names, cols=Names
    )


class Field(Structure):
    _fields_ = _fields(name=c_char_p, type=c_int32, length=c_int64, data=c_void_p)


class Record(Structure):
    _fields_ = _fields(fields=POINTER(Field), count=c_int64)


class DenseOutput(Structure):
    _fields_ = _fields(cells=c_void_p, length=c_int64, type=c_int32, order=c_int32)


class CompressedOutput(Structure):
    _fields_ = _fields(
        starts=c_void_p,
        starts_length=c_int64,
        indices=c_void_p,
        values=c_void_p,
        length=c_int64,
        room=c_int64,
        order=c_int32,
    )


class Selection(Structure):
    _fields_ = _fields(first=c_int64, count=c_int64, numbers=c_void_p)


class Columns(Structure):
    _fields_ = _fields(names=Names, values=POINTER(c_void_p), length=c_int64)


class Trace(Structure):
    _fields_ = _fields(chains=c_int64, length=c_int64, points=c_int64, steps=c_void_p, values=c_void_p)

"""Where numpy arrays and C memory meet."""

from typing import Any

import numpy as np
from cython import NULL, address, bint, cast, declare, p_char, p_void, pointer, size_t
from cython import int as cint
from cython.cimports.cpython.buffer import (
    Py_buffer,
    PyBUF_SIMPLE,
    PyBuffer_FillInfo,
    PyBuffer_Release,
    PyObject_GetBuffer,
)
from cython.cimports.cpython.bytes import PyBytes_FromStringAndSize
from cython.cimports.libc.stdlib import free, realloc


def address_of(array: object) -> p_void:
    """The start of a contiguous buffer, valid while the caller holds `array`."""
    view = declare(Py_buffer)
    PyObject_GetBuffer(array, address(view), PyBUF_SIMPLE)
    start = view.buf
    PyBuffer_Release(address(view))
    return start


def reserve(rows: pointer[p_void], capacity: pointer[cint], needed: cint, row_size: size_t) -> bint:
    """Makes room for `needed` rows. False when memory has run out."""
    if needed <= capacity[0]:
        return True
    grown = realloc(rows[0], 2 * row_size * needed)
    if grown == NULL:
        return False
    rows[0] = grown
    capacity[0] = 2 * needed
    return True


class Memory:
    """Owns a block from malloc, and lends it to numpy."""

    def __dealloc__(self) -> None:
        free(self.start)

    def __getbuffer__(self, view: pointer[Py_buffer], flags: cint) -> None:
        PyBuffer_FillInfo(view, self, self.start, self.size, True, flags)


def take_as_array(rows: p_void, count: cint, dtype: Any) -> Any:
    """Like `copy_to_array`, but takes the block itself from the pointer at `rows`."""
    owner, memory = cast(pointer[p_void], rows), Memory()
    memory.size = count * dtype.itemsize
    memory.start = realloc(owner[0], memory.size + 1)
    if memory.start == NULL:
        raise MemoryError
    owner[0] = NULL
    buffer: Any = memory
    return np.frombuffer(buffer, dtype)


def copy_to_array(rows: p_void, count: cint, dtype: Any) -> Any:
    """The result is read-only, as it is shared between threads and with users' code."""
    data = PyBytes_FromStringAndSize(cast(p_char, rows), count * dtype.itemsize)
    return np.frombuffer(data, dtype)

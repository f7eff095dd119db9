cimport cython
from libc.stdint cimport int64_t, uint64_t

from codec.tally cimport Tally

# Values and limits stay Python's numbers, as some have more than 64 bits.
cdef class SyntaxReader:
    cdef readonly bytes data
    cdef readonly int64_t size
    cdef public int64_t position
    cdef public object group
    cdef readonly list fields
    cdef readonly list faults
    cdef public bint explains
    cdef bint keeps_fields

    cpdef peek(self, bits)
    @cython.locals(window=uint64_t, at=int64_t)
    cdef uint64_t _next_64_bits(self) noexcept
    @cython.locals(window=uint64_t, zeros=int)
    cdef int _exp_golomb_length(self, name, at) except -1
    cdef _require(self, name, at, bits)
    cdef _accept(self, name, at, value, int64_t bits, low, high)
    cpdef _keep(self, field)
    @cython.locals(field=object)
    cpdef tally_into(self, Tally tally)

cdef class ValueReader(SyntaxReader):
    pass

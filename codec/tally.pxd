cimport cython
from libc.stdint cimport int64_t

@cython.final
@cython.no_gc
cdef class ElementTotal:
    cdef readonly object element
    cdef readonly object group
    cdef readonly int64_t count
    cdef readonly double bits
    cdef readonly int64_t context_bins
    cdef readonly int64_t bypass_bins

@cython.final
cdef class Tally:
    cdef dict _totals

    @cython.locals(total=ElementTotal)
    cpdef add(
        self,
        object element,
        object group,
        double bits,
        int64_t count=*,
        int64_t context_bins=*,
        int64_t bypass_bins=*,
    )
    @cython.locals(total=ElementTotal)
    cpdef merge(self, Tally other)

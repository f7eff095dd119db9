# Asks for memory ahead of its use. The address may lie anywhere, as nothing is read from it.

from libc.stdint cimport intptr_t

cdef extern from *:
    """
    #if defined(__GNUC__)
    #define bitloupe_prefetch(address) __builtin_prefetch((const void*)(address))
    #else
    #define bitloupe_prefetch(address) ((void)0)
    #endif
    """
    void _prefetch "bitloupe_prefetch"(intptr_t address) noexcept nogil

cdef enum:
    CACHE_LINE = 64

# A column of cache lines, from `offset` bytes after `start`.
cdef inline void prefetch_rows(const void* start, int offset, int stride, int rows) noexcept nogil:
    cdef int row
    for row in range(rows):
        _prefetch(<intptr_t> start + offset + row * stride)

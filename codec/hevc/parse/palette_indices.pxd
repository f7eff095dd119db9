from libc.stdint cimport uint8_t

from codec.hevc.parse.state cimport Parser
from codec.tables cimport Cu

cdef struct IndexMap:
    int log2_size
    int MaxPaletteIndex
    bint has_escapes
    bint transposed
    uint8_t at[32 * 32]  # row after row of the picture, whatever the scan

cdef void parse_index_map(Parser* p, Cu* cu, IndexMap* indices) noexcept nogil

# The traverse scan: every second line runs backwards.
cdef inline int scanned_place(const IndexMap* indices, int scan_position) noexcept nogil:
    cdef int last = (1 << indices.log2_size) - 1, line = scan_position >> indices.log2_size
    cdef int along = (scan_position & last) ^ (last * (line & 1))
    if indices.transposed:
        return (along << indices.log2_size) + line
    return (line << indices.log2_size) + along

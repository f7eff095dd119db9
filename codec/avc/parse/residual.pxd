from libc.stdint cimport uint8_t

from codec.avc.parse.state cimport Parser

cdef enum:
    UNKNOWN_TOTAL = 64  # of a block that is not available to CAVLC
    TOTALS_STRIDE = 8
    ZIG_ZAG_SCAN = 3  # values of scan_idx, after HEVC's three
    FIELD_SCAN = 4

# The coefficient counts of one component's 4x4 blocks, with a border of their neighbours'.
cdef struct Totals4x4:
    uint8_t cells[5 * TOTALS_STRIDE]

cdef void parse_residual(Parser* p) noexcept nogil

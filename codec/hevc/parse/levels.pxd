from libc.stdint cimport uint8_t

from codec.hevc.parse.state cimport Parser
from codec.tables cimport Residual

cdef struct Scan:  # of a square of up to 8x8
    uint8_t x[64]
    uint8_t y[64]
    uint8_t index_of[8][8]  # by y, then x

cdef struct SubBlock:  # 4x4 coefficients
    int x
    int y
    int count
    uint8_t position[17]  # the scan positions of significant ones, highest first; one to spare

cdef bint parse_levels(
    Parser* p, Residual* block, SubBlock* sub, Scan* scan, int context_set
) noexcept nogil

from libc.stdint cimport uint8_t

from codec.avc.parse.state cimport Parser

cdef int read_cabac_block(
    Parser* p, int category, int coded_around, uint8_t* scan, int size
) noexcept nogil

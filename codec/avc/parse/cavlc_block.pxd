from libc.stdint cimport uint8_t

from codec.avc.parse.state cimport Parser

cdef int read_cavlc_block(Parser* p, int predicted_total, uint8_t* scan, int size) noexcept nogil

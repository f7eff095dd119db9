from codec.avc.parse.state cimport Parser

cdef void parse_intra_modes(Parser* p, int mode_16x16) noexcept nogil

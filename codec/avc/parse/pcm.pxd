from codec.avc.parse.state cimport Parser

cdef void parse_pcm(Parser* p) noexcept nogil

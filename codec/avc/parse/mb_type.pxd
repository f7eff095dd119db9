from codec.avc.parse.state cimport Parser

cdef int read_mb_type(Parser* p) noexcept nogil
cdef int read_sub_mb_type(Parser* p) noexcept nogil

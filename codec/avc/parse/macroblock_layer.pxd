from codec.avc.parse.state cimport Parser

cdef void parse_macroblock(Parser* p) noexcept nogil
cdef void derive_skipped(Parser* p) noexcept nogil

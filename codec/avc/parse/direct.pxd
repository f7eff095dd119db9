from codec.avc.parse.state cimport Parser

cdef struct Collocated:
    int ref_idx  # -1 if it is intra or missing
    int ref_id
    int field
    int x
    int y

cdef bint derive_direct(Parser* p) noexcept nogil
cdef void append_direct_quadrant(Parser* p, int quadrant) noexcept nogil
cdef void derive_direct_macroblock(Parser* p) noexcept nogil

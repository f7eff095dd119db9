from codec.hevc.parse.state cimport Parser

cdef void start_quantisation_group(Parser* p, int x, int y) noexcept nogil
cdef void parse_delta_qp(Parser* p) noexcept nogil
cdef void parse_chroma_qp_offset(Parser* p) noexcept nogil
cdef int current_qp(Parser* p) noexcept nogil
cdef int scaling_qp(Parser* p, int component, bint act) noexcept nogil

from codec.hevc.parse.state cimport Parser

cdef void parse_coding_quadtree(Parser* p, int x, int y, int log2_size) noexcept nogil

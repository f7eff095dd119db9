from codec.hevc.parse.state cimport Parser
from codec.tables cimport Cu

cdef void parse_transform_tree(Parser* p, Cu* cu, int log2_size) noexcept nogil

from codec.hevc.parse.state cimport Parser
from codec.tables cimport Cu

cdef int load_palette_predictor(Parser* p, object picture) except -1
cdef void parse_palette(Parser* p, Cu* cu, int log2_size) noexcept nogil

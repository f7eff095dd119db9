from codec.hevc.parse.state cimport Parser
from codec.tables cimport Cu

cdef bint parse_pcm(Parser* p, Cu* cu, int log2_size) noexcept nogil

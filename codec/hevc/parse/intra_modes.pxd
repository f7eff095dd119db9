from codec.hevc.parse.state cimport Parser
from codec.tables cimport Cu

cdef void parse_intra_modes(Parser* p, Cu* cu) noexcept nogil

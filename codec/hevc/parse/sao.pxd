from codec.hevc.parse.state cimport Parser
from codec.tables cimport Ctu

cdef void parse_sao(Parser* p, Ctu* ctu) noexcept nogil

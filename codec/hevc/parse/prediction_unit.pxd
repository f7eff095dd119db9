from codec.hevc.parse.state cimport Parser
from codec.tables cimport Cu

cdef void parse_prediction_units(Parser* p, Cu* cu) noexcept nogil

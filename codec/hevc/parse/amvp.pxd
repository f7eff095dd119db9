from libc.stdint cimport int16_t

from codec.hevc.parse.state cimport Parser
from codec.tables cimport InterBlock

cdef void predict_vector(
    Parser* p, InterBlock* block, int x, int mvp_flag, int16_t* out
) noexcept nogil

from libc.stdint cimport int16_t

from codec.hevc.parameters cimport ListEntry
from codec.hevc.parse.state cimport Parser
from codec.tables cimport InterBlock

cdef void scale_vector(int16_t* mv, int distance, int wanted, int16_t* out) noexcept nogil
cdef void store_motion(Parser* p, InterBlock* block) noexcept nogil
cdef bint temporal_vector(
    Parser* p, InterBlock* block, int x, ListEntry* target, int16_t* out
) noexcept nogil

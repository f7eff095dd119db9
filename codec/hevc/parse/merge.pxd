from codec.hevc.parse.state cimport Parser
from codec.tables cimport Cu, InterBlock

cdef void derive_merge_motion(Parser* p, Cu* cu, InterBlock* block) noexcept nogil

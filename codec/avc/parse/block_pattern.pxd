from codec.avc.parse.state cimport Parser

cdef void read_transform_size(Parser* p) noexcept nogil
cdef void read_coded_block_pattern(Parser* p) noexcept nogil

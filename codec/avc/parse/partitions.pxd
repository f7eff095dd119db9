from codec.avc.parse.state cimport Parser

cdef struct Shape:  # of a macroblock type or a sub-macroblock type
    int width
    int height
    int uses[2]  # of its first and second partition: a bit for each list, or 0 for direct mode

cdef bint parse_partitions(Parser* p) noexcept nogil

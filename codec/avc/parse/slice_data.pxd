from codec.avc.parse.state cimport Parser

cdef enum Outcome:
    CONTINUES
    ENDED
    CUT_SHORT
    OUT_OF_RANGE
    PAST_LAST_MB
    OVERLAPS
    OUT_OF_MEMORY

cdef Outcome parse_slice_data(Parser* p) noexcept nogil

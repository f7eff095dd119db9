from codec.hevc.parse.state cimport Parser

cdef enum Outcome:
    CONTINUES
    ENDED
    OUT_OF_RANGE
    CUT_SHORT
    PAST_LAST_CTU
    OUT_OF_MEMORY

cdef Outcome parse_slice_segment_data(Parser* p, bint dependent) noexcept nogil

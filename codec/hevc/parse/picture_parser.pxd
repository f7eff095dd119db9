from codec.hevc.parse.state cimport Parser

cdef class PictureParser:
    cdef Parser parser
    cdef object picture
    cdef object scan
    cdef object ctus
    cdef object cu_at
    cdef list slices
    cdef bint can_continue
    cdef readonly object motion

    cdef object _describe(self, int outcome)

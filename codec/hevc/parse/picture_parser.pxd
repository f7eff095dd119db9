from codec.hevc.parse.state cimport Parser

cdef class PictureParser:
    cdef Parser parser
    cdef object picture
    cdef object scan
    cdef object ctus
    cdef object cu_at
    cdef list slices
    cdef dict stops
    cdef readonly dict faults  # the scan address of each slice's faulty CTU
    cdef bint can_continue
    cdef readonly object motion

    cdef object _describe(self, int outcome)

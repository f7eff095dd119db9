from codec.avc.parse.state cimport Parser

cdef class PictureParser:
    cdef Parser parser
    cdef object ctus
    cdef object cu_at
    cdef object contexts
    cdef list slices
    cdef dict stops
    cdef readonly dict faults
    cdef readonly object macroblocks

    cdef object _describe(self, int outcome)

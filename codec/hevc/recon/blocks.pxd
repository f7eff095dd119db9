from codec.hevc.recon.state cimport Reconstructor

cdef enum:
    INTER_CUS = 1  # which need nothing of the picture itself, and so can be done in any order
    OTHER_CUS = 2

cdef void reconstruct_cus(Reconstructor* r, int kinds, int first, int end) noexcept nogil

from codec.hevc.recon.state cimport Reconstructor

cdef void derive_strengths(Reconstructor* r) noexcept nogil

from codec.hevc.recon.state cimport Reconstructor

cdef void deblock(Reconstructor* r) noexcept nogil

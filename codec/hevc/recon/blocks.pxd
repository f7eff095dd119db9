from codec.hevc.recon.state cimport Reconstructor

cdef void reconstruct_cus(Reconstructor* r) noexcept nogil

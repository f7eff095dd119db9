from codec.hevc.recon.state cimport Reconstructor

cdef void apply_sao(Reconstructor* r, int component, void* scratch) noexcept nogil

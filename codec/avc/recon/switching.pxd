from codec.avc.recon.state cimport Reconstructor

cdef void add_switching_block(Reconstructor* r, int component, int block) noexcept nogil
cdef void add_switching_chroma(Reconstructor* r, int component) noexcept nogil

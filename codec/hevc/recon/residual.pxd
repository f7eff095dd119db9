from codec.hevc.recon.state cimport Reconstructor
from codec.tables cimport Residual

cdef void add_residual(Reconstructor* r, Residual* block, bint intra) noexcept nogil
cdef void store_pcm(Reconstructor* r, Residual* block) noexcept nogil

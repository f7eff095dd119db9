from libc.stdint cimport int32_t

from codec.hevc.recon.state cimport Reconstructor
from codec.tables cimport Residual

cdef int level_scale(int qp) noexcept nogil
cdef void derive_residual(Reconstructor* r, Residual* block, bint intra, int32_t* out) noexcept nogil
cdef void predict_across_components(
    Reconstructor* r, int res_scale, int32_t* luma, int count, int32_t* chroma
) noexcept nogil
cdef void add_residual(
    Reconstructor* r, int component, int x, int y, int size, int32_t* residual
) noexcept nogil
cdef void store_pcm(Reconstructor* r, Residual* block) noexcept nogil

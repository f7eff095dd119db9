from libc.stdint cimport int32_t, uint8_t

from codec.avc.recon.state cimport Reconstructor
from codec.planes cimport Area
from codec.tables cimport Residual

cdef extern from "codec/vector/avc_transform.h" nogil:
    void twin_avc_transform_and_add(
        uint8_t* out, int stride, int32_t* block, int size, bint has_ac
    ) noexcept

cdef void add_residual_block(Reconstructor* r, int component, int block) noexcept nogil
cdef void add_residual(Reconstructor* r, int component) noexcept nogil
cdef void add_values(
    Reconstructor* r, int component, int block, int32_t* values, int size
) noexcept nogil
cdef void accumulate(Reconstructor* r, int component, Area area, int mode) noexcept nogil
cdef void store_pcm(Reconstructor* r, Residual* row) noexcept nogil

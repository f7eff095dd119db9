from libc.stdint cimport int32_t

from codec.hevc.recon.state cimport Reconstructor
from codec.tables cimport Cu

cdef void paint_palette(Reconstructor* r, Cu* cu) noexcept nogil
cdef void invert_colour_transform(
    Reconstructor* r, bint lossless, int count, int32_t* y, int32_t* cg, int32_t* co
) noexcept nogil

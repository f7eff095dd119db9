from libc.stdint cimport uint16_t

from codec.hevc.recon.state cimport Reconstructor

cdef extern from "codec/vector/intra.h" nogil:
    void twin_angular(uint16_t* ref, int size, int angle, bint transposed, uint16_t* out) noexcept
    void twin_planar(uint16_t* corner, int size, int shift, uint16_t* out) noexcept

cdef void predict_intra(
    Reconstructor* r, int cu, int component, int x, int y, int size, int mode
) noexcept nogil
cdef bint filters_edges_of(Reconstructor* r, int cu, int component, int size, int mode) noexcept nogil
cdef void predict_from_line(
    uint16_t* line, int size, int mode, bint filters_edges, int bit_depth, uint16_t* out
) noexcept nogil

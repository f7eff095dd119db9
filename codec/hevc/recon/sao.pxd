from libc.stdint cimport int16_t

from codec.hevc.recon.state cimport Reconstructor

cdef extern from "codec/vector/sao.h" nogil:
    void twin_sao(
        void* source, void* out, int stride, bint wide, int bit_depth, int width, int height,
        int reach, int position, int16_t* offsets
    ) noexcept

cdef void save_seam(Reconstructor* r, int ctu_row) noexcept nogil
cdef void apply_sao(Reconstructor* r, int first_ctu_row, int end_ctu_row) noexcept nogil

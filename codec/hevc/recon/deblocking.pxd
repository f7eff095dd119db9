from codec.hevc.recon.state cimport Reconstructor

cdef void deblock_band(Reconstructor* r, int first_ctu_row, int end_ctu_row) noexcept nogil
cdef void deblock_seam(Reconstructor* r, int ctu_row) noexcept nogil

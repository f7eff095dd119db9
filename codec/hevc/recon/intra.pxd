from codec.hevc.recon.state cimport Reconstructor

cdef void predict_intra(
    Reconstructor* r, int cu, int component, int x, int y, int size, int mode
) noexcept nogil

from codec.avc.recon.intra_neighbours cimport Border
from codec.avc.recon.state cimport View

cdef void predict_square(
    View* view, int x, int y, int size, Border* border, int mode
) noexcept nogil
cdef void predict_chroma(View* view, Border* border, int mode) noexcept nogil

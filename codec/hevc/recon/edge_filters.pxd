from codec.planes cimport Plane
from codec.tables cimport Edge

cdef struct Limits:
    bint vertical
    bint filters_p
    bint filters_q
    int beta
    int tc

cdef void filter_luma_edge(Plane* plane, int x, int y, Limits* edge, Edge* decided) noexcept nogil
cdef void filter_chroma_edge(Plane* plane, int x, int y, int lines, Limits* edge) noexcept nogil

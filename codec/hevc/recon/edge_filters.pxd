from codec.planes cimport Plane

cdef struct Edge:
    bint vertical
    bint filters_p
    bint filters_q
    int beta
    int tc

cdef void filter_luma_edge(Plane* plane, int x, int y, Edge* edge) noexcept nogil
cdef void filter_chroma_edge(Plane* plane, int x, int y, int lines, Edge* edge) noexcept nogil

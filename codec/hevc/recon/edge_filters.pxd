from codec.planes cimport Plane
from codec.tables cimport Edge

cdef extern from "codec/vector/deblocking.h" nogil:
    ctypedef struct Piece:
        int x
        int y
        int beta
        int tc[2]
        bint filters_p
        bint filters_q

    void twin_filter_luma(
        void* samples, int stride, bint wide, int peak, bint vertical, Piece* pieces, int count
    ) noexcept
    void twin_filter_chroma(
        void* cb, void* cr, int stride, bint wide, int peak, bint vertical, int lines,
        Piece* pieces, int count
    ) noexcept

cdef struct Limits:
    bint filters_p
    bint filters_q
    int beta
    int tc

cdef void filter_luma_pieces(Plane* plane, bint vertical, Piece* pieces, int count) noexcept nogil
cdef void filter_luma_half(
    Plane* plane, bint vertical, Piece* piece, int half, Edge* decided
) noexcept nogil
cdef void filter_chroma_pieces(Plane* planes, bint vertical, Piece* pieces, int count) noexcept nogil

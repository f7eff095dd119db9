from libc.stdint cimport int16_t, uint8_t

cdef extern from "codec/vector/avc_deblocking.h" nogil:
    void twin_avc_luma_edge(
        uint8_t* q, int across, int along, int alpha, int beta, int16_t* limits, bint strong
    ) noexcept
    void twin_avc_chroma_edge(
        uint8_t* cb, uint8_t* cr, int across, int along, int cb_alpha, int cb_beta,
        int16_t* cb_limits, int cr_alpha, int cr_beta, int16_t* cr_limits, bint strong
    ) noexcept


cdef struct Thresholds:  # of one plane along an edge of four pieces
    int alpha
    int beta
    int16_t tc0[4]  # -1 where bS is 0
    bint strong  # bS is 4, which holds for all pieces or none

cdef struct EdgeSamples:
    uint8_t* first[2]  # q0 of the first line: in one plane, or in both of subsampled chroma
    int across  # bytes from a sample to the next, away from P
    int along
    int lines  # to a piece
    int wide
    int peak

cdef int filter_piece(
    EdgeSamples* edge, int plane, int piece, Thresholds* t, bint like_luma
) noexcept nogil
cdef void filter_like_luma(EdgeSamples* edge, Thresholds* t) noexcept nogil
cdef void filter_chroma(EdgeSamples* edge, Thresholds* t) noexcept nogil

from libc.stdint cimport uint8_t

cdef extern from "codec/vector/avc_prediction.h" nogil:
    void twin_avc_luma(
        uint8_t* out, int out_stride, uint8_t* source, int stride, int width, int height,
        int fx, int fy, bint averages
    ) noexcept
    void twin_avc_chroma(
        uint8_t** out, int out_stride, uint8_t** source, int stride, int width, int height,
        int fx, int fy, bint averages
    ) noexcept


cdef struct Interpolation:  # of one plane with luma's filter, or of both subsampled chroma planes
    uint8_t* out[2]
    uint8_t* source[2]  # at the whole part of the vector
    int out_stride  # in bytes
    int source_stride
    int width
    int height
    int fraction_x  # in quarters for luma, in eighths for chroma
    int fraction_y
    bint averages  # with what `out` holds
    int wide
    int peak

cdef void interpolate_luma(Interpolation* job) noexcept nogil
cdef void interpolate_chroma(Interpolation* job) noexcept nogil

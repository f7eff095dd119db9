from libc.stdint cimport int16_t, int32_t

from codec.planes cimport Area, Plane

cdef extern from "codec/vector/interpolation.h" nogil:
    void twin_interpolate(
        void* source, int stride, bint wide, int shift, int16_t* taps_x, int16_t* taps_y,
        int count, int width, int height, int16_t* out
    ) noexcept

cdef enum:
    TWIN_OVERREAD = 32  # samples

cdef struct Filters:  # by axis: x, then y
    int count  # of taps
    int16_t* taps[2]
    int fraction[2]
    int whole[2]  # the vector's whole samples

cdef void interpolate(
    Plane* reference, bint is_luma, Area* area, int16_t* mv, int16_t* out
) noexcept nogil
cdef void interpolate_deep(
    Plane* reference, bint is_luma, Area* area, int16_t* mv, int32_t* out
) noexcept nogil

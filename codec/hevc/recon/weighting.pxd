from libc.stdint cimport int16_t, int32_t

from codec.planes cimport Area, Plane

cdef extern from "codec/vector/weighting.h" nogil:
    void twin_average(
        void* out, int stride, bint wide, int bit_depth, int width, int height,
        int16_t* first, int16_t* second
    ) noexcept
    void twin_weight(
        void* out, int stride, bint wide, int bit_depth, int width, int height,
        int16_t* first, int16_t* second, int16_t* weights, int constant, int shift
    ) noexcept

cdef struct Weighting:
    int log2_denominator
    int16_t weight[2]
    int offset[2]

cdef void store_average(Plane* plane, Area* area, int16_t* first, int16_t* second) noexcept nogil
cdef void store_weighted(
    Plane* plane, Area* area, int16_t* first, int16_t* second, Weighting* weighting
) noexcept nogil
cdef void store_deep(
    Plane* plane, Area* area, int32_t* first, int32_t* second, Weighting* weighting
) noexcept nogil

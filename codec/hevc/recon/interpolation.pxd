from libc.stdint cimport int16_t

from codec.planes cimport Area, Plane

cdef void interpolate(
    Plane* reference, bint is_luma, Area* area, int16_t* mv, int16_t* out
) noexcept nogil

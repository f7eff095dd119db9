from libc.stdint cimport uint8_t, uint16_t

from codec.hevc.recon.state cimport Reconstructor
from codec.planes cimport Plane

cdef enum Smoothing:
    UNSMOOTHED_DISABLED
    UNSMOOTHED_CHROMA
    UNSMOOTHED_DC
    UNSMOOTHED_4X4
    UNSMOOTHED_NEAR_AXIS
    SMOOTHED_121
    SMOOTHED_STRONG

cdef void gather_neighbours(
    Reconstructor* r, int cu, Plane* plane, int x, int y, int size, uint16_t* line,
    uint8_t* available
) noexcept nogil
cdef Smoothing smooth_neighbours(
    Reconstructor* r, int component, int mode, int size, uint16_t* line, uint16_t* out
) noexcept nogil

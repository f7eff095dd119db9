from libc.stdint cimport uint16_t

from codec.hevc.recon.state cimport Reconstructor
from codec.planes cimport Plane

cdef void gather_neighbours(
    Reconstructor* r, int cu, Plane* plane, int x, int y, int size, uint16_t* line
) noexcept nogil
cdef bint smooth_neighbours(
    Reconstructor* r, int mode, int size, uint16_t* line, uint16_t* out
) noexcept nogil

from libc.stdint cimport uint32_t

from codec.avc.macroblocks cimport Macroblock
from codec.avc.recon.state cimport Reconstructor

cdef enum EdgeRows:  # which rows of the macroblock an edge has
    ALL_ROWS
    EVEN_ROWS  # in MBAFF frames, where a frame macroblock meets a field pair
    ODD_ROWS
    UPPER_ROWS  # where a field macroblock has a frame pair to its left
    LOWER_ROWS

cdef struct Boundary:
    Macroblock* p
    uint32_t strengths
    bint vertical
    int edge
    int rows

cdef void deblock(Reconstructor* r, int parity) noexcept nogil

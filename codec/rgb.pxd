from libc.stdint cimport uint32_t

cdef extern from "codec/vector/rgb.h" nogil:
    int twin_mix(float* matrix, float* lines, int width, int bits, uint32_t* out) noexcept

cdef enum:
    SIGNAL_STEPS = 1024  # entries of the table from a signal to light
    LIGHT_STEPS = 16384  # entries of the table from light to a display value

cdef struct Conversion:
    float matrix[12]  # for R, G and B: the weights of the three planes, and a constant
    float* to_light  # NULL unless the signal is tone-mapped
    float gamut[9]
    unsigned char* to_display

from libc.stdint cimport int16_t, int32_t, uint8_t, uint16_t

cdef extern from "codec/vector/blocks.h" nogil:
    void twin_store_block(void* out, int stride, bint wide, int size, uint16_t* block) noexcept
    void twin_add_block(
        void* out, int stride, bint wide, int size, int32_t* residual, int peak
    ) noexcept

# Kernels are compiled for both, so that 8-bit streams move half the memory.
ctypedef fused Sample:
    uint8_t
    uint16_t

ctypedef fused ResidualSample:
    int16_t
    int32_t

cdef struct Plane:
    void* samples
    int width  # also the distance between rows
    int height
    int shift_x  # from luma positions
    int shift_y
    int bit_depth
    bint wide  # two bytes a sample

cdef struct Area:  # in a plane's samples
    int x
    int y
    int width
    int height

cdef int view_planes(Plane* planes, object arrays, object picture_format) except -1
cdef void load_line(Plane* plane, int x, int y, int step, int count, uint16_t* out) noexcept nogil
cdef void store_block(Plane* plane, int x, int y, int size, uint16_t* block) noexcept nogil
cdef void add_block(Plane* plane, int x, int y, int size, ResidualSample* residual) noexcept nogil

cdef inline uint8_t* narrow_at(const Plane* plane, int x, int y) noexcept nogil:
    return <uint8_t*> plane.samples + y * plane.width + x

cdef inline uint16_t* wide_at(const Plane* plane, int x, int y) noexcept nogil:
    return <uint16_t*> plane.samples + y * plane.width + x

cdef inline void* sample_at(const Plane* plane, int x, int y) noexcept nogil:
    return <uint8_t*> plane.samples + ((y * plane.width + x) << plane.wide)

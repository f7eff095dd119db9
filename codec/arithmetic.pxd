# Inline, so that a compiler can vectorise the loops that use them.

cdef extern from *:
    """
    #if defined(_MSC_VER)
    #include <intrin.h>
    static __inline int bitloupe_floor_log2(unsigned value) {
        unsigned long index;
        _BitScanReverse(&index, value);
        return (int)index;
    }
    #else
    #define bitloupe_floor_log2(value) (31 ^ __builtin_clz(value))
    #endif
    """
    int floor_log2 "bitloupe_floor_log2"(unsigned int value) noexcept nogil

cdef inline int smaller(int a, int b) noexcept nogil:
    return a if a < b else b

cdef inline int larger(int a, int b) noexcept nogil:
    return a if a > b else b

cdef inline int clip3(int low, int high, int value) noexcept nogil:
    return smaller(larger(value, low), high)

# Clip3(0, peak, value) in 16 bits, where vectors have twice the lanes.
cdef inline short clip_short(short value, short peak) noexcept nogil:
    value = value if value > 0 else 0
    return value if value < peak else peak

# The first address on a cache line's border; the buffer needs 64 bytes to spare.
cdef inline void* cache_aligned(void* buffer) noexcept nogil:
    return <void*> ((<size_t> buffer + 63) & ~(<size_t> 63))

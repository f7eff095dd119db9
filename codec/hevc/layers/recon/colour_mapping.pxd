from libc.stdint cimport int32_t

cdef struct Mapper:
    int32_t* table  # as in ColourMapping
    int luma_shift  # from a sample to its part
    int luma_parts
    int chroma_parts
    int thresholds[2]
    int shift
    int highest[3]

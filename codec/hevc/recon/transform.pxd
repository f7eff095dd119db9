from libc.stdint cimport int16_t

from codec.tables cimport Coefficient

cdef void inverse_transform(
    Coefficient* scaled, int count, int log2_size, bint is_dst, int shift, int16_t* out
) noexcept nogil

from libc.stdint cimport int32_t

from codec.avc.recon.state cimport View

cdef void inverse_transform(int32_t* block, int size) noexcept nogil
cdef void transform_dc(int32_t* values, int columns, int rows) noexcept nogil
cdef void add_and_clear(View* view, int x, int y, int32_t* block, int size) noexcept nogil

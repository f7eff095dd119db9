from libc.stdint cimport int16_t, int32_t, int64_t

from codec.tables cimport Coefficient, Residual

cdef extern from "codec/vector/transform.h" nogil:
    void twin_transform(
        int16_t* levels, int size, int width, int height, int16_t* basis, int shift, int32_t* out
    ) noexcept

# Narrow types vectorise better; extended precision needs the wide ones.
ctypedef fused Value:
    int16_t
    int32_t

ctypedef fused Sum:
    int32_t
    int64_t

cdef void inverse_transform(
    Residual* block, Coefficient* scaled, int log2_range, int shift, int32_t* out
) noexcept nogil

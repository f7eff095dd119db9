# Where a transform unit's blocks lie in each component.

from codec.hevc.parameters cimport SequenceParameters, shift_x_of, shift_y_of
from codec.arithmetic cimport floor_log2
from codec.tables cimport Tu

cdef struct TransformBlocks:  # in the component's samples
    int x
    int y
    int log2_size
    int count  # 4:2:2 has two square chroma blocks, one above the other

cdef inline TransformBlocks blocks_of(
    const SequenceParameters* sps, const Tu* tu, int component
) noexcept nogil:
    cdef int shift_x = shift_x_of(sps, component), shift_y = shift_y_of(sps, component)
    if not shift_x:
        return TransformBlocks(tu.x, tu.y, floor_log2(tu.size), 1)
    return TransformBlocks(
        (tu.x & ~7) >> 1, (tu.y & ~7) >> shift_y, max(floor_log2(tu.size) - 1, 2), 2 - shift_y
    )

# What H.264 keeps of each macroblock beside the shared tables, and who its neighbours are.
# Macroblocks lie in the raster order of the frame. Field macroblocks, of MBAFF frames and of field
# pictures alike, lie in pairs: the top field's above the bottom field's.

from libc.stdint cimport int16_t, int32_t, int8_t, uint16_t, uint8_t

from codec.avc.mb_types cimport MbType
from codec.tables cimport FieldParity

cdef enum:
    NO_REFERENCE = 255

cdef struct Vector:
    int16_t x
    int16_t y

cdef struct Macroblock:  # 4x4 blocks and quadrants are numbered in raster order
    int32_t slice  # counted from 1; 0 where nothing is decoded
    uint8_t type
    uint8_t field  # a FieldParity
    uint8_t transform_8x8
    uint8_t coded_block_pattern
    uint8_t intra_chroma_pred_mode
    uint8_t direct  # a bit for each quadrant
    uint8_t motion_edges  # bit 1 to 3: motion may change at that 4x4 column; bit 5 to 7: row
    int8_t qp[3]  # QPY, QPCb and QPCr as deblocking sees them
    uint16_t coded  # a bit for each 4x4 block whose luma transform block has coefficients
    uint16_t context  # its place in the parser's ring
    int8_t ref_idx[2][4]  # by list and quadrant; -1 if unused
    uint8_t ref_id[2][4]  # the `id` of that list entry, or NO_REFERENCE
    Vector mv[2][16]  # zero if unused

cdef struct Neighbours:  # NULL where not available
    Macroblock* left[2]  # the same one twice, unless `mixed`
    Macroblock* above
    Macroblock* above_right
    Macroblock* above_left
    int above_left_block
    bint mixed  # one of the current and the left pair is a field pair, the other a frame pair
    int lower  # 1 for the second macroblock of a pair

cdef inline bint is_intra(Macroblock* mb) noexcept nogil:
    return mb.type <= MbType.SI

cdef inline int quadrant_of(int block) noexcept nogil:
    return (block >> 2 & 2) | (block >> 1 & 1)

cdef inline Macroblock* _if_available(Macroblock* mb, int slice_number) noexcept nogil:
    return mb if (mb.slice == slice_number if slice_number else mb.slice != 0) else NULL

# Clauses 6.4.9 to 6.4.12, for the macroblock at column x and row y. Only those of slice
# `slice_number` are available, or with 0 all that were decoded.
cdef inline void find_neighbours(
    Neighbours* n, Macroblock* mb, int x, int y, int width, bint mbaff, int slice_number
) noexcept nogil:
    cdef int rows = 2 if mbaff or mb.field else 1
    cdef Macroblock* first = mb - (y & 1) * width if mbaff else mb
    cdef Macroblock* above = first - rows * width
    n.left[0] = n.left[1] = _if_available(first - 1, slice_number) if x else NULL
    n.above = n.above_right = n.above_left = NULL
    if y >= rows:
        n.above = _if_available(above, slice_number)
        if x:
            n.above_left = _if_available(above - 1, slice_number)
        if x + 1 < width:
            n.above_right = _if_available(above + 1, slice_number)
    n.above_left_block = 15
    n.mixed = False
    n.lower = y & 1
    if mbaff:
        _choose_in_pairs(n, mb, width)

cdef inline Macroblock* _last_above(Macroblock* pair, Macroblock* mb, int width) noexcept nogil:
    if pair == NULL or (pair.field and mb.field == FieldParity.TOP_FIELD):
        return pair
    return pair + width

# Table 6-4: from the upper macroblocks of the neighbouring pairs to those that touch `mb`.
cdef inline void _choose_in_pairs(Neighbours* n, Macroblock* mb, int width) noexcept nogil:
    cdef Macroblock* left = n.left[0]
    if left != NULL:
        n.mixed = (left.field == 0) != (mb.field == 0)
        n.left[0] = left if n.mixed else left + n.lower * width
        n.left[1] = left + width if n.mixed else n.left[0]
    if mb.field or not n.lower:
        n.above = _last_above(n.above, mb, width)
        n.above_left = _last_above(n.above_left, mb, width)
        n.above_right = _last_above(n.above_right, mb, width)
    else:
        n.above = mb - width
        n.above_right = NULL
        n.above_left = n.left[1] if n.mixed else left
        n.above_left_block = 7 if n.mixed else 15

# The macroblock to the left of row y of `height` rows, and in `row` the row in that one.
cdef inline Macroblock* left_of(Neighbours* n, int y, int height, int* row) noexcept nogil:
    if not n.mixed:
        row[0] = y
        return n.left[0]
    if n.left[0].field:
        row[0] = (y + n.lower * height) >> 1
        return n.left[y & 1]
    row[0] = (2 * y + n.lower) & (height - 1)
    return n.left[2 * y >= height]

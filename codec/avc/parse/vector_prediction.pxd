from libc.string cimport memset

from codec.avc.macroblocks cimport NO_REFERENCE, Vector, quadrant_of
from codec.avc.parse.state cimport Parser
from codec.tables cimport InterBlock

cdef enum:
    NOT_AVAILABLE = -2

cdef struct Candidate:
    int ref_idx  # -1 if it does not use the list, or NOT_AVAILABLE
    int x
    int y

cdef struct Candidates:
    Candidate a
    Candidate b
    Candidate c  # or D in its place

cdef inline void set_reference(Parser* p, int x, int quadrant, int ref_idx) noexcept nogil:
    p.mb.ref_idx[x][quadrant] = ref_idx
    p.mb.ref_id[x][quadrant] = p.lists.entries[x][ref_idx].id if ref_idx >= 0 else NO_REFERENCE

# `block` is the first 4x4 block of an area of `width` by `height` luma samples.
cdef inline void fill_vectors(Vector* block, int width, int height, Vector mv) noexcept nogil:
    cdef int row, column
    for row in range(height >> 2):
        for column in range(width >> 2):
            block[4 * row + column] = mv

# A row of `inter` for an area of the macroblock, with the motion that the macroblock has there.
cdef inline InterBlock* append_inter_block(
    Parser* p, int x, int y, int width, int height, bint direct
) noexcept nogil:
    cdef InterBlock* row = p.tables.inter + p.tables.count.inter
    cdef int block = y + (x >> 2)
    cdef int side
    p.tables.count.inter += 1
    p.cu.block_count += 1
    p.mb.motion_edges |= (1 << (x >> 2) | 16 << (y >> 2)) & 0xEE
    memset(row, 0, sizeof(InterBlock))
    row.cu = p.cabac.ledger.place.cu
    row.x, row.y, row.w, row.h = p.cu.x + x, p.cu.y + y, width, height
    row.merge_idx = -1
    row.direct = direct
    for side in range(2):
        row.motion.ref_idx[side] = p.mb.ref_idx[side][quadrant_of(block)]
        row.motion.mv[side][0] = p.mb.mv[side][block].x
        row.motion.mv[side][1] = p.mb.mv[side][block].y
    return row

cdef Vector predict_vector(
    Parser* p, int side, int ref_idx, int x, int y, int width, int height
) noexcept nogil
cdef int predict_spatially(Parser* p, int side, Vector* mv) noexcept nogil
cdef void derive_p_skip(Parser* p) noexcept nogil

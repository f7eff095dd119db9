# Boundary strengths (clause 8.7.2.1). Those of an edge's four pieces are the bytes of a number,
# the first piece lowest. All is inline, as it runs for every edge.

from libc.stdint cimport uint32_t

from codec.avc.macroblocks cimport Macroblock, Neighbours, Vector, is_intra, left_of, quadrant_of
from codec.avc.parameters cimport SliceType
from codec.avc.recon.state cimport Reconstructor
from codec.tables cimport EdgeReason

cdef enum:
    EVERY_PIECE = 0x01010101

# Intra macroblocks, and all those of SP and SI slices, have the strongest edges.
cdef inline bint is_hard(Reconstructor* r, Macroblock* mb) noexcept nogil:
    return is_intra(mb) or r.slices[mb.slice - 1].header.type >= SliceType.SP_SLICE

cdef inline bint _far_apart(Vector a, Vector b, int vertical_limit) noexcept nogil:
    return (<unsigned> (a.x - b.x + 3) > 6) | (
        <unsigned> (a.y - b.y + vertical_limit) > <unsigned> (2 * vertical_limit)
    )

# EDGE_REFERENCES, EDGE_VECTORS or EDGE_SAME_PREDICTION, for two 4x4 blocks.
cdef inline int compare_motion(
    Macroblock* p, int p_block, Macroblock* q, int q_block
) noexcept nogil:
    cdef int limit = 1 if q.field else 3
    cdef int reason = EdgeReason.EDGE_REFERENCES
    cdef int p_quadrant = quadrant_of(p_block)
    cdef int q_quadrant = quadrant_of(q_block)
    cdef int side  # the list of q that is held against list 0 of p
    for side in range(2):
        if (
            p.ref_id[0][p_quadrant] == q.ref_id[side][q_quadrant]
            and p.ref_id[1][p_quadrant] == q.ref_id[1 - side][q_quadrant]
        ):
            if not (
                _far_apart(p.mv[0][p_block], q.mv[side][q_block], limit)
                | _far_apart(p.mv[1][p_block], q.mv[1 - side][q_block], limit)
            ):
                return EdgeReason.EDGE_SAME_PREDICTION
            reason = EdgeReason.EDGE_VECTORS
    return reason

# For edge 0 to 3 of q. At edge 0, p is the neighbour; at the others, q itself.
cdef inline uint32_t edge_strengths(
    Reconstructor* r, Macroblock* p, Macroblock* q, bint vertical, int edge
) noexcept nogil:
    if is_hard(r, q) or is_hard(r, p):
        return EVERY_PIECE * (4 if edge == 0 and (vertical or not (p.field | q.field)) else 3)
    cdef int across = 1 if vertical else 4
    cdef int along = 4 if vertical else 1
    cdef int p_block = ((edge - 1) & 3) * across
    cdef int q_block = edge * across
    cdef uint32_t coded = p.coded >> p_block | q.coded >> q_block
    cdef uint32_t moves = 0
    cdef int piece
    if vertical:
        coded = (coded & 1) | (coded & 0x10) << 4 | (coded & 0x100) << 8 | (coded & 0x1000) << 12
    else:
        coded = (coded & 15) * 0x204081 & EVERY_PIECE
    if (p.field == 0) != (q.field == 0):
        moves = EVERY_PIECE
    elif coded == EVERY_PIECE or (edge and not q.motion_edges >> (edge if vertical else 4 + edge) & 1):
        pass
    elif not (p.motion_edges | q.motion_edges) & (0xF0 if vertical else 0x0F):
        if compare_motion(p, p_block, q, q_block) != EdgeReason.EDGE_SAME_PREDICTION:
            moves = EVERY_PIECE
    else:
        for piece in range(4):
            if compare_motion(
                p, p_block + piece * along, q, q_block + piece * along
            ) != EdgeReason.EDGE_SAME_PREDICTION:
                moves |= 1 << (8 * piece)
    return 2 * coded | (moves & ~coded)

# Between a frame pair and a field pair: for the eight rows of q that touch n.left[half], in
# pieces of two rows.
cdef inline uint32_t mixed_strengths(
    Reconstructor* r, Neighbours* n, Macroblock* q, int half
) noexcept nogil:
    cdef Macroblock* p = n.left[half]
    cdef uint32_t strengths = 0
    cdef int piece, y, p_row
    if is_hard(r, q) or is_hard(r, p):
        return 4 * EVERY_PIECE
    for piece in range(4):
        y = 8 * half + 2 * piece if q.field else 4 * piece + half
        left_of(n, y, 16, &p_row)
        strengths |= (1 + ((p.coded >> (p_row | 3) | q.coded >> (y & 12)) & 1)) << (8 * piece)
    return strengths

"""Which edges are deblocked, and their boundary strength (clauses 8.7.2.2 to 8.7.2.4)."""

from cython import NULL, address, bint, cfunc, exceptval, inline, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.hevc.parameters import Slice
from cython.cimports.codec.hevc.recon.state import (
    HORIZONTAL_EDGE,
    STRENGTH_BITS,
    VERTICAL_EDGE,
    Reconstructor,
    filters_across,
    slice_of,
)
from cython.cimports.codec.tables import (
    Cu,
    EdgeReason,
    Motion,
    PredMode,
    Tu,
    cu_index_at,
    motion_at,
)
from cython.cimports.libc.stdint import int16_t


def mark_residual(r: pointer[Reconstructor], tu: pointer[Tu]) -> void:
    """For the inter TUs with luma coefficients, before any strength is derived."""
    stride, side = 2 * r.tables.grid_width, tu.size >> 2
    units = r.has_luma_residual + (tu.y >> 2) * stride + (tu.x >> 2)
    for index in range(side):  # only the outline is ever read
        units[index] = units[(side - 1) * stride + index] = 1
        units[index * stride] = units[index * stride + side - 1] = 1


def derive_strengths(r: pointer[Reconstructor], cu: pointer[Cu]) -> void:
    if cu.pred_mode == PredMode.MODE_INTER:
        for part in range(1, cu.block_count):
            block = r.tables.inter + cu.first_block + part
            _mark_edges(r, cu, block.x, block.y, block.w, block.h, False)
    # These come second: where a transform edge is a prediction edge too, they overwrite.
    tus = r.tables.tus + cu.first_tu
    for tu in range(cu.tu_count):
        _mark_edges(r, cu, tus[tu].x, tus[tu].y, tus[tu].size, tus[tu].size, True)
    if not cu.tu_count:
        _mark_edges(r, cu, cu.x, cu.y, cu.size, cu.size, True)


@cfunc
@nogil
@exceptval(check=False)
def _mark_edges(
    r: pointer[Reconstructor], cu: pointer[Cu], x: cint, y: cint, w: cint, h: cint, transform: bint
) -> void:
    if x and not x & 7:
        _mark_edge(r, cu, VERTICAL_EDGE, x, y, h, transform)
    if y and not y & 7:
        _mark_edge(r, cu, HORIZONTAL_EDGE, x, y, w, transform)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _mark_edge(
    r: pointer[Reconstructor],
    q: pointer[Cu],
    direction: cint,
    x: cint,
    y: cint,
    length: cint,
    transform: bint,
) -> void:
    """The edge between blocks P, left or above, and Q, at x, y."""
    tables, stride = address(r.tables), 2 * r.tables.grid_width
    across_x: cint = direction == VERTICAL_EDGE
    across_y: cint = 1 - across_x
    first_p = cu_index_at(tables, x - across_x, y - across_y)
    if first_p < 0:
        return
    p_ctu = tables.cus[first_p].ctu
    if p_ctu != q.ctu and not filters_across(r, tables.ctus + p_ctu, tables.ctus + q.ctu):
        return
    p_slice, q_slice = slice_of(r, tables.cus + first_p), slice_of(r, q)
    compared_p: pointer[Motion] = NULL
    compared_q: pointer[Motion] = NULL
    by_motion: cint = 0
    for _ in range(length >> 2):
        unit = (y >> 2) * stride + (x >> 2)
        p = (
            tables.cus
            + tables.cu_at[((y - across_y) >> 3) * tables.grid_width + ((x - across_x) >> 3)]
        )
        if PredMode.MODE_INTRA in (q.pred_mode, p.pred_mode):
            reason: cint = EdgeReason.EDGE_INTRA
        elif transform and (
            r.has_luma_residual[unit] | r.has_luma_residual[unit - across_x - across_y * stride]
        ):
            reason = EdgeReason.EDGE_COEFFICIENTS
        else:
            p_motion = motion_at(tables, p, x - across_x, y - across_y)
            q_motion = motion_at(tables, q, x, y)
            if p_motion != compared_p or q_motion != compared_q:
                compared_p, compared_q = p_motion, q_motion
                by_motion = _compare_motion(p_motion, p_slice, q_motion, q_slice)
            reason = by_motion
        mark: cint = (reason == EdgeReason.EDGE_INTRA) + (reason != EdgeReason.EDGE_SAME_PREDICTION)
        if r.recorder != NULL:
            mark |= (1 + reason) << STRENGTH_BITS
        r.strengths[direction][(y >> 3) * stride + 2 * (x >> 3) + ((x | y) >> 2 & 1)] = mark
        x += 4 * across_y
        y += 4 * across_x


@cfunc
@inline
@nogil
@exceptval(check=False)
def _slot(motion: pointer[Motion], owner: pointer[Slice], x: cint) -> cint:
    return owner.lists[x][motion.ref_idx[x]].slot if motion.ref_idx[x] >= 0 else -1


@cfunc
@inline
@nogil
@exceptval(check=False)
def _is_near(a: pointer[int16_t], b: pointer[int16_t]) -> bint:
    return abs(a[0] - b[0]) < 4 and abs(a[1] - b[1]) < 4


@cfunc
@inline
@nogil
@exceptval(check=False)
def _compare_motion(
    p: pointer[Motion], p_slice: pointer[Slice], q: pointer[Motion], q_slice: pointer[Slice]
) -> EdgeReason:
    """The lists may pair up straight or crossed."""
    reason: EdgeReason = EdgeReason.EDGE_REFERENCES
    for crossed in range(2):
        if _slot(p, p_slice, 0) == _slot(q, q_slice, crossed) and _slot(p, p_slice, 1) == _slot(
            q, q_slice, 1 - crossed
        ):
            if _is_near(p.mv[0], q.mv[crossed]) and _is_near(p.mv[1], q.mv[1 - crossed]):
                return EdgeReason.EDGE_SAME_PREDICTION
            reason = EdgeReason.EDGE_VECTORS
    return reason

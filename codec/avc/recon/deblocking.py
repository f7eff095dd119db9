"""The deblocking filter's walk over the edges, and each edge's thresholds (clause 8.7)."""

from cython import (
    NULL,
    address,
    bint,
    cfunc,
    declare,
    exceptval,
    inline,
    nogil,
    pointer,
    sizeof,
    void,
)
from cython import int as cint
from cython.cimports.codec.arithmetic import smaller
from cython.cimports.codec.avc.macroblocks import Macroblock, Neighbours
from cython.cimports.codec.avc.recon.deblocking import Boundary, EdgeRows
from cython.cimports.codec.avc.recon.edge_filters import (
    EdgeSamples,
    Thresholds,
    filter_chroma,
    filter_like_luma,
    filter_piece,
)
from cython.cimports.codec.avc.recon.state import (
    Reconstructor,
    View,
    find_current_neighbours,
    select_macroblock,
)
from cython.cimports.codec.avc.recon.strength import (
    compare_motion,
    edge_strengths,
    is_hard,
    mixed_strengths,
)
from cython.cimports.codec.tables import EdgeReason
from cython.cimports.libc.stdint import int8_t, uint8_t
from cython.cimports.libc.string import memset

# Tables 8-16 and 8-17, by indexA or indexB from 16.
# fmt: off
ALPHA = declare(uint8_t[36], [
    4, 4, 5, 6, 7, 8, 9, 10, 12, 13, 15, 17, 20, 22, 25, 28, 32, 36,
    40, 45, 50, 56, 63, 71, 80, 90, 101, 113, 127, 144, 162, 182, 203, 226, 255, 255,
])
BETA = declare(uint8_t[36], [
    2, 2, 2, 3, 3, 3, 3, 4, 4, 4, 6, 6, 7, 7, 8, 8, 9, 9,
    10, 10, 11, 11, 12, 12, 13, 13, 14, 14, 15, 15, 16, 16, 17, 17, 18, 18,
])
TC0 = declare(int8_t[36 * 4], [  # four to an index: -1 for bS 0, then bS 1 to 3
    -1, 0, 0, 0,  -1, 0, 0, 1,  -1, 0, 0, 1,  -1, 0, 0, 1,  -1, 0, 0, 1,  -1, 0, 1, 1,
    -1, 0, 1, 1,  -1, 1, 1, 1,  -1, 1, 1, 1,  -1, 1, 1, 1,  -1, 1, 1, 1,  -1, 1, 1, 2,
    -1, 1, 1, 2,  -1, 1, 1, 2,  -1, 1, 1, 2,  -1, 1, 2, 3,  -1, 1, 2, 3,  -1, 2, 2, 3,
    -1, 2, 2, 4,  -1, 2, 3, 4,  -1, 2, 3, 4,  -1, 3, 3, 5,  -1, 3, 4, 6,  -1, 3, 4, 6,
    -1, 4, 5, 7,  -1, 4, 5, 8,  -1, 4, 6, 9,  -1, 5, 7, 10,  -1, 6, 8, 11,  -1, 6, 8, 13,
    -1, 7, 10, 14,  -1, 8, 11, 16,  -1, 9, 12, 18,  -1, 10, 13, 20,  -1, 11, 15, 23,
    -1, 13, 17, 25,
])
# fmt: on


def deblock(r: pointer[Reconstructor], parity: cint) -> void:
    """A frame or one field, in the order of macroblock addresses."""
    width = r.sps.PicWidthInMbs
    in_pairs: bint = not parity and r.slices.header.MbaffFrameFlag
    mb_y = parity >> 1
    while mb_y < r.sps.FrameHeightInMbs:
        for mb_x in range(width):
            for row in range(mb_y, mb_y + 1 + in_pairs):
                if r.macroblocks[row * width + mb_x].slice:
                    _deblock_macroblock(r, mb_x, row)
        mb_y += 2 if parity or in_pairs else 1


@cfunc
@inline
@nogil
@exceptval(check=False)
def _deblock_macroblock(r: pointer[Reconstructor], mb_x: cint, mb_y: cint) -> void:
    select_macroblock(r, mb_x, mb_y)
    mb, idc = r.mb, r.slice.header.disable_deblocking_filter_idc
    if idc == 1:
        return
    n = declare(Neighbours)
    find_current_neighbours(r, address(n), idc == 0)
    has_inner_edges: bint = mb.coded or mb.motion_edges or is_hard(r, mb) or r.recorder != NULL
    if n.mixed:
        for half in range(2):
            rows: cint = half + (EdgeRows.UPPER_ROWS if mb.field else EdgeRows.EVEN_ROWS)
            strengths = mixed_strengths(r, address(n), mb, half)
            _filter(r, Boundary(n.left[half], strengths, True, 0, rows))
    elif n.left[0] != NULL:
        _filter_edge(r, n.left[0], True, 0, EdgeRows.ALL_ROWS)
    if has_inner_edges:
        _filter_inner_edges(r, True)
    if n.above != NULL and n.above.field and not mb.field:
        _filter_edge(r, n.above - r.sps.PicWidthInMbs, False, 0, EdgeRows.EVEN_ROWS)
        _filter_edge(r, n.above, False, 0, EdgeRows.ODD_ROWS)
    elif n.above != NULL:
        _filter_edge(r, n.above, False, 0, EdgeRows.ALL_ROWS)
    if has_inner_edges:
        _filter_inner_edges(r, False)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _filter_inner_edges(r: pointer[Reconstructor], vertical: bint) -> void:
    # The chroma of 4:2:2 has its four horizontal edges whatever luma's transform is.
    every_edge: bint = not r.mb.transform_8x8 or (not vertical and r.sps.ChromaArrayType == 2)
    for edge in range(1, 4):
        if every_edge or edge == 2:
            _filter_edge(r, r.mb, vertical, edge, EdgeRows.ALL_ROWS)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _filter_edge(
    r: pointer[Reconstructor], p: pointer[Macroblock], vertical: bint, edge: cint, rows: cint
) -> void:
    strengths = edge_strengths(r, p, r.mb, vertical, edge)
    if strengths or r.recorder != NULL:
        _filter(r, Boundary(p, strengths, vertical, edge, rows))


@cfunc
@inline
@nogil
@exceptval(check=False)
def _find_thresholds(
    r: pointer[Reconstructor], b: pointer[Boundary], component: cint, out: pointer[Thresholds]
) -> bint:
    """Clause 8.7.2.2. False if no sample can pass them."""
    qp = (b.p.qp[component] + r.mb.qp[component] + 1) >> 1
    index_a = smaller(qp + r.slice.header.FilterOffsetA, 51) - 16
    index_b = smaller(qp + r.slice.header.FilterOffsetB, 51) - 16
    if index_a < 0 or index_b < 0:
        memset(out, 0, sizeof(Thresholds))
        return False
    scale = 1 << (r.block[component].bit_depth - 8)
    out.alpha, out.beta = ALPHA[index_a] * scale, BETA[index_b] * scale
    out.strong = b.strengths & 4 != 0
    for piece in range(4):
        strength = 1 if out.strong else b.strengths >> (8 * piece) & 3
        out.tc0[piece] = TC0[4 * index_a + strength] * scale
    return True


@cfunc
@inline
@nogil
@exceptval(check=False)
def _find_samples(
    view: pointer[View], planes: cint, b: pointer[Boundary], out: pointer[EdgeSamples]
) -> void:
    stride, size, offset = view.stride, 1 << view.wide, 0
    length = view.height if b.vertical else view.width
    if b.rows != EdgeRows.ALL_ROWS:
        length >>= b.vertical
        if b.rows <= EdgeRows.ODD_ROWS:
            offset, stride = (b.rows - EdgeRows.EVEN_ROWS) * stride, 2 * stride
        else:
            offset = (b.rows - EdgeRows.UPPER_ROWS) * length * stride
    if b.vertical:
        out.across, out.along = size, stride
        offset += b.edge * (view.width >> 2) * size
    else:
        out.across, out.along = stride, size
        offset += b.edge * (view.height >> 2) * stride
    for plane in range(planes):
        out.first[plane] = view[plane].origin + offset
    out.lines, out.wide, out.peak = length >> 2, view.wide, (1 << view.bit_depth) - 1


@cfunc
@nogil
@exceptval(check=False)
def _filter(r: pointer[Reconstructor], b: Boundary) -> void:
    samples, thresholds = declare(EdgeSamples), declare(Thresholds[2])
    if not (b.edge & 1 and r.mb.transform_8x8):
        for component in range(3 if r.sps.ChromaArrayType == 3 else 1):
            passable = _find_thresholds(r, address(b), component, thresholds)
            _find_samples(r.block + component, 1, address(b), address(samples))
            if r.recorder != NULL and component == 0:
                _filter_and_record(r, address(b), address(samples), thresholds)
            elif passable:
                filter_like_luma(address(samples), thresholds)
    if r.sps.MbWidthC == 8 and not (b.edge & 1 and (b.vertical or r.sps.MbHeightC == 8)):
        passable = _find_thresholds(r, address(b), 1, thresholds)
        if _find_thresholds(r, address(b), 2, thresholds + 1) or passable:
            _find_samples(r.block + 1, 2, address(b), address(samples))
            filter_chroma(address(samples), thresholds)


@cfunc
@nogil
@exceptval(check=False)
def _reason(r: pointer[Reconstructor], b: pointer[Boundary], block: cint, strength: cint) -> cint:
    if strength > 1:
        return EdgeReason.EDGE_INTRA if strength > 2 else EdgeReason.EDGE_COEFFICIENTS
    if (b.p.field == 0) != (r.mb.field == 0):
        return EdgeReason.EDGE_FIELD_AND_FRAME
    before: cint = (block & 12) + ((block - 1) & 3) if b.vertical else (block - 4) & 15
    return compare_motion(b.p, before, r.mb, block)


@cfunc
@nogil
@exceptval(check=False)
def _filter_and_record(
    r: pointer[Reconstructor],
    b: pointer[Boundary],
    samples: pointer[EdgeSamples],
    t: pointer[Thresholds],
) -> void:
    """Where a 4x4 block's side is filtered in two parts, the stronger one is kept."""
    other = declare(Thresholds)
    for piece in range(4):
        reach = filter_piece(samples, 0, piece, t, True)
        strength: cint = b.strengths >> (8 * piece) & 7
        along = piece
        if b.rows >= EdgeRows.UPPER_ROWS:
            along = 2 * (b.rows - EdgeRows.UPPER_ROWS) + (piece >> 1)
        block = 4 * along + b.edge if b.vertical else 4 * b.edge + along
        index = 16 * (r.mb_y * r.sps.PicWidthInMbs + r.mb_x) + block
        edge = r.recorder.edges + 2 * index + b.vertical
        if edge.strength > strength or (edge.strength == strength and edge.filter):
            continue
        edge.x, edge.y = 16 * r.mb_x + 4 * (block & 3), 16 * r.mb_y + (block & 12)
        edge.vertical, edge.strength = b.vertical, strength
        edge.reason = _reason(r, b, block, strength)
        edge.filter = (1 + t.strong) if reach else 0
        edge.p_samples, edge.q_samples = reach & 3, reach >> 2
        edge.qp = (b.p.qp[0] + r.mb.qp[0] + 1) >> 1
        edge.alpha, edge.beta = t.alpha, t.beta
        for component in range(r.components if 0 < strength < 4 else 0):
            across = r.block[component].width if b.vertical else r.block[component].height
            if (across == 16 or not b.edge & 1) and _find_thresholds(
                r, b, component, address(other)
            ):
                edge.tc[component] = other.tc0[piece]

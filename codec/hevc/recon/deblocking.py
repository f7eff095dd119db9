"""The deblocking filter's walk over the edges, and each edge's beta and tC (clause 8.7.2.5)."""

from cython import NULL, address, bint, cfunc, declare, exceptval, inline, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.arithmetic import clip3
from cython.cimports.codec.hevc.chroma_qp import chroma_qp
from cython.cimports.codec.hevc.recon.edge_filters import (
    Limits,
    filter_chroma_edge,
    filter_luma_edge,
)
from cython.cimports.codec.hevc.recon.state import (
    HORIZONTAL_EDGE,
    STRENGTH_BITS,
    STRENGTH_MASK,
    VERTICAL_EDGE,
    Reconstructor,
    bypasses_loop_filters,
    slice_of,
)
from cython.cimports.codec.hevc.recon.strength import derive_strengths
from cython.cimports.codec.tables import Edge, cu_index_at
from cython.cimports.libc.stdint import uint8_t

# fmt: off
BETA = declare(uint8_t[52], [
    0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15,
    16, 17, 18, 20, 22, 24, 26, 28, 30, 32, 34, 36, 38, 40, 42, 44, 46, 48, 50, 52, 54, 56,
    58, 60, 62, 64,
])
TC = declare(uint8_t[54], [
    0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1,
    2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 4, 5, 5, 6, 6, 7, 8, 9, 10, 11, 13, 14, 16, 18, 20, 22, 24,
])
# fmt: on


def deblock(r: pointer[Reconstructor]) -> void:
    derive_strengths(r)
    columns, rows = 2 * r.tables.grid_width, 2 * r.tables.grid_height
    # The recorder also wants the edges of strength 0.
    wanted: cint = STRENGTH_MASK if r.recorder == NULL else 0xFF
    for row in range(rows):
        strengths = r.strengths[VERTICAL_EDGE] + row * columns
        for column in range(2, columns, 2):
            if strengths[column] & wanted:
                _filter_segment(r, True, 4 * column, 4 * row, strengths[column])
    for row in range(2, rows, 2):
        strengths = r.strengths[HORIZONTAL_EDGE] + row * columns
        for column in range(columns):
            if strengths[column] & wanted:
                _filter_segment(r, False, 4 * column, 4 * row, strengths[column])


@cfunc
@inline
@nogil
@exceptval(check=False)
def _filter_segment(
    r: pointer[Reconstructor], vertical: bint, x: cint, y: cint, mark: cint
) -> void:
    """Four luma samples' length of an edge."""
    tables = address(r.tables)
    p = tables.cus + cu_index_at(tables, x - vertical, y - (not vertical))
    q = tables.cus + cu_index_at(tables, x, y)
    header = address(slice_of(r, q).header)
    qp, strength = (p.qp + q.qp + 1) >> 1, mark & STRENGTH_MASK
    tc_offset = 2 * (strength - 1) + 2 * header.slice_tc_offset_div2
    unrecorded = declare(Edge)
    decided = address(unrecorded)
    if r.recorder != NULL:
        decided = r.recorder.edges + r.recorder.edge_count
        r.recorder.edge_count += 1
        decided.x, decided.y, decided.vertical, decided.qp = x, y, vertical, qp
        decided.strength, decided.reason = strength, (mark >> STRENGTH_BITS) - 1
        if not strength:
            return
    edge = declare(Limits)
    edge.vertical = vertical
    edge.filters_p = not bypasses_loop_filters(r, p)
    edge.filters_q = not bypasses_loop_filters(r, q)
    edge.beta = BETA[clip3(0, 51, qp + 2 * header.slice_beta_offset_div2)] << (r.sps.BitDepthY - 8)
    edge.tc = TC[clip3(0, 53, qp + tc_offset)] << (r.sps.BitDepthY - 8)
    decided.beta, decided.tc[0] = edge.beta, edge.tc
    filter_luma_edge(address(r.planes[0]), x, y, address(edge), decided)

    if strength < 2 or not r.sps.ChromaArrayType:
        return
    shift_x, shift_y = r.planes[1].shift_x, r.planes[1].shift_y
    if (x >> shift_x if vertical else y >> shift_y) & 7:
        return
    lines = 4 >> (shift_y if vertical else shift_x)
    for component in range(1, 3):
        qp_offset = r.pps.pps_cb_qp_offset if component == 1 else r.pps.pps_cr_qp_offset
        index = chroma_qp(qp + qp_offset, r.sps.ChromaArrayType) + tc_offset
        edge.tc = decided.tc[component] = TC[clip3(0, 53, index)] << (r.sps.BitDepthC - 8)
        plane = address(r.planes[component])
        filter_chroma_edge(plane, x >> shift_x, y >> shift_y, lines, address(edge))

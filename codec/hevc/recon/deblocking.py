"""The deblocking filter's walk over the edges, and each edge's beta and tC (clause 8.7.2.5)."""

from cython import NULL, address, bint, cfunc, declare, exceptval, inline, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.arithmetic import clip3, smaller
from cython.cimports.codec.hevc.chroma_qp import chroma_qp
from cython.cimports.codec.hevc.parameters import SliceParameters
from cython.cimports.codec.hevc.recon.edge_filters import (
    Piece,
    filter_chroma_pieces,
    filter_luma_half,
    filter_luma_pieces,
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
from cython.cimports.libc.stdint import int32_t, uint8_t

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


def deblock_band(r: pointer[Reconstructor], first_ctu_row: cint, end_ctu_row: cint) -> void:
    """All its edges but the upper border, which `deblock_seam` takes once both sides are done."""
    log2_cells = r.sps.CtbLog2SizeY - 3
    for ctu_row in range(first_ctu_row, end_ctu_row):
        for column in range(r.sps.PicWidthInCtbsY):
            ctu = r.tables.ctus + ctu_row * r.sps.PicWidthInCtbsY + column
            if (
                ctu.cu_count
                and not r.slices[ctu.slice].header.slice_deblocking_filter_disabled_flag
            ):
                for cu in range(ctu.first_cu, ctu.first_cu + ctu.cu_count):
                    derive_strengths(r, r.tables.cus + cu)
        for row in range(
            ctu_row << log2_cells, smaller((ctu_row + 1) << log2_cells, r.tables.grid_height)
        ):
            _filter_row(r, True, row)
            if row > first_ctu_row << log2_cells:
                _filter_row(r, False, row)


def deblock_seam(r: pointer[Reconstructor], ctu_row: cint) -> void:
    _filter_row(r, False, ctu_row << (r.sps.CtbLog2SizeY - 3))


@cfunc
@inline
@nogil
@exceptval(check=False)
def _filter_row(r: pointer[Reconstructor], vertical: bint, row: cint) -> void:
    """The left or the upper edges of a row of 8x8 cells."""
    tables, width = address(r.tables), r.tables.grid_width
    marks = r.strengths[VERTICAL_EDGE if vertical else HORIZONTAL_EDGE] + 2 * row * width
    cu_at = tables.cu_at + row * width
    luma = declare(Piece[64])  # the filters take this many at once
    chroma = declare(Piece[64])
    marked = declare(int32_t[64])
    shift_x, shift_y = r.planes[1].shift_x, r.planes[1].shift_y
    for first in range(0, width, 64):
        count: cint = 0
        for column in range(first, smaller(first + 64, width)):
            marked[count] = column  # kept only if it is marked, which avoids a branch
            count += (marks[2 * column] | marks[2 * column + 1]) != 0
        chroma_count: cint = 0
        for index in range(count):
            column, piece = marked[index], luma + index
            p, q = (
                tables.cus + cu_at[column - (1 if vertical else width)],
                tables.cus + cu_at[column],
            )
            header, qp = address(slice_of(r, q).header), (p.qp + q.qp + 1) >> 1
            piece.x, piece.y = 8 * column, 8 * row
            piece.filters_p = not (p.palette or bypasses_loop_filters(r, p))
            piece.filters_q = not (q.palette or bypasses_loop_filters(r, q))
            beta = BETA[clip3(0, 51, qp + 2 * header.slice_beta_offset_div2)]
            piece.beta = beta << (r.sps.BitDepthY - 8)
            for half in range(2):
                strength = marks[2 * column + half] & STRENGTH_MASK
                piece.tc[half] = (strength > 0) * _tc(header, qp, strength, r.sps.BitDepthY)
            on_chroma_grid: bint = not (column & shift_x if vertical else row & shift_y)
            chroma_piece: pointer[Piece] = NULL
            if on_chroma_grid and strength == 2 and r.sps.ChromaArrayType:
                chroma_piece = chroma + chroma_count
                chroma_count += 1
                chroma_piece[0] = piece[0]
                chroma_piece.x, chroma_piece.y = piece.x >> shift_x, piece.y >> shift_y
                cb_qp = chroma_qp(qp + r.pps.pps_cb_qp_offset, r.sps.ChromaArrayType)
                cr_qp = chroma_qp(qp + r.pps.pps_cr_qp_offset, r.sps.ChromaArrayType)
                chroma_piece.tc[0] = _tc(header, cb_qp, 2, r.sps.BitDepthC)
                chroma_piece.tc[1] = _tc(header, cr_qp, 2, r.sps.BitDepthC)
            if r.recorder != NULL:
                _filter_and_record(r, vertical, piece, chroma_piece, qp, marks + 2 * column)
        if r.recorder == NULL:
            filter_luma_pieces(r.planes, vertical, luma, count)
        filter_chroma_pieces(r.planes + 1, vertical, chroma, chroma_count)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _tc(header: pointer[SliceParameters], qp: cint, strength: cint, bit_depth: cint) -> cint:
    return TC[clip3(0, 53, qp + 2 * (strength - 1) + 2 * header.slice_tc_offset_div2)] << (
        bit_depth - 8
    )


@cfunc
@nogil
@exceptval(check=False)
def _filter_and_record(
    r: pointer[Reconstructor],
    vertical: bint,
    luma: pointer[Piece],
    chroma: pointer[Piece],
    qp: cint,
    marks: pointer[uint8_t],
) -> void:
    for half in range(2):
        if not marks[half]:
            continue
        edge = r.recorder.edges + r.recorder.edge_count
        r.recorder.edge_count += 1
        edge.x, edge.y = luma.x + 4 * half * (not vertical), luma.y + 4 * half * vertical
        edge.strength, edge.reason = marks[half] & STRENGTH_MASK, (marks[half] >> STRENGTH_BITS) - 1
        edge.vertical, edge.qp = vertical, qp
        if edge.strength:
            edge.beta, edge.tc[0] = luma.beta, luma.tc[half]
            filter_luma_half(r.planes, vertical, luma, half, edge)
        if chroma != NULL:
            edge.tc[1], edge.tc[2] = chroma.tc[0], chroma.tc[1]

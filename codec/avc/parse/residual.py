"""The residual of a macroblock (clause 7.3.5.3), block by block, and its transform blocks."""

from cython import (
    NULL,
    address,
    bint,
    cast,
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
from cython.cimports.codec.avc.macroblocks import Macroblock, is_intra, left_of
from cython.cimports.codec.avc.mb_types import MbType
from cython.cimports.codec.avc.parse.cabac_block import read_cabac_block
from cython.cimports.codec.avc.parse.cavlc_block import read_cavlc_block
from cython.cimports.codec.avc.parse.residual import (
    FIELD_SCAN,
    TOTALS_STRIDE,
    UNKNOWN_TOTAL,
    ZIG_ZAG_SCAN,
    Totals4x4,
)
from cython.cimports.codec.avc.parse.state import (
    Parser,
    block_x,
    block_y,
    context_of,
    enter_area,
    enter_macroblock,
)
from cython.cimports.codec.ledger import bits_since, enter_component
from cython.cimports.codec.tables import Residual, ResidualKind, Tu, append_residual
from cython.cimports.libc.stdint import int32_t, uint8_t
from cython.cimports.libc.string import memset

from codec.avc import scan as scans

# Places as x + 16 * y. For frames and, 256 on, for fields: 4x4; 8x8; 8x8 as CAVLC interleaves
# it, in four runs of 16; chroma DC of 4:2:0 and of 4:2:2.
SCANS = declare(uint8_t[512])
SCAN_8X8 = declare(cint, 16)
SCAN_8X8_RUNS = declare(cint, 80)
SCAN_CHROMA_DC = declare(cint, 144)
# The ctxBlockCat of each component's DC blocks, which AC and 4x4 follow, and of its 8x8 blocks.
DC_CATEGORY = declare(int32_t[3], [0, 6, 10])
CATEGORY_8X8 = declare(int32_t[3], [5, 9, 13])


def _fill_scans() -> None:
    orders = ((scans.zig_zag(4), scans.zig_zag(8)), (scans.FIELD_4X4, scans.FIELD_8X8))
    for field, (small, large) in enumerate(orders):
        runs = [place for run in range(4) for place in large[run::4]]
        places = (*small, *large, *runs, *scans.CHROMA_DC_2X2, *scans.CHROMA_DC_2X4)
        for index, (x, y) in enumerate(places):
            SCANS[256 * field + index] = x + 16 * y


_fill_scans()


def parse_residual(p: pointer[Parser]) -> void:
    coded = declare(int32_t[3], [0, 0, 0])  # a bit for each 4x4 block
    pattern = p.mb.coded_block_pattern
    if pattern & 15 or p.mb.type == MbType.I_16x16:
        for component in range(3 if p.sps.ChromaArrayType == 3 else 1):
            coded[component] = _parse_like_luma(p, component)
    if pattern >> 4 and p.sps.MbWidthC == 8:
        for component in range(1, 3):
            _parse_chroma_dc(p, component)
        for component in range(1, 3 if pattern >> 5 else 1):
            coded[component] = _parse_chroma_ac(p, component)
    enter_macroblock(p)
    p.mb.coded = coded[0]
    _append_transform_blocks(p, coded)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _total_of(p: pointer[Parser], mb: pointer[Macroblock], component: cint, block: cint) -> cint:
    """What a block of another macroblock counts for (clauses 9.2.1 and 9.3.3.1.1.9)."""
    if mb == NULL:
        return is_intra(p.mb) if p.arithmetic else cast(cint, UNKNOWN_TOTAL)
    if p.arithmetic:
        is_8x8: bint = p.mb.transform_8x8 and p.sps.ChromaArrayType == 3
        if is_8x8 and not mb.transform_8x8 and mb.type != MbType.I_PCM:
            return 0
    elif (
        p.partitioned and p.slice.pps.constrained_intra_pred_flag and is_intra(p.mb) > is_intra(mb)
    ):
        # Its partition may be lost. Clause 9.2.1 calls it not available; JM counts it as empty.
        return 0
    return context_of(p, mb).total_coeff[component][block]


@cfunc
@inline
@nogil
@exceptval(check=False)
def _load_border(
    p: pointer[Parser], component: cint, columns: cint, rows: cint, totals: pointer[Totals4x4]
) -> pointer[uint8_t]:
    """Gives the cell of the first block."""
    memset(totals, 0, sizeof(Totals4x4))
    first = totals.cells + TOTALS_STRIDE + 1
    for column in range(columns):
        above = _total_of(p, p.neighbours.above, component, 4 * (rows - 1) + column)
        first[column - TOTALS_STRIDE] = above
    y = declare(cint)
    for row in range(rows):
        mb = left_of(address(p.neighbours), 4 * row, 4 * rows, address(y))
        first[TOTALS_STRIDE * row - 1] = _total_of(p, mb, component, (y & 12) + columns - 1)
    return first


@cfunc
@inline
@nogil
@exceptval(check=False)
def _read_block(
    p: pointer[Parser], category: cint, cell: pointer[uint8_t], scan: cint, size: cint
) -> cint:
    places = SCANS + (256 if p.mb.field else 0) + scan
    left: cint = (cell - 1)[0]
    above: cint = (cell - TOTALS_STRIDE)[0]
    if p.arithmetic:
        return read_cabac_block(p, category, (left > 0) + 2 * (above > 0), places, size)
    predicted = left + above
    predicted = (predicted + 1) >> 1 if predicted < UNKNOWN_TOTAL else predicted % UNKNOWN_TOTAL
    return read_cavlc_block(p, predicted, places, size)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _open_block(p: pointer[Parser], component: cint, block: cint, log2_size: cint) -> void:
    """Tells the ledger which block is read next; a `log2_size` of 4 is a DC block."""
    ledger = address(p.cabac.ledger)
    p.block_start = ledger.position
    enter_component(ledger, component, log2_size)
    if ledger.recording and log2_size < 4:
        wider: cint = component != 0 and p.sps.MbWidthC == 8
        higher: cint = component != 0 and p.sps.MbHeightC == 8
        size = 1 << log2_size
        enter_area(
            p, 4 * (block & 3) << wider, (block & 12) << higher, size << wider, size << higher
        )
    elif ledger.recording:
        enter_area(p, 0, 0, 16, 16)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _close_block(
    p: pointer[Parser], component: cint, x: cint, y: cint, log2_size: cint, count: cint
) -> pointer[Residual]:
    """A row for the last `count` coefficients, at a place inside the macroblock."""
    width, height, depth = 16, 16, p.sps.BitDepthY
    if component:
        width, height, depth = p.sps.MbWidthC, p.sps.MbHeightC, p.sps.BitDepthC
    x, y = p.mb_x * width + x, p.mb_y * height + y
    block = append_residual(address(p.tables), x, y, log2_size, component)
    block.first_coefficient -= count
    block.coefficient_count = count
    block.kind = ResidualKind.RESIDUAL_BYPASS if p.cu.bypass else ResidualKind.RESIDUAL_DCT
    block.bits = bits_since(address(p.cabac.ledger), p.block_start)
    block.scan_idx = FIELD_SCAN if p.mb.field else ZIG_ZAG_SCAN
    block.qp = p.mb.qp[component] + 6 * (depth - 8)
    return block


@cfunc
@nogil
@exceptval(check=False)
def _parse_dc(p: pointer[Parser], component: cint, cell: pointer[uint8_t], size: cint) -> void:
    """`cell` is the first block's, which CAVLC predicts 16 DC levels from."""
    category: cint = DC_CATEGORY[component] if size == 16 else 3
    scan: cint = 0 if size == 16 else SCAN_CHROMA_DC + size - 4
    _open_block(p, component, 0, 4)
    if p.arithmetic:
        around = _has_dc(p, p.neighbours.left[0], component)
        around += 2 * _has_dc(p, p.neighbours.above, component)
        count = read_cabac_block(
            p, category, around, SCANS + (256 if p.mb.field else 0) + scan, size
        )
    elif size == 16:
        count = _read_block(p, category, cell, scan, size)
    else:
        count = read_cavlc_block(p, 0, SCANS + scan, size)
    if count:
        p.context.coded_dc |= 1 << component
        _close_block(
            p, component, 0, 0, 1 if size == 4 else 2, count
        ).kind = ResidualKind.RESIDUAL_DC


@cfunc
@inline
@nogil
@exceptval(check=False)
def _has_dc(p: pointer[Parser], mb: pointer[Macroblock], component: cint) -> cint:
    return is_intra(p.mb) if mb == NULL else context_of(p, mb).coded_dc >> component & 1


@cfunc
@nogil
@exceptval(check=False)
def _parse_chroma_dc(p: pointer[Parser], component: cint) -> void:
    _parse_dc(p, component, NULL, p.sps.MbHeightC >> 1)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _parse_4x4(
    p: pointer[Parser],
    component: cint,
    category: cint,
    first: pointer[uint8_t],
    block: cint,
    without_dc: cint,
) -> cint:
    """Gives the block's bit if it has coefficients."""
    cell = first + TOTALS_STRIDE * (block >> 2) + (block & 3)
    _open_block(p, component, block, 2)
    count = _read_block(p, category, cell, without_dc, 16 - without_dc)
    if not count:
        return 0
    cell[0] = p.context.total_coeff[component][block] = count
    _close_block(p, component, 4 * (block & 3), block & 12, 2, count)
    return 1 << block


@cfunc
@nogil
@exceptval(check=False)
def _parse_8x8(p: pointer[Parser], component: cint, first: pointer[uint8_t], corner: cint) -> cint:
    _open_block(p, component, corner, 3)
    total: cint = 0
    for run in range(4):
        block = corner + 2 * (run & 2) + (run & 1)
        cell = first + TOTALS_STRIDE * (block >> 2) + (block & 3)
        if not p.arithmetic:
            cell[0] = _read_block(p, 0, cell, SCAN_8X8_RUNS + 16 * run, 16)
            total += cell[0]
        else:
            if run == 0:
                total = _read_block(p, CATEGORY_8X8[component], cell, SCAN_8X8, 64)
            cell[0] = total
        p.context.total_coeff[component][block] = cell[0]
    if not total:
        return 0
    _close_block(p, component, 4 * (corner & 3), corner & 12, 3, total)
    return 0x33 << corner


@cfunc
@nogil
@exceptval(check=False)
def _parse_like_luma(p: pointer[Parser], component: cint) -> cint:
    """Clause 7.3.5.3.1."""
    totals = declare(Totals4x4)
    first = _load_border(p, component, 4, 4, address(totals))
    separate_dc: cint = p.mb.type == MbType.I_16x16
    if separate_dc:
        _parse_dc(p, component, first, 16)
    category = DC_CATEGORY[component] + 2 - separate_dc
    coded: cint = 0
    for quadrant in range(4):
        if not p.mb.coded_block_pattern >> quadrant & 1:
            continue
        corner = 4 * (quadrant & 2) + 2 * (quadrant & 1)
        if p.mb.transform_8x8:
            coded |= _parse_8x8(p, component, first, corner)
            continue
        for index in range(4):
            block = corner + 2 * (index & 2) + (index & 1)
            coded |= _parse_4x4(p, component, category, first, block, separate_dc)
    return coded


@cfunc
@nogil
@exceptval(check=False)
def _parse_chroma_ac(p: pointer[Parser], component: cint) -> cint:
    totals = declare(Totals4x4)
    rows = p.sps.MbHeightC >> 2
    first = _load_border(p, component, 2, rows, address(totals))
    coded: cint = 0
    for index in range(2 * rows):
        coded |= _parse_4x4(p, component, 4, first, 4 * (index >> 1) + (index & 1), 1)
    return coded


@cfunc
@nogil
@exceptval(check=False)
def _append_transform_blocks(p: pointer[Parser], coded: pointer[int32_t]) -> void:
    """A block's cbf tells of its own levels, not of those in a DC block."""
    size: cint = 8 if p.mb.transform_8x8 else 4
    count: cint = 4 if p.mb.transform_8x8 else 16
    tu = p.tables.tus + p.tables.count.tus
    p.tables.count.tus += count
    p.cu.tu_count = count
    memset(tu, 0, count * sizeof(Tu))
    for number in range(count):
        index = number if size == 4 else 4 * number
        x, y = block_x(index), block_y(index)
        tu.cu, tu.x, tu.y = p.cabac.ledger.place.cu, p.cu.x + x, p.cu.y + y
        tu.size, tu.depth = size, 2 if size == 4 else 1
        blocks: cint = 1 << (y + (x >> 2))
        tu.cbf[0] = coded[0] & blocks != 0
        if p.sps.MbWidthC == 16 or (p.sps.MbWidthC and (size == 8 or index & 3 == 3)):
            if p.sps.MbHeightC == 8:
                blocks = 1 << ((y >> 1 & 4) + (x >> 3))
            elif p.sps.MbWidthC == 8:
                blocks = 0x11 << ((y & 8) + (x >> 3))
            tu.has_chroma = True
            tu.cbf[1], tu.cbf[2] = coded[1] & blocks != 0, coded[2] & blocks != 0
        tu += 1

"""The transform tree (clause 7.3.8.8) and the transform unit (clause 7.3.8.10)."""

from cython import address, bint, cfunc, exceptval, inline, nogil, pointer, sizeof, void
from cython import int as cint
from cython.cimports.codec.cabac import read_flag, read_unary
from cython.cimports.codec.hevc.parameters import shift_x_of, shift_y_of
from cython.cimports.codec.hevc.parse.elements import Element
from cython.cimports.codec.hevc.parse.quantisation import (
    parse_chroma_qp_offset,
    parse_delta_qp,
    scaling_qp,
)
from cython.cimports.codec.hevc.parse.residual_coding import parse_residual_coding
from cython.cimports.codec.hevc.parse.state import Parser, PartMode
from cython.cimports.codec.hevc.transform_blocks import blocks_of
from cython.cimports.codec.ledger import bits_since, enter_block, enter_component, enter_part
from cython.cimports.codec.tables import Cu, PredMode, Tu, append_residual, intra_block_at
from cython.cimports.libc.string import memset


def parse_transform_tree(p: pointer[Parser], cu: pointer[Cu], log2_size: cint) -> void:
    has_chroma: cint = p.sps.ChromaArrayType != 0
    _parse_node(p, cu, cu.x, cu.y, log2_size, 0, has_chroma, has_chroma)


@cfunc
@nogil
@exceptval(check=False)
def _parse_node(
    p: pointer[Parser],
    cu: pointer[Cu],
    x: cint,
    y: cint,
    log2_size: cint,
    depth: cint,
    cbf_cb: cint,
    cbf_cr: cint,
) -> void:
    """`cbf_cb` and `cbf_cr` come in as the parent's."""
    cabac, ledger = address(p.cabac), address(p.cabac.ledger)
    enter_block(ledger, x, y, log2_size)
    split = _parse_split(p, cu, log2_size, depth)
    has_own_chroma: bint = log2_size > 2 or p.sps.ChromaArrayType == 3
    if has_own_chroma:
        both_halves: bint = p.sps.ChromaArrayType == 2 and (not split or log2_size == 3)
        if cbf_cb:
            cbf_cb = _parse_chroma_cbf(p, 1, depth, both_halves)
        if cbf_cr:
            cbf_cr = _parse_chroma_cbf(p, 2, depth, both_halves)
    if split:
        half = 1 << (log2_size - 1)
        for quadrant in range(4):
            child_x, child_y = x + (quadrant & 1) * half, y + (quadrant >> 1) * half
            _parse_node(p, cu, child_x, child_y, log2_size - 1, depth + 1, cbf_cb, cbf_cr)
        return

    tu = p.tables.tus + p.tables.count.tus
    p.tables.count.tus += 1
    memset(tu, 0, sizeof(Tu))
    tu.cu, tu.x, tu.y, tu.size, tu.depth = cu - p.tables.cus, x, y, 1 << log2_size, depth
    tu.cbf[0] = 1
    if cu.pred_mode == PredMode.MODE_INTRA or depth or cbf_cb or cbf_cr:
        enter_component(ledger, 0, log2_size)
        tu.cbf[0] = read_flag(cabac, Element.cbf_luma, depth == 0)
    tu.has_chroma = p.sps.ChromaArrayType != 0 and (has_own_chroma or (x & y & 4) != 0)
    if tu.has_chroma:
        tu.cbf[1], tu.cbf[2] = cbf_cb, cbf_cr
    if tu.cbf[0] or cbf_cb or cbf_cr:
        if p.pps.residual_adaptive_colour_transform_enabled_flag and _may_transform_colour(p, cu):
            enter_block(ledger, x, y, log2_size)
            tu.act = read_flag(cabac, Element.tu_residual_act_flag, 0)
        parse_delta_qp(p)
        if (cbf_cb or cbf_cr) and not cu.bypass:
            parse_chroma_qp_offset(p)
        _parse_residuals(p, cu, tu)


@cfunc
@nogil
@exceptval(check=False)
def _may_transform_colour(p: pointer[Parser], cu: pointer[Cu]) -> bint:
    """Where all components are predicted alike."""
    for index in range(cu.block_count if cu.pred_mode == PredMode.MODE_INTRA else 0):
        if p.tables.intra[cu.first_block + index].intra_chroma_pred_mode != 4:
            return False
    return p.sps.ChromaArrayType == 3


@cfunc
@nogil
@exceptval(check=False)
def _parse_split(p: pointer[Parser], cu: pointer[Cu], log2_size: cint, depth: cint) -> bint:
    partitioned: bint = cu.part_mode != PartMode.PART_2Nx2N
    if cu.pred_mode == PredMode.MODE_INTRA:
        max_depth = p.sps.max_transform_hierarchy_depth_intra + partitioned
    else:
        max_depth = p.sps.max_transform_hierarchy_depth_inter
        partitioned = partitioned and max_depth == 0  # interSplitFlag
    if log2_size > p.sps.MaxTbLog2SizeY or (partitioned and depth == 0):
        return True
    if log2_size == p.sps.MinTbLog2SizeY or depth >= max_depth:
        return False
    return read_flag(address(p.cabac), Element.split_transform_flag, 5 - log2_size)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _parse_chroma_cbf(p: pointer[Parser], component: cint, depth: cint, both_halves: bint) -> cint:
    cabac = address(p.cabac)
    element = Element.cbf_cb if component == 1 else Element.cbf_cr
    log2_size = cabac.ledger.log2_size - shift_x_of(address(p.sps), component)
    enter_component(address(cabac.ledger), component, log2_size)
    cbf = read_flag(cabac, element, depth)
    return cbf + 2 * read_flag(cabac, element, depth) if both_halves else cbf


@cfunc
@nogil
@exceptval(check=False)
def _parse_residuals(p: pointer[Parser], cu: pointer[Cu], tu: pointer[Tu]) -> void:
    tables, sps, ledger = address(p.tables), address(p.sps), address(p.cabac.ledger)
    luma_mode: cint = -1
    chroma_mode: cint = -1
    predicts_across: bint = (
        p.pps.cross_component_prediction_enabled_flag
        and sps.ChromaArrayType == 3
        and tu.cbf[0] != 0
    )
    if cu.pred_mode == PredMode.MODE_INTRA:
        prediction = intra_block_at(tables, cu, tu.x, tu.y)
        luma_mode, chroma_mode = prediction.luma_mode, prediction.chroma_mode
        predicts_across = predicts_across and prediction.intra_chroma_pred_mode == 4
    for component in range(3):
        if component and predicts_across:
            tu.res_scale[component] = _parse_cross_comp_pred(p, component)
        if not tu.cbf[component]:
            continue
        blocks = blocks_of(sps, tu, component)
        size, shift_x, shift_y = (
            1 << blocks.log2_size,
            shift_x_of(sps, component),
            shift_y_of(sps, component),
        )
        enter_component(ledger, component, blocks.log2_size)
        for half in range(blocks.count):
            if tu.cbf[component] >> half & 1:
                y = blocks.y + half * size
                enter_part(
                    ledger, blocks.x << shift_x, y << shift_y, size << shift_x, size << shift_y
                )
                block = append_residual(tables, blocks.x, y, blocks.log2_size, component)
                block.qp = scaling_qp(p, component, tu.act)
                position = ledger.position
                parse_residual_coding(p, block, cu.bypass, chroma_mode if component else luma_mode)
                block.bits = bits_since(ledger, position)


@cfunc
@nogil
@exceptval(check=False)
def _parse_cross_comp_pred(p: pointer[Parser], component: cint) -> cint:
    """Clause 7.3.8.12. Gives ResScaleVal."""
    cabac, element = address(p.cabac), Element.log2_res_scale_abs_plus1
    enter_component(address(cabac.ledger), component, cabac.ledger.log2_size)
    value = read_unary(cabac, element, 4, 4 * (component - 1), 0)
    if not value:
        return 0
    negative = read_flag(cabac, Element.res_scale_sign_flag, component - 1)
    return (1 - 2 * negative) * (1 << (value - 1))

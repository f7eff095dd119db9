"""The transform tree (clause 7.3.8.8) and the transform unit (clause 7.3.8.10)."""

from cython import address, bint, cfunc, exceptval, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.cabac import read_flag
from cython.cimports.codec.hevc.parse.elements import Element
from cython.cimports.codec.hevc.parse.quantisation import parse_delta_qp, scaling_qp
from cython.cimports.codec.hevc.parse.residual_coding import parse_residual_coding
from cython.cimports.codec.hevc.parse.state import Parser, PartMode
from cython.cimports.codec.tables import Cu, PredMode, Tu, append_residual, intra_block_at


def parse_transform_tree(p: pointer[Parser], cu: pointer[Cu], log2_size: cint) -> void:
    _parse_node(p, cu, cu.x, cu.y, log2_size, 0, True, True)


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
    cbf_cb: bint,
    cbf_cr: bint,
) -> void:
    """`cbf_cb` and `cbf_cr` come in as the parent's."""
    cabac = address(p.cabac)
    split = _parse_split(p, cu, log2_size, depth)
    if log2_size > 2:
        cbf_cb = cbf_cb and read_flag(cabac, Element.cbf_cb, depth)
        cbf_cr = cbf_cr and read_flag(cabac, Element.cbf_cr, depth)
    if split:
        half = 1 << (log2_size - 1)
        for quadrant in range(4):
            child_x, child_y = x + (quadrant & 1) * half, y + (quadrant >> 1) * half
            _parse_node(p, cu, child_x, child_y, log2_size - 1, depth + 1, cbf_cb, cbf_cr)
        return

    tu = p.tables.tus + p.tables.count.tus
    p.tables.count.tus += 1
    tu.cu, tu.x, tu.y, tu.size, tu.depth = cu - p.tables.cus, x, y, 1 << log2_size, depth
    tu.cbf[0] = 1
    if cu.pred_mode == PredMode.MODE_INTRA or depth or cbf_cb or cbf_cr:
        tu.cbf[0] = read_flag(cabac, Element.cbf_luma, depth == 0)
    tu.has_chroma = log2_size > 2 or (x & y & 4) != 0
    tu.cbf[1] = cbf_cb and tu.has_chroma
    tu.cbf[2] = cbf_cr and tu.has_chroma
    if tu.cbf[0] or cbf_cb or cbf_cr:
        parse_delta_qp(p)
        _parse_residuals(p, cu, tu, log2_size)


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
@nogil
@exceptval(check=False)
def _parse_residuals(p: pointer[Parser], cu: pointer[Cu], tu: pointer[Tu], log2_size: cint) -> void:
    tables = address(p.tables)
    luma_mode: cint = -1
    chroma_mode: cint = -1
    if cu.pred_mode == PredMode.MODE_INTRA:
        prediction = intra_block_at(tables, cu, tu.x, tu.y)
        luma_mode, chroma_mode = prediction.luma_mode, prediction.chroma_mode
    for component in range(3):
        if not tu.cbf[component]:
            continue
        if component == 0:
            block = append_residual(tables, tu.x, tu.y, log2_size, 0)
        else:
            log2_chroma = log2_size - 1 if log2_size > 2 else 2
            block = append_residual(
                tables, (tu.x & ~7) >> 1, (tu.y & ~7) >> 1, log2_chroma, component
            )
        block.qp = scaling_qp(p, component)
        parse_residual_coding(p, block, cu.bypass, chroma_mode if component else luma_mode)

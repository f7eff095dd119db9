"""The coding quadtree (clause 7.3.8.4) and the coding unit (clause 7.3.8.5)."""

from cython import NULL, address, bint, cfunc, exceptval, nogil, pointer, sizeof, void
from cython import int as cint
from cython.cimports.codec.cabac import decode_bypass, decode_decision, finish, read_flag
from cython.cimports.codec.hevc.parameters import SliceType
from cython.cimports.codec.hevc.parse.elements import Element
from cython.cimports.codec.hevc.parse.intra_modes import parse_intra_modes
from cython.cimports.codec.hevc.parse.palette import parse_palette
from cython.cimports.codec.hevc.parse.pcm import parse_pcm
from cython.cimports.codec.hevc.parse.prediction_unit import parse_prediction_units
from cython.cimports.codec.hevc.parse.quantisation import current_qp, start_quantisation_group
from cython.cimports.codec.hevc.parse.state import Parser, PartMode, available_cu
from cython.cimports.codec.hevc.parse.transform_tree import parse_transform_tree
from cython.cimports.codec.ledger import enter_block, enter_part, take_group_bits
from cython.cimports.codec.tables import CU_GROUP_COUNT, Cu, PredMode, fill_grid
from cython.cimports.libc.string import memset


def parse_coding_quadtree(p: pointer[Parser], x: cint, y: cint, log2_size: cint) -> void:
    width, height = p.sps.pic_width_in_luma_samples, p.sps.pic_height_in_luma_samples
    if x >= width or y >= height:
        return
    size = 1 << log2_size
    # A split_cu_flag is booked to the first CU that follows it.
    p.cabac.ledger.place.cu = p.tables.count.cus
    enter_block(address(p.cabac.ledger), x, y, log2_size)
    split: bint = log2_size > p.sps.MinCbLog2SizeY
    if split and x + size <= width and y + size <= height:
        left, above = available_cu(p, x - 1, y), available_cu(p, x, y - 1)
        increment: cint = (left != NULL and left.size < size) + (
            above != NULL and above.size < size
        )
        split = read_flag(address(p.cabac), Element.split_cu_flag, increment)
    if log2_size >= p.sps.CtbLog2SizeY - p.pps.diff_cu_qp_delta_depth:
        start_quantisation_group(p, x, y)
    if log2_size >= p.sps.CtbLog2SizeY - p.pps.diff_cu_chroma_qp_offset_depth:
        p.IsCuChromaQpOffsetCoded = False
    if not split:
        _parse_coding_unit(p, x, y, log2_size)
        return
    half = size >> 1
    for quadrant in range(4):
        parse_coding_quadtree(
            p, x + (quadrant & 1) * half, y + (quadrant >> 1) * half, log2_size - 1
        )


@cfunc
@nogil
@exceptval(check=False)
def _parse_coding_unit(p: pointer[Parser], x: cint, y: cint, log2_size: cint) -> void:
    cabac, count = address(p.cabac), address(p.tables.count)
    cu = p.tables.cus + count.cus
    memset(cu, 0, sizeof(Cu))
    cu.x, cu.y, cu.size = x, y, 1 << log2_size
    cu.ctu, cu.first_tu, cu.first_residual = p.ctu, count.tus, count.residuals
    fill_grid(address(p.tables), x, y, cu.size, count.cus)
    count.cus += 1

    if p.pps.transquant_bypass_enabled_flag:
        cu.bypass = read_flag(cabac, Element.cu_transquant_bypass_flag, 0)
    cu.pred_mode = _parse_pred_mode(p, x, y)
    if (
        p.sps.palette_mode_enabled_flag
        and cu.pred_mode == PredMode.MODE_INTRA
        and log2_size <= p.sps.MaxTbLog2SizeY
        and read_flag(cabac, Element.palette_mode_flag, 0)
    ):
        parse_palette(p, cu, log2_size)
    elif cu.pred_mode == PredMode.MODE_INTRA:
        if log2_size == p.sps.MinCbLog2SizeY:
            whole = decode_decision(cabac, Element.part_mode, 0)
            cu.part_mode = PartMode.PART_2Nx2N if whole else PartMode.PART_NxN
            finish(cabac, Element.part_mode, not whole)
        if not parse_pcm(p, cu, log2_size):
            parse_intra_modes(p, cu)
            parse_transform_tree(p, cu, log2_size)
    elif cu.pred_mode == PredMode.MODE_SKIP:
        parse_prediction_units(p, cu)
    else:
        cu.part_mode = finish(cabac, Element.part_mode, _decode_inter_part_mode(p, log2_size))
        parse_prediction_units(p, cu)
        enter_part(address(cabac.ledger), x, y, cu.size, cu.size)
        merged_whole: bint = cu.block_count == 1 and p.tables.inter[cu.first_block].merge_idx >= 0
        if merged_whole or read_flag(cabac, Element.rqt_root_cbf, 0):
            parse_transform_tree(p, cu, log2_size)

    cu.qp = p.previous_qp = current_qp(p)
    cu.tu_count = count.tus - cu.first_tu
    cu.residual_count = count.residuals - cu.first_residual
    for group in range(CU_GROUP_COUNT):
        cu.bits[group] = take_group_bits(address(cabac.ledger), group)


@cfunc
@nogil
@exceptval(check=False)
def _parse_pred_mode(p: pointer[Parser], x: cint, y: cint) -> PredMode:
    if p.slice.header.slice_type == SliceType.I_SLICE:
        return PredMode.MODE_INTRA
    left, above = available_cu(p, x - 1, y), available_cu(p, x, y - 1)
    increment: cint = (left != NULL and left.pred_mode == PredMode.MODE_SKIP) + (
        above != NULL and above.pred_mode == PredMode.MODE_SKIP
    )
    if read_flag(address(p.cabac), Element.cu_skip_flag, increment):
        return PredMode.MODE_SKIP
    if read_flag(address(p.cabac), Element.pred_mode_flag, 0):
        return PredMode.MODE_INTRA
    return PredMode.MODE_INTER


@cfunc
@nogil
@exceptval(check=False)
def _decode_inter_part_mode(p: pointer[Parser], log2_size: cint) -> PartMode:
    cabac = address(p.cabac)
    if decode_decision(cabac, Element.part_mode, 0):
        return PartMode.PART_2Nx2N
    stacked = decode_decision(cabac, Element.part_mode, 1)
    if log2_size == p.sps.MinCbLog2SizeY:
        if not stacked and log2_size > 3 and not decode_decision(cabac, Element.part_mode, 2):
            return PartMode.PART_NxN
    elif p.sps.amp_enabled_flag and not decode_decision(cabac, Element.part_mode, 3):
        if decode_bypass(cabac, 1):
            return PartMode.PART_2NxnD if stacked else PartMode.PART_nRx2N
        return PartMode.PART_2NxnU if stacked else PartMode.PART_nLx2N
    return PartMode.PART_2NxN if stacked else PartMode.PART_Nx2N

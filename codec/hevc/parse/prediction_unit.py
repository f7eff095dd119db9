"""Prediction units (clause 7.3.8.6) and motion vector differences (clause 7.3.8.9)."""

from cython import address, bint, cfunc, declare, exceptval, nogil, pointer, sizeof, void
from cython import int as cint
from cython.cimports.codec.arithmetic import floor_log2
from cython.cimports.codec.cabac import (
    Cabac,
    decode_decision,
    decode_exp_golomb,
    finish,
    read_bypass,
    read_flag,
    read_truncated_unary,
)
from cython.cimports.codec.hevc.parameters import SliceType
from cython.cimports.codec.hevc.parse.amvp import predict_vector
from cython.cimports.codec.hevc.parse.block_copy import (
    counts_whole_samples,
    drop_list_1,
    forbids_two_lists,
    has_screen_motion,
)
from cython.cimports.codec.hevc.parse.elements import Element
from cython.cimports.codec.hevc.parse.merge import derive_merge_motion
from cython.cimports.codec.hevc.parse.notes import Topic, begin_topic, is_noting, note_context
from cython.cimports.codec.hevc.parse.state import Parser, PartMode
from cython.cimports.codec.hevc.parse.temporal import store_motion
from cython.cimports.codec.ledger import bits_since, checked, enter_part
from cython.cimports.codec.tables import Cu, InterBlock, PredMode
from cython.cimports.libc.stdint import int16_t, int32_t
from cython.cimports.libc.string import memset

# Where each PartMode cuts the CU, in quarters of its size; 4 is no cut.
CUT_X = declare(int32_t[8], [4, 4, 2, 2, 4, 4, 1, 3])
CUT_Y = declare(int32_t[8], [4, 2, 4, 2, 1, 3, 4, 4])
PRED_BI = declare(cint, 2)


def parse_prediction_units(p: pointer[Parser], cu: pointer[Cu]) -> void:
    cu.first_block = p.tables.count.inter
    cut_x = CUT_X[cu.part_mode] * (cu.size >> 2)
    cut_y = CUT_Y[cu.part_mode] * (cu.size >> 2)
    _parse_unit(p, cu, 0, 0, cut_x, cut_y)
    if cut_x < cu.size:
        _parse_unit(p, cu, cut_x, 0, cu.size - cut_x, cut_y)
    if cut_y < cu.size:
        _parse_unit(p, cu, 0, cut_y, cut_x, cu.size - cut_y)
    if cu.part_mode == PartMode.PART_NxN:
        _parse_unit(p, cu, cut_x, cut_y, cut_x, cut_y)


@cfunc
@nogil
@exceptval(check=False)
def _parse_unit(
    p: pointer[Parser], cu: pointer[Cu], left: cint, top: cint, w: cint, h: cint
) -> void:
    cabac = address(p.cabac)
    block = p.tables.inter + p.tables.count.inter
    memset(block, 0, sizeof(InterBlock))
    block.cu = cu - p.tables.cus
    block.x, block.y, block.w, block.h = cu.x + left, cu.y + top, w, h
    enter_part(address(cabac.ledger), block.x, block.y, w, h)
    position = cabac.ledger.position
    if is_noting(p):
        begin_topic(p, Topic.MERGE_LIST, p.tables.count.inter)
        note_context(p, Element.merge_flag)
        note_context(p, Element.merge_idx)
    if cu.pred_mode == PredMode.MODE_SKIP or read_flag(cabac, Element.merge_flag, 0):
        if p.slice.header.MaxNumMergeCand > 1:
            last = p.slice.header.MaxNumMergeCand - 1
            block.merge_idx = read_truncated_unary(cabac, Element.merge_idx, last, 1)
        derive_merge_motion(p, cu, block)
    else:
        block.merge_idx = -1
        if is_noting(p):  # what merging would have offered
            derive_merge_motion(p, cu, block)
        _parse_explicit_motion(p, cu, block)
    block.bits = bits_since(address(cabac.ledger), position)
    store_motion(p, block)
    # Counted only now, so that the block is not yet available while its motion is derived.
    p.tables.count.inter += 1
    cu.block_count += 1


@cfunc
@nogil
@exceptval(check=False)
def _parse_explicit_motion(p: pointer[Parser], cu: pointer[Cu], block: pointer[InterBlock]) -> void:
    cabac, motion = address(p.cabac), address(block.motion)
    inter_pred_idc: cint = 0
    if p.slice.header.slice_type == SliceType.B_SLICE:
        depth = p.sps.CtbLog2SizeY - floor_log2(cu.size)
        if block.w + block.h != 12 and decode_decision(cabac, Element.inter_pred_idc, depth):
            inter_pred_idc = PRED_BI
        else:
            inter_pred_idc = decode_decision(cabac, Element.inter_pred_idc, 4)
        finish(cabac, Element.inter_pred_idc, inter_pred_idc)

    for x in range(2):
        if inter_pred_idc == 1 - x:
            motion.ref_idx[x] = -1
            continue
        if p.slice.list_size[x] > 1:
            element = Element.ref_idx_l1 if x else Element.ref_idx_l0
            motion.ref_idx[x] = read_truncated_unary(cabac, element, p.slice.list_size[x] - 1, 2)
        if not (x == 1 and inter_pred_idc == PRED_BI and p.slice.header.mvd_l1_zero_flag):
            _parse_mvd(cabac, block.mvd[x])
        mvp_flag = read_flag(cabac, Element.mvp_l1_flag if x else Element.mvp_l0_flag, 0)
        predict_vector(p, block, x, mvp_flag, motion.mv[x])
        whole: bint = has_screen_motion(p) and counts_whole_samples(p, x, motion.ref_idx[x])
        for axis in range(2):
            if whole:  # The table's differences are always quarter samples.
                motion.mv[x][axis] &= ~3
                block.mvd[x][axis] *= 4
            motion.mv[x][axis] += block.mvd[x][axis]  # wraps at 16 bits, as the standard asks
    if inter_pred_idc == PRED_BI and forbids_two_lists(p, block, motion):
        drop_list_1(motion)


@cfunc
@nogil
@exceptval(check=False)
def _parse_mvd(cabac: pointer[Cabac], mvd: pointer[int16_t]) -> void:
    for axis in range(2):
        mvd[axis] = read_flag(cabac, Element.abs_mvd_greater0_flag, 0)
    for axis in range(2):
        if mvd[axis]:
            mvd[axis] += read_flag(cabac, Element.abs_mvd_greater1_flag, 0)
    for axis in range(2):
        if not mvd[axis]:
            continue
        rest: cint = 0
        if mvd[axis] == 2:
            rest = finish(cabac, Element.abs_mvd_minus2, decode_exp_golomb(cabac, 1))
        negative: bint = read_bypass(cabac, Element.mvd_sign_flag, 1)
        rest = checked(address(cabac.ledger), Element.abs_mvd_minus2, rest, 0, 32765 + negative)
        mvd[axis] = -(mvd[axis] + rest) if negative else mvd[axis] + rest

"""One macroblock (clause 7.3.5), coded or skipped."""

from cython import address, bint, cfunc, exceptval, inline, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.avc.macroblocks import is_intra
from cython.cimports.codec.avc.mb_types import MbType
from cython.cimports.codec.avc.parameters import chroma_qp
from cython.cimports.codec.avc.parse.bits import enter_partition, read_se, signed_value
from cython.cimports.codec.avc.parse.block_pattern import (
    read_coded_block_pattern,
    read_transform_size,
)
from cython.cimports.codec.avc.parse.direct import derive_direct_macroblock
from cython.cimports.codec.avc.parse.elements import Element
from cython.cimports.codec.avc.parse.intra_modes import parse_intra_modes
from cython.cimports.codec.avc.parse.mb_type import read_mb_type
from cython.cimports.codec.avc.parse.notes import Step, Topic, begin_topic, note_values
from cython.cimports.codec.avc.parse.partitions import parse_partitions
from cython.cimports.codec.avc.parse.pcm import parse_pcm
from cython.cimports.codec.avc.parse.residual import parse_residual
from cython.cimports.codec.avc.parse.state import Parser, in_range
from cython.cimports.codec.avc.parse.vector_prediction import derive_p_skip
from cython.cimports.codec.cabac import decode_decision, finish
from cython.cimports.codec.tables import PredMode


def parse_macroblock(p: pointer[Parser]) -> void:
    mb = p.mb
    mode_16x16 = read_mb_type(p)
    _open_rows(p, PredMode.MODE_INTRA if is_intra(mb) else PredMode.MODE_INTER)
    has_qp_delta: bint = False
    if mb.type == MbType.I_PCM:
        _set_qp(p, 0)
        p.cu.bypass = False
        _enter(p, 1)
        parse_pcm(p)
    else:
        _parse_prediction_and_pattern(p, mode_16x16)
        has_qp_delta = mb.coded_block_pattern != 0 or mb.type == MbType.I_16x16
        if has_qp_delta:
            _parse_qp_delta(p)
        _set_qp(p, p.qp)
        _enter(p, 1 if is_intra(mb) else 2)
        if has_qp_delta or is_intra(mb):
            parse_residual(p)
    _enter(p, 0)
    if not has_qp_delta:
        p.had_qp_delta = False
    p.cu.mb_type = mb.type
    p.cu.residual_count = p.tables.count.residuals - p.cu.first_residual


@cfunc
@inline
@nogil
@exceptval(check=False)
def _enter(p: pointer[Parser], partition: cint) -> void:
    if p.partitioned:
        enter_partition(p, partition)


def derive_skipped(p: pointer[Parser]) -> void:
    _open_rows(p, PredMode.MODE_SKIP)
    if p.mb.type == MbType.B_Skip:
        derive_direct_macroblock(p)
    else:
        derive_p_skip(p)
    _set_qp(p, p.qp)
    p.had_qp_delta = False
    p.cu.mb_type = p.mb.type


@cfunc
@inline
@nogil
@exceptval(check=False)
def _open_rows(p: pointer[Parser], pred_mode: cint) -> void:
    cu, count = p.cu, address(p.tables.count)
    cu.pred_mode = pred_mode
    cu.first_block = count.intra if pred_mode == PredMode.MODE_INTRA else count.inter
    cu.first_tu = count.tus
    cu.first_residual = count.residuals


@cfunc
@nogil
@exceptval(check=False)
def _parse_prediction_and_pattern(p: pointer[Parser], mode_16x16: cint) -> void:
    mb = p.mb
    may_be_8x8: bint = p.slice.pps.transform_8x8_mode_flag
    if is_intra(mb):
        if may_be_8x8 and mb.type == MbType.I_4x4:
            read_transform_size(p)
            mb.type += mb.transform_8x8
        parse_intra_modes(p, mode_16x16)
        may_be_8x8 = False
    elif mb.type == MbType.B_Direct_16x16:
        derive_direct_macroblock(p)
        may_be_8x8 = may_be_8x8 and p.sps.direct_8x8_inference_flag
    elif not parse_partitions(p):
        may_be_8x8 = False
    if mb.type != MbType.I_16x16:
        read_coded_block_pattern(p)
        if may_be_8x8 and mb.coded_block_pattern & 15:
            read_transform_size(p)


@cfunc
@nogil
@exceptval(check=False)
def _parse_qp_delta(p: pointer[Parser]) -> void:
    element: cint = Element.mb_qp_delta
    offset = 6 * (p.sps.BitDepthY - 8)
    if p.arithmetic:
        code: cint = 0
        context: cint = 60 + p.had_qp_delta
        while code < 54 + offset and decode_decision(address(p.cabac), element, context):
            context = 63 if code else 62
            code += 1
        delta = finish(address(p.cabac), element, signed_value(code))
    else:
        delta = read_se(p, element)
    delta = in_range(p, element, delta, -26 - (offset >> 1), 25 + (offset >> 1))
    p.had_qp_delta = delta != 0
    if p.noting:
        begin_topic(p, Topic.LUMA_QP, p.cabac.ledger.place.cu)
        note_values(p, Step.QP_DELTA, 0, 0, p.qp, delta, 0)
    if delta:
        p.qp = (p.qp + delta + 52 + 2 * offset) % (52 + offset) - offset


@cfunc
@inline
@nogil
@exceptval(check=False)
def _set_qp(p: pointer[Parser], qp: cint) -> void:
    p.cu.qp = p.mb.qp[0] = qp
    p.mb.qp[1] = chroma_qp(qp, p.slice.pps.chroma_qp_index_offset, p.sps.BitDepthC)
    p.mb.qp[2] = chroma_qp(qp, p.slice.pps.second_chroma_qp_index_offset, p.sps.BitDepthC)
    p.cu.bypass = p.sps.qpprime_y_zero_transform_bypass_flag and qp == 48 - 6 * p.sps.BitDepthY

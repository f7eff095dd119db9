"""Delta QP syntax, and the derivation of quantisation parameters (clause 8.6.1)."""

from cython import address, bint, pointer, void
from cython import int as cint
from cython.cimports.codec.arithmetic import clip3
from cython.cimports.codec.cabac import (
    decode_decision,
    decode_exp_golomb,
    finish,
    read_bypass,
    read_flag,
)
from cython.cimports.codec.hevc.chroma_qp import chroma_qp
from cython.cimports.codec.hevc.parse.elements import Element
from cython.cimports.codec.hevc.parse.notes import (
    Position,
    Step,
    Topic,
    Verdict,
    begin_topic,
    is_noting,
    note,
    note_at,
    set_values,
)
from cython.cimports.codec.hevc.parse.state import Parser
from cython.cimports.codec.ledger import ALL_COMPONENTS, BOTH_CHROMA, checked, enter_component
from cython.cimports.codec.tables import cu_index_at


def start_quantisation_group(p: pointer[Parser], x: cint, y: cint) -> void:
    p.IsCuQpDeltaCoded = False
    p.CuQpDeltaVal = 0
    tables = address(p.tables)
    inside_ctu = (1 << p.sps.CtbLog2SizeY) - 1
    left: cint = tables.cus[cu_index_at(tables, x - 1, y)].qp if x & inside_ctu else p.previous_qp
    above: cint = tables.cus[cu_index_at(tables, x, y - 1)].qp if y & inside_ctu else p.previous_qp
    p.predicted_qp = (left + above + 1) >> 1
    if is_noting(p):
        begin_topic(p, Topic.LUMA_QP, tables.count.cus)
        row = note_at(p, Step.QP_GROUP, 0, Verdict.TAKEN, x, y)
        set_values(row, p.previous_qp, p.predicted_qp, tables.count.cus == p.first_available_cu, 0)
        verdict: cint = Verdict.TAKEN if x & inside_ctu else Verdict.OTHER_CTU
        note_at(p, Step.NEIGHBOUR, Position.LEFT, verdict, x - 1, y).values[0] = left
        verdict = Verdict.TAKEN if y & inside_ctu else Verdict.OTHER_CTU
        note_at(p, Step.NEIGHBOUR, Position.ABOVE, verdict, x, y - 1).values[0] = above


def parse_delta_qp(p: pointer[Parser]) -> void:
    if not p.pps.cu_qp_delta_enabled_flag or p.IsCuQpDeltaCoded:
        return
    cabac = address(p.cabac)
    enter_component(address(cabac.ledger), ALL_COMPONENTS, cabac.ledger.log2_size)
    magnitude: cint = 0
    while magnitude < 5 and decode_decision(cabac, Element.cu_qp_delta_abs, magnitude > 0):
        magnitude += 1
    if magnitude == 5:
        magnitude += decode_exp_golomb(cabac, 0)
    finish(cabac, Element.cu_qp_delta_abs, magnitude)
    negative = read_bypass(cabac, Element.cu_qp_delta_sign_flag, 1) if magnitude else 0
    limit = 25 + negative + 3 * (p.sps.BitDepthY - 8)
    magnitude = checked(address(cabac.ledger), Element.cu_qp_delta_abs, magnitude, 0, limit)
    p.CuQpDeltaVal = -magnitude if negative else magnitude
    p.IsCuQpDeltaCoded = True
    if is_noting(p):
        begin_topic(p, Topic.LUMA_QP, p.tables.count.cus - 1)
        note(p, Step.QP_DELTA, 0, Verdict.TAKEN).values[0] = p.CuQpDeltaVal


def parse_chroma_qp_offset(p: pointer[Parser]) -> void:
    if not p.slice.header.cu_chroma_qp_offset_enabled_flag or p.IsCuChromaQpOffsetCoded:
        return
    cabac, last = address(p.cabac), p.pps.chroma_qp_offset_list_len_minus1
    enter_component(address(cabac.ledger), BOTH_CHROMA, cabac.ledger.log2_size)
    p.IsCuChromaQpOffsetCoded = True
    p.CuQpOffset[1] = p.CuQpOffset[2] = 0
    if read_flag(cabac, Element.cu_chroma_qp_offset_flag, 0):
        index: cint = 0
        while index < last and decode_decision(cabac, Element.cu_chroma_qp_offset_idx, 0):
            index += 1
        if last:
            finish(cabac, Element.cu_chroma_qp_offset_idx, index)
        p.CuQpOffset[1] = p.pps.cb_qp_offset_list[index]
        p.CuQpOffset[2] = p.pps.cr_qp_offset_list[index]


def current_qp(p: pointer[Parser]) -> cint:
    """QpY, which wraps around at both ends of its range."""
    if not p.CuQpDeltaVal:
        return p.predicted_qp
    offset = 6 * (p.sps.BitDepthY - 8)
    return (p.predicted_qp + p.CuQpDeltaVal + 52 + 2 * offset) % (52 + offset) - offset


def scaling_qp(p: pointer[Parser], component: cint, act: bint) -> cint:
    """Qp'Y, Qp'Cb or Qp'Cr. The adaptive colour transform has offsets of its own."""
    qp = current_qp(p)
    header = address(p.slice.header)
    if component == 0:
        offset = 6 * (p.sps.BitDepthY - 8)
        if act:
            qp = clip3(-offset, 51, qp + p.pps.PpsActQpOffsetY + header.slice_act_y_qp_offset)
        return qp + offset
    of_pps: cint = p.pps.pps_cb_qp_offset if component == 1 else p.pps.pps_cr_qp_offset
    of_slice: cint = header.slice_cb_qp_offset if component == 1 else header.slice_cr_qp_offset
    if act:
        of_pps = p.pps.PpsActQpOffsetCb if component == 1 else p.pps.PpsActQpOffsetCr
        of_slice = (
            header.slice_act_cb_qp_offset if component == 1 else header.slice_act_cr_qp_offset
        )
    of_cu: cint = p.CuQpOffset[component] if header.cu_chroma_qp_offset_enabled_flag else 0
    offset = 6 * (p.sps.BitDepthC - 8)
    index = clip3(-offset, 57, qp + of_pps + of_slice + of_cu)
    mapped = chroma_qp(index, p.sps.ChromaArrayType)
    if is_noting(p):
        begin_topic(p, Topic.SCALING_QP, p.tables.count.residuals - 1)
        row = note(p, Step.CHROMA_QP, component, Verdict.TAKEN)
        set_values(row, qp, of_pps, of_slice, of_cu)
        row.values[4], row.values[5] = index, mapped
    return mapped + offset

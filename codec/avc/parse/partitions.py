"""The partitions of inter macroblocks, with their references and vectors (clause 7.3.5.1, 2)."""

from cython import NULL, address, bint, cfunc, declare, exceptval, inline, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.arithmetic import larger, smaller
from cython.cimports.codec.avc.macroblocks import Vector, quadrant_of
from cython.cimports.codec.avc.mb_types import MbType
from cython.cimports.codec.avc.parameters import SliceType
from cython.cimports.codec.avc.parse.bits import (
    decode_suffix,
    peek_bits,
    read_se,
    read_ue,
    take_bits,
)
from cython.cimports.codec.avc.parse.direct import append_direct_quadrant, derive_direct
from cython.cimports.codec.avc.parse.elements import Element
from cython.cimports.codec.avc.parse.mb_type import read_sub_mb_type
from cython.cimports.codec.avc.parse.notes import Step, Topic, begin_topic, note_values
from cython.cimports.codec.avc.parse.partitions import Shape
from cython.cimports.codec.avc.parse.state import (
    Parser,
    PartMode,
    block_at,
    context_of,
    enter_area,
    enter_macroblock,
    in_range,
)
from cython.cimports.codec.avc.parse.vector_prediction import (
    append_inter_block,
    fill_vectors,
    predict_vector,
    set_reference,
)
from cython.cimports.codec.cabac import decode_bypass, decode_decision, finish
from cython.cimports.codec.ledger import COST_SHIFT, bits_since
from cython.cimports.codec.tables import InterBlock
from cython.cimports.libc.stdint import int32_t

from codec.avc.mb_types import MB_TYPES

# Tables 7-17 and 7-18.
SUB_MB_TYPES = (
    "P_L0_8x8 P_L0_8x4 P_L0_4x8 P_L0_4x4 B_Direct_8x8 B_L0_8x8 B_L1_8x8 B_Bi_8x8 B_L0_8x4 "
    "B_L0_4x8 B_L1_8x4 B_L1_4x8 B_Bi_8x4 B_Bi_4x8 B_L0_4x4 B_L1_4x4 B_Bi_4x4"
)
FIRST_B_SUB_TYPE = declare(cint, 4)
SHAPES = declare(Shape[40])
SUB_SHAPES = declare(Shape[17])
MAX_ABS_MVD = declare(cint, 127)  # still above every threshold when it is halved


def _shape(name: str) -> dict[str, object]:
    """A type's name says it all: B_L0_Bi_16x8."""
    _, *modes, size = name.removesuffix("ref0").split("_")
    uses = [("Direct", "L0", "L1", "Bi").index(mode) for mode in modes] or [0]
    width, height = map(int, size.split("x"))
    return {"width": width, "height": height, "uses": [uses[0], uses[len(uses) - 1]]}


def _fill_shapes() -> None:
    for index, name in enumerate(MB_TYPES):
        if name[0] in "PB" and "x" in name:
            SHAPES[index] = _shape(name)
    for index, name in enumerate(SUB_MB_TYPES.split()):
        SUB_SHAPES[index] = _shape(name)


_fill_shapes()


def parse_partitions(p: pointer[Parser]) -> bint:
    """False if a partition is smaller than 8x8, which rules out the 8x8 transform."""
    shape = SHAPES + p.mb.type
    uses = declare(int32_t[4])  # by quadrant
    p.cu.part_mode = (shape.height == 8) + 2 * (shape.width == 8)
    all_large: bint = True
    if p.cu.part_mode == PartMode.PART_NxN:
        all_large = _parse_sub_types(p, uses)
    else:
        for quadrant in range(4):
            uses[quadrant] = shape.uses[quadrant & 1 if shape.width == 8 else quadrant >> 1]
        _append_blocks(p, 0, 0, 16, shape)
    for side in range(2):
        _parse_references(p, side, shape, uses)
    for side in range(2):
        if (uses[0] | uses[1] | uses[2] | uses[3]) >> side & 1:
            _parse_vectors(p, side)
    enter_macroblock(p)
    return all_large


@cfunc
@nogil
@exceptval(check=False)
def _append_blocks(p: pointer[Parser], x: cint, y: cint, size: cint, shape: pointer[Shape]) -> void:
    for row in range(2 if shape.height < size else 1):
        for column in range(2 if shape.width < size else 1):
            left, top = x + column * shape.width, y + row * shape.height
            append_inter_block(p, left, top, shape.width, shape.height, False)


@cfunc
@nogil
@exceptval(check=False)
def _parse_sub_types(p: pointer[Parser], uses: pointer[int32_t]) -> bint:
    types = declare(int32_t[4])
    all_large: bint = True
    for quadrant in range(4):
        enter_area(p, 8 * (quadrant & 1), 4 * (quadrant & 2), 8, 8)
        types[quadrant] = read_sub_mb_type(p)
        if p.slice.header.type == SliceType.B_SLICE:
            types[quadrant] += FIRST_B_SUB_TYPE
        shape = SUB_SHAPES + types[quadrant]
        uses[quadrant] = shape.uses[0]
        p.mb.direct |= (uses[quadrant] == 0) << quadrant
        if shape.width + shape.height < 16:
            all_large = False
    if p.mb.direct:
        derive_direct(p)
        all_large = all_large and p.sps.direct_8x8_inference_flag
    for quadrant in range(4):
        if not uses[quadrant]:
            append_direct_quadrant(p, quadrant)
            continue
        x, y = 8 * (quadrant & 1), 4 * (quadrant & 2)
        for side in range(2):
            set_reference(p, side, quadrant, -1)
            fill_vectors(p.mb.mv[side] + y + (x >> 2), 8, 8, Vector(0, 0))
        _append_blocks(p, x, y, 8, SUB_SHAPES + types[quadrant])
    return all_large


@cfunc
@nogil
@exceptval(check=False)
def _parse_references(
    p: pointer[Parser], side: cint, shape: pointer[Shape], uses: pointer[int32_t]
) -> void:
    choices: cint = p.slice.header.num_ref_idx_active[side] << (p.mb.field != p.slice.header.parity)
    # Clearing these bits of a quadrant gives the first quadrant of its partition.
    shared: cint = (shape.width == 16) + 2 * (shape.height == 16)
    for quadrant in range(4):
        if uses[quadrant] >> side & 1:
            ref_idx: cint = 0
            if quadrant & shared:
                ref_idx = p.mb.ref_idx[side][quadrant & ~shared]
            elif choices > 1 and p.mb.type != MbType.P_8x8ref0:
                x, y, position = 8 * (quadrant & 1), 4 * (quadrant & 2), p.cabac.ledger.position
                enter_area(p, x, y, shape.width, shape.height)
                ref_idx = _read_ref_idx(p, side, x, y, choices)
                row = p.tables.inter + p.cu.first_block
                while row.x != p.cu.x + x or row.y != p.cu.y + y:
                    row += 1
                row.bits += bits_since(address(p.cabac.ledger), position)
            set_reference(p, side, quadrant, ref_idx)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _refers_further(p: pointer[Parser], side: cint, x: cint, y: cint) -> cint:
    """condTermFlagN of clause 9.3.3.1.1.6."""
    block = declare(cint)
    mb = block_at(p, x, y, address(block))
    if mb == NULL or mb.direct >> quadrant_of(block) & 1:
        return 0
    nearest: cint = mb.field != 0 and p.mb.field == 0
    return mb.ref_idx[side][quadrant_of(block)] > nearest


@cfunc
@nogil
@exceptval(check=False)
def _read_ref_idx(p: pointer[Parser], side: cint, x: cint, y: cint, choices: cint) -> cint:
    element: cint = Element.ref_idx_l0 + side
    value: cint = 0
    if p.arithmetic:
        context = 54 + _refers_further(p, side, x - 1, y) + 2 * _refers_further(p, side, x, y - 1)
        while value < choices and decode_decision(address(p.cabac), element, context):
            context = 59 if value else 58
            value += 1
        finish(address(p.cabac), element, value)
    elif choices == 2:
        value = take_bits(p, element, 1 - (peek_bits(p) >> 31), 1)
    else:
        value = read_ue(p, element, choices - 1)
    return in_range(p, element, value, 0, p.lists.size[side] - 1)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _add_neighbouring_mvd(
    p: pointer[Parser], side: cint, x: cint, y: cint, sums: pointer[int32_t]
) -> void:
    """Clause 9.3.3.1.1.7."""
    block = declare(cint)
    mb = block_at(p, x, y, address(block))
    if mb != NULL:
        mvd = context_of(p, mb).abs_mvd[side][block]
        sums[0] += mvd[0]
        sums[1] += mvd[1] << (mb.field != 0) >> (p.mb.field != 0)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _decode_mvd(p: pointer[Parser], element: cint, offset: cint, around: cint) -> cint:
    cabac = address(p.cabac)
    context: cint = offset + (around > 2) + (around > 32)
    if p.noting:
        note_values(p, Step.CONTEXT_STATE, 0, 0, cabac.contexts.state[context], 0, 0)
    if not decode_decision(cabac, element, context):
        return finish(cabac, element, 0)
    value: cint = 1
    while value < 9 and decode_decision(cabac, element, offset + smaller(value + 2, 6)):
        value += 1
    if value == 9:
        value += decode_suffix(cabac, 3)
    return finish(cabac, element, -value if decode_bypass(cabac, 1) else value)


@cfunc
@nogil
@exceptval(check=False)
def _parse_mvd(p: pointer[Parser], side: cint, row: pointer[InterBlock], covered: cint) -> void:
    element: cint = Element.mvd_l0 + side
    mvd = row.mvd[side]
    if not p.arithmetic:
        for axis in range(2):
            mvd[axis] = in_range(p, element, read_se(p, element), -32768, 32767)
        return
    sums = declare(int32_t[2], [0, 0])
    _add_neighbouring_mvd(p, side, (row.x & 15) - 1, row.y & 15, sums)
    _add_neighbouring_mvd(p, side, row.x & 15, (row.y & 15) - 1, sums)
    for axis in range(2):
        value = _decode_mvd(p, element, 40 + 7 * axis, sums[axis])
        mvd[axis] = in_range(p, element, value, -32768, 32767)
        sums[axis] = smaller(larger(value, -value), MAX_ABS_MVD)
    if sums[0] | sums[1]:
        for block in range(16):
            if covered >> block & 1:
                p.context.abs_mvd[side][block][0] = sums[0]
                p.context.abs_mvd[side][block][1] = sums[1]


@cfunc
@nogil
@exceptval(check=False)
def _parse_vectors(p: pointer[Parser], side: cint) -> void:
    p.predicted_blocks = 0
    for index in range(p.cu.first_block, p.tables.count.inter):
        row = p.tables.inter + index
        x, y = row.x & 15, row.y & 15
        block = y + (x >> 2)
        covered: cint = ((1 << (row.w >> 2)) - 1) * (0x1111 >> (16 - row.h)) << block
        ref_idx = p.mb.ref_idx[side][quadrant_of(block)]
        if ref_idx >= 0 and not row.direct:
            position = p.cabac.ledger.position
            enter_area(p, x, y, row.w, row.h)
            if p.noting:
                begin_topic(p, Topic.VECTOR_L0 + side, index)
            _parse_mvd(p, side, row, covered)
            row.bits += bits_since(address(p.cabac.ledger), position)
            if p.noting:
                cost = (p.cabac.ledger.position - position) >> (COST_SHIFT - 7)
                note_values(p, Step.DIFFERENCE_COST, 0, 0, cost, 0, 0)
            mv = predict_vector(p, side, ref_idx, x, y, row.w, row.h)
            mv.x += row.mvd[side][0]
            mv.y += row.mvd[side][1]
            fill_vectors(p.mb.mv[side] + block, row.w, row.h, mv)
            row.motion.ref_idx[side] = ref_idx
            row.motion.mv[side][0], row.motion.mv[side][1] = mv.x, mv.y
        p.predicted_blocks |= covered

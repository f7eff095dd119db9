"""Intra prediction modes (clauses 7.3.5.1, 8.3.1.1 and 8.3.2.1)."""

from cython import NULL, address, cfunc, declare, exceptval, inline, nogil, pointer, sizeof, void
from cython import int as cint
from cython.cimports.codec.arithmetic import smaller
from cython.cimports.codec.avc.macroblocks import is_intra
from cython.cimports.codec.avc.mb_types import (
    INTRA_DC,
    INTRA_HORIZONTAL,
    INTRA_PLANE,
    INTRA_VERTICAL,
    MbType,
)
from cython.cimports.codec.avc.parse.bits import read_bits, read_either_flag, read_ue
from cython.cimports.codec.avc.parse.elements import Element
from cython.cimports.codec.avc.parse.notes import (
    Position,
    Step,
    Topic,
    Verdict,
    begin_topic,
    note_neighbour,
    note_values,
)
from cython.cimports.codec.avc.parse.state import (
    Parser,
    PartMode,
    block_at,
    block_x,
    block_y,
    context_of,
    enter_area,
    enter_macroblock,
)
from cython.cimports.codec.cabac import decode_decision, finish
from cython.cimports.codec.ledger import BOTH_CHROMA, bits_since, enter_component
from cython.cimports.codec.tables import IntraBlock
from cython.cimports.libc.stdint import uint8_t
from cython.cimports.libc.string import memset

NOT_PREDICTED = declare(cint, -2)  # the mpm_idx of a mode that is part of mb_type
CHROMA_MODES = declare(uint8_t[4], [INTRA_DC, INTRA_HORIZONTAL, INTRA_VERTICAL, INTRA_PLANE])


def parse_intra_modes(p: pointer[Parser], mode_16x16: cint) -> void:
    if p.mb.type == MbType.I_16x16:
        _append_block(p, 0, 0, 16, mode_16x16, NOT_PREDICTED)
    elif p.mb.transform_8x8:
        for index in range(0, 16, 4):
            _parse_mode(p, block_x(index), block_y(index), 8)
    else:
        for index in range(16):
            _parse_mode(p, block_x(index), block_y(index), 4)
    p.cu.block_count = p.tables.count.intra - p.cu.first_block
    if p.cu.block_count > 1:
        p.cu.part_mode = PartMode.PART_NxN
    if p.sps.MbWidthC == 8:
        _parse_chroma_mode(p)
    enter_macroblock(p)


@cfunc
@nogil
@exceptval(check=False)
def _parse_chroma_mode(p: pointer[Parser]) -> void:
    """All blocks share it, and its bits go to the first."""
    ledger = address(p.cabac.ledger)
    position = ledger.position
    enter_macroblock(p)
    enter_component(ledger, BOTH_CHROMA, 3)
    mode = p.mb.intra_chroma_pred_mode = _read_chroma_mode(p)
    blocks = p.tables.intra + p.cu.first_block
    blocks.bits += bits_since(ledger, position)
    for index in range(p.cu.block_count):
        blocks[index].intra_chroma_pred_mode, blocks[index].chroma_mode = mode, CHROMA_MODES[mode]


@cfunc
@inline
@nogil
@exceptval(check=False)
def _append_block(
    p: pointer[Parser], x: cint, y: cint, size: cint, mode: cint, mpm_idx: cint
) -> pointer[IntraBlock]:
    block = p.tables.intra + p.tables.count.intra
    p.tables.count.intra += 1
    memset(block, 0, sizeof(IntraBlock))
    block.cu = p.cabac.ledger.place.cu
    block.x, block.y, block.size = p.cu.x + x, p.cu.y + y, size
    block.luma_mode, block.mpm_idx = mode, mpm_idx
    block.chroma_mode = mode if p.sps.ChromaArrayType == 3 else 0
    block.intra_chroma_pred_mode = -1
    return block


@cfunc
@inline
@nogil
@exceptval(check=False)
def _neighbouring_mode(p: pointer[Parser], source: cint, x: cint, y: cint) -> cint:
    """-1 where the neighbour makes DC the prediction, whatever the other's mode is."""
    block = declare(cint)
    mb = block_at(p, x, y, address(block))
    verdict: cint = Verdict.TAKEN
    mode: cint = -1
    if mb == NULL or (not is_intra(mb) and p.slice.pps.constrained_intra_pred_flag):
        verdict = Verdict.CONSTRAINED
    elif mb.type > MbType.I_8x8 and mb.type != MbType.SI:
        verdict, mode = Verdict.NOT_NXN, INTRA_DC
    else:
        mode = context_of(p, mb).intra_mode[block]
    if p.noting:
        note_neighbour(p, source, x, y, verdict).values[0] = mode
    return mode


@cfunc
@inline
@nogil
@exceptval(check=False)
def _parse_mode(p: pointer[Parser], x: cint, y: cint, size: cint) -> void:
    if p.noting:
        begin_topic(p, Topic.LUMA_MODE, p.tables.count.intra)
    predicted = _neighbouring_mode(p, Position.A, x - 1, y)
    predicted = smaller(predicted, _neighbouring_mode(p, Position.B, x, y - 1))
    if predicted < 0:
        predicted = INTRA_DC
    if p.noting:
        states = p.cabac.contexts.state
        note_values(p, Step.PREDICTED_MODE, 0, 0, predicted, states[68], states[69])
    flag: cint = Element.prev_intra4x4_pred_mode_flag
    remainder: cint = Element.rem_intra4x4_pred_mode
    if size == 8:
        flag, remainder = Element.prev_intra8x8_pred_mode_flag, Element.rem_intra8x8_pred_mode
    ledger = address(p.cabac.ledger)
    position = ledger.position
    enter_area(p, x, y, size, size)
    enter_component(ledger, 0, 2 if size == 4 else 3)
    mode: cint = predicted
    if not read_either_flag(p, flag, 68):
        mode = _read_remainder(p, remainder)
        if p.noting:
            note_values(p, Step.REMAINDER, 0, 0, mode, 0, 0)
        mode += mode >= predicted
    modes = p.context.intra_mode + y + (x >> 2)
    modes[0] = mode
    if size == 8:
        modes[1] = modes[4] = modes[5] = mode
    block = _append_block(p, x, y, size, mode, 0 if mode == predicted else -1)
    block.bits = bits_since(ledger, position)


@cfunc
@nogil
@exceptval(check=False)
def _read_remainder(p: pointer[Parser], element: cint) -> cint:
    if not p.arithmetic:
        return read_bits(p, element, 3)
    value: cint = 0
    for bit in range(3):
        value |= decode_decision(address(p.cabac), element, 69) << bit
    return finish(address(p.cabac), element, value)


@cfunc
@nogil
@exceptval(check=False)
def _read_chroma_mode(p: pointer[Parser]) -> cint:
    element: cint = Element.intra_chroma_pred_mode
    if not p.arithmetic:
        return read_ue(p, element, 3)
    left, above = p.neighbours.left[0], p.neighbours.above
    context: cint = 64 + (left != NULL and left.intra_chroma_pred_mode != 0)
    context += above != NULL and above.intra_chroma_pred_mode != 0
    value: cint = 0
    while value < 3 and decode_decision(address(p.cabac), element, context):
        value += 1
        context = 67
    return finish(address(p.cabac), element, value)

"""Intra mode syntax, and the derivation of luma (clause 8.4.2) and chroma (8.4.3) modes."""

from cython import NULL, address, bint, cfunc, declare, exceptval, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.arithmetic import larger, smaller
from cython.cimports.codec.cabac import (
    decode_bypass,
    decode_decision,
    finish,
    read_bypass,
    read_flag,
    read_truncated_unary,
)
from cython.cimports.codec.hevc.intra_mode import (
    INTRA_DC,
    INTRA_HORIZONTAL,
    INTRA_LAST,
    INTRA_PLANAR,
    INTRA_VERTICAL,
)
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
    note_context,
    set_values,
    why_unavailable,
)
from cython.cimports.codec.hevc.parse.state import Parser, PartMode, available_cu
from cython.cimports.codec.ledger import BOTH_CHROMA, bits_since, enter_component, enter_part
from cython.cimports.codec.tables import Cu, IntraBlock, PredMode, intra_block_at
from cython.cimports.libc.stdint import int32_t

CHROMA_CANDIDATES = declare(int32_t[4], [INTRA_PLANAR, INTRA_VERTICAL, INTRA_HORIZONTAL, INTRA_DC])
# The mode with about the same direction on samples that are half as dense across, by mode.
# fmt: off
MODE_422 = declare(int32_t[35], [
    0, 1, 2, 2, 2, 2, 3, 5, 7, 8, 10, 12, 13, 15, 17, 18, 19, 20,
    21, 22, 23, 23, 24, 24, 25, 25, 26, 27, 27, 28, 28, 29, 29, 30, 31,
])
# fmt: on


def parse_intra_modes(p: pointer[Parser], cu: pointer[Cu]) -> void:
    cabac, ledger = address(p.cabac), address(p.cabac.ledger)
    cu.first_block = p.tables.count.intra
    cu.block_count = 4 if cu.part_mode == PartMode.PART_NxN else 1
    p.tables.count.intra += cu.block_count
    blocks = p.tables.intra + cu.first_block
    size = cu.size if cu.block_count == 1 else cu.size >> 1
    is_probable = declare(int32_t[4])
    enter_component(ledger, 0, ledger.log2_size)
    for index in range(cu.block_count):
        block = blocks + index
        block.cu, block.size = cu - p.tables.cus, size
        block.x, block.y = cu.x + (index & 1) * size, cu.y + (index >> 1) * size
        enter_part(ledger, block.x, block.y, size, size)
        position = ledger.position
        if is_noting(p):
            begin_topic(p, Topic.LUMA_MODE, cu.first_block + index)
            note_context(p, Element.prev_intra_luma_pred_flag)
        is_probable[index] = read_flag(cabac, Element.prev_intra_luma_pred_flag, 0)
        block.bits = bits_since(ledger, position)

    candidates = declare(int32_t[3])
    for index in range(cu.block_count):
        block = blocks + index
        enter_part(ledger, block.x, block.y, size, size)
        if is_noting(p):
            begin_topic(p, Topic.LUMA_MODE, cu.first_block + index)
        _most_probable_modes(p, block.x, block.y, candidates)
        position = ledger.position
        if is_probable[index]:
            block.mpm_idx = read_truncated_unary(cabac, Element.mpm_idx, 2, 0)
            block.luma_mode = candidates[block.mpm_idx]
        else:
            block.mpm_idx = -1
            remainder = read_bypass(cabac, Element.rem_intra_luma_pred_mode, 5)
            block.luma_mode = _skip_candidates(p, remainder, candidates)
        block.bits += bits_since(ledger, position)

    enter_component(ledger, BOTH_CHROMA, ledger.log2_size)
    for index in range(cu.block_count):
        block = blocks + index
        if not p.sps.ChromaArrayType:
            block.chroma_mode, block.intra_chroma_pred_mode = 0, -1
        elif index == 0 or p.sps.ChromaArrayType == 3:
            side = size if p.sps.ChromaArrayType == 3 else cu.size
            enter_part(ledger, block.x, block.y, side, side)
            position = ledger.position
            _parse_chroma_mode(p, block)
            block.bits += bits_since(ledger, position)
        else:
            block.chroma_mode = blocks.chroma_mode
            block.intra_chroma_pred_mode = blocks.intra_chroma_pred_mode


@cfunc
@nogil
@exceptval(check=False)
def _neighbour_mode(p: pointer[Parser], source: cint, x: cint, y: cint) -> cint:
    cu = available_cu(p, x, y)
    mode: cint = INTRA_DC
    verdict: cint = Verdict.TAKEN
    if cu == NULL:
        verdict = why_unavailable(p, x, y) if is_noting(p) else Verdict.OUTSIDE_PICTURE
    elif cu.pred_mode != PredMode.MODE_INTRA:
        verdict = Verdict.NOT_INTRA
    elif cu.pcm or cu.palette:
        verdict = Verdict.IS_PCM
    elif source == Position.ABOVE and not (y + 1) & ((1 << p.sps.CtbLog2SizeY) - 1):
        verdict = Verdict.OTHER_CTU
    else:
        mode = intra_block_at(address(p.tables), cu, x, y).luma_mode
    if is_noting(p):
        note_at(p, Step.NEIGHBOUR, source, verdict, x, y).values[0] = mode
    return mode


@cfunc
@nogil
@exceptval(check=False)
def _most_probable_modes(p: pointer[Parser], x: cint, y: cint, modes: pointer[int32_t]) -> void:
    """candModeList."""
    left = _neighbour_mode(p, Position.LEFT, x - 1, y)
    above = _neighbour_mode(p, Position.ABOVE, x, y - 1)
    if left != above:
        rule: cint = Verdict.MODES_DIFFER
        modes[0], modes[1] = left, above
        if INTRA_PLANAR not in (left, above):
            modes[2] = INTRA_PLANAR
        else:
            modes[2] = INTRA_VERTICAL if INTRA_DC in (left, above) else INTRA_DC
    elif left <= INTRA_DC:
        rule = Verdict.BOTH_FLAT
        modes[0], modes[1], modes[2] = INTRA_PLANAR, INTRA_DC, INTRA_VERTICAL
    else:
        rule = Verdict.SAME_ANGLE
        modes[0], modes[1], modes[2] = left, 2 + (left + 29) % 32, 2 + (left - 1) % 32
    if is_noting(p):
        set_values(note(p, Step.PROBABLE_MODES, 0, rule), modes[0], modes[1], modes[2], 0)


@cfunc
@nogil
@exceptval(check=False)
def _skip_candidates(p: pointer[Parser], remainder: cint, candidates: pointer[int32_t]) -> cint:
    lowest = smaller(smaller(candidates[0], candidates[1]), candidates[2])
    highest = larger(larger(candidates[0], candidates[1]), candidates[2])
    middle = candidates[0] + candidates[1] + candidates[2] - lowest - highest
    first: cint = remainder + (remainder >= lowest)
    second: cint = first + (first >= middle)
    mode: cint = second + (second >= highest)
    if is_noting(p):
        set_values(note(p, Step.REMAINDER, 0, Verdict.TAKEN), remainder, first, second, mode)
    return mode


@cfunc
@nogil
@exceptval(check=False)
def _parse_chroma_mode(p: pointer[Parser], block: pointer[IntraBlock]) -> void:
    cabac = address(p.cabac)
    own_mode = decode_decision(cabac, Element.intra_chroma_pred_mode, 0)
    index = finish(
        cabac, Element.intra_chroma_pred_mode, decode_bypass(cabac, 2) if own_mode else 4
    )
    block.intra_chroma_pred_mode = index
    noting: bint = is_noting(p)
    if noting:
        begin_topic(p, Topic.CHROMA_MODE, block - p.tables.intra)
    for candidate in range(0 if noting else index, 5 if noting else index + 1):
        listed: cint = CHROMA_CANDIDATES[candidate] if candidate < 4 else block.luma_mode
        mode: cint = INTRA_LAST if candidate < 4 and listed == block.luma_mode else listed
        mapped: cint = MODE_422[mode] if p.sps.ChromaArrayType == 2 else mode
        if candidate == index:
            block.chroma_mode = mapped
        if noting:
            row = note(p, Step.CHROMA_CANDIDATE, candidate, Verdict.TAKEN)
            set_values(row, listed, mode, mapped, 0)

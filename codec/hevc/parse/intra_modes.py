"""Intra mode syntax, and the derivation of luma (clause 8.4.2) and chroma (8.4.3) modes."""

from cython import NULL, address, cfunc, declare, exceptval, nogil, pointer, void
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
from cython.cimports.codec.hevc.parse.state import Parser, PartMode, available_cu
from cython.cimports.codec.tables import Cu, PredMode, intra_block_at
from cython.cimports.libc.stdint import int32_t

CHROMA_CANDIDATES = declare(int32_t[4], [INTRA_PLANAR, INTRA_VERTICAL, INTRA_HORIZONTAL, INTRA_DC])


def parse_intra_modes(p: pointer[Parser], cu: pointer[Cu]) -> void:
    cabac = address(p.cabac)
    cu.first_block = p.tables.count.intra
    cu.block_count = 4 if cu.part_mode == PartMode.PART_NxN else 1
    p.tables.count.intra += cu.block_count
    blocks = p.tables.intra + cu.first_block
    size = cu.size if cu.block_count == 1 else cu.size >> 1
    is_probable = declare(int32_t[4])
    for index in range(cu.block_count):
        is_probable[index] = read_flag(cabac, Element.prev_intra_luma_pred_flag, 0)

    candidates = declare(int32_t[3])
    for index in range(cu.block_count):
        block = blocks + index
        block.cu, block.size = cu - p.tables.cus, size
        block.x, block.y = cu.x + (index & 1) * size, cu.y + (index >> 1) * size
        _most_probable_modes(p, block.x, block.y, candidates)
        if is_probable[index]:
            block.mpm_idx = read_truncated_unary(cabac, Element.mpm_idx, 2, 0)
            block.luma_mode = candidates[block.mpm_idx]
        else:
            block.mpm_idx = -1
            remainder = read_bypass(cabac, Element.rem_intra_luma_pred_mode, 5)
            block.luma_mode = _skip_candidates(remainder, candidates)

    chroma_mode = _parse_chroma_mode(p, blocks.luma_mode)
    for index in range(cu.block_count):
        blocks[index].chroma_mode = chroma_mode


@cfunc
@nogil
@exceptval(check=False)
def _neighbour_mode(p: pointer[Parser], x: cint, y: cint) -> cint:
    cu = available_cu(p, x, y)
    if cu == NULL or cu.pred_mode != PredMode.MODE_INTRA or cu.pcm:
        return INTRA_DC
    return intra_block_at(address(p.tables), cu, x, y).luma_mode


@cfunc
@nogil
@exceptval(check=False)
def _most_probable_modes(p: pointer[Parser], x: cint, y: cint, modes: pointer[int32_t]) -> void:
    """candModeList."""
    left = _neighbour_mode(p, x - 1, y)
    above: cint = INTRA_DC
    if y & ((1 << p.sps.CtbLog2SizeY) - 1):
        above = _neighbour_mode(p, x, y - 1)
    if left != above:
        modes[0], modes[1] = left, above
        if INTRA_PLANAR not in (left, above):
            modes[2] = INTRA_PLANAR
        else:
            modes[2] = INTRA_VERTICAL if INTRA_DC in (left, above) else INTRA_DC
    elif left <= INTRA_DC:
        modes[0], modes[1], modes[2] = INTRA_PLANAR, INTRA_DC, INTRA_VERTICAL
    else:
        modes[0], modes[1], modes[2] = left, 2 + (left + 29) % 32, 2 + (left - 1) % 32


@cfunc
@nogil
@exceptval(check=False)
def _skip_candidates(mode: cint, candidates: pointer[int32_t]) -> cint:
    lowest = smaller(smaller(candidates[0], candidates[1]), candidates[2])
    highest = larger(larger(candidates[0], candidates[1]), candidates[2])
    middle = candidates[0] + candidates[1] + candidates[2] - lowest - highest
    mode += mode >= lowest
    mode += mode >= middle
    return mode + (mode >= highest)


@cfunc
@nogil
@exceptval(check=False)
def _parse_chroma_mode(p: pointer[Parser], luma_mode: cint) -> cint:
    cabac = address(p.cabac)
    own_mode = decode_decision(cabac, Element.intra_chroma_pred_mode, 0)
    index = finish(
        cabac, Element.intra_chroma_pred_mode, decode_bypass(cabac, 2) if own_mode else 4
    )
    if not own_mode:
        return luma_mode
    return INTRA_LAST if CHROMA_CANDIDATES[index] == luma_mode else CHROMA_CANDIDATES[index]

"""Temporal motion vector prediction, and the motion that a picture keeps for it."""

from cython import NULL, address, bint, cfunc, exceptval, inline, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.arithmetic import clip3
from cython.cimports.codec.hevc.parameters import ListEntry
from cython.cimports.codec.hevc.parse.notes import (
    Position,
    Step,
    Verdict,
    is_noting,
    note_at,
    set_scaling,
)
from cython.cimports.codec.hevc.parse.state import Parser, StoredUse
from cython.cimports.codec.tables import InterBlock
from cython.cimports.libc.stdint import int16_t


def scale_vector(mv: pointer[int16_t], distance: cint, wanted: cint, out: pointer[int16_t]) -> void:
    """From a vector that spans `distance` in POC to one that spans `wanted`."""
    if distance in (wanted, 0):  # 0 is found only in broken streams
        out[0], out[1] = mv[0], mv[1]
        return
    td, tb = clip3(-128, 127, distance), clip3(-128, 127, wanted)
    tx: cint = (16384 + (abs(td) >> 1)) // abs(td)
    factor = clip3(-4096, 4095, (tb * (tx if td > 0 else -tx) + 32) >> 6)
    for axis in range(2):
        product: cint = factor * mv[axis]
        out[axis] = clip3(-32768, 32767, (product + 127 + (product < 0)) >> 8)


def store_motion(p: pointer[Parser], block: pointer[InterBlock]) -> void:
    for row in range((block.y + 15) >> 4, (block.y + block.h + 15) >> 4):
        for column in range((block.x + 15) >> 4, (block.x + block.w + 15) >> 4):
            stored = p.stored_motion + row * p.stored_motion_width + column
            for x in range(2):
                if block.motion.ref_idx[x] >= 0:
                    entry = address(p.slice.lists[x][block.motion.ref_idx[x]])
                    stored.mv[x][0], stored.mv[x][1] = block.motion.mv[x][0], block.motion.mv[x][1]
                    stored.distance[x] = entry.distance
                    stored.use[x] = StoredUse.SHORT_TERM + entry.long_term


def temporal_vector(
    p: pointer[Parser],
    block: pointer[InterBlock],
    x: cint,
    target: pointer[ListEntry],
    out: pointer[int16_t],
) -> bint:
    """The candidate for list `x`: from below right of the block, or else from its centre."""
    if p.collocated_motion == NULL:
        return _decide(p, Position.CENTRE, block.x, block.y, x, Verdict.NO_COLLOCATED_PICTURE)
    right, below = block.x + block.w, block.y + block.h
    if below >= p.sps.pic_height_in_luma_samples or right >= p.sps.pic_width_in_luma_samples:
        _decide(p, Position.BELOW_RIGHT, right, below, x, Verdict.OUTSIDE_PICTURE)
    elif below >> p.sps.CtbLog2SizeY != block.y >> p.sps.CtbLog2SizeY:
        _decide(p, Position.BELOW_RIGHT, right, below, x, Verdict.OTHER_CTU)
    elif _collocated_vector(p, Position.BELOW_RIGHT, right, below, x, target, out):
        return True
    centre_x, centre_y = block.x + (block.w >> 1), block.y + (block.h >> 1)
    return _collocated_vector(p, Position.CENTRE, centre_x, centre_y, x, target, out)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _decide(
    p: pointer[Parser], position: cint, at_x: cint, at_y: cint, x: cint, verdict: cint
) -> bint:
    if is_noting(p):
        note_at(p, Step.COLLOCATED_VECTOR, position, verdict, at_x, at_y).values[5] = x
    return verdict == Verdict.TAKEN


@cfunc
@nogil
@exceptval(check=False)
def _collocated_vector(
    p: pointer[Parser],
    position: cint,
    at_x: cint,
    at_y: cint,
    x: cint,
    target: pointer[ListEntry],
    out: pointer[int16_t],
) -> bint:
    stored = p.collocated_motion + (at_y >> 4) * p.stored_motion_width + (at_x >> 4)
    source: cint = x if p.slice.no_backward_reference else p.slice.header.collocated_from_l0_flag
    if stored.use[source] == StoredUse.UNUSED:
        source = 1 - source
    if stored.use[source] != StoredUse.SHORT_TERM + target.long_term:
        is_intra: bint = stored.use[source] == StoredUse.UNUSED
        verdict: cint = Verdict.IS_INTRA if is_intra else Verdict.OTHER_TERM
        return _decide(p, position, at_x, at_y, x, verdict)
    distance = target.distance if target.long_term else stored.distance[source]
    scale_vector(stored.mv[source], distance, target.distance, out)
    if is_noting(p):
        row = note_at(p, Step.COLLOCATED_VECTOR, position, Verdict.TAKEN, at_x, at_y)
        set_scaling(row, source, stored.mv[source], distance, target.distance, out)
        row.values[5] = x
    return True

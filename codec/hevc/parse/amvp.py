"""Luma motion vector prediction (clauses 8.5.3.2.6 and 8.5.3.2.7)."""

from cython import NULL, address, bint, cfunc, declare, exceptval, inline, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.hevc.parameters import ListEntry
from cython.cimports.codec.hevc.parse.notes import (
    Position,
    Step,
    Topic,
    Verdict,
    amend_verdict,
    begin_topic,
    is_noting,
    note,
    note_neighbour,
    set_scaling,
    set_values,
)
from cython.cimports.codec.hevc.parse.state import Parser, available_motion
from cython.cimports.codec.hevc.parse.temporal import scale_vector, temporal_vector
from cython.cimports.codec.tables import InterBlock, Motion
from cython.cimports.libc.stdint import int16_t


def predict_vector(
    p: pointer[Parser], block: pointer[InterBlock], x: cint, mvp_flag: cint, out: pointer[int16_t]
) -> void:
    """Entry `mvp_flag` of mvpListLX, for list `x` and the block's reference index in it."""
    target = address(p.slice.lists[x][block.motion.ref_idx[x]])
    right, bottom = block.x + block.w, block.y + block.h
    left = declare(pointer[Motion][2])
    above = declare(pointer[Motion][3])
    noting: bint = is_noting(p)
    if noting:
        begin_topic(p, Topic.PREDICTORS_L0 + x, block - p.tables.inter)
    left[0] = _neighbour(p, Position.A0, block.x - 1, bottom)
    left[1] = _neighbour(p, Position.A1, block.x - 1, bottom - 1)
    above[0] = _neighbour(p, Position.B0, right, block.y - 1)
    above[1] = _neighbour(p, Position.B1, right - 1, block.y - 1)
    above[2] = _neighbour(p, Position.B2, block.x - 1, block.y - 1)

    vectors = declare(int16_t[4])  # two candidates
    count: cint = 0
    # One spatial candidate may be scaled: the left one if there is a left neighbour.
    if left[0] != NULL or left[1] != NULL:
        count += _search(p, left, 2, x, target, False, vectors) or _search(
            p, left, 2, x, target, True, vectors
        )
        count += _search(p, above, 3, x, target, False, vectors + 2 * count)
    else:
        count += _search(p, above, 3, x, target, False, vectors)
        count += _search(p, above, 3, x, target, True, vectors + 2 * count)
    if count == 2 and vectors[0] == vectors[2] and vectors[1] == vectors[3]:
        count = 1
        if noting:
            amend_verdict(p, Verdict.DUPLICATE)
    if count <= mvp_flag or (noting and count < 2):
        count += temporal_vector(p, block, x, target, vectors + 2 * count)
    for axis in range(2):
        out[axis] = vectors[2 * mvp_flag + axis] if mvp_flag < count else 0
    if noting:
        _note_list(p, vectors, count, mvp_flag)


@cfunc
@nogil
@exceptval(check=False)
def _note_list(p: pointer[Parser], vectors: pointer[int16_t], count: cint, mvp_flag: cint) -> void:
    for index in range(2):
        if index >= count:
            note(p, Step.ZERO_CANDIDATE, 0, Verdict.TAKEN)
            vectors[2 * index] = vectors[2 * index + 1] = 0
        row = note(p, Step.LIST_ENTRY, index, Verdict.TAKEN)
        set_values(row, vectors[2 * index], vectors[2 * index + 1], mvp_flag, 0)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _neighbour(p: pointer[Parser], source: cint, x: cint, y: cint) -> pointer[Motion]:
    motion = available_motion(p, x, y)
    if is_noting(p):
        note_neighbour(p, source, x, y, motion)
    return motion


@cfunc
@nogil
@exceptval(check=False)
def _search(
    p: pointer[Parser],
    neighbours: pointer[pointer[Motion]],
    count: cint,
    x: cint,
    target: pointer[ListEntry],
    scaled: bint,
    out: pointer[int16_t],
) -> bint:
    """The first vector into the target picture or, if `scaled`, into any picture of its kind."""
    for index in range(2 * count):
        motion, source = neighbours[index >> 1], x ^ (index & 1)
        if motion == NULL or motion.ref_idx[source] < 0:
            continue
        entry = address(p.slice.lists[source][motion.ref_idx[source]])
        # By POC, not by slot: all inter-layer references count as one picture here.
        if entry.distance == target.distance or (scaled and entry.long_term == target.long_term):
            distance = target.distance if target.long_term else entry.distance
            scale_vector(motion.mv[source], distance, target.distance, out)
            if is_noting(p):
                first: cint = Position.A0 if count == 2 else Position.B0
                row = note(p, Step.SPATIAL_VECTOR, first + (index >> 1), Verdict.TAKEN)
                set_scaling(row, source, motion.mv[source], distance, target.distance, out)
            return True
    return False

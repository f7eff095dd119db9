"""The merge candidate list (clause 8.5.3.2.2), built only as far as merge_idx needs."""

from cython import (
    NULL,
    address,
    bint,
    cfunc,
    declare,
    exceptval,
    inline,
    nogil,
    pointer,
    sizeof,
    void,
)
from cython import int as cint
from cython.cimports.codec.arithmetic import smaller
from cython.cimports.codec.hevc.parameters import SliceType
from cython.cimports.codec.hevc.parse.block_copy import (
    drop_list_1,
    forbids_two_lists,
    has_screen_motion,
    round_to_whole_samples,
)
from cython.cimports.codec.hevc.parse.notes import (
    Position,
    Step,
    Verdict,
    amend_verdict,
    is_noting,
    note,
    note_motion,
    note_neighbour,
    set_values,
)
from cython.cimports.codec.hevc.parse.state import Parser, available_motion
from cython.cimports.codec.hevc.parse.temporal import temporal_vector
from cython.cimports.codec.tables import Cu, InterBlock, Motion
from cython.cimports.libc.stdint import int32_t
from cython.cimports.libc.string import memcmp, memset

# l0CandIdx and l1CandIdx, by combIdx.
L0_SOURCE = declare(int32_t[12], [0, 1, 0, 2, 1, 2, 0, 3, 1, 3, 2, 3])
L1_SOURCE = declare(int32_t[12], [1, 0, 2, 0, 2, 1, 3, 0, 3, 1, 3, 2])


def derive_merge_motion(p: pointer[Parser], cu: pointer[Cu], block: pointer[InterBlock]) -> void:
    """For the notebook, the whole list is built, even for a block that is not merged."""
    area = block[0]
    if p.pps.Log2ParMrgLevel > 2 and cu.size == 8:  # singleMCLFlag
        area.x, area.y, area.w, area.h = cu.x, cu.y, 8, 8
    candidates = declare(Motion[5])
    noting: bint = is_noting(p)
    needed: cint = p.slice.header.MaxNumMergeCand if noting else block.merge_idx + 1
    count = _spatial_candidates(p, cu, address(area), candidates, 5 if noting else needed)
    if count < needed:
        count += _temporal_candidate(p, address(area), candidates + count)
    if count < needed and p.slice.header.slice_type == SliceType.B_SLICE:
        count = _add_combined_candidates(p, candidates, count, needed)
    for index in range(count, needed):
        _zero_candidate(p, index - count, candidates + index)

    for index in range(0 if noting else block.merge_idx, needed):
        motion = candidates + index
        verdict: cint = Verdict.TAKEN
        if has_screen_motion(p):
            round_to_whole_samples(p, motion)
        # 8x4 and 4x8 are never bi-predicted.
        if (motion.ref_idx[0] | motion.ref_idx[1]) >= 0 and (
            block.w + block.h == 12 or forbids_two_lists(p, block, motion)
        ):
            drop_list_1(motion)
            verdict = Verdict.L1_REMOVED
        if noting:
            note_motion(p, Step.LIST_ENTRY, index, verdict, motion)
    if block.merge_idx >= 0:
        block.motion = candidates[block.merge_idx]


@cfunc
@inline
@nogil
@exceptval(check=False)
def _neighbour(
    p: pointer[Parser], area: pointer[InterBlock], source: cint, x: cint, y: cint, is_sibling: bint
) -> pointer[Motion]:
    level = p.pps.Log2ParMrgLevel
    in_region: bint = area.x >> level == x >> level and area.y >> level == y >> level
    motion: pointer[Motion] = NULL
    if not (is_sibling or in_region):
        motion = available_motion(p, x, y)
    if is_noting(p):
        note_neighbour(p, source, x, y, motion)
        if is_sibling or in_region:
            amend_verdict(p, Verdict.FIRST_PARTITION if is_sibling else Verdict.SAME_MERGE_REGION)
    return motion


@cfunc
@inline
@nogil
@exceptval(check=False)
def _append_if_new(
    p: pointer[Parser],
    motion: pointer[Motion],
    a1: pointer[Motion],
    b1: pointer[Motion],
    candidates: pointer[Motion],
    count: cint,
) -> cint:
    """`a1` and `b1` are NULL unless this position is compared with them. Gives the new count."""
    if motion == NULL:
        return count
    if count == 4:
        verdict: cint = Verdict.FOUR_FOUND
    elif a1 != NULL and memcmp(motion, a1, sizeof(Motion)) == 0:
        verdict = Verdict.SAME_AS_A1
    elif b1 != NULL and memcmp(motion, b1, sizeof(Motion)) == 0:
        verdict = Verdict.SAME_AS_B1
    else:
        candidates[count] = motion[0]
        return count + 1
    if is_noting(p):
        amend_verdict(p, verdict)
    return count


@cfunc
@nogil
@exceptval(check=False)
def _spatial_candidates(
    p: pointer[Parser],
    cu: pointer[Cu],
    area: pointer[InterBlock],
    candidates: pointer[Motion],
    needed: cint,
) -> cint:
    """Clause 8.5.3.2.3."""
    left, top = area.x - 1, area.y - 1
    right, bottom = area.x + area.w, area.y + area.h
    # The second of two halves does not merge with the first: that would be 2Nx2N.
    a1 = _neighbour(p, area, Position.A1, left, bottom - 1, area.x != cu.x and area.h == cu.size)
    count = _append_if_new(p, a1, NULL, NULL, candidates, 0)
    if count == needed:
        return count
    b1 = _neighbour(p, area, Position.B1, right - 1, top, area.y != cu.y and area.w == cu.size)
    count = _append_if_new(p, b1, a1, NULL, candidates, count)
    if count == needed:
        return count
    b0 = _neighbour(p, area, Position.B0, right, top, False)
    count = _append_if_new(p, b0, NULL, b1, candidates, count)
    a0 = _neighbour(p, area, Position.A0, left, bottom, False)
    count = _append_if_new(p, a0, a1, NULL, candidates, count)
    b2 = _neighbour(p, area, Position.B2, left, top, False)
    return _append_if_new(p, b2, a1, b1, candidates, count)


@cfunc
@nogil
@exceptval(check=False)
def _temporal_candidate(
    p: pointer[Parser], area: pointer[InterBlock], out: pointer[Motion]
) -> bint:
    memset(out, 0, sizeof(Motion))
    for x in range(2):
        target = address(p.slice.lists[x][0])
        if not (p.slice.list_size[x] and temporal_vector(p, area, x, target, out.mv[x])):
            out.ref_idx[x] = -1
    found: bint = out.ref_idx[0] == 0 or out.ref_idx[1] == 0
    if is_noting(p):
        verdict: cint = Verdict.TAKEN if found else Verdict.LIST_UNUSED
        note_motion(p, Step.TEMPORAL_CANDIDATE, 0, verdict, out)
    return found


@cfunc
@nogil
@exceptval(check=False)
def _add_combined_candidates(
    p: pointer[Parser], candidates: pointer[Motion], count: cint, needed: cint
) -> cint:
    """Clause 8.5.3.2.4."""
    combinations = count * (count - 1)
    for index in range(combinations):
        first, second = candidates + L0_SOURCE[index], candidates + L1_SOURCE[index]
        verdict: cint = Verdict.TAKEN
        if first.ref_idx[0] < 0 or second.ref_idx[1] < 0:
            verdict = Verdict.LIST_UNUSED
        elif (
            p.slice.lists[0][first.ref_idx[0]].distance
            == p.slice.lists[1][second.ref_idx[1]].distance
            and first.mv[0][0] == second.mv[1][0]
            and first.mv[0][1] == second.mv[1][1]
        ):
            verdict = Verdict.SAME_PREDICTION
        if is_noting(p):
            row = note(p, Step.COMBINED_CANDIDATE, 0, verdict)
            set_values(row, L0_SOURCE[index], L1_SOURCE[index], 0, 0)
        if verdict != Verdict.TAKEN:
            continue
        combined = candidates + count
        combined[0] = second[0]
        combined.ref_idx[0] = first.ref_idx[0]
        combined.mv[0][0], combined.mv[0][1] = first.mv[0][0], first.mv[0][1]
        count += 1
        if count == needed:
            break
    return count


@cfunc
@nogil
@exceptval(check=False)
def _zero_candidate(p: pointer[Parser], zero_idx: cint, out: pointer[Motion]) -> void:
    """Clause 8.5.3.2.5."""
    is_b: bint = p.slice.header.slice_type == SliceType.B_SLICE
    references = smaller(p.slice.list_size[0], p.slice.list_size[is_b])
    memset(out, 0, sizeof(Motion))
    out.ref_idx[0] = zero_idx if zero_idx < references else 0
    out.ref_idx[1] = out.ref_idx[0] if is_b else -1
    if is_noting(p):
        note_motion(p, Step.ZERO_CANDIDATE, 0, Verdict.TAKEN, out)

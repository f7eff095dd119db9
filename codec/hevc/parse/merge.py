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
from cython.cimports.codec.hevc.parse.state import Parser, available_motion
from cython.cimports.codec.hevc.parse.temporal import temporal_vector
from cython.cimports.codec.tables import Cu, InterBlock, Motion
from cython.cimports.libc.stdint import int32_t
from cython.cimports.libc.string import memcmp, memset

# l0CandIdx and l1CandIdx, by combIdx.
L0_SOURCE = declare(int32_t[12], [0, 1, 0, 2, 1, 2, 0, 3, 1, 3, 2, 3])
L1_SOURCE = declare(int32_t[12], [1, 0, 2, 0, 2, 1, 3, 0, 3, 1, 3, 2])


def derive_merge_motion(p: pointer[Parser], cu: pointer[Cu], block: pointer[InterBlock]) -> void:
    area = block[0]
    if p.pps.Log2ParMrgLevel > 2 and cu.size == 8:  # singleMCLFlag
        area.x, area.y, area.w, area.h = cu.x, cu.y, 8, 8
    candidates = declare(Motion[5])
    needed = block.merge_idx + 1
    count = _spatial_candidates(p, cu, address(area), candidates, needed)
    if count < needed:
        count += _temporal_candidate(p, address(area), candidates + count)
    if count < needed and p.slice.header.slice_type == SliceType.B_SLICE:
        count = _add_combined_candidates(p, candidates, count, needed)
    if count < needed:
        _zero_candidate(p, block.merge_idx - count, address(block.motion))
    else:
        block.motion = candidates[block.merge_idx]

    motion = address(block.motion)
    if block.w + block.h == 12 and motion.ref_idx[0] >= 0:  # 8x4 and 4x8 are never bi-predicted
        motion.ref_idx[1] = -1
        motion.mv[1][0] = motion.mv[1][1] = 0


@cfunc
@inline
@nogil
@exceptval(check=False)
def _neighbour(p: pointer[Parser], area: pointer[InterBlock], x: cint, y: cint) -> pointer[Motion]:
    level = p.pps.Log2ParMrgLevel
    if area.x >> level == x >> level and area.y >> level == y >> level:
        return NULL
    return available_motion(p, x, y)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _is_new(motion: pointer[Motion], other: pointer[Motion]) -> bint:
    return motion != NULL and (other == NULL or memcmp(motion, other, sizeof(Motion)) != 0)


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
    count: cint = 0
    # The second of two halves does not merge with the first: that would be 2Nx2N.
    a1: pointer[Motion] = NULL
    if area.x == cu.x or area.h != cu.size:
        a1 = _neighbour(p, area, left, bottom - 1)
    if a1 != NULL:
        candidates[0] = a1[0]
        count = 1
    if count == needed:
        return count
    b1: pointer[Motion] = NULL
    if area.y == cu.y or area.w != cu.size:
        b1 = _neighbour(p, area, right - 1, top)
    if _is_new(b1, a1):
        candidates[count] = b1[0]
        count += 1
    if count == needed:
        return count
    b0 = _neighbour(p, area, right, top)
    if _is_new(b0, b1):
        candidates[count] = b0[0]
        count += 1
    a0 = _neighbour(p, area, left, bottom)
    if _is_new(a0, a1):
        candidates[count] = a0[0]
        count += 1
    b2 = _neighbour(p, area, left, top)
    if count < 4 and _is_new(b2, a1) and _is_new(b2, b1):
        candidates[count] = b2[0]
        count += 1
    return count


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
    return out.ref_idx[0] == 0 or out.ref_idx[1] == 0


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
        if first.ref_idx[0] < 0 or second.ref_idx[1] < 0:
            continue
        if (
            p.slice.lists[0][first.ref_idx[0]].slot == p.slice.lists[1][second.ref_idx[1]].slot
            and first.mv[0][0] == second.mv[1][0]
            and first.mv[0][1] == second.mv[1][1]
        ):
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

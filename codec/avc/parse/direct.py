"""The motion of B_Skip, B_Direct_16x16 and B_Direct_8x8 (clause 8.4.1.2)."""

from cython import NULL, address, bint, cfunc, declare, exceptval, inline, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.avc.macroblocks import Macroblock, Vector, quadrant_of
from cython.cimports.codec.avc.parameters import distance_scale_factor
from cython.cimports.codec.avc.parse.direct import Collocated
from cython.cimports.codec.avc.parse.notes import Step, Topic, Verdict, begin_topic, note_values
from cython.cimports.codec.avc.parse.state import Parser, PartMode
from cython.cimports.codec.avc.parse.vector_prediction import (
    append_inter_block,
    fill_vectors,
    predict_spatially,
    set_reference,
)
from cython.cimports.libc.stdint import int32_t


@cfunc
@inline
@nogil
@exceptval(check=False)
def _find_collocated(p: pointer[Parser], block: cint, out: pointer[Collocated]) -> void:
    """Clause 8.4.1.2.1, for a 4x4 block of the current macroblock."""
    out.ref_idx, out.x, out.y = -1, 0, 0
    if p.collocated == NULL:
        return
    width, lower_half = p.sps.PicWidthInMbs, block >> 3
    mb = p.collocated + p.mb_y * width + p.mb_x
    pair = mb - (p.mb_y & 1) * width
    if p.mb.field:
        mb = pair + p.lists.collocated_row * width
        if not mb.field:
            mb, block = pair + lower_half * width, 8 * lower_half + (block & 3)
    elif mb.field:
        mb = pair + p.lists.collocated_row * width
        block = 8 * (p.mb_y & 1) + 4 * lower_half + (block & 3)
    if mb.slice:
        quadrant = quadrant_of(block)
        side: cint = mb.ref_idx[0][quadrant] < 0
        out.ref_idx, out.ref_id = mb.ref_idx[side][quadrant], mb.ref_id[side][quadrant]
        out.field = mb.field
        out.x, out.y = mb.mv[side][block].x, mb.mv[side][block].y


@cfunc
@inline
@nogil
@exceptval(check=False)
def _first_block(quadrant: cint) -> cint:
    return 4 * (quadrant & 2) + 2 * (quadrant & 1)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _locate(p: pointer[Parser], quadrant: cint, part: cint, out: pointer[Collocated]) -> cint:
    """Gives the first 4x4 block of a part of a quadrant; with inference, its only part."""
    if p.sps.direct_8x8_inference_flag:
        _find_collocated(p, 6 * (quadrant & 2) + 3 * (quadrant & 1), out)
        return _first_block(quadrant)
    block = _first_block(quadrant) + 2 * (part & 2) + (part & 1)
    _find_collocated(p, block, out)
    return block


@cfunc
@inline
@nogil
@exceptval(check=False)
def _set_vector(p: pointer[Parser], side: cint, block: cint, mv: Vector) -> void:
    vectors = p.mb.mv[side] + block
    vectors[0] = mv
    if p.sps.direct_8x8_inference_flag:
        vectors[1] = vectors[4] = vectors[5] = mv


@cfunc
@nogil
@exceptval(check=False)
def _note_collocated(
    p: pointer[Parser], block: cint, found: pointer[Collocated], result: cint
) -> void:
    begin_topic(p, Topic.COLLOCATED, p.cabac.ledger.place.cu)
    verdict: cint = Verdict.TAKEN
    if found.ref_idx < 0:
        verdict = Verdict.IS_INTRA
    elif (found.field == 0) != (p.mb.field == 0):
        verdict = Verdict.FROM_FIELD if found.field else Verdict.FROM_FRAME
    row = note_values(p, Step.NEIGHBOUR, block, verdict, found.ref_idx, found.x, found.y)
    row.values[3] = result


@cfunc
@nogil
@exceptval(check=False)
def _derive_spatially(p: pointer[Parser]) -> bint:
    """Clause 8.4.1.2.2. True if all of the macroblock is known to move alike."""
    mv, ref_idx = declare(Vector[2]), declare(int32_t[2])
    for side in range(2):
        ref_idx[side] = predict_spatially(p, side, mv + side)
    if ref_idx[0] < 0 and ref_idx[1] < 0:
        ref_idx[0] = ref_idx[1] = 0
    may_rest: cint = 0
    for side in range(2):
        may_rest |= (ref_idx[side] == 0 and (mv[side].x | mv[side].y) != 0) << side
        fill_vectors(p.mb.mv[side], 16, 16, mv[side])
        for quadrant in range(4):
            set_reference(p, side, quadrant, ref_idx[side])
    if not may_rest or p.lists.entries[1][0].long_term:
        return True
    collocated = declare(Collocated)
    parts: cint = 1 if p.sps.direct_8x8_inference_flag else 4
    resting: cint = 0
    for quadrant in range(4):
        for part in range(parts):
            block = _locate(p, quadrant, part, address(collocated))
            rests: bint = (
                collocated.ref_idx == 0 and -1 <= collocated.x <= 1 and -1 <= collocated.y <= 1
            )
            if p.noting:
                _note_collocated(p, block, address(collocated), rests)
            if rests:
                resting += 1
                for side in range(2):
                    if may_rest >> side & 1:
                        _set_vector(p, side, block, Vector(0, 0))
    return resting == 0 or resting == 4 * parts


@cfunc
@nogil
@exceptval(check=False)
def _map_to_list_0(p: pointer[Parser], collocated: pointer[Collocated]) -> cint:
    """MapColToList0. A picture that the list lacks is damage, and the first stands in."""
    wanted = collocated.ref_id
    if not (p.mb.field and collocated.field):
        wanted = (wanted & ~1) + (p.mb.field >> 1)
    for ref_idx in range(p.lists.size[0]):
        if p.lists.entries[0][ref_idx].id == wanted:
            return ref_idx
    return 0


@cfunc
@nogil
@exceptval(check=False)
def _derive_temporally(p: pointer[Parser], quadrant: cint) -> void:
    """Clause 8.4.1.2.3."""
    collocated = declare(Collocated)
    for part in range(1 if p.sps.direct_8x8_inference_flag else 4):
        block = _locate(p, quadrant, part, address(collocated))
        ref_idx: cint = 0
        if collocated.ref_idx >= 0:
            ref_idx = _map_to_list_0(p, address(collocated))
            if p.mb.field and not collocated.field:
                collocated.y = collocated.y // 2
            elif collocated.field and not p.mb.field:
                collocated.y *= 2
        first = address(p.lists.entries[0][ref_idx])
        scale: cint = 256
        if not first.long_term:
            scale = distance_scale_factor(first, p.lists.entries[1])
        if p.noting:
            _note_collocated(p, block, address(collocated), scale)
        x, y = (scale * collocated.x + 128) >> 8, (scale * collocated.y + 128) >> 8
        _set_vector(p, 0, block, Vector(x, y))
        _set_vector(p, 1, block, Vector(x - collocated.x, y - collocated.y))
        set_reference(p, 0, quadrant, ref_idx)
        set_reference(p, 1, quadrant, 0)


def derive_direct(p: pointer[Parser]) -> bint:
    """Gives all quadrants direct motion. True if they are known to move alike."""
    if p.slice.header.direct_spatial_mv_pred_flag:
        return _derive_spatially(p)
    for quadrant in range(4):
        _derive_temporally(p, quadrant)
    return False


@cfunc
@nogil
@exceptval(check=False)
def _moves_as_one(mb: pointer[Macroblock], first: cint, size: cint) -> bint:
    """Whether a square of `size` 4x4 blocks a side has the same motion all over."""
    for side in range(2):
        mv, ref_idx = mb.mv[side][first], mb.ref_idx[side][quadrant_of(first)]
        for row in range(size):
            for block in range(first + 4 * row, first + 4 * row + size):
                other = mb.mv[side][block]
                if other.x != mv.x or other.y != mv.y:
                    return False
                if mb.ref_idx[side][quadrant_of(block)] != ref_idx:
                    return False
    return True


def append_direct_quadrant(p: pointer[Parser], quadrant: cint) -> void:
    x, y = 8 * (quadrant & 1), 4 * (quadrant & 2)
    if p.sps.direct_8x8_inference_flag or _moves_as_one(p.mb, _first_block(quadrant), 2):
        append_inter_block(p, x, y, 8, 8, True)
        return
    for part in range(4):
        append_inter_block(p, x + 4 * (part & 1), y + 2 * (part & 2), 4, 4, True)


def derive_direct_macroblock(p: pointer[Parser]) -> void:
    """Parts that move alike are one row of the table."""
    p.mb.direct = 15
    if derive_direct(p) or _moves_as_one(p.mb, 0, 4):
        append_inter_block(p, 0, 0, 16, 16, True)
        return
    p.cu.part_mode = PartMode.PART_NxN
    for quadrant in range(4):
        append_direct_quadrant(p, quadrant)

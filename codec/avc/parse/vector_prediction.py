"""Luma vector prediction (clause 8.4.1.3), and the motion of P_Skip (clause 8.4.1.1)."""

from cython import NULL, address, bint, cfunc, declare, exceptval, inline, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.arithmetic import clip3, larger, smaller
from cython.cimports.codec.avc.macroblocks import Vector, is_intra, quadrant_of
from cython.cimports.codec.avc.parameters import MAX_LIST_SIZE
from cython.cimports.codec.avc.parse.notes import (
    Position,
    Step,
    Topic,
    Verdict,
    begin_topic,
    note_neighbour,
    note_values,
)
from cython.cimports.codec.avc.parse.state import Parser, block_at
from cython.cimports.codec.avc.parse.vector_prediction import (
    NOT_AVAILABLE,
    Candidate,
    Candidates,
    append_inter_block,
    fill_vectors,
    set_reference,
)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _candidate(
    p: pointer[Parser], side: cint, source: cint, x: cint, y: cint, out: pointer[Candidate]
) -> void:
    block = declare(cint)
    mb = block_at(p, x, y, address(block))
    if mb == NULL or (x >= 0 and y >= 0 and not p.predicted_blocks >> block & 1):
        out.ref_idx, out.x, out.y = NOT_AVAILABLE, 0, 0
        if p.noting:
            note_neighbour(p, source, x, y, Verdict.NOT_YET_DECODED)
        return
    verdict: cint = Verdict.TAKEN
    out.ref_idx = mb.ref_idx[side][quadrant_of(block)]
    out.x, out.y = mb.mv[side][block].x, mb.mv[side][block].y
    if mb.field != p.mb.field and out.ref_idx >= 0:
        if not mb.field:
            out.ref_idx, out.y, verdict = 2 * out.ref_idx, out.y // 2, Verdict.FROM_FRAME
        elif not p.mb.field:
            out.ref_idx, out.y, verdict = out.ref_idx >> 1, 2 * out.y, Verdict.FROM_FIELD
    if p.noting:
        if out.ref_idx < 0:
            verdict = Verdict.IS_INTRA if is_intra(mb) else Verdict.LIST_UNUSED
        values = note_neighbour(p, source, x, y, verdict).values
        values[0], values[1], values[2] = out.ref_idx, out.x, out.y


@cfunc
@inline
@nogil
@exceptval(check=False)
def _gather(
    p: pointer[Parser], side: cint, x: cint, y: cint, width: cint, out: pointer[Candidates]
) -> void:
    """Clause 8.4.1.3.2."""
    _candidate(p, side, Position.A, x - 1, y, address(out.a))
    _candidate(p, side, Position.B, x, y - 1, address(out.b))
    _candidate(p, side, Position.C, x + width, y - 1, address(out.c))
    if out.c.ref_idx == NOT_AVAILABLE:
        _candidate(p, side, Position.D, x - 1, y - 1, address(out.c))


@cfunc
@inline
@nogil
@exceptval(check=False)
def _choose(
    p: pointer[Parser], rule: cint, source: cint, ref_idx: cint, x: cint, y: cint
) -> Vector:
    if p.noting:
        note_values(p, Step.PREDICTED_VECTOR, source, rule, ref_idx, x, y)
    return Vector(x, y)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _median(a: cint, b: cint, c: cint) -> cint:
    return clip3(smaller(a, b), larger(a, b), c)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _median_prediction(p: pointer[Parser], n: pointer[Candidates], ref_idx: cint) -> Vector:
    """Clause 8.4.1.3.1."""
    matches: cint = (n.a.ref_idx == ref_idx) + 2 * (n.b.ref_idx == ref_idx)
    matches += 4 * (n.c.ref_idx == ref_idx)
    if n.b.ref_idx == NOT_AVAILABLE and n.c.ref_idx == NOT_AVAILABLE:
        return _choose(p, Verdict.ONLY_A, Position.A, ref_idx, n.a.x, n.a.y)
    if matches == 1:
        return _choose(p, Verdict.SOLE_MATCH, Position.A, ref_idx, n.a.x, n.a.y)
    if matches == 2:
        return _choose(p, Verdict.SOLE_MATCH, Position.B, ref_idx, n.b.x, n.b.y)
    if matches == 4:
        return _choose(p, Verdict.SOLE_MATCH, Position.C, ref_idx, n.c.x, n.c.y)
    x, y = _median(n.a.x, n.b.x, n.c.x), _median(n.a.y, n.b.y, n.c.y)
    return _choose(p, Verdict.MEDIAN, 0, ref_idx, x, y)


def predict_vector(
    p: pointer[Parser], side: cint, ref_idx: cint, x: cint, y: cint, width: cint, height: cint
) -> Vector:
    n = declare(Candidates)
    _gather(p, side, x, y, width, address(n))
    if width + height == 24:
        # The halves of a macroblock each prefer the neighbour that they alone touch.
        preferred, source = address(n.a), Position.A
        if x:
            preferred, source = address(n.c), Position.C
        elif width == 16 and not y:
            preferred, source = address(n.b), Position.B
        if preferred.ref_idx == ref_idx:
            return _choose(p, Verdict.DIRECTIONAL, source, ref_idx, preferred.x, preferred.y)
    return _median_prediction(p, address(n), ref_idx)


def predict_spatially(p: pointer[Parser], side: cint, mv: pointer[Vector]) -> cint:
    """For spatial direct mode: the lowest reference index around, or -1, and its prediction."""
    n = declare(Candidates)
    if p.noting:
        begin_topic(p, Topic.DERIVED_L0 + side, p.cabac.ledger.place.cu)
    _gather(p, side, 0, 0, 16, address(n))
    # As bytes without a sign, the negative ones are the largest.
    lowest = smaller(smaller(n.a.ref_idx & 255, n.b.ref_idx & 255), n.c.ref_idx & 255)
    if lowest >= 2 * MAX_LIST_SIZE:
        mv[0] = _choose(p, Verdict.NO_REFERENCE_AROUND, 0, -1, 0, 0)
        return -1
    mv[0] = _median_prediction(p, address(n), lowest)
    return lowest


@cfunc
@inline
@nogil
@exceptval(check=False)
def _stops_skip(candidate: pointer[Candidate]) -> bint:
    return candidate.ref_idx == NOT_AVAILABLE or not candidate.ref_idx | candidate.x | candidate.y


def derive_p_skip(p: pointer[Parser]) -> void:
    n = declare(Candidates)
    if p.noting:
        begin_topic(p, Topic.DERIVED_L0, p.cabac.ledger.place.cu)
    _gather(p, 0, 0, 0, 16, address(n))
    if _stops_skip(address(n.a)):
        _choose(p, Verdict.SKIP_RESTS, Position.A, 0, 0, 0)
    elif _stops_skip(address(n.b)):
        _choose(p, Verdict.SKIP_RESTS, Position.B, 0, 0, 0)
    else:
        fill_vectors(p.mb.mv[0], 16, 16, _median_prediction(p, address(n), 0))
    for quadrant in range(4):
        set_reference(p, 0, quadrant, 0)
    append_inter_block(p, 0, 0, 16, 16, True)

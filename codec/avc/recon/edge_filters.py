"""The filters across an edge (clauses 8.7.2.2 to 8.7.2.4)."""

from cython import bint, cast, cfunc, exceptval, inline, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.arithmetic import clip3, larger
from cython.cimports.codec.avc.recon.edge_filters import (
    EdgeSamples,
    Thresholds,
    twin_avc_chroma_edge,
    twin_avc_luma_edge,
)
from cython.cimports.codec.planes import Sample
from cython.cimports.codec.vector.switch import twins_on
from cython.cimports.libc.stdint import uint16_t


@cfunc
@inline
@nogil
@exceptval(check=False)
def _distance(a: cint, b: cint) -> cint:
    return larger(a - b, b - a)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _smooth_side(
    side: pointer[Sample], step: cint, other0: cint, other1: cint, reaches_far: bint
) -> void:
    """Equations 8-477 to 8-480; Q is filtered as P's mirror image."""
    p0: cint = side[0]
    p1: cint = side[step]
    if not reaches_far:
        side[0] = (2 * p1 + p0 + other1 + 2) >> 2
        return
    p2: cint = side[2 * step]
    inner = p1 + p0 + other0
    side[0] = (p2 + 2 * inner + other1 + 4) >> 3
    side[step] = (p2 + inner + 2) >> 2
    side[2 * step] = (2 * side[3 * step] + 3 * p2 + inner + 4) >> 3


@cfunc
@inline
@nogil
@exceptval(check=False)
def _filter_line(
    q: pointer[Sample], step: cint, t: pointer[Thresholds], tc0: cint, like_luma: bint, peak: cint
) -> cint:
    """Gives how many samples it may have changed: those of P, plus 4 times those of Q."""
    p = q - step
    p0: cint = p[0]
    p1: cint = (p - step)[0]
    q0: cint = q[0]
    q1: cint = q[step]
    if _distance(p0, q0) >= t.alpha or _distance(p1, p0) >= t.beta or _distance(q1, q0) >= t.beta:
        return 0
    p_flat: bint = like_luma and _distance((p - 2 * step)[0], p0) < t.beta
    q_flat: bint = like_luma and _distance(q[2 * step], q0) < t.beta
    if t.strong:
        if _distance(p0, q0) >= (t.alpha >> 2) + 2:
            p_flat = q_flat = False
        _smooth_side(p, -step, q0, q1, p_flat)
        _smooth_side(q, step, p0, p1, q_flat)
        return 5 + 2 * p_flat + 8 * q_flat
    tc: cint = tc0 + (p_flat + q_flat if like_luma else 1)
    delta = clip3(-tc, tc, (4 * (q0 - p0) + p1 - q1 + 4) >> 3)
    p[0], q[0] = clip3(0, peak, p0 + delta), clip3(0, peak, q0 - delta)
    middle = (p0 + q0 + 1) >> 1
    if p_flat:
        (p - step)[0] = p1 + clip3(-tc0, tc0, ((p - 2 * step)[0] + middle - 2 * p1) >> 1)
    if q_flat:
        q[step] = q1 + clip3(-tc0, tc0, (q[2 * step] + middle - 2 * q1) >> 1)
    return 5 + p_flat + 4 * q_flat


def filter_piece(
    edge: pointer[EdgeSamples], plane: cint, piece: cint, t: pointer[Thresholds], like_luma: bint
) -> cint:
    """Gives the furthest reach of any line: into P, plus 4 times that into Q."""
    tc0: cint = t.tc0[piece]
    furthest: cint = 0
    for line in range(piece * edge.lines, (piece + 1) * edge.lines if tc0 >= 0 else 0):
        q = edge.first[plane] + line * edge.along
        if edge.wide:
            wide = cast(pointer[uint16_t], q)
            reach = _filter_line(wide, edge.across >> 1, t, tc0, like_luma, edge.peak)
        else:
            reach = _filter_line(q, edge.across, t, tc0, like_luma, 255)
        furthest = larger(furthest & 3, reach & 3) | larger(furthest & 12, reach & 12)
    return furthest


def filter_like_luma(edge: pointer[EdgeSamples], t: pointer[Thresholds]) -> void:
    if twins_on and not edge.wide and edge.lines == 4:
        twin_avc_luma_edge(edge.first[0], edge.across, edge.along, t.alpha, t.beta, t.tc0, t.strong)
        return
    for piece in range(4):
        filter_piece(edge, 0, piece, t, True)


def filter_chroma(edge: pointer[EdgeSamples], t: pointer[Thresholds]) -> void:
    """Both subsampled planes; `t` has the thresholds of each."""
    if twins_on and not edge.wide and edge.lines == 2:
        cr = t + 1
        twin_avc_chroma_edge(
            edge.first[0],
            edge.first[1],
            edge.across,
            edge.along,
            t.alpha,
            t.beta,
            t.tc0,
            cr.alpha,
            cr.beta,
            cr.tc0,
            t.strong | cr.strong,
        )
        return
    for plane in range(2):
        for piece in range(4):
            filter_piece(edge, plane, piece, t + plane, False)

"""The deblocking decisions and filters for a piece of an edge (clause 8.7.2.5).

`q` points at sample q0 of a line; `step` leads away from the edge into block Q.
"""

from cython import address, bint, cfunc, declare, exceptval, inline, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.arithmetic import clip3
from cython.cimports.codec.hevc.recon.edge_filters import (
    Limits,
    Piece,
    twin_filter_chroma,
    twin_filter_luma,
)
from cython.cimports.codec.planes import Plane, Sample, narrow_at, wide_at
from cython.cimports.codec.tables import Edge, EdgeFilter
from cython.cimports.codec.vector.switch import twins_on


def filter_luma_pieces(
    plane: pointer[Plane], vertical: bint, pieces: pointer[Piece], count: cint
) -> void:
    if twins_on and plane.bit_depth < 12:
        peak = (1 << plane.bit_depth) - 1
        twin_filter_luma(plane.samples, plane.width, plane.wide, peak, vertical, pieces, count)
        return
    decided = declare(Edge)
    for index in range(2 * count):
        if pieces[index >> 1].tc[index & 1]:
            filter_luma_half(plane, vertical, pieces + (index >> 1), index & 1, address(decided))


def filter_luma_half(
    plane: pointer[Plane], vertical: bint, piece: pointer[Piece], half: cint, decided: pointer[Edge]
) -> void:
    """Four lines, which share their decisions. Those go to `decided`."""
    step: cint = 1 if vertical else plane.width
    along: cint = plane.width if vertical else 1
    edge, first, peak = _limits(piece, half), 4 * half * along, (1 << plane.bit_depth) - 1
    if plane.wide:
        _filter_luma(wide_at(plane, piece.x, piece.y) + first, step, along, edge, peak, decided)
    else:
        _filter_luma(narrow_at(plane, piece.x, piece.y) + first, step, along, edge, 255, decided)


def filter_chroma_pieces(
    planes: pointer[Plane], vertical: bint, pieces: pointer[Piece], count: cint
) -> void:
    """`planes` are Cb and Cr."""
    stride, peak = planes.width, (1 << planes.bit_depth) - 1
    lines = 8 >> (planes.shift_y if vertical else planes.shift_x)
    if twins_on and planes.bit_depth < 12:
        cb, cr = planes[0].samples, planes[1].samples
        twin_filter_chroma(cb, cr, stride, planes.wide, peak, vertical, lines, pieces, count)
        return
    step: cint = 1 if vertical else stride
    along: cint = stride if vertical else 1
    for index in range(2 * count):
        piece, plane = pieces + (index >> 1), planes + (index & 1)
        edge = _limits(piece, index & 1)
        for line in range(lines):
            if plane.wide:
                _chroma_filter(wide_at(plane, piece.x, piece.y) + line * along, step, edge, peak)
            else:
                _chroma_filter(narrow_at(plane, piece.x, piece.y) + line * along, step, edge, peak)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _limits(piece: pointer[Piece], which: cint) -> Limits:
    edge = declare(Limits)
    edge.filters_p, edge.filters_q = piece.filters_p, piece.filters_q
    edge.beta, edge.tc = piece.beta, piece.tc[which]
    return edge


@cfunc
@inline
@nogil
@exceptval(check=False)
def _curvature(first: pointer[Sample], step: cint) -> cint:
    return abs(first[0] - 2 * first[step] + first[2 * step])


@cfunc
@inline
@nogil
@exceptval(check=False)
def _is_flat(q: pointer[Sample], step: cint, curvature: cint, edge: Limits) -> bint:
    """dSam."""
    return (
        2 * curvature < edge.beta >> 2
        and abs(q[-4 * step] - q[-step]) + abs(q[0] - q[3 * step]) < edge.beta >> 3
        and abs(q[-step] - q[0]) < (5 * edge.tc + 1) >> 1
    )


@cfunc
@inline
@nogil
@exceptval(check=False)
def _filter_luma(
    q: pointer[Sample], step: cint, along: cint, edge: Limits, peak: cint, decided: pointer[Edge]
) -> void:
    last = q + 3 * along
    dp0: cint = _curvature(q - step, -step)
    dq0: cint = _curvature(q, step)
    dp3: cint = _curvature(last - step, -step)
    dq3: cint = _curvature(last, step)
    decided.activity = dp0 + dq0 + dp3 + dq3
    if decided.activity >= edge.beta or not edge.tc:
        return
    if _is_flat(q, step, dp0 + dq0, edge) and _is_flat(last, step, dp3 + dq3, edge):
        decided.filter = EdgeFilter.FILTER_STRONG
        decided.p_samples, decided.q_samples = 3 * edge.filters_p, 3 * edge.filters_q
        for line in range(4):
            _strong_filter(q + line * along, step, edge)
    else:
        smooth = (edge.beta + (edge.beta >> 1)) >> 3
        both_p: bint = dp0 + dp3 < smooth
        both_q: bint = dq0 + dq3 < smooth
        decided.filter = EdgeFilter.FILTER_NORMAL
        decided.p_samples = (1 + both_p) * edge.filters_p
        decided.q_samples = (1 + both_q) * edge.filters_q
        for line in range(4):
            _normal_filter(q + line * along, step, edge, both_p, both_q, peak)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _strong_side(near: pointer[Sample], step: cint, far0: cint, far1: cint, limit: cint) -> void:
    """The three samples of one side, given the two nearest of the other side."""
    s0, s1, s2, s3 = near[0], near[step], near[2 * step], near[3 * step]
    near[0] = clip3(s0 - limit, s0 + limit, (s2 + 2 * (s1 + s0 + far0) + far1 + 4) >> 3)
    near[step] = clip3(s1 - limit, s1 + limit, (s2 + s1 + s0 + far0 + 2) >> 2)
    near[2 * step] = clip3(s2 - limit, s2 + limit, (2 * s3 + 3 * s2 + s1 + s0 + far0 + 4) >> 3)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _strong_filter(q: pointer[Sample], step: cint, edge: Limits) -> void:
    p0, p1 = q[-step], q[-2 * step]
    if edge.filters_p:
        _strong_side(q - step, -step, q[0], q[step], 2 * edge.tc)
    if edge.filters_q:
        _strong_side(q, step, p0, p1, 2 * edge.tc)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _normal_side(
    near: pointer[Sample], step: cint, delta: cint, both: bint, limit: cint, peak: cint
) -> void:
    s0, s1, s2 = near[0], near[step], near[2 * step]
    near[0] = clip3(0, peak, s0 + delta)
    if both:
        change = clip3(-limit, limit, (((s2 + s0 + 1) >> 1) - s1 + delta) >> 1)
        near[step] = clip3(0, peak, s1 + change)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _normal_filter(
    q: pointer[Sample], step: cint, edge: Limits, both_p: bint, both_q: bint, peak: cint
) -> void:
    delta: cint = (9 * (q[0] - q[-step]) - 3 * (q[step] - q[-2 * step]) + 8) >> 4
    if abs(delta) >= 10 * edge.tc:
        return
    delta = clip3(-edge.tc, edge.tc, delta)
    if edge.filters_p:
        _normal_side(q - step, -step, delta, both_p, edge.tc >> 1, peak)
    if edge.filters_q:
        _normal_side(q, step, -delta, both_q, edge.tc >> 1, peak)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _chroma_filter(q: pointer[Sample], step: cint, edge: Limits, peak: cint) -> void:
    delta = clip3(-edge.tc, edge.tc, (4 * (q[0] - q[-step]) + q[-2 * step] - q[step] + 4) >> 3)
    if edge.filters_p:
        q[-step] = clip3(0, peak, q[-step] + delta)
    if edge.filters_q:
        q[0] = clip3(0, peak, q[0] - delta)

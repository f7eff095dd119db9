"""Weighted sample prediction (clause 8.5.3.3.4): interpolated values into picture samples.

A block with one prediction passes it, and its weight, twice. That gives the same samples as
the standard's formulas for one list.
"""

from cython import cfunc, exceptval, inline, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.arithmetic import clip3, clip_short
from cython.cimports.codec.hevc.recon.state import MAX_PB_SIZE, PREDICTION_OFFSET
from cython.cimports.codec.hevc.recon.weighting import Weighting, twin_average, twin_weight
from cython.cimports.codec.planes import Area, Plane, Sample, narrow_at, sample_at, wide_at
from cython.cimports.codec.vector.switch import twins_on
from cython.cimports.libc.stdint import int16_t, int32_t


def store_average(
    plane: pointer[Plane], area: pointer[Area], first: pointer[int16_t], second: pointer[int16_t]
) -> void:
    if twins_on:
        out, depth = sample_at(plane, area.x, area.y), plane.bit_depth
        twin_average(out, plane.width, plane.wide, depth, area.width, area.height, first, second)
    elif plane.wide:
        _average(wide_at(plane, area.x, area.y), plane.width, plane.bit_depth, area, first, second)
    else:
        _average(narrow_at(plane, area.x, area.y), plane.width, 8, area, first, second)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _average(
    out: pointer[Sample],
    stride: cint,
    bit_depth: cint,
    area: pointer[Area],
    first: pointer[int16_t],
    second: pointer[int16_t],
) -> void:
    width, shift = area.width, (14 - bit_depth) & 15
    peak: int16_t = (1 << bit_depth) - 1
    rounding: int16_t = (PREDICTION_OFFSET + (1 << (shift - 1))) >> 1
    for _ in range(area.height):
        for x in range(width):
            # A quarter of the sum, in steps that never leave 16 bits and so vectorise well.
            half: int16_t = (first[x] & second[x]) + ((first[x] ^ second[x]) >> 1)
            quarter: int16_t = (half >> 1) + rounding
            out[x] = clip_short(quarter >> (shift - 1), peak)
        out += stride
        first += MAX_PB_SIZE
        second += MAX_PB_SIZE


def store_weighted(
    plane: pointer[Plane],
    area: pointer[Area],
    first: pointer[int16_t],
    second: pointer[int16_t],
    weighting: pointer[Weighting],
) -> void:
    if plane.wide:
        _weight(wide_at(plane, area.x, area.y), plane, area, first, second, weighting)
    else:
        _weight(narrow_at(plane, area.x, area.y), plane, area, first, second, weighting)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _weight(
    out: pointer[Sample],
    plane: pointer[Plane],
    area: pointer[Area],
    first: pointer[int16_t],
    second: pointer[int16_t],
    weighting: pointer[Weighting],
) -> void:
    width, stride = area.width, plane.width
    w0, w1 = weighting.weight[0], weighting.weight[1]
    log2_wd: cint = weighting.log2_denominator + 14 - plane.bit_depth
    peak: cint = (1 << plane.bit_depth) - 1
    constant: cint = (weighting.offset[0] + weighting.offset[1] + 1) * (1 << log2_wd)
    constant += PREDICTION_OFFSET * (w0 + w1)
    if twins_on:
        twin_weight(
            out,
            stride,
            plane.wide,
            plane.bit_depth,
            width,
            area.height,
            first,
            second,
            weighting.weight,
            constant,
            log2_wd + 1,
        )
        return
    for _ in range(area.height):
        for x in range(width):
            out[x] = clip3(0, peak, (first[x] * w0 + second[x] * w1 + constant) >> (log2_wd + 1))
        out += stride
        first += MAX_PB_SIZE
        second += MAX_PB_SIZE


def store_deep(
    plane: pointer[Plane],
    area: pointer[Area],
    first: pointer[int32_t],
    second: pointer[int32_t],
    weighting: pointer[Weighting],
) -> void:
    """For the values of `interpolate_deep`. Weights of 1 give the plain average."""
    log2_wd = weighting.log2_denominator + 2
    constant = (weighting.offset[0] + weighting.offset[1] + 1) * (1 << log2_wd)
    for y in range(area.height):
        out = wide_at(plane, area.x, area.y + y)
        for x in range(area.width):
            place = y * MAX_PB_SIZE + x
            total = first[place] * weighting.weight[0] + second[place] * weighting.weight[1]
            out[x] = clip3(0, (1 << plane.bit_depth) - 1, (total + constant) >> (log2_wd + 1))

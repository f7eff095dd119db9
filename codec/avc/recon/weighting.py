"""Weighted prediction (clauses 8.4.2.3.2 and 8.4.3)."""

from cython import NULL, bint, cast, cfunc, exceptval, inline, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.arithmetic import clip3
from cython.cimports.codec.avc.parameters import ListEntry, Weighting, distance_scale_factor
from cython.cimports.codec.avc.recon.state import Reconstructor, View, sample_at
from cython.cimports.codec.avc.recon.weighting import SPARE_STRIDE, Weights, twin_avc_weigh
from cython.cimports.codec.planes import Area, Sample
from cython.cimports.codec.vector.switch import twins_on
from cython.cimports.libc.stdint import uint8_t, uint16_t


def find_weights(
    r: pointer[Reconstructor],
    component: cint,
    first: pointer[ListEntry],
    second: pointer[ListEntry],
    out: pointer[Weights],
) -> bint:
    """`second` is NULL with one list. False if the result is that of the default weights."""
    if r.slice.header.weighting == Weighting.IMPLICIT_WEIGHTS:
        if (
            second == NULL
            or first.long_term
            or second.long_term
            or first.distance == second.distance
        ):
            return False
        weight = distance_scale_factor(first, second) >> 2
        out[0] = Weights(64 - weight, weight, 6, 0)
        return weight != 32 and -64 <= weight <= 128
    depth = r.block[component].bit_depth
    shift = r.slice.log2_weight_denominator[component]
    unit = 1 << shift
    out[0] = Weights(
        first.weight[component], 0, shift, first.offset[component] * (1 << (depth - 8))
    )
    if second == NULL:
        return out.first_weight != unit or out.offset != 0
    out.second_weight, out.shift = second.weight[component], shift + 1
    out.offset = (out.offset + second.offset[component] * (1 << (depth - 8)) + 1) >> 1
    return out.first_weight != unit or out.second_weight != unit or out.offset != 0


@cfunc
@inline
@nogil
@exceptval(check=False)
def _weigh(
    out: pointer[Sample],
    stride: cint,
    second: pointer[Sample],
    spare_stride: cint,
    area: Area,
    w: Weights,
    peak: cint,
) -> void:
    rounding = 1 << w.shift >> 1
    for y in range(area.height):
        for x in range(area.width):
            total = (
                out[y * stride + x] * w.first_weight
                + second[y * spare_stride + x] * w.second_weight
            )
            out[y * stride + x] = clip3(0, peak, ((total + rounding) >> w.shift) + w.offset)


def weigh(view: pointer[View], area: Area, second: pointer[uint8_t], w: pointer[Weights]) -> void:
    """The first prediction is in `view`, and the result takes its place."""
    out = sample_at(view, area.x, area.y)
    if view.wide:
        wide, other = cast(pointer[uint16_t], out), cast(pointer[uint16_t], second)
        _weigh(
            wide, view.stride >> 1, other, SPARE_STRIDE >> 1, area, w[0], (1 << view.bit_depth) - 1
        )
    elif twins_on:
        first, other_weight = w.first_weight, w.second_weight
        twin_avc_weigh(
            out,
            view.stride,
            second,
            area.width,
            area.height,
            first,
            other_weight,
            w.shift,
            w.offset,
        )
    else:
        _weigh(out, view.stride, second, SPARE_STRIDE, area, w[0], 255)

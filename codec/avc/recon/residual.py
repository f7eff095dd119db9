"""Adds a macroblock's residual to its prediction, and places PCM samples (clauses 8.3.5, 8.5)."""

from cython import NULL, cast, cfunc, exceptval, inline, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.arithmetic import floor_log2
from cython.cimports.codec.avc.macroblocks import quadrant_of
from cython.cimports.codec.avc.mb_types import INTRA_HORIZONTAL, INTRA_VERTICAL
from cython.cimports.codec.avc.recon.residual import twin_avc_transform_and_add
from cython.cimports.codec.avc.recon.state import (
    Reconstructor,
    is_like_luma,
    load_sample,
    sample_at,
)
from cython.cimports.codec.avc.recon.transform import add_and_clear, inverse_transform
from cython.cimports.codec.planes import Area
from cython.cimports.codec.tables import Residual
from cython.cimports.codec.vector.switch import twins_on
from cython.cimports.libc.stdint import int32_t, uint16_t


@cfunc
@inline
@nogil
@exceptval(check=False)
def _transform_size(r: pointer[Reconstructor], component: cint) -> cint:
    return 8 if r.mb.transform_8x8 and is_like_luma(r, component) else 4


@cfunc
@inline
@nogil
@exceptval(check=False)
def _values_of(
    r: pointer[Reconstructor], component: cint, block: cint, size: cint
) -> pointer[int32_t]:
    return r.coefficients[component] + (64 * quadrant_of(block) if size == 8 else 16 * block)


def add_residual_block(r: pointer[Reconstructor], component: cint, block: cint) -> void:
    """Of the transform block that starts at a 4x4 block, if it has coefficients."""
    if not r.coded[component] >> block & 1:
        return
    size = _transform_size(r, component)
    values = _values_of(r, component, block, size)
    view = r.block + component
    if twins_on and not (r.bypass or view.wide) and r.recorder == NULL:
        out, has_ac = sample_at(view, 4 * (block & 3), block & 12), r.has_ac[component] >> block & 1
        twin_avc_transform_and_add(out, view.stride, values, size, has_ac)
        return
    if not r.bypass:
        inverse_transform(values, size)
    add_values(r, component, block, values, size)


def add_residual(r: pointer[Reconstructor], component: cint) -> void:
    remaining = r.coded[component]
    while remaining:
        block = floor_log2(remaining)
        add_residual_block(r, component, block)
        remaining ^= 1 << block


def add_values(
    r: pointer[Reconstructor], component: cint, block: cint, values: pointer[int32_t], size: cint
) -> void:
    view, left, top = r.block + component, 4 * (block & 3), block & 12
    if r.recorder != NULL:
        for y in range(size):
            first = (sample_at(view, left, top + y) - r.frame[component].origin) >> view.wide
            for x in range(size):
                r.recorder.prediction[component][first + x] = load_sample(view, left + x, top + y)
                r.recorder.residual[component][first + x] = values[y * size + x]
    add_and_clear(view, left, top, values, size)


@cfunc
@nogil
@exceptval(check=False)
def _value_at(r: pointer[Reconstructor], component: cint, x: cint, y: cint) -> pointer[int32_t]:
    size = _transform_size(r, component)
    block = (y & -size) + ((x & -size) >> 2)
    r.coded[component] |= 1 << block
    return _values_of(r, component, block, size) + (y & (size - 1)) * size + (x & (size - 1))


def accumulate(r: pointer[Reconstructor], component: cint, area: Area, mode: cint) -> void:
    """Clause 8.5.15: a lossless residual is coded as differences along the intra direction."""
    if mode != INTRA_VERTICAL and mode != INTRA_HORIZONTAL:
        return
    across: cint = mode == INTRA_HORIZONTAL
    down = 1 - across
    for y in range(area.y + down, area.y + area.height):
        for x in range(area.x + across, area.x + area.width):
            _value_at(r, component, x, y)[0] += _value_at(r, component, x - across, y - down)[0]


def store_pcm(r: pointer[Reconstructor], row: pointer[Residual]) -> void:
    view = r.block + row.component
    top = row.y & (view.height - 1)
    for index in range(row.first_coefficient, row.first_coefficient + row.coefficient_count):
        sample = r.tables.coefficients + index
        out = sample_at(view, sample.x, top + sample.y)
        if view.wide:
            cast(pointer[uint16_t], out)[0] = sample.level
        else:
            out[0] = sample.level

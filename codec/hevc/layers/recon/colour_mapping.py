"""Maps a reference layer's colours through a PPS's table (clauses H.8.1.4.3 and H.8.1.4.4)."""

from dataclasses import replace
from typing import Any

from cython import address, cast, cfunc, declare, exceptval, inline, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.arithmetic import clip3
from cython.cimports.codec.hevc.layers.recon.colour_mapping import Mapper
from cython.cimports.codec.memory import address_of
from cython.cimports.codec.planes import Plane, narrow_at, view_planes, wide_at
from cython.cimports.libc.stdint import int32_t


def map_colours(planes: Any, source_format: Any, mapping: Any) -> Any:
    """The mapped planes, and their format. The source has the table's input depths."""
    luma_depth, chroma_depth = mapping.output_depths
    mapped_format = replace(source_format, bit_depths=(luma_depth, chroma_depth, chroma_depth))
    mapped = mapped_format.new_planes(grey=False)
    sources, targets, m = declare(Plane[3]), declare(Plane[3]), declare(Mapper)
    view_planes(sources, planes, source_format)
    view_planes(targets, mapped, mapped_format)
    m.table = cast(pointer[int32_t], address_of(mapping.table))
    m.luma_shift = mapping.input_depths[0] - (len(mapping.table) - 1).bit_length()
    m.luma_parts, m.chroma_parts = mapping.table.shape[:2]
    m.thresholds = mapping.chroma_thresholds
    m.shift = mapping.shift
    m.highest = [(1 << depth) - 1 for depth in mapped_format.bit_depths]
    with nogil:
        _map_luma(address(m), sources, targets)
        _map_chroma(address(m), sources, targets)
    return mapped, mapped_format


@cfunc
@nogil
@exceptval(check=False)
def _map_luma(m: pointer[Mapper], sources: pointer[Plane], targets: pointer[Plane]) -> void:
    """Each luma sample goes with chroma that is interpolated at its place."""
    chroma = sources + 1
    pair = declare(int32_t[2])
    for y in range(sources.height):
        near = y >> chroma.shift_y
        far = clip3(0, chroma.height - 1, near + chroma.shift_y * (2 * (y & 1) - 1))
        for x in range(sources.width):
            left = x >> chroma.shift_x
            right = clip3(0, chroma.width - 1, (x + chroma.shift_x) >> chroma.shift_x)
            for c in range(2):
                nearer = _sample(chroma + c, left, near) + _sample(chroma + c, right, near)
                further = _sample(chroma + c, left, far) + _sample(chroma + c, right, far)
                pair[c] = (3 * nearer + further + 4) >> 3
            _store(targets, x, y, _mapped(m, 0, _sample(sources, x, y), pair[0], pair[1]))


@cfunc
@nogil
@exceptval(check=False)
def _map_chroma(m: pointer[Mapper], sources: pointer[Plane], targets: pointer[Plane]) -> void:
    chroma = sources + 1
    for y in range(chroma.height):
        top = y << chroma.shift_y
        for x in range(chroma.width):
            left = x << chroma.shift_x
            both = _sample(sources, left, top) + _sample(sources, left, top + chroma.shift_y)
            cb, cr = _sample(chroma, x, y), _sample(chroma + 1, x, y)
            for component in range(1, 3):
                _store(targets + component, x, y, _mapped(m, component, (both + 1) >> 1, cb, cr))


@cfunc
@inline
@nogil
@exceptval(check=False)
def _mapped(m: pointer[Mapper], component: cint, luma: cint, cb: cint, cr: cint) -> cint:
    part: cint = clip3(0, m.luma_parts - 1, luma >> m.luma_shift)
    if m.chroma_parts > 1:
        part = 4 * part + 2 * (cb >= m.thresholds[0]) + (cr >= m.thresholds[1])
    entry = m.table + 12 * part + component
    total: cint = entry[0] * luma + entry[3] * cb + entry[6] * cr + (1 << (m.shift - 1))
    return clip3(0, m.highest[component], (total >> m.shift) + entry[9])


@cfunc
@inline
@nogil
@exceptval(check=False)
def _sample(plane: pointer[Plane], x: cint, y: cint) -> cint:
    return wide_at(plane, x, y)[0] if plane.wide else narrow_at(plane, x, y)[0]


@cfunc
@inline
@nogil
@exceptval(check=False)
def _store(plane: pointer[Plane], x: cint, y: cint, value: cint) -> void:
    if plane.wide:
        wide_at(plane, x, y)[0] = value
    else:
        narrow_at(plane, x, y)[0] = value

"""Moves samples between a picture's planes and the working blocks of reconstruction."""

from typing import Any

from cython import cfunc, exceptval, inline, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.arithmetic import clip3
from cython.cimports.codec.memory import address_of
from cython.cimports.codec.planes import (
    Plane,
    ResidualSample,
    Sample,
    narrow_at,
    sample_at,
    twin_add_block,
    twin_store_block,
    wide_at,
)
from cython.cimports.codec.vector.switch import twins_on
from cython.cimports.libc.stdint import int32_t, uint16_t


def view_planes(planes: pointer[Plane], arrays: Any, picture_format: Any) -> cint:
    """Points `planes` at numpy arrays, which the caller must hold."""
    component: cint
    for component, array in enumerate(arrays):
        plane = planes + component
        plane.samples = address_of(array)
        plane.height, plane.width = array.shape
        plane.shift_x, plane.shift_y = picture_format.subsampling(component)
        plane.bit_depth = picture_format.bit_depths[component]
        plane.wide = array.itemsize == 2
    return 0


@cfunc
@inline
@nogil
@exceptval(check=False)
def _load(source: pointer[Sample], step: cint, count: cint, out: pointer[uint16_t]) -> void:
    for index in range(count):
        out[index] = source[index * step]


def load_line(
    plane: pointer[Plane], x: cint, y: cint, step: cint, count: cint, out: pointer[uint16_t]
) -> void:
    """`step` is 1 along a row, and plus or minus the plane's width along a column."""
    if plane.wide:
        _load(wide_at(plane, x, y), step, count, out)
    else:
        _load(narrow_at(plane, x, y), step, count, out)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _store(out: pointer[Sample], stride: cint, size: cint, block: pointer[uint16_t]) -> void:
    for _ in range(size):
        for x in range(size):
            out[x] = block[x]
        out += stride
        block += size


def store_block(
    plane: pointer[Plane], x: cint, y: cint, size: cint, block: pointer[uint16_t]
) -> void:
    if twins_on and size >= 4 and plane.bit_depth < 16:
        twin_store_block(sample_at(plane, x, y), plane.width, plane.wide, size, block)
    elif plane.wide:
        _store(wide_at(plane, x, y), plane.width, size, block)
    else:
        _store(narrow_at(plane, x, y), plane.width, size, block)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _add(
    out: pointer[Sample], stride: cint, size: cint, residual: pointer[ResidualSample], peak: cint
) -> void:
    for _ in range(size):
        for x in range(size):
            out[x] = clip3(0, peak, out[x] + residual[x])
        out += stride
        residual += size


def add_block(
    plane: pointer[Plane], x: cint, y: cint, size: cint, residual: pointer[ResidualSample]
) -> void:
    peak = (1 << plane.bit_depth) - 1
    if ResidualSample is int32_t:  # noqa: SIM102, as Cython must decide this one as it compiles
        if twins_on and size >= 4 and plane.bit_depth < 16:
            twin_add_block(sample_at(plane, x, y), plane.width, plane.wide, size, residual, peak)
            return
    if plane.wide:
        _add(wide_at(plane, x, y), plane.width, size, residual, peak)
    else:
        _add(narrow_at(plane, x, y), plane.width, size, residual, 255)

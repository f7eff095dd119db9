"""The inverse transforms (clauses 8.5.10 to 8.5.13), each in place, and adding their result."""

from cython import cast, cfunc, exceptval, inline, nogil, pointer, sizeof, void
from cython import int as cint
from cython.cimports.codec.arithmetic import clip3
from cython.cimports.codec.avc.recon.state import View, sample_at
from cython.cimports.codec.planes import Sample
from cython.cimports.libc.stdint import int32_t, uint16_t
from cython.cimports.libc.string import memset


@cfunc
@inline
@nogil
@exceptval(check=False)
def _four_points(v: pointer[int32_t], step: cint) -> void:
    e, f = v[0] + v[2 * step], v[0] - v[2 * step]
    g, h = (v[step] >> 1) - v[3 * step], v[step] + (v[3 * step] >> 1)
    v[0], v[step], v[2 * step], v[3 * step] = e + h, f + g, f - g, e - h


@cfunc
@inline
@nogil
@exceptval(check=False)
def _eight_points(v: pointer[int32_t], step: cint) -> void:
    d1, d3, d5, d7 = v[step], v[3 * step], v[5 * step], v[7 * step]
    e1, e3 = d5 - d3 - d7 - (d7 >> 1), d1 + d7 - d3 - (d3 >> 1)
    e5, e7 = d7 - d1 + d5 + (d5 >> 1), d3 + d5 + d1 + (d1 >> 1)
    f1, f3, f5, f7 = e1 + (e7 >> 2), e3 + (e5 >> 2), (e3 >> 2) - e5, e7 - (e1 >> 2)
    _four_points(v, 2 * step)
    f0, f2, f4, f6 = v[0], v[2 * step], v[4 * step], v[6 * step]
    v[0], v[step], v[2 * step], v[3 * step] = f0 + f7, f2 + f5, f4 + f3, f6 + f1
    v[4 * step], v[5 * step], v[6 * step], v[7 * step] = f6 - f1, f4 - f3, f2 - f5, f0 - f7


def inverse_transform(block: pointer[int32_t], size: cint) -> void:
    if size == 4:
        for row in range(4):
            _four_points(block + 4 * row, 1)
        for column in range(4):
            _four_points(block + column, 4)
    else:
        for row in range(8):
            _eight_points(block + 8 * row, 1)
        for column in range(8):
            _eight_points(block + column, 8)
    for index in range(size * size):
        block[index] = (block[index] + 32) >> 6


@cfunc
@inline
@nogil
@exceptval(check=False)
def _hadamard(v: pointer[int32_t], step: cint, count: cint) -> void:
    if count == 2:
        v[0], v[step] = v[0] + v[step], v[0] - v[step]
        return
    a, b = v[0] + v[step], v[0] - v[step]
    c, d = v[2 * step] + v[3 * step], v[2 * step] - v[3 * step]
    v[0], v[step], v[2 * step], v[3 * step] = a + c, a - c, b - d, b + d


def transform_dc(values: pointer[int32_t], columns: cint, rows: cint) -> void:
    """Of 2 or 4 columns and rows, which are four apart."""
    for row in range(rows):
        _hadamard(values + 4 * row, 1, columns)
    for column in range(columns):
        _hadamard(values + column, 4, rows)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _add(
    out: pointer[Sample], stride: cint, block: pointer[int32_t], size: cint, peak: cint
) -> void:
    for y in range(size):
        for x in range(size):
            out[y * stride + x] = clip3(0, peak, out[y * stride + x] + block[y * size + x])


def add_and_clear(
    view: pointer[View], x: cint, y: cint, block: pointer[int32_t], size: cint
) -> void:
    out = sample_at(view, x, y)
    if view.wide:
        _add(cast(pointer[uint16_t], out), view.stride >> 1, block, size, (1 << view.bit_depth) - 1)
    else:
        _add(out, view.stride, block, size, 255)
    memset(block, 0, size * size * sizeof(int32_t))

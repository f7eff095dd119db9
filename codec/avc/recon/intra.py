"""Intra sample prediction from a block's border (clauses 8.3.1.2, 8.3.2.2, 8.3.3 and 8.3.4)."""

from cython import bint, cast, cfunc, declare, exceptval, inline, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.arithmetic import clip3, floor_log2
from cython.cimports.codec.avc.mb_types import (
    INTRA_DC,
    INTRA_HORIZONTAL,
    INTRA_PLANE,
    INTRA_VERTICAL,
)
from cython.cimports.codec.avc.recon.intra_neighbours import CORNER, Border
from cython.cimports.codec.avc.recon.state import View, sample_at
from cython.cimports.codec.planes import Area, Sample
from cython.cimports.libc.stdint import uint8_t, uint16_t

# In the six slanting modes, each sample is the mean of two border samples or a 1-2-1 filter of
# three. By mode from 3, and by y and x eight apart: which one, as a place in `_slant`'s taps.
TAP_OF = declare(uint8_t[6 * 64])
MEANS = declare(cint, 48)  # where the means start among the taps


def _tap(mode: int, x: int, y: int) -> int:
    """A filter is named by its centre, and a mean by the first of its two samples."""
    if mode in (3, 4):
        return CORNER + (x + y + 2 if mode == 3 else x - y)
    if mode == 7:
        return CORNER + x + (y >> 1) + (2 if y & 1 else MEANS + 1)
    if mode == 8:
        return CORNER - 2 - y - (x >> 1) + (0 if x & 1 else MEANS)
    along, across, sign = (x, y, 1) if mode == 5 else (y, x, -1)
    slope = 2 * along - across
    if slope < 0:
        return CORNER + sign * (slope + 1)
    place = CORNER + sign * (along - (across >> 1))
    return place if slope & 1 else MEANS + place - (mode == 6)


def _fill_taps() -> None:
    for mode in range(3, 9):
        for place in range(64):
            TAP_OF[64 * (mode - 3) + place] = _tap(mode, place & 7, place >> 3)


_fill_taps()


@cfunc
@inline
@nogil
@exceptval(check=False)
def _slant(
    out: pointer[Sample], stride: cint, size: cint, border: pointer[Border], mode: cint
) -> void:
    line = border.samples
    # The modes that run off the border's ends go on with its last samples.
    line[CORNER + 2 * size + 1] = line[CORNER + 2 * size]
    for index in range(CORNER - 2 * size, CORNER - size):
        line[index] = line[CORNER - size]
    taps = declare(uint16_t[96])
    for index in range(CORNER - 2 * size + 1, CORNER + 2 * size + 1):
        taps[index] = (line[index - 1] + 2 * line[index] + line[index + 1] + 2) >> 2
        taps[MEANS + index] = (line[index] + line[index + 1] + 1) >> 1
    tap_of = TAP_OF + 64 * (mode - 3)
    for y in range(size):
        for x in range(size):
            out[y * stride + x] = taps[tap_of[8 * y + x]]


@cfunc
@inline
@nogil
@exceptval(check=False)
def _mean(border: pointer[Border], area: Area, use_above: bint, use_left: bint, peak: cint) -> cint:
    corner = border.samples + CORNER
    total: cint = 0
    for index in range(area.width):
        total += corner[1 + area.x + index] if use_above else 0
        total += corner[-1 - area.y - index] if use_left else 0
    count: cint = area.width * (use_above + use_left)
    return (total + (count >> 1)) >> floor_log2(count) if count else (peak + 1) >> 1


@cfunc
@inline
@nogil
@exceptval(check=False)
def _fill(out: pointer[Sample], stride: cint, size: cint, value: cint) -> void:
    for y in range(size):
        for x in range(size):
            out[y * stride + x] = value


@cfunc
@inline
@nogil
@exceptval(check=False)
def _chroma_means(
    out: pointer[Sample], stride: cint, height: cint, border: pointer[Border], peak: cint
) -> void:
    """Clause 8.3.4.1: a 4x4 block that touches one side only prefers that side."""
    for row in range(height >> 2):
        for column in range(2):
            use_above: bint = border.has_above
            use_left: bint = border.has_left[8 * row >= height]
            if use_above and use_left and (row == 0) != (column == 0):
                use_above, use_left = row == 0, column == 0
            mean = _mean(border, Area(4 * column, 4 * row, 4, 4), use_above, use_left, peak)
            _fill(out + 4 * (row * stride + column), stride, 4, mean)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _gradient(corner: pointer[uint16_t], step: cint, size: cint) -> cint:
    half = size >> 1
    total: cint = 0
    for distance in range(1, half + 1):
        total += distance * (corner[(half + distance) * step] - corner[(half - distance) * step])
    return ((5 if size == 16 else 34) * total + 32) >> 6


@cfunc
@inline
@nogil
@exceptval(check=False)
def _plane(
    out: pointer[Sample],
    stride: cint,
    width: cint,
    height: cint,
    border: pointer[Border],
    peak: cint,
) -> void:
    """Clauses 8.3.3.4 and 8.3.4.4."""
    corner = border.samples + CORNER
    b, c = _gradient(corner, 1, width), _gradient(corner, -1, height)
    first: cint = 16 * (corner[width] + (corner - height)[0] + 1)
    first -= b * ((width >> 1) - 1) + c * ((height >> 1) - 1)
    for y in range(height):
        for x in range(width):
            out[y * stride + x] = clip3(0, peak, (first + b * x + c * y) >> 5)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _predict(
    out: pointer[Sample],
    stride: cint,
    width: cint,
    height: cint,
    border: pointer[Border],
    mode: cint,
    peak: cint,
) -> void:
    corner = border.samples + CORNER
    if mode == INTRA_VERTICAL:
        for y in range(height):
            for x in range(width):
                out[y * stride + x] = corner[1 + x]
    elif mode == INTRA_HORIZONTAL:
        for y in range(height):
            value = corner[-1 - y]
            for x in range(width):
                out[y * stride + x] = value
    elif mode == INTRA_DC:
        has_left: bint = border.has_left[0] and border.has_left[1]
        _fill(
            out,
            stride,
            width,
            _mean(border, Area(0, 0, width, width), border.has_above, has_left, peak),
        )
    elif mode == INTRA_PLANE:
        _plane(out, stride, width, height, border, peak)
    else:
        _slant(out, stride, width, border, mode)


def predict_square(
    view: pointer[View], x: cint, y: cint, size: cint, border: pointer[Border], mode: cint
) -> void:
    """With the tools of luma. Each size has its own copy of the loops, which then unroll."""
    out = sample_at(view, x, y)
    if view.wide:
        peak = (1 << view.bit_depth) - 1
        _predict(cast(pointer[uint16_t], out), view.stride >> 1, size, size, border, mode, peak)
    elif size == 4:
        _predict(out, view.stride, 4, 4, border, mode, 255)
    elif size == 8:
        _predict(out, view.stride, 8, 8, border, mode, 255)
    else:
        _predict(out, view.stride, 16, 16, border, mode, 255)


def predict_chroma(view: pointer[View], border: pointer[Border], mode: cint) -> void:
    """All of a macroblock's subsampled component."""
    wide, peak = cast(pointer[uint16_t], view.origin), (1 << view.bit_depth) - 1
    if mode == INTRA_DC and view.wide:
        _chroma_means(wide, view.stride >> 1, view.height, border, peak)
    elif mode == INTRA_DC:
        _chroma_means(view.origin, view.stride, view.height, border, 255)
    elif view.wide:
        _predict(wide, view.stride >> 1, 8, view.height, border, mode, peak)
    else:
        _predict(view.origin, view.stride, 8, view.height, border, mode, 255)

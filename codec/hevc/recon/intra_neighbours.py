"""The reference samples of intra prediction: availability, substitution and smoothing.

They form one line of 4N+1 samples: up the left column, through the corner, along the row above.
"""

from cython import NULL, address, bint, cfunc, exceptval, inline, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.arithmetic import smaller
from cython.cimports.codec.hevc.intra_mode import INTRA_DC, INTRA_HORIZONTAL, INTRA_VERTICAL
from cython.cimports.codec.hevc.recon.intra_neighbours import Smoothing
from cython.cimports.codec.hevc.recon.state import Reconstructor
from cython.cimports.codec.planes import Plane, Sample, load_line, narrow_at, wide_at
from cython.cimports.codec.tables import PredMode, cu_index_at
from cython.cimports.libc.stdint import uint8_t, uint16_t
from cython.cimports.libc.string import memset


@cfunc
@inline
@nogil
@exceptval(check=False)
def _is_available(
    r: pointer[Reconstructor], cu: cint, x: cint, y: cint, at_x: cint, at_y: cint
) -> bint:
    """Whether the block at x, y in row `cu` may predict from the luma position at_x, at_y."""
    other = cu_index_at(address(r.tables), at_x, at_y)
    if other == cu:
        # In z-scan order, the axis with the highest differing bit decides.
        x_bits, y_bits = x ^ at_x, y ^ at_y
        return at_x < x if y_bits < x_bits and y_bits < x_bits ^ y_bits else at_y < y
    return r.first_available_cu <= other < cu and (
        not r.pps.constrained_intra_pred_flag
        or r.tables.cus[other].pred_mode == PredMode.MODE_INTRA
    )


@cfunc
@inline
@nogil
@exceptval(check=False)
def _is_surrounded(
    r: pointer[Reconstructor], plane: pointer[Plane], x: cint, y: cint, size: cint
) -> bint:
    """The common case: only the two far ends of the line can be missing, each as a whole."""
    corner = cu_index_at(address(r.tables), (x << plane.shift_x) - 1, (y << plane.shift_y) - 1)
    return (
        corner >= r.first_available_cu
        and not r.pps.constrained_intra_pred_flag
        and x + 2 * size <= plane.width
        and y + 2 * size <= plane.height
    )


@cfunc
@inline
@nogil
@exceptval(check=False)
def _gather_surrounded(
    r: pointer[Reconstructor],
    cu: cint,
    plane: pointer[Plane],
    x: cint,
    y: cint,
    size: cint,
    line: pointer[uint16_t],
) -> void:
    luma_x, luma_y = x << plane.shift_x, y << plane.shift_y
    right, below = (x + size) << plane.shift_x, (y + size) << plane.shift_y
    has_below: bint = _is_available(r, cu, luma_x, luma_y, luma_x - 1, below)
    has_right: bint = _is_available(r, cu, luma_x, luma_y, right, luma_y - 1)
    if plane.wide:
        _copy_line(wide_at(plane, x - 1, y - 1), plane.width, size, has_below, has_right, line)
    else:
        _copy_line(narrow_at(plane, x - 1, y - 1), plane.width, size, has_below, has_right, line)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _copy_line(
    corner: pointer[Sample],
    stride: cint,
    size: cint,
    has_below: bint,
    has_right: bint,
    line: pointer[uint16_t],
) -> void:
    """A missing end repeats the sample before it, with no branch, as none could be predicted."""
    middle, column = line + 2 * size, corner
    for index in range(size + 1):
        middle[-index] = corner[index * stride]
    column += size * stride
    for index in range(1, size + 1):
        middle[-size - index] = column[index * stride * has_below]
    for index in range(1, size + 1):
        middle[index] = corner[index]
    last: uint16_t = corner[size]
    mask: uint16_t = -has_right
    for index in range(size + 1, 2 * size + 1):
        middle[index] = last ^ ((last ^ corner[index]) & mask)


def gather_neighbours(
    r: pointer[Reconstructor],
    cu: cint,
    plane: pointer[Plane],
    x: cint,
    y: cint,
    size: cint,
    line: pointer[uint16_t],
    available: pointer[uint8_t],
) -> void:
    """Clause 8.4.4.2.2, at a position in the plane's samples. `available` is NULL, or zeros."""
    if available == NULL and _is_surrounded(r, plane, x, y, size):
        if size == 4:
            _gather_surrounded(r, cu, plane, x, y, 4, line)
        elif size == 8:
            _gather_surrounded(r, cu, plane, x, y, 8, line)
        else:
            _gather_surrounded(r, cu, plane, x, y, size, line)
        return
    scale_x, scale_y = 1 << plane.shift_x, 1 << plane.shift_y
    # Availability cannot change within the smallest CU.
    run_x, run_y = smaller(size, 8 >> plane.shift_x), smaller(size, 8 >> plane.shift_y)
    corner = 2 * size
    found: bint = False
    index: cint = 0
    while index <= 4 * size:
        if index <= corner:
            at_x, at_y, step = x - 1, y + corner - 1 - index, -plane.width
            run = run_y if index < corner else 1
        else:
            at_x, at_y, step, run = x + index - corner - 1, y - 1, 1, run_x
        if _is_available(r, cu, x * scale_x, y * scale_y, at_x * scale_x, at_y * scale_y):
            load_line(plane, at_x, at_y, step, run, line + index)
            if available != NULL:
                memset(available + index, True, run)
            if not found:
                _repeat(line, index, line[index])
            found = True
        elif found:
            _repeat(line + index, run, line[index - 1])
        index += run
    if not found:
        _repeat(line, index, 1 << (plane.bit_depth - 1))


@cfunc
@inline
@nogil
@exceptval(check=False)
def _repeat(out: pointer[uint16_t], count: cint, value: uint16_t) -> void:
    for index in range(count):
        out[index] = value


def smooth_neighbours(
    r: pointer[Reconstructor],
    component: cint,
    mode: cint,
    size: cint,
    line: pointer[uint16_t],
    out: pointer[uint16_t],
) -> Smoothing:
    """Clause 8.4.4.2.3. `out` is written only if the line is smoothed."""
    if r.sps.intra_smoothing_disabled_flag:
        return Smoothing.UNSMOOTHED_DISABLED
    if component and r.sps.ChromaArrayType != 3:
        return Smoothing.UNSMOOTHED_CHROMA
    if mode == INTRA_DC:
        return Smoothing.UNSMOOTHED_DC
    if size == 4:
        return Smoothing.UNSMOOTHED_4X4
    to_axis = smaller(abs(mode - INTRA_VERTICAL), abs(mode - INTRA_HORIZONTAL))
    threshold = 7 if size == 8 else 1 if size == 16 else 0
    if to_axis <= threshold:
        return Smoothing.UNSMOOTHED_NEAR_AXIS
    last = 4 * size
    out[0], out[last] = line[0], line[last]
    flatness = 1 << (r.sps.BitDepthY - 5)
    if (
        size == 32
        and component == 0
        and r.sps.strong_intra_smoothing_enabled_flag
        and abs(line[0] + line[64] - 2 * line[32]) < flatness
        and abs(line[64] + line[128] - 2 * line[96]) < flatness
    ):
        for index in range(64):
            out[index] = ((64 - index) * line[0] + index * line[64] + 32) >> 6
            out[64 + index] = ((64 - index) * line[64] + index * line[128] + 32) >> 6
        return Smoothing.SMOOTHED_STRONG
    for index in range(1, last):
        out[index] = (line[index - 1] + 2 * line[index] + line[index + 1] + 2) >> 2
    return Smoothing.SMOOTHED_121

"""Intra sample prediction (clause 8.4.4.2): planar, DC and the 33 angles."""

from cython import NULL, address, bint, cfunc, declare, exceptval, inline, nogil, pointer, void
from cython import int as cint
from cython.cimports.codec.arithmetic import clip3, floor_log2
from cython.cimports.codec.hevc.intra_mode import (
    INTRA_DC,
    INTRA_DIAGONAL,
    INTRA_HORIZONTAL,
    INTRA_PLANAR,
    INTRA_VERTICAL,
)
from cython.cimports.codec.hevc.recon.intra import twin_angular, twin_planar
from cython.cimports.codec.hevc.recon.intra_neighbours import (
    Smoothing,
    gather_neighbours,
    smooth_neighbours,
)
from cython.cimports.codec.hevc.recon.state import Reconstructor
from cython.cimports.codec.planes import store_block
from cython.cimports.codec.vector.switch import twins_on
from cython.cimports.libc.stdint import int32_t, uint16_t

from codec.hevc.intra_angles import intra_pred_angle

ANGLES = declare(int32_t[35])
INVERSE_ANGLES = declare(int32_t[35])


def _fill_tables() -> None:
    for mode in range(2, 35):
        angle = ANGLES[mode] = intra_pred_angle(mode)
        INVERSE_ANGLES[mode] = round(8192 / angle) if angle < 0 else 0


_fill_tables()


def predict_intra(
    r: pointer[Reconstructor], cu: cint, component: cint, x: cint, y: cint, size: cint, mode: cint
) -> void:
    """Writes the prediction into the picture. The position is in the component's samples."""
    plane = address(r.planes[component])
    line = declare(uint16_t[4 * 32 + 1])
    smoothed = declare(uint16_t[4 * 32 + 1])
    block = declare(uint16_t[32 * 32])
    gather_neighbours(r, cu, plane, x, y, size, line, NULL)
    used: pointer[uint16_t] = line
    if smooth_neighbours(r, component, mode, size, line, smoothed) >= Smoothing.SMOOTHED_121:
        used = smoothed
    filters_edges = filters_edges_of(r, cu, component, size, mode)
    predict_from_line(used, size, mode, filters_edges, plane.bit_depth, block)
    store_block(plane, x, y, size, block)


def filters_edges_of(
    r: pointer[Reconstructor], cu: cint, component: cint, size: cint, mode: cint
) -> bint:
    """Whether the first row or column is blended with its neighbours."""
    if component or size == 32 or r.sps.intra_boundary_filtering_disabled_flag:
        return False
    if mode in (INTRA_HORIZONTAL, INTRA_VERTICAL):
        return not (r.sps.implicit_rdpcm_enabled_flag and r.tables.cus[cu].bypass)
    return mode == INTRA_DC


def predict_from_line(
    line: pointer[uint16_t],
    size: cint,
    mode: cint,
    filters_edges: bint,
    bit_depth: cint,
    out: pointer[uint16_t],
) -> void:
    """Constant sizes let the compiler unroll and vectorise."""
    if size == 4:
        _predict(line, 4, mode, filters_edges, bit_depth, out)
    elif size == 8:
        _predict(line, 8, mode, filters_edges, bit_depth, out)
    elif size == 16:
        _predict(line, 16, mode, filters_edges, bit_depth, out)
    else:
        _predict(line, 32, mode, filters_edges, bit_depth, out)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _predict(
    line: pointer[uint16_t],
    size: cint,
    mode: cint,
    filters_edges: bint,
    bit_depth: cint,
    out: pointer[uint16_t],
) -> void:
    # corner[1 + i] is above column i, and corner[-1 - i] is left of row i.
    corner = line + 2 * size
    if mode == INTRA_PLANAR and twins_on and size > 4 and bit_depth < 16:
        twin_planar(corner, size, floor_log2(size) + 1, out)
    elif mode == INTRA_PLANAR:
        _planar(corner, size, out)
    elif mode == INTRA_DC:
        _dc(corner, size, filters_edges, out)
    else:
        _angular(corner, size, mode, filters_edges, bit_depth, out)


@cfunc
@inline
@nogil
@exceptval(check=False)
def _planar(corner: pointer[uint16_t], size: cint, out: pointer[uint16_t]) -> void:
    shift: cint = floor_log2(size) + 1
    right: cint = corner[1 + size]
    below: cint = corner[-1 - size]
    for y in range(size):
        left: cint = corner[-1 - y]
        constant: cint = (size - 1) * left + right + (y + 1) * below + size
        above_weight: cint = size - 1 - y
        for x in range(size):
            out[x] = (constant + x * (right - left) + above_weight * corner[1 + x]) >> shift
        out += size


@cfunc
@inline
@nogil
@exceptval(check=False)
def _dc(corner: pointer[uint16_t], size: cint, filters_edges: bint, out: pointer[uint16_t]) -> void:
    total: cint = size
    for index in range(size):
        total += corner[1 + index] + corner[-1 - index]
    dc: cint = total >> (floor_log2(size) + 1)
    for index in range(size * size):
        out[index] = dc
    if filters_edges:
        left = corner - 1
        out[0] = (left[0] + 2 * dc + corner[1] + 2) >> 2
        for index in range(1, size):
            out[index] = (corner[1 + index] + 3 * dc + 2) >> 2
            out[index * size] = (left[-index] + 3 * dc + 2) >> 2


@cfunc
@inline
@nogil
@exceptval(check=False)
def _angular(
    corner: pointer[uint16_t],
    size: cint,
    mode: cint,
    filters_edges: bint,
    bit_depth: cint,
    out: pointer[uint16_t],
) -> void:
    """A horizontal mode is the vertical case with the line mirrored and the result transposed."""
    angle = ANGLES[mode]
    forward: cint = 1 if mode >= INTRA_DIAGONAL else -1
    storage = declare(uint16_t[3 * 32 + 2 + 16])
    ref = storage + 32
    if forward > 0:
        for index in range(2 * size + 1):
            ref[index] = corner[index]
    else:
        for index in range(2 * size + 1):
            ref[index] = corner[-index]
    ref[2 * size + 1] = 0  # read with a weight of zero
    for index in range(((size * angle) >> 5) + 1, 0):
        ref[index] = corner[-forward * ((index * INVERSE_ANGLES[mode] + 128) >> 8)]

    if twins_on and bit_depth < 16:
        twin_angular(ref, size, angle, forward < 0, out)
    else:
        _project(ref, size, angle, forward < 0, out)
    if filters_edges:
        step = size if forward > 0 else 1
        for index in range(size):
            gradient = (corner[-forward * (1 + index)] - corner[0]) >> 1
            out[index * step] = clip3(0, (1 << bit_depth) - 1, ref[1] + gradient)


@cfunc
@nogil
@exceptval(check=False)
def _project(
    ref: pointer[uint16_t], size: cint, angle: cint, transposed: bint, out: pointer[uint16_t]
) -> void:
    for y in range(size):
        displacement: cint = (y + 1) * angle
        source, row = ref + 1 + (displacement >> 5), out + y * size
        far: uint16_t = displacement & 31
        near: uint16_t = 32 - far
        for x in range(size):
            row[x] = (near * source[x] + far * source[x + 1] + 16) >> 5
    if transposed:
        for y in range(size):
            for x in range(y):
                out[y * size + x], out[x * size + y] = out[x * size + y], out[y * size + x]
